// Estimates from weighted trials, and whether their weights are even enough to trust.
import { clamp } from "../../dsp/math/numbers.js";
import { weightedLayout } from "../../engine/importance/proposal.js";
import { TAIL_LENGTH } from "../../engine/tail.js";
import type { Moments } from "../../engine/tally.js";
import type { Estimate, Interval } from "../statistics/estimate.js";
import { type Prior, estimatePlain, isConstant, sampleOf } from "../statistics/estimators.js";
import { gammaUpperEnd } from "../statistics/intervals.js";
import { paretoShape } from "./pareto.js";

/** With fewer effective trials than this, even the size of the value is mostly luck. */
const FEWEST_EFFECTIVE = 10;
/** A tail of this shape or above has a variance that no practical run can measure. */
const HEAVY_SHAPE = 0.7;
/** Unless so many trials are effective: a tail then holds too little of the value to spoil it. */
const ENOUGH_FOR_HEAVY = 50;
/** A tail's mean is infinite at a shape of 1, but weights are bounded. */
const GREATEST_SHAPE = 0.8;

interface Weighting {
  /** Values in a trial. */
  readonly width: number;
  readonly largestWeight: number;
}

/** Of the largest fifth of the weighted values that are not 0. Tallies that hopflow 0.1 saved have kept none. */
function tailShapeOf({ largest, nonzero }: Moments, at: number): number | undefined {
  const tail = [...(largest?.subarray(at * TAIL_LENGTH, (at + 1) * TAIL_LENGTH) ?? [])].filter(Boolean);
  return paretoShape(tail.slice(0, nonzero[at] / 5));
}

/** Allows for one more trial beyond the largest. In a Pareto tail, its mean is the largest ÷ (1 − k). */
function widened([low, high]: Interval, moments: Moments, at: number, shape: number): Interval {
  const { trials, least, largest } = moments;
  const unseen = (largest?.[at * TAIL_LENGTH] ?? 0) / (1 - clamp(shape, 0, GREATEST_SHAPE));
  if (least[at] < 0) return [low - unseen / trials, high + unseen / trials];
  return [low, Math.max(high, gammaUpperEnd(sampleOf(moments, at), unseen))];
}

/** The mean is that of w·x. The record's other parts give the counts, the gain, and how even the weights are. */
export function estimateWeighted(
  moments: Moments,
  at: number,
  { outOf, isRandom }: Prior,
  { width, largestWeight }: Weighting,
): Estimate {
  const { trials, sums, squares, least, greatest } = moments;
  const layout = weightedLayout(width);
  // Weights carry a single trial past any maximum, and may carry the mean of a short run there.
  const plain = estimatePlain(moments, at, { outOf: outOf && Infinity, isRandom });
  const found = outOf ? { ...plain, errors: Math.round(sums[layout.raw + at] * outOf) } : plain;
  if (found.upperBound !== undefined) {
    const upperBound = Math.min(found.upperBound * largestWeight, 1);
    return { ...found, upperBound, ci95: [0, upperBound] };
  }
  if (isConstant(moments, at) || !found.ci95) return found;

  // Values of both signs may cancel, so their weights alone are judged.
  const [sum, sumOfSquares] =
    least[at] < 0 && greatest[at] > 0
      ? [sums[layout.weight], squares[layout.weight] + sums[layout.weight] ** 2 / trials]
      : [sums[at], sums[layout.squared + at]];
  const [effectiveTrials, tailShape] = [sum ** 2 / sumOfSquares, tailShapeOf(moments, at)];
  const judged = { ...found, effectiveTrials, ...(tailShape !== undefined && { tailShape }) };
  const fewest = (tailShape ?? HEAVY_SHAPE) < HEAVY_SHAPE ? FEWEST_EFFECTIVE : ENOUGH_FOR_HEAVY;
  if (!(effectiveTrials >= fewest)) return { ...judged, ci95: null, isUnreliable: true };

  const [low, high] = widened(found.ci95, moments, at, tailShape ?? HEAVY_SHAPE);
  const gain = (sums[layout.plainSquares + at] - trials * found.value ** 2) / squares[at];
  return {
    ...judged,
    ci95: [low, outOf && found.value <= 1 ? Math.min(high, 1) : high],
    gain: gain > 0 && gain < Infinity ? gain : undefined,
  };
}
