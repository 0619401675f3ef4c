// Finds the copies of a block that each got one of several wires by pairing, where each needs them all.
import type { TypedNode } from "../compile/infer.js";
import type { NameOf, Remark } from "./remark.js";

export function findPairedWires(nodes: readonly TypedNode[], nameOf: NameOf): Remark[] {
  const inOrder = nodes.toSorted((a, b) => a.instance.index - b.instance.index);
  return inOrder.flatMap(({ instance, block, feeds }) =>
    [...feeds].flatMap(([port, wires]) => {
      const feed = wires.length === 1 ? wires[0] : undefined;
      const { wantsAll } = block.inputs[port];
      const isPaired = wantsAll && (feed?.pairedAmong === "wires" || feed?.pairedAmong === wantsAll);
      const message = `each of its copies gets only one antenna at its port ${port}. To give every copy all of them, put [*] after the wire's source`;
      return isPaired ? [{ block: nameOf(instance.path), message }] : [];
    }),
  );
}
