// Estimates and intervals, always from the spread between trials: errors within a trial cluster.
import type { Moments } from "../../engine/tally.js";
import type { PlanMetric } from "../../graph/plan.js";
import type { Estimate, Interval, VectorEstimate } from "./estimate.js";
import { type Sample, gammaInterval, studentInterval, unseenShare } from "./intervals.js";

export function exactly(value: number): Estimate {
  return { value, stdError: 0, ci95: [value, value] };
}

/** Whether all trials gave one value. Sums of equal values still round, which leaves a trace of spread. */
export function isConstant({ trials, sums, squares }: Moments, at: number): boolean {
  return Math.sqrt(squares[at] * trials) <= 1e-13 * Math.abs(sums[at]);
}

export function sampleOf({ trials, sums, squares, nonzero }: Moments, at: number, outOf?: number): Sample {
  const stdError = Math.sqrt(squares[at] / (trials - 1) / trials);
  return { trials, mean: sums[at] / trials, stdError, nonzero: nonzero[at], outOf };
}

/** What is known of a metric's values before any trial. */
export interface Prior extends Pick<PlanMetric, "outOf" | "maximum"> {
  readonly isRandom: () => boolean;
}

/** Estimates the mean of the value at place `at` in a trial's record. */
export type Estimator = (moments: Moments, at: number, prior: Prior) => Estimate;

function intervalOf(moments: Moments, at: number, { outOf, maximum, isRandom }: Prior): Interval | null {
  const sample = sampleOf(moments, at, outOf);
  const { trials, mean } = sample;
  if (isConstant(moments, at)) {
    if (!outOf && !isRandom()) return [mean, mean];
    // The trials that differ may lie anywhere in the metric's range, so without one nothing can be said.
    const share = unseenShare(trials);
    return maximum === undefined ? null : [mean * (1 - share), mean + Math.max(maximum - mean, 0) * share];
  }
  if (maximum !== undefined && mean < maximum) return gammaInterval(sample, maximum);
  if (moments.least[at] < 0) return studentInterval(sample);
  // Values that all lie from 0 to 1 are taken to be shares.
  return gammaInterval(sample, moments.greatest[at] <= 1 ? 1 : Infinity);
}

export function estimatePlain(moments: Moments, at: number, prior: Prior): Estimate {
  const { trials, mean: value, stdError, nonzero } = sampleOf(moments, at);
  const found =
    trials < 2
      ? { value, stdError: null, ci95: null }
      : { value, stdError, ci95: intervalOf(moments, at, prior) };
  if (!prior.outOf) return found;
  const counts = { errors: Math.round(moments.sums[at] * prior.outOf), errorTrials: nonzero };
  // One unseen trial could have had every bit wrong, so the bound is on the share of trials with errors.
  const upperBound = unseenShare(trials);
  return value === 0 ? { ...found, ci95: [0, upperBound], ...counts, upperBound } : { ...found, ...counts };
}

/** The standard error follows by the delta method. */
function rootOf({ value, stdError, ci95, ...rest }: Estimate): Estimate {
  const root = Math.sqrt(value);
  return {
    value: root,
    stdError: stdError && stdError / (2 * root),
    ci95: ci95 && [Math.sqrt(Math.max(ci95[0], 0)), Math.sqrt(ci95[1])],
    ...rest,
  };
}

function perWidth({ value, stdError, ci95, ...rest }: Estimate, width: number): Estimate {
  return {
    value: value / width,
    stdError: stdError && stdError / width,
    ci95: ci95 && [ci95[0] / width, ci95[1] / width],
    ...rest,
  };
}

/** `at` is where the metric starts among a trial's values. `isRandom` is asked only if all its trials agree. */
export function estimate(
  { length, axis, distribution, isRms, outOf, maximum }: PlanMetric,
  moments: Moments,
  at: number,
  isRandom: () => boolean,
  estimator: Estimator = estimatePlain,
): Estimate | VectorEstimate {
  const prior = { outOf, maximum: outOf ? 1 : maximum, isRandom };
  const single = (i: number): Estimate => estimator(moments, i, prior);
  if (length === undefined) return isRms ? rootOf(single(at)) : single(at);
  const edges = distribution === "density" ? axis?.edges : undefined;
  const entries = Array.from({ length }, (_, i) =>
    perWidth(single(at + i), edges ? edges[i + 1] - edges[i] : 1),
  );
  return {
    value: entries.map(({ value }) => value),
    stdError: entries.map(({ stdError }) => stdError),
    ci95: entries.map(({ ci95 }) => ci95),
    ...(outOf && {
      errors: entries.map(({ errors = 0 }) => errors),
      errorTrials: entries.map(({ errorTrials = 0 }) => errorTrials),
    }),
    ...(axis && { positions: axis.positions }),
    ...(axis?.edges && { edges: axis.edges }),
  };
}
