import type { Failure } from "../../engine/failure.js";
import type { TrialReport } from "../../engine/importance/proposal.js";
import type { JobResult } from "../../engine/job.js";
import type { Tally } from "../../engine/tally.js";
import { type RunningSums, nextGroupEnd, nextRowAt, withRow } from "../statistics/running-sums.js";
import type { StopReason, StopRule } from "../statistics/stop.js";

/** Work runs ahead of the last check by at most this factor. */
const LOOKAHEAD = 8;

/** A run of consecutive trials under one stop rule. It hands them out, takes results in any order, and counts them in trial order. */
export class TrialRange {
  stoppedBy?: StopReason;
  /** A guess at the trial with which it will end. */
  expected: number;
  /** Of a tuning round. */
  readonly reports: TrialReport[] = [];
  /** The first trial that no job has been given. */
  private next: number;
  private readonly early = new Map<number, JobResult>();

  /** `shortfall` is the factor by which the tally's trials must grow to meet the rule's targets. */
  constructor(
    readonly tally: Tally,
    private readonly rule: StopRule,
    private readonly shortfall: () => number = () => Infinity,
    /** Given these, it adds a row of the values at `places` at the end of each group. */
    public sums?: RunningSums,
    private readonly places: readonly number[] = [],
  ) {
    this.next = tally.end;
    this.expected = rule.nextCheck(tally.end);
    // A tally that was saved at a check has yet to be judged under this rule.
    if (tally.end >= rule.maxTrials || (tally.end > 0 && rule.nextCheck(tally.end - 1) === tally.end))
      this.judge();
  }

  /** Whether more trials are likely to be needed than have been handed out. */
  get wantsJob(): boolean {
    return !this.stoppedBy && this.next < this.horizon();
  }

  /** The edges of a job of up to `trials`, in whole batches, cut at each check and at the end of each group. */
  take(trials: number, batch: number): number[] {
    const wanted = Math.ceil((this.horizon() - this.next) / batch) * batch;
    const end = Math.min(this.next + Math.min(trials, wanted), this.rule.maxTrials);
    const edges = [this.next];
    while (this.next < end) edges.push((this.next = Math.min(this.nextEdge(this.next), end)));
    return edges;
  }

  /** A failure is returned only when its turn comes, so one past the end is never seen, on any number of threads. */
  count(firstTrial: number, jobResult: JobResult): Failure | undefined {
    const { tally, early } = this;
    early.set(firstTrial, jobResult);
    for (let result = early.get(tally.end); result; result = early.get(tally.end)) {
      early.delete(tally.end);
      this.reports.push(...(result.reports ?? []));
      for (const chunk of result.chunks) {
        const check = this.rule.nextCheck(tally.end);
        tally.append(chunk);
        if (this.sums && tally.trials === nextRowAt(this.sums)) {
          const { sums } = tally.moments();
          this.sums = withRow(
            this.sums,
            this.places.map((place) => sums[place]),
          );
        }
        if (tally.end === check) this.judge();
        if (this.stoppedBy) return undefined;
      }
      if (result.failure) return result.failure;
    }
  }

  private nextEdge(trial: number): number {
    const first = this.tally.end - this.tally.trials;
    return Math.min(this.rule.nextCheck(trial), this.sums ? first + nextGroupEnd(trial - first) : Infinity);
  }

  private horizon(): number {
    const { rule, tally } = this;
    if (!rule.hasTarget) return rule.maxTrials;
    return rule.nextCheck(Math.max(Math.min(this.expected, LOOKAHEAD * tally.end) - 1, tally.end));
  }

  private judge(): void {
    const { rule, tally } = this;
    const shortfall = rule.hasTarget ? this.shortfall() : Infinity;
    this.expected = Math.min(Math.ceil(tally.end * shortfall), rule.maxTrials);
    if (shortfall <= 1) this.stoppedBy = rule.atTarget;
    else if (tally.end >= rule.maxTrials) this.stoppedBy = rule.atLimit;
  }
}
