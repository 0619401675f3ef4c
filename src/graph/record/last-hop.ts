// Finds metrics that read a decode-and-forward link from its last hop alone, and so leave out the relay's errors.
import { type PlanNode, inputWires } from "../plan.js";
import type { Remark } from "./remark.js";
import { listed } from "./senders.js";
import { wantedOrigins } from "./signal.js";
import type { Trace } from "./trace.js";

/** The blocks at which signals become the values that a sink measures. */
function readersFor(trace: Trace, sink: PlanNode): PlanNode[] {
  const [behind, readers] = [new Set([sink]), new Array<PlanNode>()];
  for (const node of behind) {
    const wires = inputWires(node);
    if (wires.some((wire) => trace.isSignal(wire))) readers.push(node);
    else for (const wire of wires) behind.add(trace.writers.get(wire) as PlanNode);
  }
  return readers;
}

/** The relays whose decisions a meter of SINR or information takes to be right. Those mixed with other copies have a warning of their own. */
function trustedBy({ receivers, plan }: Trace, { path, outputs }: PlanNode): string[] {
  const heard = receivers.get(path);
  if (!heard || !Object.values(outputs).some((wire) => plan.wires[wire].element === "real")) return [];
  return wantedOrigins(heard).flatMap(({ decidedBy, mixedAt }) => (mixedAt ? [] : (decidedBy ?? [])));
}

export function findLastHopMetrics(trace: Trace): Remark[] {
  const { plan, blockOf, nameOf } = trace;
  return plan.nodes.flatMap((node) => {
    const relays = blockOf(node).metric ? readersFor(trace, node).map((each) => trustedBy(trace, each)) : [];
    if (relays.length === 0 || relays.some(({ length }) => length === 0)) return [];
    const message =
      `it reads only the hop after ${listed(relays.flat().map(nameOf))}, whose decisions it takes to be right. ` +
      `For the whole link, take the least of both hops' observation.snr with math.formula. ` +
      `If that hop alone is meant, set "trusted" on the relay, or use observation.assume`;
    return [{ block: nameOf(node.path), message }];
  });
}
