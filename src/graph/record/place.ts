// What a rule knows of the output that it describes.
import type { Block } from "../../block/define.js";
import type { RecordSpec } from "../../block/record.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import type { Plan, PlanNode } from "../plan.js";
import type { Arrangements } from "./arrangements.js";
import type { Decisions } from "./decisions.js";
import type { NameOf } from "./remark.js";
import type { Branch, Signal } from "./signal.js";

/** One output of one block. */
export interface Place {
  readonly plan: Plan;
  readonly node: PlanNode;
  readonly block: Block;
  readonly record: RecordSpec;
  readonly port: string;
  readonly maxLag: number;
  readonly decisions: Decisions;
  readonly isAssuming: boolean;
  /** Nothing for a real wire, or for one round a loop that has yet to be reached. */
  readonly signalAt: (wire: number) => Signal | undefined;
  readonly arrangements: Arrangements;
  /** Turns a block's path into the name that its author knows it by. */
  readonly nameOf: NameOf;
  readonly assume: (text: string) => void;
}

export interface Input extends Branch {
  readonly signal: Signal;
}

export function inputsAt({ node, signalAt }: Place, port: string, weight: Branch["weight"]): Input[] {
  return node.inputs[port].flatMap(({ wire }, index) => {
    const signal = signalAt(wire);
    return signal ? [{ port, index, wire, weight, signal }] : [];
  });
}

export const keyOf = ({ node, port }: Place): string => `${node.path}.${port}`;
export const sizeAt = ({ plan }: Place, wire: number): number => sizeOf(plan.wires[wire].shape);
export const isObserved = ({ plan }: Place, wire: number): boolean =>
  plan.wires[wire]?.element === "observation";
export const isUnknown = ({ signal }: Input): boolean => signal.kind === "unknown";
/** Such a wire may be a signal after some block that declares nothing, and so cannot pass for a gain or a pilot. */
export const isDerived = ({ signal }: Input): boolean => Boolean(signal.sources?.length);
