// Shares a run out with no coordination: each point's trials if their number is fixed, and otherwise whole points.
import { InputError } from "../../graph/diagnostics.js";
import type { Design } from "./design.js";
import type { Request } from "./request.js";

/** A shard knows nothing of the other shards' points, and a search cannot be cut in two. */
export function refuseShards({ baseline, stop, variants }: Design, { shard, trials }: Request): void {
  const conflict = [
    baseline && "compares curves",
    (stop?.endBelow ?? stop?.endAtNoErrors) && "ends its curves early",
    trials !== undefined && variants.some(({ goal }) => goal) && "searches on a fixed number of trials",
  ].find(Boolean);
  if (shard && conflict)
    throw new InputError({
      message: `a run that ${conflict} cannot be shared out in shards`,
      hint: "use --queue",
    });
}

/** The trials of each point that this run does. With no `end`, stop rules decide. */
export function shareOfTrials({ trials, shard = { index: 1, count: 1 } }: Request): {
  first: number;
  end?: number;
} {
  if (trials === undefined) return { first: 0 };
  const edge = (index: number): number => Number((BigInt(trials) * BigInt(index)) / BigInt(shard.count));
  return { first: edge(shard.index - 1), end: edge(shard.index) };
}

/** Points are dealt out in turn, since neighbours cost about the same. */
export function shareOfPoints<T>(points: readonly T[], { trials, shard }: Request): readonly T[] {
  return shard && trials === undefined
    ? points.filter((_, i) => i % shard.count === shard.index - 1)
    : points;
}
