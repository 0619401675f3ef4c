// Compares candidates that were measured on the same trials.
import { toDb } from "../../dsp/math/special.js";
import type { Interval } from "../statistics/estimate.js";
import { type Measurement, difference } from "../statistics/paired.js";
import type { Objective, Reading } from "./goal.js";

/** How much worse a candidate is than the best. */
export interface Loss {
  readonly value: number;
  readonly interval: Interval;
}

const UNKNOWN: Loss = { value: Infinity, interval: [-Infinity, Infinity] };

/** A metric in decibels is worse by a share of the power that it stands for. */
export function shareOf({ metric }: Objective, share: number, value: number): number {
  return metric.endsWith("Db") ? toDb(1 + share) : share * Math.abs(value);
}

/** Of equal values, the first wins. Gives −1 if none has a value. */
export function indexOfBest({ sign }: Objective, readings: readonly Reading[]): number {
  const costs = readings.map((reading) => (reading ? sign * reading.estimate.value : Infinity));
  return readings.findIndex((reading, i) => reading && costs[i] === Math.min(...costs));
}

export function lossOf({ sign }: Objective, reading: Reading, best: Measurement): Loss {
  if (reading === best) return { value: 0, interval: [0, 0] };
  if (!reading) return UNKNOWN;
  const { value, ci95 } = sign > 0 ? difference(reading, best) : difference(best, reading);
  return { value, interval: ci95 ?? UNKNOWN.interval };
}

/** Whether it may yet be the best. */
export function isContender({ interval }: Loss): boolean {
  return interval[0] <= 0;
}

/** The most by which any of them may still beat the best. */
export function regretOf(losses: readonly Loss[]): number {
  return Math.max(0, ...losses.map(({ interval }) => -interval[0]));
}
