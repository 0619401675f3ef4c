// A design → its points, and how they relate to each other.
import type { Value } from "../../block/params.js";
import { show } from "../../graph/diagnostics.js";
import { own } from "../../graph/format/documents.js";
import type { Flowgraph, Written } from "../../graph/model.js";
import { type Candidate, type Goal, dimensionsOf, isSearched } from "../search/goal.js";
import { middleOf } from "../search/search.js";
import type { Design, Setting, Variant } from "./design.js";

/** A curve's point, and the point and curve of the baseline that it is compared with. */
export interface Comparison {
  readonly curve: number;
  readonly baseline: PointSpec;
  readonly baselineCurve: number;
}

export interface PointSpec {
  readonly flowgraph: Flowgraph;
  /** A searched parameter is in the middle of its range. */
  readonly settings: ReadonlyMap<string, Written>;
  /** What tells it from the other points: "snrDb = 10, relays = 2". */
  readonly name: string;
  readonly curves: number[];
  readonly goal?: Goal;
  /** The point before it along the first axis. */
  readonly follows?: PointSpec;
  readonly comparisons: Comparison[];
  /** For one measurement of a search: it measures this metric, on exactly these trials. */
  readonly query?: { readonly metric: string; readonly first: number; readonly trials: number };
}

type Swept = ReadonlyMap<string, Setting>;

function describe(entries: readonly (readonly [string, Value])[]): string[] {
  return entries.map(([name, value]) => `${name} = ${typeof value === "string" ? value : show(value)}`);
}

function withValues(settings: PointSpec["settings"], candidate: Candidate): Map<string, Written> {
  const written = Object.entries(candidate).map(([name, value]): [string, Written] => [
    name,
    { formula: { names: new Set(), evaluate: () => value } },
  ]);
  return new Map([...settings, ...written]);
}

/** The plain point at which a search's parameters have these values. */
export function atCandidate(spec: PointSpec, candidate: Candidate): PointSpec {
  const name = [spec.name, ...describe(Object.entries(candidate))].filter(Boolean).join(", ");
  return { ...spec, name, settings: withValues(spec.settings, candidate), goal: undefined };
}

/** Every combination of the axes that a variant has and does not pin. The first axis runs fastest. */
function combinations({ axes }: Design, { flowgraph, pinned, goal }: Variant): Swept[] {
  const free = axes.filter(
    ({ name }) => own(flowgraph.params, name) && !pinned.has(name) && !isSearched(name, goal),
  );
  return free.reduce(
    (others, { name, values }) =>
      values.flatMap((entry) => others.map((other) => new Map([...other, [name, entry]]))),
    [new Map<string, Setting>()],
  );
}

function keyOf({ flowgraph, pinned, goal }: Variant, swept: Swept): string {
  const values = [...pinned, ...swept].map(([name, { value }]) => JSON.stringify([name, value])).sort();
  return `${flowgraph.site.source.file} ${values.join()} ${JSON.stringify(goal)}`;
}

function pointOf({ curves, variants }: Design, curve: number, swept: Swept): PointSpec {
  const { flowgraph, pinned, goal } = variants[curve];
  const entries = [...pinned, ...swept];
  const telling = entries.filter(([name]) => swept.has(name) || own(curves[curve].set, name) !== undefined);
  const settings = new Map(entries.map(([name, { written }]) => [name, written]));
  return {
    flowgraph,
    settings: goal ? withValues(settings, middleOf(dimensionsOf(goal))) : settings,
    name: describe(telling.map(([name, { value }]) => [name, value])).join(", "),
    curves: [],
    goal,
    comparisons: [],
  };
}

/** The baseline's curve, and the values of its axes, for a point of a curve. */
function baselineOf(design: Design, curve: number, swept: Swept): [number, Swept] | undefined {
  const { baseline, variants, axes } = design;
  if (!baseline) return undefined;
  if ("curve" in baseline) {
    const [free] = combinations(
      { ...design, axes: axes.map((axis) => ({ ...axis, values: axis.values.slice(0, 1) })) },
      variants[baseline.curve],
    );
    return curve === baseline.curve
      ? undefined
      : [baseline.curve, new Map([...swept].filter(([name]) => free.has(name)))];
  }
  const setting = axes
    .find(({ name }) => name === baseline.param)
    ?.values.find(({ value }) => value === baseline.value);
  return setting && swept.has(baseline.param) && swept.get(baseline.param) !== setting
    ? [curve, new Map([...swept, [baseline.param, setting]])]
    : undefined;
}

/** Curves that differ only in their metric share their points. */
export function listPoints(design: Design): PointSpec[] {
  const { variants, axes } = design;
  const points = new Map<string, PointSpec>();
  const places = variants.flatMap((variant, curve) => {
    let previous: PointSpec | undefined;
    return combinations(design, variant).map((swept) => {
      const key = keyOf(variant, swept);
      const along = swept.get(axes[0]?.name);
      const isFirst = !along || along === axes[0].values[0];
      const point = points.get(key) ?? {
        ...pointOf(design, curve, swept),
        follows: isFirst ? undefined : previous,
      };
      if (!point.curves.includes(curve)) point.curves.push(curve);
      points.set(key, (previous = point));
      return { point, curve, swept };
    });
  });
  for (const { point, curve, swept } of places) {
    const [baselineCurve, values] = baselineOf(design, curve, swept) ?? [];
    const baseline =
      baselineCurve !== undefined && values && points.get(keyOf(variants[baselineCurve], values));
    if (baseline) point.comparisons.push({ curve, baseline, baselineCurve });
  }
  return [...points.values()];
}
