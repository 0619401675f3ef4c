import { BlockError } from "../../engine/failure.js";
import type { Job, JobResult, JobRunner } from "../../engine/job.js";
import { batchSize } from "../../engine/simulator.js";
import { InputError } from "../../graph/diagnostics.js";
import { own } from "../../graph/format/documents.js";
import { shareOfTrials } from "../design/shard.js";
import type { PointSpec } from "../design/points.js";
import type { Study } from "../design/study.js";
import type { Tuner, Tuning } from "../importance/index.js";
import { isVector } from "../statistics/estimate.js";
import type { Measurement } from "../statistics/paired.js";
import { NO_SUMS } from "../statistics/running-sums.js";
import { type StopReason, StopRule } from "../statistics/stop.js";
import type { PointState } from "../storage/point-state.js";
import type { Point } from "../storage/result.js";
import type { FindStart, Start } from "../storage/start.js";
import type { AuditRun } from "./audit-run.js";
import type { OpenPoint } from "./open-point.js";
import { type JobTemplate, PointModel } from "./point-model.js";
import { repeatedRule } from "./repeat.js";
import { type OutputFolder, PointStreams } from "./streams.js";
import { TrialRange } from "./trial-range.js";

/** A job is at most this many times the size of the last. */
const GROWTH = 8;
/** With a source, a point goes on to the end of its input unless a rule says otherwise. */
const UNLIMITED = { maxTrials: Number.MAX_SAFE_INTEGER };

export interface RunSettings {
  /** Saved points to carry on from. */
  readonly states?: ReadonlyMap<string, PointState>;
  /** Gives every point a few trials before it finishes any, for a first look at the curves. The numbers are the same. */
  readonly isCoarseFirst?: boolean;
  /** Times each block. */
  readonly profile?: boolean;
  /** Without it, a sink of files is refused. */
  readonly output?: OutputFolder;
}

/** What a point is run with, where that is not what its study says. */
export interface Overrides {
  readonly model?: PointModel;
  readonly rule?: StopRule;
}

/** One point under way: its audit, its tuning rounds if it has any, and then its measured trials. */
export class PointRun implements OpenPoint {
  readonly streams?: PointStreams;
  readonly start: Start;
  readonly model: PointModel;
  private readonly rule: StopRule;
  private readonly firstTrial: number;
  private readonly batch: number;
  private readonly blockSeconds: number[] = [];
  private readonly audit?: AuditRun;
  /** Why its trials are over. */
  private endedBy?: StopReason;
  private tuner?: Tuner;
  private rare?: Tuning;
  private range!: TrialRange;
  private template!: JobTemplate;
  private jobTrials: number;
  private startedAt?: number;
  private seconds = 0;
  private workSeconds = 0;

  constructor(
    study: Study,
    private readonly spec: PointSpec,
    private readonly settings: RunSettings,
    findStart: FindStart,
    overrides: Overrides = {},
  ) {
    const { design, request, registry } = study;
    this.model = overrides.model ?? new PointModel(study, spec);
    const { plan } = this.model.compiled;
    const { query } = spec;
    const { first, end } = query
      ? { first: query.first, end: query.first + query.trials }
      : shareOfTrials(request);
    this.firstTrial = first;
    if (plan.nodes.some(({ type }) => registry.block(type).stream))
      this.streams = new PointStreams(study, plan, spec.name, settings.output);
    this.rule =
      overrides.rule ??
      (query ? undefined : repeatedRule(study, spec, this.model)) ??
      new StopRule(design.stop ?? (this.streams?.hasSource ? UNLIMITED : undefined), end);
    this.batch = this.jobTrials = batchSize(plan, registry);

    this.start = findStart(this.model, first, this.rule.maxTrials);
    const { state: saved, stoppedBy } = this.start;
    this.rare = saved?.rare;
    const isSkipped = this.rule.maxTrials === 0;
    this.audit = saved?.audited || query || isSkipped ? undefined : this.model.audit();
    this.tuner = design.rare && !this.rare && !isSkipped ? this.model.tuner() : undefined;
    if (saved) ({ seconds: this.seconds, workSeconds: this.workSeconds } = saved);
    this.openRange(saved);
    this.endedBy = stoppedBy ?? this.endedBy;
    if (this.model.watched.length > 0 || (end !== undefined && !query)) return;
    if (!this.streams) this.endedBy = "exact";
    else if (!this.streams.hasSource && !(design.stop?.maxTrials ?? design.stop?.maxSeconds)) {
      this.streams.close();
      throw new InputError({
        message: "nothing says how much this flowgraph should write",
        hint: "add --trials, or a stop rule with maxTrials",
      });
    }
  }

  /** Set once its trials and its audit are both over. */
  get stoppedBy(): StopReason | undefined {
    return this.audit && !this.audit.warnings ? undefined : this.endedBy;
  }

  get progress(): number {
    if (this.endedBy || this.tuner) return this.endedBy ? 1 : 0;
    const { tally, expected } = this.range;
    return Math.min(
      Math.max(
        (tally.end - this.firstTrial) / (expected - this.firstTrial),
        this.seconds / this.rule.maxSeconds,
        tally.end / (this.streams?.trials ?? Infinity),
      ),
      1,
    );
  }

