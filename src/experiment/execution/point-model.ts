// What a point is made of, whichever way it is run.
import { type Proposal, recordWidth } from "../../engine/importance/proposal.js";
import type { Job } from "../../engine/job.js";
import { isRandom } from "../../engine/randomness.js";
import { type Moments, type Pair, Tally } from "../../engine/tally.js";
import type { Compiled } from "../../graph/compile/compile.js";
import type { Table } from "../../graph/format/documents.js";
import type { Remark } from "../../graph/record/remark.js";
import { relativePath } from "../../graph/text/paths.js";
import { DEFAULT_SEED } from "../design/request.js";
import { withoutDifference } from "../design/baseline.js";
import type { PointSpec } from "../design/points.js";
import { type Study, compilePoint } from "../design/study.js";
import { type Round, type Tuner, type Tuning, importanceSampler } from "../importance/index.js";
import type { Estimate } from "../statistics/estimate.js";
import type { MetricSet } from "../statistics/metrics.js";
import { type PointState, writeKey } from "../storage/point-state.js";
import type { Point } from "../storage/result.js";
import type { ResumablePoint } from "../storage/start.js";
import { AuditRun } from "./audit-run.js";

/** What all jobs of a range of trials share. */
export type JobTemplate = Omit<Job, "edges">;

export class PointModel implements ResumablePoint {
  readonly compiled: Compiled;
  readonly metrics: MetricSet;
  /** The metrics that must meet the stop rule's targets: those named, else those drawn, else all. */
  readonly watched: readonly string[];
  readonly defaults: readonly string[];
  readonly isPaired: boolean;
  readonly key: string;
  readonly files?: Table<string>;
  private readonly plain: JobTemplate;
  private readonly randomSinks = new Map<string, boolean>();

  constructor(
    private readonly study: Study,
    spec: PointSpec,
    /** Another at the same settings, which saves compiling them again. */
    earlier?: PointModel,
  ) {
    const { design, request } = study;
    const { query } = spec;
    ({ compiled: this.compiled, metrics: this.metrics } =
      earlier ?? compilePoint(design, spec, request.probes));
    this.defaults = Object.keys(this.compiled.params).filter((name) => !spec.settings.has(name));
    this.isPaired = Boolean(query ?? design.baseline);
    const measured = [...this.metrics.info].filter(([, { kind }]) => kind !== "closedForm");
    const simulated = measured.filter(([, { kind }]) => kind !== "derived").map(([name]) => name);
    const plotted = design.plots.every((plot) => plot.metrics)
      ? design.plots.flatMap((plot) => plot.metrics ?? [])
      : undefined;
    const drawn = spec.curves.flatMap((curve) => {
      const { solve, optimise } = design.variants[curve].goal ?? {};
      return (
        (solve ?? optimise)?.metric ??
        design.curves[curve].metric ??
        plotted?.map(withoutDifference) ??
        simulated
      );
    });
    const present = (names: readonly string[] = []): string[] =>
      measured.map(([name]) => name).filter((name) => names.includes(name));
    const named = present(design.stop?.metrics);
    this.watched = query ? present([query.metric]) : named.length > 0 ? named : present(drawn);
    this.key = writeKey({
      flowgraph: design.curves[spec.curves[0]].flowgraph ?? "",
      params: this.compiled.params,
      watched: this.watched,
      range: query && [query.first, query.trials],
    });
    const files = Object.entries(this.compiled.params).flatMap(([name, value]) =>
      spec.flowgraph.params[name].type === "file" && typeof value === "string"
        ? [[name, relativePath(study.flowgraph.site.source.file, value)] as const]
        : [],
    );
    if (files.length > 0) this.files = Object.fromEntries(files);
    this.plain = {
      plan: earlier?.plain.plan ?? JSON.stringify(this.compiled.plan),
      seed: request.seed ?? DEFAULT_SEED,
      pairs: this.metrics.pairs,
    };
  }

  private readonly isRandom = (path: string): boolean => {
    const found = this.randomSinks.get(path) ?? isRandom(this.compiled.plan, this.study.registry, path);
    this.randomSinks.set(path, found);
    return found;
  };

  /** Gives nothing if there is no record to test. */
  audit(): AuditRun | undefined {
    const plan = this.compiled.records.audit();
    return plan && new AuditRun(plan, this.plain.seed);
  }

  /** What a reader must know of its records. `audited` is what the audit found. */
  remarks(audited: readonly Remark[] = []): Pick<Point, "warnings" | "assumptions"> {
    const { warnings: known, assumptions } = this.compiled.records;
    const warnings = [...known, ...audited];
    return { ...(warnings.length > 0 && { warnings }), ...(assumptions.length > 0 && { assumptions }) };
  }

  tuner(): Tuner {
    const { compiled, metrics, study, watched } = this;
    const rates = [...metrics.info].filter(([, { kind }]) => kind === "rate").map(([name]) => name);
    return importanceSampler.tuner({
      plan: compiled.plan,
      registry: study.registry,
      width: metrics.width,
      watched: metrics.valuesBehind(watched),
      rates: metrics.valuesBehind(rates),
    });
  }

  /** The jobs and the empty tally of a tuning round. */
  roundOf({ proposal, first }: Round): { template: JobTemplate; tally: Tally } {
    return {
      template: { ...this.plain, pairs: [], proposal },
      tally: this.tallyFor(proposal, [], first),
    };
  }

  /** The same for the measured trials, from `first` on. */
  measurement(first: number, rare?: Tuning): { template: JobTemplate; tally: Tally } {
    const proposal = rare?.proposal;
    return {
      template: { ...this.plain, proposal },
      tally: this.tallyFor(proposal, this.metrics.pairs, first),
    };
  }

  private tallyFor(proposal: Proposal | undefined, pairs: readonly Pair[], first: number): Tally {
    const { width } = this.metrics;
    return new Tally(recordWidth(width, proposal), pairs, first, proposal && width);
  }

  canCarryOn({ tally, rare }: PointState, first: number): boolean {
    try {
      this.measurement(first, rare).tally.append(tally);
      return true;
    } catch {
      return false;
    }
  }

  report(moments: Moments, rare?: Tuning): Pick<Point, "params" | "trials" | "metrics" | "notes" | "rare"> {
    const estimator = rare?.proposal && importanceSampler.estimator(rare.proposal, this.metrics.width);
    const { metrics, notes = [] } = this.metrics.estimate(moments, this.isRandom, estimator);
    const found = { params: this.compiled.params, trials: moments.trials, metrics };
    if (!rare) return notes.length > 0 ? { ...found, notes } : found;
    const watched = this.watched.flatMap((name) => (metrics[name] as Estimate | undefined) ?? []);
    const summary = importanceSampler.summarise(rare, watched);
    return { ...found, notes: [...notes, ...summary.notes], rare: summary.rare };
  }
}
