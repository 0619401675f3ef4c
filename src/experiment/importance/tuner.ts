// Fits a proposal in tuning rounds, whose trials are then discarded.
import { clamp } from "../../dsp/math/numbers.js";
import {
  type Component,
  type Proposal,
  type TrialReport,
  weightedLayout,
} from "../../engine/importance/proposal.js";
import { TAIL_LENGTH } from "../../engine/tail.js";
import type { Moments } from "../../engine/tally.js";
import { exploringComponents, fittedComponents, proposalOf, withUsedViews } from "./components.js";
import { effectiveSize, failuresOf, valuesOf } from "./failures.js";
import { paretoShape } from "./pareto.js";
import type { Round, Tuner, Tuning, TuningProblem } from "./sampler.js";
import { type SearchSpace, searchSpaceOf } from "./search-space.js";

/** The first round is plain, and shows whether errors are rare at all. The second explores. */
const [PLAIN_TRIALS, ROUND_TRIALS] = [256, 2048];
const MOST_ROUNDS = 9;
/** Each round has trial numbers of its own, far beyond any that are measured. */
const ROUND_SPACING = 2 ** 48;
/** A fit uses the failures of this many rounds. */
const POOLED_ROUNDS = 3;
/** A round with this effective sample size has found the fades that matter. */
const ENOUGH_EFFECTIVE = 60;
/** If the pooled rounds all stay below this, or their tail has a Pareto shape above 1, the weights have no usable mean. */
const FEWEST_EFFECTIVE = 3;

/** Below this variance ÷ mean², plain simulation reaches 10% in a few thousand trials. */
const COMMON_SPREAD = 10;
/** Trials with errors that the plain round must see, to judge that. */
const COMMON_COUNT = 20;

/** An error rate that is only reported still counts: a proposal fitted without it can miss the fades behind it. */
const UNWATCHED_INFLUENCE = 0.5;
/** Joint patterns, over all watched targets. Each adds to the cost of a trial. */
const MOST_PATTERNS = 16;
/** A view with a smaller share of a target's failures is dropped. */
const LEAST_SHARE = 0.05;
/** Each trial of a round reports about 50 numbers for each block. */
const MOST_BLOCKS = 200;

const UNBIASED: Proposal = {
  paths: [],
  views: [{ subcarriers: 1, times: 1 }],
  components: [{ probability: 1, view: 0, choices: [] }],
};

interface Finished {
  readonly reports: readonly TrialReport[];
  readonly moments: Moments;
}

export class CrossEntropyTuner implements Tuner {
  tuning?: Tuning;
  private readonly space: SearchSpace;
  private readonly watched: readonly number[];
  /** The watched values come first. */
  private readonly targets: readonly number[];
  private readonly layout: ReturnType<typeof weightedLayout>;
  private proposal = UNBIASED;
  private readonly rounds: Finished[] = [];

  constructor({ plan, registry, width, watched, rates }: TuningProblem) {
    this.layout = weightedLayout(width);
    this.watched = [...new Set(watched)];
    this.targets = [...new Set([...watched, ...rates])];
    this.space = searchSpaceOf(plan, registry);
    const { length } = this.space.paths;
    if (length === 0) this.finishPlainly("no block here has fading to bias");
    else if (length > MOST_BLOCKS) this.finishPlainly(`it has over ${MOST_BLOCKS} fading blocks`);
    else if (watched.length === 0) this.finishPlainly("no scalar metric is there to steer by");
  }

  get round(): Round {
    const { rounds, proposal, targets, space } = this;
    const first = (rounds.length + 1) * ROUND_SPACING;
    return rounds.length === 0
      ? { first, trials: PLAIN_TRIALS }
      : { first, trials: ROUND_TRIALS, proposal: { ...proposal, report: { targets, scales: space.scales } } };
  }

