// The names of a wire's axes. An axis with no name runs in time, and most names mean signals side by side.
import { sizeOf } from "../dsp/runtime/signals.js";

export const AXIS_NAMES = ["time", "antenna", "stream", "user", "relay", "receive", "transmit"] as const;

/** Made from several signals by a block that was not told what they are. It runs in time, with a warning. */
export const UNSTATED_AXIS = "row";

/** From the first axis on. Those that are left out have no name. */
export type AxisNames = readonly (string | null)[];

/** Such axes come first on every wire. */
export function isParallel(name: string | null | undefined): name is string {
  return typeof name === "string" && name !== "time" && name !== UNSTATED_AXIS;
}

/** What every block's sizes have, if its inputs have parallel axes. */
export interface ParallelSizes {
  readonly parallel?: readonly number[];
}

/** The signals that run side by side in one trial. Each is a run of consecutive rows, with a past of its own. */
export function signalCount({ parallel = [] }: ParallelSizes): number {
  return sizeOf(parallel);
}

export const axisNames = {
  type: "array",
  items: { enum: AXIS_NAMES },
  optional: true,
  description: "Names of the first axes. All but `time` hold signals side by side, and come before it.",
} as const;
