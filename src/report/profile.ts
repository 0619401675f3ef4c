import { sum } from "../dsp/math/lists.js";
import type { Result } from "../experiment/storage/result.js";
import { ownerOf } from "../graph/plan.js";
import type { Rows } from "./table.js";

/** Blocks with less than this share of the time are summed in one row. */
const SMALL_SHARE = 0.005;

/** Each block's share of the work over all points, with the copies of a repeated block together. */
export function profileRows({ points }: Result): Rows {
  const seconds = new Map<string, number>();
  for (const [path, time] of points.flatMap(({ profile = {} }) => Object.entries(profile))) {
    const name = (ownerOf(path) ? `${ownerOf(path)} (its record)` : path).replace(/\[\d+\]/g, "[*]");
    seconds.set(name, (seconds.get(name) ?? 0) + time);
  }
  const work = sum(points.map(({ workSeconds }) => workSeconds));
  const trials = sum(points.map(({ trials, rare }) => trials + (rare?.tuningTrials ?? 0)));
  const sorted = [...seconds].sort(([, a], [, b]) => b - a);
  const small = sorted.filter(([, time]) => time < SMALL_SHARE * work);
  const entries: [string, number][] = [
    ...sorted.slice(0, sorted.length - small.length),
    [`${small.length} other blocks`, sum(small.map(([, time]) => time))],
    ["set-up, scheduler, checks, tallies and timers", work - sum([...seconds.values()])],
  ];
  const row = ([name, time]: [string, number]): string[] => [
    name,
    `${((100 * time) / work).toFixed(1)}%`,
    ((1e6 * time) / trials).toFixed(2),
  ];
  return [["block", "share", "µs a trial"], ...entries.filter(([, time]) => time > 0).map(row)];
}
