import type { Job } from "../../engine/job.js";
import { messageOf } from "../../graph/diagnostics.js";
import type { PointSpec } from "../design/points.js";
import type { Study } from "../design/study.js";
import { StopRule } from "../statistics/stop.js";
import type { Point } from "../storage/result.js";
import type { SavedPoints } from "../storage/saved-points.js";
import { awaitedBy, endsCurve } from "./curve-end.js";
import { Differences } from "./differences.js";
import type { RunEvent } from "./events.js";
import { type Executor, type ExecutorHost, LOCAL_JOB_SECONDS, nextTurn } from "./executor.js";
import type { OpenPoint } from "./open-point.js";
import { PointRun, type RunSettings } from "./point-run.js";
import { SearchRun } from "./search-run.js";
import { CrashError } from "./task.js";

/** The work that a point gets in the coarse pass. */
const COARSE_SECONDS = 0.05;
/** Each open point holds its compiled graph. */
const MAX_COARSE_POINTS = 500;

/** Keeps an executor busy with the earliest points that want work. */
export class Dispatcher {
  private readonly executor: Executor;
  private readonly finished = new Map<PointSpec, Point>();
  private readonly differences: Differences;
  private readonly open = new Map<OpenPoint, number>();
  /** Open points that have had their share of the coarse pass. */
  private readonly resting = new Set<OpenPoint>();
  private opened = 0;
  private running = 0;
  private pausedAt = performance.now();
  private failure?: { readonly error: unknown };
  private wake?: () => void;
  private closing?: Promise<void>;
  private isCancelled = false;

  constructor(
    private readonly study: Study,
    makeExecutor: (host: ExecutorHost) => Executor,
    private readonly settings: RunSettings,
    private readonly saved: SavedPoints,
    private readonly emit: (event: RunEvent) => void,
  ) {
    this.differences = new Differences(study);
    this.executor = makeExecutor({
      notice: (message) => emit({ type: "notice", message }),
      resized: () => this.wake?.(),
    });
  }

  async run(): Promise<Point[]> {
    while (!this.isCancelled) {
      if (this.failure && this.hasWork) throw this.failure.error;
      const hasRoom = this.running < this.executor.capacity;
      const point = hasRoom ? this.pointWantingJob() : undefined;
      if (point) await this.dispatch(point);
      else if (hasRoom && this.canOpen) await this.openPoint();
      else if (this.running > 0 && this.hasWork) await new Promise<void>((resolve) => (this.wake = resolve));
      else break;
    }
    const { remark } = this.saved;
    if (remark && !this.isCancelled) this.emit({ type: "notice", message: remark });
    return this.study.points.flatMap((spec) => {
      const point = this.finished.get(spec);
      return point ? this.differences.added(spec, point) : [];
    });
  }

  /** Abandons whatever is running. */
  close(): Promise<void> {
    this.isCancelled = true;
    // The executor goes first, as it may hold frames for the streams.
    this.closing ??= this.executor.close();
    try {
      for (const point of this.open.keys()) point.streams?.close();
    } catch (error) {
      // The run is already ending for another reason.
      this.emit({ type: "notice", message: messageOf(error) });
    }
    return this.closing;
  }

  private get hasWork(): boolean {
    return this.open.size > 0 || this.opened < this.study.points.length;
  }

  private get canOpen(): boolean {
    const spec = this.study.points.at(this.opened);
    const awaited = spec && awaitedBy(this.study, spec);
    return spec !== undefined && (!awaited || this.finished.has(awaited));
  }

  private start(spec: PointSpec): OpenPoint {
    const { study, settings, saved } = this;
    if (spec.goal) return new SearchRun(study, spec, spec.goal, settings, saved.findStart);
    const awaited = awaitedBy(study, spec);
    if (!awaited || !endsCurve(study, awaited, this.finished.get(awaited) as Point))
      return new PointRun(study, spec, settings, saved.findStart);
    return new PointRun(study, spec, settings, saved.findNone, {
      rule: new StopRule(undefined, 0, "curveEnded"),
    });
  }

  private pointWantingJob(): OpenPoint | undefined {
    const isCoarse = this.canOpen && this.open.size < MAX_COARSE_POINTS;
    const wanting = [...this.open.keys()].filter((point) => point.wantsJob);
    return wanting.find((point) => !this.resting.has(point)) ?? (isCoarse ? undefined : wanting.at(0));
  }

  private async openPoint(): Promise<void> {
    const spec = this.study.points[this.opened];
    const point = this.start(spec);
    this.open.set(point, this.opened++);
    if (point.notice)
      this.emit({ type: "notice", message: (spec.name && `at ${spec.name}: `) + point.notice });
    for (const path of point.streams?.written ?? [])
      this.emit({ type: "notice", message: `writing ${path}` });
    if (point.wantsJob) return;
    this.announce(point);
    // Points that need no trials would otherwise follow one another with no pause for a signal.
    if (performance.now() - this.pausedAt < 1000 * LOCAL_JOB_SECONDS) return;
    await nextTurn();
    this.pausedAt = performance.now();
  }

  private async dispatch(point: OpenPoint): Promise<void> {
    const job = await point.takeJob();
    if (!job) return this.announce(point);
    if (!this.isCancelled) void this.follow(point, job);
  }

  private async follow(point: OpenPoint, job: Job): Promise<void> {
    this.running++;
    try {
      const result = await this.executor.run(job);
      const isProgress = !this.isCancelled && point.accept(job, result, this.executor.jobSeconds);
      if (isProgress || point.stoppedBy) this.announce(point);
    } catch (error) {
      if (error instanceof CrashError) this.noteCrash(point, error);
      else this.failure ??= { error };
    }
    this.running--;
    this.wake?.();
  }

  /** It does not matter once the point has ended without those trials. */
  private noteCrash(point: OpenPoint, crash: CrashError): void {
    const index = this.open.get(point);
    if (index === undefined) return;
    const { name } = this.study.points[index];
    this.failure ??= { error: name ? new CrashError(`at ${name}, ${crash.message}`) : crash };
  }

  private announce(run: OpenPoint): void {
    const index = this.open.get(run);
    if (index === undefined || this.isCancelled) return;
    if (run.stoppedBy) run.streams?.close();
    const point = run.snapshot();
    const spec = this.study.points[index];
    // A limit on a point's time would run out while it rests, and a stream is for one point at a time.
    const mayRest =
      this.settings.isCoarseFirst && !this.study.design.stop?.maxSeconds && !run.streams?.byPath.size;
    if (mayRest && point.trials > 0 && point.workSeconds >= COARSE_SECONDS) this.resting.add(run);
    if (run.stoppedBy) {
      this.resting.delete(run);
      this.open.delete(run);
      this.finished.set(spec, point);
      this.differences.note(spec, run, point);
    }
    this.emit({
      type: run.stoppedBy ? "point" : "progress",
      index,
      name: spec.name,
      point,
      progress: run.progress,
      state: run.state(),
    });
  }
}
