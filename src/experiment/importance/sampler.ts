// All that the rest of a run knows of importance sampling. It passes proposals on, and never looks inside one.
import type { Proposal, TrialReport } from "../../engine/importance/proposal.js";
import type { Moments } from "../../engine/tally.js";
import type { Plan } from "../../graph/plan.js";
import type { Registry } from "../../graph/registry.js";
import type { Estimate } from "../statistics/estimate.js";
import type { Estimator } from "../statistics/estimators.js";

/** What a proposal is wanted for. */
export interface TuningProblem {
  readonly plan: Plan;
  readonly registry: Registry;
  /** Values in a trial. */
  readonly width: number;
  /** The places, among those values, of the scalars that the stop rule wants measured well. */
  readonly watched: readonly number[];
  /** The places of all scalar error rates. */
  readonly rates: readonly number[];
}

/** Trials that are run only to tune the proposal. */
export interface Round {
  readonly first: number;
  readonly trials: number;
  /** Without one, they are plain. */
  readonly proposal?: Proposal;
}

/** What the rounds decided, as plain data. With a reason, the point is simulated plainly. */
export interface Tuning {
  readonly tuningTrials: number;
  readonly proposal?: Proposal;
  readonly reason?: string;
}

/** Asks for one round after another, until it has decided. */
export interface Tuner {
  /** Set once the rounds are over. */
  readonly tuning?: Tuning;
  /** The round to run next. */
  readonly round: Round;
  /** Takes the moments of that round and its reports. */
  absorb(moments: Moments, reports: readonly TrialReport[]): void;
}

/** What a result says of a point's importance sampling. */
export interface RareSummary {
  /** Trials spent on tuning, beyond those that were measured. */
  readonly tuningTrials: number;
  /** @deprecated Another name for `tuningTrials`. */
  readonly pilotTrials: number;
  /** How many plain trials each trial was worth, for the rarest metric. */
  readonly gain?: number;
}

export interface ImportanceSampler {
  tuner(problem: TuningProblem): Tuner;
  /** For trials of `width` values that were drawn from a proposal. Nothing, if it biases no block. */
  estimator(proposal: Proposal, width: number): Estimator | undefined;
  /** No trial that is drawn from the proposal has a larger weight. */
  largestWeight(proposal: Proposal): number;
  /** `watched` are the estimates that the stop rule wants measured well. */
  summarise(tuning: Tuning, watched: readonly Estimate[]): { rare: RareSummary; notes: string[] };
}
