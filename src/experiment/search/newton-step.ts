// Where a metric meets its target, from many trials at one place and a slope from fewer on either side of it.
import { type Interval, halfWidth } from "../statistics/estimate.js";
import { type Measurement, isExact, jackknife, separateDifference } from "../statistics/paired.js";

export interface Stencil {
  /** Left, centre and right. */
  readonly places: readonly number[];
  /** At those places, on the same trials. */
  readonly readings: readonly Measurement[];
  /** At the centre, on those trials and maybe more. */
  readonly centre: Measurement;
}

export interface NewtonStep {
  readonly place: number;
  readonly interval: Interval;
  readonly slope: number;
  /** The parts of half the interval: from the trials at the centre, and from stepping away from it. */
  readonly noise: number;
  readonly stepError: number;
}

/** A slope whose interval is wider than this share of it cannot be divided by. */
const ROUGHEST_SLOPE = 0.5;

/** Half the interval of the rise from left to right. */
function riseError(left: Measurement, right: Measurement, miss: (value: number) => number): number {
  if (isExact(left.estimate) && isExact(right.estimate)) return 0;
  const [a, b] = [left, right].map(({ estimate: { value, ci95 } }) => ({
    value: miss(value),
    stdError: null,
    ci95: ci95 && ([miss(ci95[0]), miss(ci95[1])] as const),
  }));
  const { ci95 } = jackknife([left, right], ([x, y]) => miss(y) - miss(x)) ?? separateDifference(b, a);
  return ci95 ? halfWidth(ci95) : Infinity;
}

/** `miss` takes the metric to a scale on which it is nearly straight, with the target at 0. Gives nothing without a clear slope. */
export function newtonStep(
  { places, readings, centre }: Stencil,
  miss: (value: number) => number,
): NewtonStep | undefined {
  const { value, ci95 } = centre.estimate;
  const misses = readings.map(({ estimate }) => miss(estimate.value));
  const slopeBetween = (i: number, j: number): number => (misses[j] - misses[i]) / (places[j] - places[i]);
  const slope = slopeBetween(0, 2);
  const roughness = riseError(readings[0], readings[2], miss) / Math.abs(misses[2] - misses[0]);
  if (!ci95 || !(roughness < ROUGHEST_SLOPE)) return undefined;

  const step = -miss(value) / slope;
  // A rough slope may be too steep, which would make the noise look smaller than it is.
  const [low, high] = ci95
    .map((end) => step + ((miss(value) - miss(end)) * (1 + roughness ** 2)) / slope)
    .sort((a, b) => a - b);
  // On a parabola the step is out by step²·bend/reach. Where one side is flat, as beside a jump, it says nothing.
  const bend = Math.min(Math.abs((slopeBetween(1, 2) - slopeBetween(0, 1)) / (2 * slope)), 0.999);
  const reach = Math.min(places[1] - places[0], places[2] - places[1]);
  const bendError = (step * step * bend) / (reach * (1 - bend));
  const slopeError = (Math.abs(step) * roughness) / (1 - roughness);
  const beyond = (noise: number): number => Math.hypot(noise, slopeError) + bendError;
  const place = places[1] + step;
  const interval = [place - beyond(step - low), place + beyond(high - step)] as const;
  if (!interval.every(Number.isFinite)) return undefined;
  return { place, interval, slope, noise: (high - low) / 2, stepError: slopeError + bendError };
}
