// Follows a wire of channel taps back to the blocks that drew them.
import type { Fading } from "../../block/fading.js";
import { type PlanNode, feedsOf } from "../plan.js";
import { type Trace, recordOf } from "./trace.js";

export interface TapSource {
  readonly node: PlanNode;
  /** Nothing, if the block does not say what it gives. */
  readonly fading?: Fading;
  /** The factor that constant gains on the way put on its power. */
  readonly gain: number;
  /** A block on the way that may do more than move values or scale them by a constant. */
  readonly changedBy?: PlanNode;
}

/** A block's factor on the power, if it only moves values or scales them by a constant. */
export function constantGain({ blockOf }: Trace, node: PlanNode): number | undefined {
  const { moves, by, adds } = recordOf(blockOf(node), node);
  const amplitude = typeof by === "string" ? node.params[by] : by;
  return moves ? 1 : typeof amplitude === "number" && !adds ? amplitude ** 2 : undefined;
}

export function tapSources(trace: Trace, wire: number): TapSource[] {
  const { plan, blockOf, writers } = trace;
  const ways = new Map<number, Pick<TapSource, "gain" | "changedBy">>([[wire, { gain: 1 }]]);
  const sources: TapSource[] = [];
  for (const [each, way] of ways) {
    const node = writers.get(each) as PlanNode;
    const fading = blockOf(node).fading?.(node);
    const feeds = feedsOf(node).filter((feed) => plan.wires[feed.wire].domain === "time");
    const gain = constantGain(trace, node);
    const changedBy = way.changedBy ?? (gain === undefined ? node : undefined);
    if (fading ?? feeds.length === 0) sources.push({ node, fading, ...way });
    else
      for (const feed of feeds)
        if (!ways.has(feed.wire)) ways.set(feed.wire, { gain: way.gain * (gain ?? 1), changedBy });
  }
  return sources;
}

/** The sources of the taps of a block that filters with them. */
export function sourcesOfFilter(trace: Trace, node: PlanNode): TapSource[] {
  const { taps, perSample } = node.inputs as Partial<PlanNode["inputs"]>;
  const feeds = trace.blockOf(node).echo ? [...(taps ?? []), ...(perSample ?? [])] : [];
  return feeds.flatMap(({ wire }) => tapSources(trace, wire));
}

/** Samples by which a filter's taps lag the paths that they stand for. */
export function lagOfFilter(trace: Trace, node: PlanNode): number {
  return Math.max(0, ...sourcesOfFilter(trace, node).map(({ fading }) => fading?.lag ?? 0));
}
