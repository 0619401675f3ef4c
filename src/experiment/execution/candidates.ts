// The trials that a search's candidates have had. Each measurement is a point of its own, which a checkpoint keeps.
import { trialsIn } from "../../engine/tally.js";
import { structureKey } from "../../graph/compile/compile.js";
import { Diagnostics } from "../../graph/diagnostics.js";
import { type PointSpec, atCandidate } from "../design/points.js";
import type { Study } from "../design/study.js";
import type { Tuning } from "../importance/index.js";
import { type Candidate, type Goal, type Query, dimensionsOf, isChoices } from "../search/goal.js";
import { Scale } from "../search/scale.js";
import type { PointState } from "../storage/point-state.js";
import type { FindStart, Start } from "../storage/start.js";
import { PointModel } from "./point-model.js";
import { PointRun, type RunSettings } from "./point-run.js";

/** Tuning takes thousands of trials. Any proposal is unbiased, so one serves within this share of each range. */
const SHARED_TUNING = 0.07;

interface Measured {
  readonly trials: number;
  readonly run: PointRun;
}

interface Tuned {
  readonly candidate: Candidate;
  readonly metric: string;
  readonly structure?: string;
  readonly run: PointRun;
}

export class Candidates {
  /** By candidate. */
  private readonly models = new Map<string, PointModel>();
  /** By candidate, metric and first trial. */
  private readonly measured = new Map<string, Measured[]>();
  private readonly tuned: Tuned[] = [];
  /** What each run had when it began. */
  private readonly inherited = new Map<PointRun, PointState | undefined>();
  private readonly spent = { trials: 0, workSeconds: 0 };

  constructor(
    private readonly study: Study,
    private readonly spec: PointSpec,
    private readonly goal: Goal,
    private readonly settings: RunSettings,
    private readonly findStart: FindStart,
  ) {}

  get count(): number {
    return this.models.size;
  }

  /** Over all the runs so far. */
  get effort(): { trials: number; workSeconds: number } {
    for (const run of this.inherited.keys()) {
      if (!run.stoppedBy) continue;
      Object.assign(this.spent, this.plus(this.spent, run));
      this.inherited.delete(run);
    }
    return [...this.inherited.keys()].reduce((sum, run) => this.plus(sum, run), { ...this.spent });
  }

  /** One run for each of the query's candidates. It carries on from the most trials that the candidate has had. */
  open({ candidates, ...query }: Query): PointRun[] {
    const tuned = [...this.tuned];
    return candidates.map((candidate) => {
      const id = JSON.stringify(Object.entries(candidate).sort());
      const key = `${id} ${query.metric} ${query.first}`;
      const measured = this.measured.get(key) ?? [];
      const earlier = measured
        .filter(({ trials }) => trials <= query.trials)
        .sort((a, b) => b.trials - a.trials)
        .at(0);
      if (earlier && (earlier.trials === query.trials || earlier.run.stoppedBy === "exact"))
        return earlier.run;

      const spec = { ...atCandidate(this.spec, candidate), query };
      const model = this.modelOf(spec, id);
      const structure = this.study.design.rare ? structureKey(spec.flowgraph, spec.settings) : undefined;
      const neighbour = tuned.find(
        (each) =>
          each.metric === query.metric &&
          each.structure === structure &&
          this.isNear(each.candidate, candidate),
      );
      const state = earlier?.run.state() ?? stateWith(neighbour?.run.state().rare);
      const findStart: FindStart = (...args): Start => {
        const start = this.findStart(...args);
        return start.state ? start : { ...start, state, engine: state?.engine ?? start.engine };
      };
      const run = new PointRun(this.study, spec, this.settings, findStart, { model });
      this.measured.set(key, [...measured, { trials: query.trials, run }]);
      this.inherited.set(run, state);
      if (this.study.design.rare && !state)
        this.tuned.push({ candidate, metric: query.metric, structure, run });
      return run;
    });
  }

  private modelOf(spec: PointSpec, id: string): PointModel {
    const diagnostics = new Diagnostics();
    const model = diagnostics.absorb(
      () => new PointModel(this.study, spec, this.models.get(id)),
      `at the point ${spec.name}`,
    );
    diagnostics.throwIfAny();
    this.models.set(id, model as PointModel);
    return model as PointModel;
  }

  private plus(sum: typeof this.spent, run: PointRun): typeof this.spent {
    const [before, now] = [this.inherited.get(run), run.state()];
    const trialsOf = (state?: PointState): number =>
      trialsIn(state?.tally ?? []) + (state?.rare?.tuningTrials ?? 0);
    return {
      trials: sum.trials + trialsOf(now) - trialsOf(before),
      workSeconds: sum.workSeconds + now.workSeconds - (before?.workSeconds ?? 0),
    };
  }

  private isNear(a: Candidate, b: Candidate): boolean {
    return dimensionsOf(this.goal).every((dimension) => {
      const [x, y] = [a[dimension.name], b[dimension.name]];
      if (isChoices(dimension)) return x === y;
      const scale = new Scale(dimension);
      return Math.abs(scale.placeOf(Number(x)) - scale.placeOf(Number(y))) <= SHARED_TUNING * scale.span;
    });
  }
}

function stateWith(rare?: Tuning): PointState | undefined {
  return rare && { key: "", tally: [], seconds: 0, workSeconds: 0, rare };
}
