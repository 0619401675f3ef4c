// The distribution that the rare-event mode draws trials from, and the layout of their weighted records.
import type { View } from "../../dsp/channel/bias/view.js";

/** A factor on one block's variance. */
export interface Fade {
  /** Its place in the proposal's `paths`. */
  readonly block: number;
  readonly scale: number;
  readonly probability: number;
}

/** One pattern of fades. */
export interface Component {
  readonly probability: number;
  /** Its place in the proposal's `views`. */
  readonly view: number;
  /** A trial takes one fade of each list, or with the probability that is left, none. No block is in two lists. */
  readonly choices: readonly (readonly Fade[])[];
}

export function chanceOfNone(fades: readonly Fade[]): number {
  return fades.reduce((left, { probability }) => left - probability, 1);
}

export interface Proposal {
  /** The random keys of the blocks that are biased, in the plan's order. */
  readonly paths: readonly string[];
  /** The first is the whole channel. */
  readonly views: readonly View[];
  readonly components: readonly Component[];
  /** In a tuning round: what to report of each trial in which a target is not 0. */
  readonly report?: {
    /** Places among a trial's values. */
    readonly targets: readonly number[];
    /** For each view and block, the scales at which its likelihood ratio is wanted. */
    readonly scales: readonly (readonly (readonly number[])[])[];
  };
}

/** The view that a trial was drawn in, |weight × value| of each target, and then each block's log ratios. */
export type TrialReport = readonly number[];

/** Where each later part of a weighted trial's record starts. For values x and weight w it holds w·x, w·x², x, (w·x)² and w. */
export function weightedLayout(width: number): Record<"plainSquares" | "raw" | "squared" | "weight", number> {
  return { plainSquares: width, raw: 2 * width, squared: 3 * width, weight: 4 * width };
}

/** The length of a trial's record. */
export function recordWidth(width: number, proposal?: Proposal): number {
  return proposal ? weightedLayout(width).weight + 1 : width;
}