  get wantsJob(): boolean {
    return Boolean(this.audit?.wantsJob) || (!this.endedBy && this.range.wantsJob);
  }

  get notice(): string | undefined {
    return this.start.restart;
  }

  /** Does the audit on the calling thread, for a point that needs no other work. */
  auditWith(runner: JobRunner): this {
    this.audit?.runWith(runner);
    return this;
  }

  /** Gives nothing if a source has run dry. */
  async takeJob(): Promise<Job | undefined> {
    const { streams, range, settings, audit } = this;
    if (audit?.wantsJob) return audit.takeJob();
    // A stream cannot take back the trials of a job that ran past the point's end.
    const toNextCheck = this.rule.nextCheck(range.tally.end) - range.tally.end;
    const trials = Math.min(
      this.jobTrials,
      streams ? Math.min(await streams.available(), toNextCheck) : Infinity,
    );
    if (trials > 0) {
      const edges = range.take(trials, this.batch);
      return { ...this.template, profile: settings.profile, streams: streams?.byPath, edges };
    }
    this.endedBy = "endOfInput";
  }

  /** The audit's trials are no progress. */
  accept(job: Job, result: JobResult, jobSeconds: number): boolean {
    const counts = !this.audit?.accept(job, result) && !this.endedBy;
    if (counts) this.count(job, result, jobSeconds);
    return counts;
  }

  private count(job: Job, result: JobResult, jobSeconds: number): void {
    const { edges } = job;
    const now = performance.now() / 1000;
    this.startedAt ??= now - result.seconds - this.seconds;
    this.seconds = now - this.startedAt;
    this.workSeconds += result.seconds;
    result.blockSeconds?.forEach(
      (seconds, i) => (this.blockSeconds[i] = (this.blockSeconds[i] ?? 0) + seconds),
    );
    const fitting = ((edges[edges.length - 1] - edges[0]) * jobSeconds) / result.seconds;
    this.jobTrials =
      Math.max(Math.floor(Math.min(fitting, GROWTH * this.jobTrials) / this.batch), 1) * this.batch;

    const failure = this.range.count(edges[0], result);
    if (failure) throw new BlockError(failure, this.spec.name);
    if (!this.tuner) return this.checkEnd();
    if (!this.range.stoppedBy) return;
    this.tuner.absorb(this.range.tally.moments(), this.range.reports);
    this.openRange();
  }

  snapshot(): Point {
    const { seconds, workSeconds, stoppedBy, model, blockSeconds } = this;
    const { tally } = this.tuner ? model.measurement(0) : this.range;
    const { params, trials, ...found } = model.report(tally.moments(), this.rare);
    const times = model.compiled.plan.nodes.map(({ path }, i) => [path, blockSeconds[i] ?? 0] as const);
    const profile = this.settings.profile ? Object.fromEntries(times) : undefined;
    const notes = [...(found.notes ?? []), ...this.start.notes];
    const point = {
      params,
      curves: this.spec.curves,
      trials,
      seconds,
      workSeconds,
      stoppedBy,
      ...found,
      ...(notes.length > 0 && { notes }),
      ...model.remarks(this.audited),
      profile,
    };
    return this.streams?.annotate(point) ?? point;
  }

  state(): PointState {
    const { seconds, workSeconds, rare } = this;
    return {
      key: this.model.key,
      files: this.model.files,
      engine: this.start.engine,
      tally: this.tuner ? [] : this.range.tally.toData(),
      sums: this.range.sums,
      seconds,
      workSeconds,
      rare,
      audited: this.audited,
    };
  }

  measurement(name: string): Measurement | undefined {
    const { model, range } = this;
    const estimate = own(model.report(range.tally.moments(), this.rare).metrics, name);
    if (!estimate || isVector(estimate)) return undefined;
    return { estimate, sums: range.sums, valueFrom: model.metrics.evaluator(name) };
  }

  private get audited(): PointState["audited"] {
    return this.audit?.warnings ?? this.start.state?.audited;
  }

  private openRange(saved?: PointState): void {
    const { model, rule } = this;
    if (this.tuner?.tuning) [this.rare, this.tuner] = [this.tuner.tuning, undefined];
    const round = this.tuner?.round;
    const { template, tally } = round ? model.roundOf(round) : model.measurement(this.firstTrial, this.rare);
    this.template = template;
    if (round) {
      this.range = new TrialRange(tally, new StopRule(undefined, round.first + round.trials));
      return;
    }
    tally.append(saved?.tally ?? []);
    const shortfall = (): number => {
      const { metrics } = model.report(tally.moments(), this.rare);
      return model.watched.every((name) => name in metrics)
        ? rule.shortfall(model.watched.flatMap((name) => model.metrics.judgedEntries(name, metrics[name])))
        : Infinity;
    };
    const sums = model.isPaired ? (saved?.sums ?? NO_SUMS) : undefined;
    this.range = new TrialRange(tally, rule, shortfall, sums, sums && model.metrics.scalarPlaces);
    this.checkEnd();
  }

  private checkEnd(): void {
    const isOutOfTime = this.seconds >= this.rule.maxSeconds && this.range.tally.end > this.firstTrial;
    this.endedBy = this.range.stoppedBy ?? (isOutOfTime ? "maxSeconds" : undefined);
  }
}
