// Follows bits and LLRs back to the symbols that they were decided from, so that a relay's output stands for them.
import { type Block, inputSpec } from "../../block/define.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { type Plan, type PlanNode, feedsOf } from "../plan.js";
import { type Origin, type Signal, delayed, wantedOrigins } from "./signal.js";

export interface Decided {
  readonly origin: Origin;
  /** The symbols that the decision saw in a frame. */
  readonly size: number;
}

export class Decisions {
  private readonly byWire = new Map<number, readonly Decided[]>();

  constructor(
    private readonly plan: Plan,
    private readonly maxLag: number,
  ) {}

  behind(wire: number): readonly Decided[] {
    return this.byWire.get(wire) ?? [];
  }

  /** Whether a block that declares nothing makes complex values from bits alone, as a mapper does. */
  isMapper(node: PlanNode, port: string): boolean {
    const elements = feedsOf(node).map(({ as }) => as.element);
    const isComplex = this.plan.wires[node.outputs[port]]?.element === "complex";
    return isComplex && elements.length > 0 && elements.every((element) => element === "bit");
  }

  follow(node: PlanNode, block: Block, signalAt: (wire: number) => Signal | undefined): void {
    const { wires } = this.plan;
    const isSoftMapper = feedsOf(node).some(({ as }) => as.element === "llr");
    const outputs = Object.values(node.outputs).filter((wire) =>
      ["bit", "llr", ...(isSoftMapper ? ["complex"] : [])].includes(wires[wire].element),
    );
    if (outputs.length === 0) return;
    const naming = block.record?.wanted ?? "";
    const heard = node.inputs[naming]?.length > 0 ? { [naming]: node.inputs[naming] } : node.inputs;
    const found = Object.entries(heard).flatMap(([port, feeds]) =>
      feeds.flatMap(({ wire }) => {
        const signal = signalAt(wire);
        const size = sizeOf(wires[wire].shape);
        const decided = signal
          ? wantedOrigins(signal).map((origin) => ({ origin, size }))
          : this.behind(wire);
        return inputSpec(block, port).previous
          ? decided.map((each) => ({ ...each, origin: delayed(each.origin) }))
          : decided;
      }),
    );
    const distinct = new Map(found.map((each) => [each.origin.key, each]));
    const recent = [...distinct.values()].filter(({ origin }) => origin.lag <= this.maxLag);
    for (const wire of outputs) this.byWire.set(wire, recent);
  }
}
