// Finds channel estimators that would take the lag of the filters for exact delays to be the channel's own.
import { type PlanNode, inputWires } from "../plan.js";
import type { Remark } from "./remark.js";
import { lagOfFilter } from "./tap-sources.js";
import type { Trace } from "./trace.js";

/** After one of these, the receiver has chosen its own timing. */
const RETIMING = ["ofdm.advance", "sync.cut", "channel.timingOffset"];

export function findUncorrectedLags(trace: Trace): Remark[] {
  const lagged = new Map<number, PlanNode>();
  const warnings = new Map<PlanNode, Remark>();
  for (const node of trace.plan.nodes) {
    if (RETIMING.includes(node.type)) continue;
    const earlier = inputWires(node).flatMap((wire) => lagged.get(wire) ?? []);
    const filter = lagOfFilter(trace, node) > 0 ? node : earlier.at(0);
    if (!filter) continue;
    for (const wire of Object.values(node.outputs)) lagged.set(wire, filter);
    if (!node.type.startsWith("estimate.") || warnings.has(filter)) continue;
    warnings.set(filter, {
      block: trace.nameOf(filter.path),
      message:
        `taps with exact delays lag their paths by ${lagOfFilter(trace, filter)} samples, so ${trace.nameOf(node.path)} sees a phase slope across the subcarriers that the true channel lacks. ` +
        `Give link.multipath "delays": "exact", or put ofdm.advance after the FFT`,
    });
  }
  return [...warnings.values()];
}
