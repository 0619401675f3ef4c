// How a block says what it does to a signal, so that the compiler can keep each observation's record true.
import type { Complex } from "../dsp/runtime/signals.js";
import type { InputSpec } from "./ports.js";

/** Give one of the verbs, with the keys that follow it. Ports and parameters go by their names. */
export interface RecordSpec {
  /** Its output is a sender's symbols, or Gaussian values that are noise wherever they meet symbols. */
  readonly sends?: "symbols" | "gaussian";
  /** The parameter that gives their energy; else 1. */
  readonly energy?: string;
  /** For an encoder of symbols: the size that gives its output's mean energy, as a share of its input's. */
  readonly share?: string;
  /** No receiver knows its output, so that may not go on a record as a gain. */
  readonly isHidden?: boolean;

  /** Its output is this input times a gain, which may depend on anything but the input's y. */
  readonly scales?: string;
  /** That gain, as a number, a parameter or a port. Without it, the block is run once more, on y = 1. */
  readonly by?: number | string;
  /** The parameter that gives the variance of fresh noise, added after the gain. */
  readonly adds?: string;
  /** A port that adds to that variance. */
  readonly addsMore?: string;
  /** The input that has the output's y already, for a block that only works out the record. */
  readonly values?: string;
  /** It lets a relay's decisions through only where they can be trusted. */
  readonly screens?: boolean;

  /** Its output is the sum of these inputs, each with its sign. */
  readonly sums?: Readonly<Record<string, 1 | -1>>;
  /** Its output is the product of this input's wires: one signal, and gains. */
  readonly multiplies?: string;

  /** It copies the values of these inputs to other places or frames. Its ports must take any element. */
  readonly moves?: readonly string[];
  /** Only the shape changes. */
  readonly keepsOrder?: boolean;
  /** The type of the block whose move it reverses, if both get their positions from one wire. */
  readonly undoes?: string;

  /** Each value of its output is that of one of this input's wires, in the same place. */
  readonly selects?: string;

  /** This input's wires are branches of one receiver. If it has an observation as output, that is their weighted sum. */
  readonly combines?: string;
  /** The branches carry this input's symbols in a code, and its output is an estimate of them with a record of its own. */
  readonly estimates?: string;
  /** The output with the variance that decoding adds to such an input of one wire. */
  readonly error?: string;
  /** The encoders' parameter that gives the place of each among the wires that name them. */
  readonly numberedBy?: string;
  /** One weight is 1 and the others 0. */
  readonly chooses?: boolean;
  /** It fills `weights` when that is there, which saves running it once more for each branch. */
  readonly givesWeights?: boolean;
  /** It takes `terms` and `rest`, and allows for shared origins itself. Its branches then carry only their y. */
  readonly joint?: boolean;
  /** Its copies that differ only in their wanted senders run as one, which finds their outputs with `servedCopies`. */
  readonly servesAll?: boolean;
  /** Values of parameters at which it needs every sender as a term, shared or not. */
  readonly nullsWith?: Readonly<Record<string, readonly string[]>>;
  /** Those at which it needs every sender of symbols, to decide them by its parameter `modulation`. */
  readonly decidesWith?: Readonly<Record<string, readonly string[]>>;

  /** It is `in` without the term of the sender at this port. The compiler does the work. */
  readonly cancels?: string;
  /** Its output `y` is this input's y, and its other outputs are the record. */
  readonly unpacks?: string;

  /** For `scales` and `combines`: the port whose wires name the wanted senders. It reaches the block unwired. */
  readonly wanted?: string;
  /** A parameter that adds a constant, so that none of this holds unless it is 0. */
  readonly offset?: string;
}

/** What the compiler adds to the ports of a block that combines branches, where the graph needs it. */
export interface BranchPorts {
  /** For each branch in turn, the gain of each origin that is kept apart: the wanted senders, other senders, then noise. */
  readonly terms?: readonly Complex[];
  /** For each branch, the power of all other origins. They are independent from branch to branch. */
  readonly rest?: readonly Float32Array[];
  /** To fill: a trial's weights for the first branch, then for the second, and so on. */
  readonly weights?: Complex;
}

/** With `terms`: the branches, the terms of each, and how many of those are of wanted senders and of any sender. */
export interface BranchSizes {
  readonly branches?: number;
  readonly origins?: number;
  readonly wanted?: number;
  readonly senders?: number;
  /** With `servesAll`: the term that each copy wants. Senders then come first only if they are nulled or decided. */
  readonly served?: readonly number[];
}

/** The name of a port of one of the copies that run as one. */
export function servedPort(port: string, copy: number): string {
  return copy > 0 ? `${port}#${copy}` : port;
}

/** For a block with `servesAll`: the outputs of each copy, and the term that it wants. */
export function servedCopies<Out>(
  ports: { readonly out: Out },
  { served = [0] }: BranchSizes,
): { origin: number; out: Out; weights?: Complex }[] {
  const at = (port: string, copy: number): unknown => Reflect.get(ports, servedPort(port, copy));
  return served.map((origin, copy) => ({
    origin,
    out: at("out", copy) as Out,
    weights: at("weights", copy) as Complex | undefined,
  }));
}

export const BRANCH_PORTS: Readonly<Record<string, InputSpec>> = {
  terms: { element: "complex", variadic: true, description: "" },
  rest: { element: "real", variadic: true, description: "" },
  weights: { element: "complex", description: "" },
};

/** The inputs that carry the signal through a block that scales, adds or multiplies. */
export function linearPorts({ scales, sums = {}, multiplies }: RecordSpec = {}): string[] {
  return [scales, multiplies, ...Object.keys(sums)].filter((port) => port !== undefined);
}

/** The inputs whose values a block copies to its output. */
export function movedPorts({ moves = [], selects }: RecordSpec = {}): readonly string[] {
  return selects === undefined ? moves : [selects];
}
