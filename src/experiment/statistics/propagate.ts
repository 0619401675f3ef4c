// The error of a function of several estimates, which may be correlated and whose intervals may be lopsided.
import { type Vector, dot } from "../../dsp/math/lists.js";
import { studentT975 } from "../../dsp/math/special.js";
import type { Estimate, Interval } from "./estimate.js";

/** NaN where the formula has no value. */
export type Formula = (values: Vector) => number;

/** Of a difference quotient, in standard errors or half intervals. */
const STEP = 1e-3;
/** Steps of the search for each end. A linear formula needs one. */
const SEARCH_STEPS = 4;
/** Where the formula is looked at, on the way to an end: 1, ½, ¼, … */
const SHARES_OF_WAY = Array.from({ length: 12 }, (_, i) => 1 / (1 << i));
/** A variance below this share of its terms is only rounding. */
const ROUNDING = 1e-10;

function gradient(formula: Formula, at: Vector, step = STEP): number[] {
  return at.map(
    (value, i) => (formula(at.with(i, value + step)) - formula(at.with(i, value - step))) / (2 * step),
  );
}

function times(matrix: readonly Vector[], vector: Vector): number[] {
  return matrix.map((row) => dot(row, vector));
}

/** Towards a pole the change at least triples as the way doubles, and beyond it the change falls back. */
function passesPole(changes: Vector, rounding: number): boolean {
  return changes.slice(1).some((half, i) => half > rounding && changes[i] > Math.max(2.5 * half, changes[0]));
}

/**
 * How far the formula goes from its value, up or down as `side` says, on the ellipse uᵀ·R⁻¹·u = 1 of correlations R.
 * u = ±1 puts an input at an end of its own interval. Gives NaN if the formula has a pole or a gap on the way.
 */
function reach(formula: Formula, correlations: readonly Vector[], side: 1 | -1, linearReach: number): number {
  let at: Vector = correlations.map(() => 0);
  const centre = formula(at);
  const change = (point: Vector): number => side * (formula(point) - centre);
  let furthest = 0;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const slopes = gradient(change, at);
    const direction = times(correlations, slopes);
    const length = Math.sqrt(dot(slopes, direction));
    if (!(length > 0)) break;
    at = direction.map((part) => part / length);
    const changes = SHARES_OF_WAY.map((share) => change(at.map((part) => part * share)));
    if (changes.some(Number.isNaN) || passesPole(changes, ROUNDING * Math.abs(centre))) return NaN;
    furthest = Math.max(furthest, ...changes);
  }
  return furthest || linearReach;
}

export interface Propagated extends Pick<Estimate, "stdError" | "ci95"> {
  /** Why there is no interval, though every input has one. */
  readonly reason?: string;
}

/** The standard error is the delta method's. With many trials the interval is about ±1.96 of them. */
export function propagate(
  formula: Formula,
  inputs: readonly Estimate[],
  correlations: readonly Vector[],
  trials: number,
): Propagated {
  if (inputs.some(({ stdError }) => stdError === null)) return { stdError: null, ci95: null };
  const origin = inputs.map(() => 0);
  const inErrors: Formula = (at) =>
    formula(inputs.map(({ value, stdError }, i) => value + at[i] * (stdError ?? 0)));
  const slopes = gradient(inErrors, origin);
  const variance = dot(slopes, times(correlations, slopes));
  if (Number.isNaN(variance))
    return { stdError: null, ci95: null, reason: "its formula fails close to its value" };
  const stdError = Math.sqrt(Math.max(variance, 0));
  const intervals = inputs.flatMap(({ ci95 }) => (ci95 ? [ci95] : []));
  if (intervals.length < inputs.length) return { stdError, ci95: null };
  if (variance < ROUNDING * dot(slopes, slopes))
    return {
      stdError: 0,
      ci95: null,
      reason: "its parts cancelled in every trial, and a rare one may still differ",
    };

  const inIntervals: Formula = (at) =>
    formula(
      inputs.map(({ value }, i) => value + Math.abs(at[i]) * (intervals[i][Number(at[i] > 0)] - value)),
    );
  const linearReach = studentT975(trials - 1) * stdError;
  const value = inErrors(origin);
  const ci95: Interval = [
    value - reach(inIntervals, correlations, -1, linearReach),
    value + reach(inIntervals, correlations, 1, linearReach),
  ];
  return ci95.some(Number.isNaN)
    ? { stdError, ci95: null, reason: "its formula has a pole or no value within the intervals of its parts" }
    : { stdError, ci95 };
}
