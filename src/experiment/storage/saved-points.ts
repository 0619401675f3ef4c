// Which saved trials a point may carry on from.
import type { Value } from "../../block/params.js";
import { addTo } from "../../dsp/math/lists.js";
import { trialsIn } from "../../engine/tally.js";
import { InputError, plural } from "../../graph/diagnostics.js";
import { isList } from "../../graph/expression/functions.js";
import { own } from "../../graph/format/documents.js";
import { withCommas } from "../../graph/limits.js";
import { type Plan, ownerOf } from "../../graph/plan.js";
import type { Engine } from "../../version.js";
import { type PointKey, type PointState, readKey } from "./point-state.js";
import type { FindStart, ResumablePoint, Start } from "./start.js";

/** A power's last bit depends on what saved it, and a logarithmic sweep carries that into its 12th digit. */
const ROUNDING = 2e-11;

/** Whether two values differ by rounding at most. */
export function isSameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (typeof a === "number" && typeof b === "number")
    return !(Number.isInteger(a) && Number.isInteger(b)) && Math.abs(a - b) <= ROUNDING * Math.abs(a);
  if (a === undefined || b === undefined || !isList(a) || !isList(b)) return false;
  return a.length === b.length && a.every((item, i) => isSameValue(item, b[i]));
}

/** Why the trials that an engine version gave for a plan are wrong, if they are. */
export function correctionSince(version: number, plan: Plan, { corrections }: Engine): string | undefined {
  for (const { engine, blockTypes, isOf, isOfRecords, reason } of corrections) {
    const [block] = plan.nodes.flatMap(({ type, path, params }) =>
      blockTypes.includes(type) && (isOf?.(params) ?? true)
        ? type
        : (isOfRecords && ownerOf(path)?.split("/")[0]) || [],
    );
    if (block && version < engine) return `engine version ${engine} corrected ${block}: ${reason}`;
  }
}

/** A start from these trials, which says so if some are of an earlier engine. */
export function startFrom(state: PointState, { version }: Engine): Start {
  const { engine = version } = state;
  const note = `it holds trials of engine version ${engine}, so its bits may differ from a fresh run's`;
  return { state, engine, notes: engine < version ? [note] : [] };
}

/** What sets a point's trials. */
type Identity = PointKey & Partial<Pick<ResumablePoint, "files" | "defaults">>;

interface Saved extends Identity {
  readonly state: PointState;
}

function hasSameTrials(point: Identity, saved: Identity): boolean {
  const isSameFile = (name: string): boolean =>
    own(point.files, name) !== undefined && own(point.files, name) === own(saved.files, name);
  // A shipped flowgraph may gain a parameter, whose default keeps the model as it was.
  const isNew = (name: string): boolean =>
    !Object.hasOwn(saved.params, name) && Boolean(point.defaults?.includes(name));
  return (
    point.flowgraph === saved.flowgraph &&
    String(point.range) === String(saved.range) &&
    Object.keys(point.params).every(
      (name) => isSameValue(point.params[name], saved.params[name]) || isSameFile(name) || isNew(name),
    )
  );
}

export class SavedPoints {
  /** The longest first. */
  private readonly all: readonly Saved[];
  private readonly byKey = new Map<string, Saved[]>();
  /** The run's points so far, by their keys. */
  private readonly begun = new Map<string, Identity>();

  constructor(
    states: Iterable<PointState>,
    private readonly engine: Engine,
  ) {
    this.all = [...states]
      .filter(({ tally, rare }) => tally.length > 0 || rare)
      .sort((a, b) => trialsIn(b.tally) - trialsIn(a.tally))
      .map((state) => ({ ...readKey(state.key), files: state.files, state }));
    for (const saved of this.all) addTo(this.byKey, saved.state.key, saved);
  }

  /** For the end of a run: says how many saved points it has had no use for, if any. */
  get remark(): string | undefined {
    const begun = [...this.begun.values()];
    const count = [...this.byKey].filter(
      ([key, [saved]]) => !this.begun.has(key) && !begun.some((point) => hasSameTrials(point, saved)),
    ).length;
    if (count > 0)
      return `the checkpoint keeps ${plural(count, "point")} whose parameters are not in this run`;
  }

  readonly findStart: FindStart = (model, first, end) => {
    const found = this.find(model);
    const obstacles = found.map((saved) => this.obstacle(saved, model, end - first));
    const state = found.find((_, i) => obstacles[i] === undefined)?.state;
    if (!state) {
      const restart = obstacles[0] && `it started again, since ${obstacles[0]}`;
      return { engine: this.engine.version, notes: restart ? [restart] : [], restart };
    }
    if (model.canCarryOn(state, first)) return startFrom(state, this.engine);
    throw new InputError({
      message: `the saved trials of the point ${JSON.stringify(model.compiled.params)} are damaged`,
      hint: "leave out --resume to start afresh",
    });
  };

  /** For a point that is to have no trials. */
  readonly findNone: FindStart = () => ({ engine: this.engine.version, notes: [] });

  /** The records under the point's own key, or else those that differ from it in nothing that a trial feels. */
  private find({ key, files, defaults }: ResumablePoint): readonly Saved[] {
    const point = { ...readKey(key), files, defaults };
    this.begun.set(key, point);
    return (
      this.byKey.get(key) ??
      this.all.filter((saved) => hasSameTrials(point, saved) && !this.begun.has(saved.state.key))
    );
  }

  private obstacle({ state, watched }: Saved, model: ResumablePoint, mostTrials: number): string | undefined {
    const { engine = this.engine.version, tally, rare } = state;
    const correction = correctionSince(engine, model.compiled.plan, this.engine);
    if (correction) return correction;
    if (rare && String(watched) !== String(model.watched))
      return `its saved trials were weighted for ${watched.join(", ")}`;
    if (model.isPaired && tally.length > 0 && !state.sums)
      return "its saved trials were not kept for a comparison";
    // Trials cannot be taken out of a tally.
    if (trialsIn(tally) > mostTrials) return `its ${withCommas(trialsIn(tally))} saved trials are too many`;
  }
}
