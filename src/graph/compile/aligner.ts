// Reshapes the wires whose named axes do not line up by position, so that the engine need know no names.
import type { Block } from "../../block/define.js";
import type { SignalType } from "../../block/ports.js";
import { addTo } from "../../dsp/math/lists.js";
import type { PlanNode } from "../plan.js";

const ANY = { element: "any", description: "" } as const;

/** As much of the library's block as the compiler needs. It copies nothing at run time. */
export const RESHAPE: Block = {
  type: "flow.reshape",
  summary: "",
  params: {},
  inputs: { in: ANY },
  outputs: { out: ANY },
  record: { moves: ["in"], keepsOrder: true },
};

/** For the path of such a node, that of the block which it feeds. */
export function alignedFor(path: string): string | undefined {
  return /^(.*)#aligned\d+$/.exec(path)?.[1];
}

export class Aligner {
  /** By the wire that they read. */
  private readonly nodes = new Map<number, PlanNode[]>();

  constructor(private readonly wires: SignalType[]) {}

  /** Gives the new wire. */
  reshape(wire: number, shape: readonly number[], path: string): number {
    const { element, domain, shape: oldShape } = this.wires[wire];
    const out = this.wires.push({ element, domain, shape }) - 1;
    const node = {
      ...{ path: `${path}#aligned${out}`, type: RESHAPE.type, rows: 1, every: 1 },
      ...{ params: { shape }, sizes: { oldShape, newShape: shape } },
      inputs: { in: [{ wire, as: { element, shape: oldShape } }] },
      outputs: { out },
    };
    addTo(this.nodes, wire, node);
    return out;
  }

  /** Each of its own nodes follows the one that feeds it. */
  among(nodes: readonly PlanNode[]): PlanNode[] {
    return nodes.flatMap((node) => [
      node,
      ...Object.values(node.outputs).flatMap((wire) => this.nodes.get(wire) ?? []),
    ]);
  }
}
