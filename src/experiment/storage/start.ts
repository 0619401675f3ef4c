// What a point asks of saved trials before it runs, and the answer.
import type { Compiled } from "../../graph/compile/compile.js";
import type { StopReason } from "../statistics/stop.js";
import type { PointState } from "./point-state.js";

/** What it takes to tell whether saved trials belong to a point. */
export interface ResumablePoint extends Pick<PointState, "key" | "files"> {
  readonly compiled: Compiled;
  /** The metrics that must meet the stop rule's targets. */
  readonly watched: readonly string[];
  /** The parameters that are left at their defaults. */
  readonly defaults: readonly string[];
  /** It keeps running sums, to be paired with another point. */
  readonly isPaired: boolean;
  /** Whether a saved tally is of its metrics, and runs from trial `first` with no gap. */
  canCarryOn(state: PointState, first: number): boolean;
}

/** What a point begins with. */
export interface Start {
  readonly state?: PointState;
  /** The earliest engine version that its trials will be from. */
  readonly engine: number;
  /** For the result. */
  readonly notes: readonly string[];
  /** Says why its saved trials are not used. */
  readonly restart?: string;
  /** It has ended, and wants no more trials. */
  readonly stoppedBy?: StopReason;
}

/** The point does the trials from `first` on, and stops at `end` at the latest. */
export type FindStart = (model: ResumablePoint, first: number, end: number) => Start;
