// A point that is searched for: it answers the search's queries, and then measures the point where that has led.
import type { Job, JobResult } from "../../engine/job.js";
import { own } from "../../graph/format/documents.js";
import { type PointSpec, atCandidate } from "../design/points.js";
import { without } from "../design/search-keys.js";
import type { Study } from "../design/study.js";
import { type Goal, type Search, isSearched } from "../search/goal.js";
import { type Outcome, search, unfinished } from "../search/search.js";
import type { Measurement } from "../statistics/paired.js";
import { DEFAULT_PRECISION, type StopReason, StopRule } from "../statistics/stop.js";
import type { PointState } from "../storage/point-state.js";
import type { Point } from "../storage/result.js";
import type { FindStart } from "../storage/start.js";
import { Candidates } from "./candidates.js";
import { LOCAL_JOB_SECONDS, nextTurn } from "./executor.js";
import type { OpenPoint } from "./open-point.js";
import { PointModel } from "./point-model.js";
import { PointRun, type RunSettings } from "./point-run.js";

/** Of a point's progress. The rest is for its own trials. */
const SEARCH_SHARE = 0.9;

export class SearchRun implements OpenPoint {
  private readonly candidates: Candidates;
  private readonly search: Search<Outcome>;
  /** In the middle of its ranges. */
  private readonly model: PointModel;
  private readonly jobs = new Map<Job, PointRun>();
  private readonly startedAt = performance.now();
  /** The query that is being answered, or at the end the point's own trials. */
  private runs: readonly PointRun[] = [];
  private metric = "";
  private latest?: PointRun;
  private outcome: Outcome;
  private isSearching = true;

  constructor(
    private readonly study: Study,
    private readonly spec: PointSpec,
    private readonly goal: Goal,
    private readonly settings: RunSettings,
    private readonly findStart: FindStart,
  ) {
    this.candidates = new Candidates(study, spec, goal, settings, findStart);
    this.model = new PointModel(study, spec);
    this.outcome = unfinished(goal);
    this.search = search(goal, (outcome) => (this.outcome = outcome));
  }

  get stoppedBy(): StopReason | undefined {
    if (this.isSearching || !this.isAnswered) return undefined;
    return this.outcome.stoppedBy ?? this.final?.stoppedBy;
  }

  get progress(): number {
    return this.stoppedBy
      ? 1
      : SEARCH_SHARE * this.outcome.progress + (1 - SEARCH_SHARE) * (this.final?.progress ?? 0);
  }

  get wantsJob(): boolean {
    return (this.isSearching && this.isAnswered) || this.runs.some(({ wantsJob }) => wantsJob);
  }

  async takeJob(): Promise<Job | undefined> {
    const until = performance.now() + 1000 * LOCAL_JOB_SECONDS;
    // Saved trials and closed forms answer at once, so a search may go a long way with no job to wait for.
    while (this.isSearching && this.isAnswered && performance.now() < until) this.advance();
    const run = this.runs.find(({ wantsJob }) => wantsJob);
    const job = await run?.takeJob();
    if (run && job) this.jobs.set(job, run);
    else await nextTurn();
    return job;
  }

  accept(job: Job, result: JobResult, jobSeconds: number): boolean {
    const run = this.jobs.get(job) as PointRun;
    this.jobs.delete(job);
    if (!this.runs.includes(run)) return false;
    this.latest = run;
    const isProgress = run.accept(job, result, jobSeconds);
    if (this.isSearching && this.seconds >= (this.study.design.stop?.maxSeconds ?? Infinity))
      this.runOutOfTime();
    return isProgress;
  }

  snapshot(): Point {
    const { goal, candidates, seconds, stoppedBy, model, spec } = this;
    const { found, notes } = this.outcome;
    const { trials, workSeconds } = candidates.effort;
    const params = without(model.compiled.params, (name) => isSearched(name, goal));
    const point = this.final?.snapshot() ?? {
      params,
      curves: spec.curves,
      trials: 0,
      workSeconds: 0,
      metrics: {},
      ...model.remarks(),
    };
    const all = [...notes, ...("notes" in point ? (point.notes ?? []) : [])];
    return {
      ...point,
      seconds,
      workSeconds: workSeconds + point.workSeconds,
      stoppedBy,
      found,
      search: { metric: (goal.solve ?? goal.optimise)?.metric ?? "", candidates: candidates.count, trials },
      ...(all.length > 0 && { notes: all }),
    };
  }

  state(): PointState | undefined {
    return (this.final ?? this.latest ?? this.runs.at(0))?.state();
  }

  measurement(name: string): Measurement | undefined {
    if (name !== this.goal.solve?.range.name) return this.final?.measurement(name);
    const { value, ci95 } = own(this.outcome.found, name) ?? {};
    return (
      this.outcome.measurement ??
      (typeof value === "number" && ci95 ? { estimate: { value, stdError: null, ci95 } } : undefined)
    );
  }

  private get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  private get isAnswered(): boolean {
    return this.runs.every(({ stoppedBy }) => stoppedBy);
  }

  private get final(): PointRun | undefined {
    return this.isSearching ? undefined : this.runs.at(0);
  }

  private advance(): void {
    this.latest = this.runs.at(0);
    const step = this.search.next(this.runs.map((run) => run.measurement(this.metric)));
    if (step.done) return this.finish(step.value);
    this.metric = step.value.metric;
    this.runs = this.candidates.open(step.value);
  }

  private finish(outcome: Outcome): void {
    const { study, spec, settings, findStart } = this;
    const { candidate, maxTrials } = outcome;
    const rule =
      maxTrials && study.request.trials === undefined
        ? new StopRule({ precision: DEFAULT_PRECISION, ...study.design.stop, maxTrials })
        : undefined;
    this.runs = candidate
      ? [new PointRun(study, atCandidate(spec, candidate), settings, findStart, { rule })]
      : [];
    [this.outcome, this.isSearching] = [outcome, false];
  }

  private runOutOfTime(): void {
    const { found } =
      this.outcome.progress > 0 ? this.outcome : unfinished(this.goal, "the search ran out of time");
    this.finish({ found, stoppedBy: "maxSeconds", progress: 1, notes: [] });
  }
}