  absorb(moments: Moments, reports: readonly TrialReport[]): void {
    const { rounds, space } = this;
    rounds.push({ moments, reports });
    if (rounds.length === 1) {
      const { trials, nonzero, sums, squares } = moments;
      const isCommon = (at: number): boolean =>
        nonzero[at] >= COMMON_COUNT && trials * squares[at] < COMMON_SPREAD * sums[at] ** 2;
      if (this.watched.every(isCommon)) this.finishPlainly("its errors are not rare");
      this.proposal = proposalOf(space, exploringComponents(space));
      return;
    }
    const components = this.fit();
    if (components.length === 0) return this.finishPlainly("no fade that was tried caused an error");
    this.proposal = proposalOf(space, components);
    const isSettled =
      rounds.length > 2 && Math.min(...this.effectiveSizes(rounds[rounds.length - 1])) >= ENOUGH_EFFECTIVE;
    if (isSettled || rounds.length === MOST_ROUNDS) this.finish(isSettled);
  }

  /** Those since the exploring round, or else that one. */
  private get pooled(): Finished[] {
    const { rounds } = this;
    return rounds.slice(Math.max(rounds.length - POOLED_ROUNDS, Math.min(rounds.length - 1, 2)));
  }

  /** Of each watched target that any fade has moved from 0. */
  private effectiveSizes({ reports }: Finished): number[] {
    return this.watched.flatMap((at, target) =>
      this.rounds.some(({ moments }) => moments.nonzero[at] > 0)
        ? effectiveSize(valuesOf(reports, target))
        : [],
    );
  }

  /** A value's second moment ÷ mean², under plain simulation and under the last proposals. */
  private spreadsOf(at: number): { plain: number; weighted: number } {
    const sum = (place: number): number =>
      this.pooled.reduce((total, { moments }) => total + moments.sums[place], 0);
    const unit = sum(at) ** 2 / (this.pooled.length * ROUND_TRIALS);
    return {
      plain: sum(this.layout.plainSquares + at) / unit,
      weighted: sum(this.layout.squared + at) / unit,
    };
  }

  /** Each target gets components of its own. The rarer it is, the more probability they have. */
  private fit(): Component[] {
    const { targets, watched, space } = this;
    const reports = this.pooled.flatMap((round) => round.reports);
    return targets.flatMap((at, target) => {
      const isWatched = target < watched.length;
      const rarity = Math.log(clamp(this.spreadsOf(at).plain, 1.1, 1e30));
      const influence = rarity ** 2 * (isWatched ? 1 : UNWATCHED_INFLUENCE);
      const most = isWatched ? Math.ceil(MOST_PATTERNS / watched.length) : 1;
      return failuresOf(reports, target, targets.length, space).flatMap(({ share, failures }, view) =>
        share >= LEAST_SHARE && influence > 0
          ? fittedComponents(space, view, { share: share * influence, failures }, most)
          : [],
      );
    });
  }

  private hasUsableWeights(target: number): boolean {
    const byRound = this.pooled.map(({ reports }) => valuesOf(reports, target).filter(Boolean));
    const falling = byRound.flat().sort((a, b) => b - a);
    const tail = falling.slice(0, Math.min(TAIL_LENGTH, falling.length / 5));
    return (
      byRound.some((values) => effectiveSize(values) >= FEWEST_EFFECTIVE) &&
      (paretoShape(tail) ?? Infinity) < 1
    );
  }

  private finish(isSettled: boolean): void {
    const spreads = this.watched.map((at) => this.spreadsOf(at)).filter(({ plain }) => plain > 0);
    const worst = (kind: "plain" | "weighted"): number => Math.max(...spreads.map((spread) => spread[kind]));
    if (!isSettled && !this.watched.some((_, target) => this.hasUsableWeights(target)))
      this.finishPlainly("tuning found no pattern of fades that explains its errors");
    else if (spreads.length > 0 && worst("weighted") >= worst("plain"))
      this.finishPlainly("biasing its fades gains nothing");
    else this.tuning = { tuningTrials: this.trialsSoFar, proposal: withUsedViews(this.proposal) };
  }

  private get trialsSoFar(): number {
    return this.rounds.reduce((sum, { moments }) => sum + moments.trials, 0);
  }

  private finishPlainly(reason: string): void {
    // Past the first round, trials keep a weight of 1, so that they merge with shards that another release weighted.
    const proposal = this.rounds.length > 1 ? UNBIASED : undefined;
    this.tuning = { tuningTrials: this.trialsSoFar, proposal, reason };
  }
}
