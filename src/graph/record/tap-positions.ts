// Finds values for each tap of a channel that meet values for each subcarrier. Real wires have no domain to forbid it.
import { isElementwise } from "../compile/shapes.js";
import { inputWires } from "../plan.js";
import type { Remark } from "./remark.js";
import type { Trace } from "./trace.js";

export function findTapsOnSubcarriers({ plan, blockOf, nameOf }: Trace): Remark[] {
  const [fadingOf, onSubcarriers] = [new Map<number, string>(), new Set<number>()];
  return plan.nodes.flatMap((node) => {
    const block = blockOf(node);
    const [inputs, outputs] = [isElementwise(block) ? inputWires(node) : [], Object.values(node.outputs)];
    const fading = "fading" in block ? node.path : inputs.map((wire) => fadingOf.get(wire)).find(Boolean);
    const hasSubcarriers = inputs.some((wire) => onSubcarriers.has(wire));
    for (const wire of outputs.filter((each) => plan.wires[each].shape.at(-1) !== 1)) {
      const isOnSubcarriers = hasSubcarriers || plan.wires[wire].domain === "frequency";
      if (isOnSubcarriers) onSubcarriers.add(wire);
      else if (fading) fadingOf.set(wire, fading);
    }
    if (!fading || !hasSubcarriers) return [];
    const message = `it pairs each tap of ${nameOf(fading)} with a subcarrier. For the channel's gain on each subcarrier, put channel.response after the taps`;
    return [{ block: nameOf(node.path), message }];
  });
}
