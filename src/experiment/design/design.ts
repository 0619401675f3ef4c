// The top level, an experiment and a request, laid over each other: what to vary, measure and draw.
import type { Value } from "../../block/params.js";
import { type Diagnostics } from "../../graph/diagnostics.js";
import type { Formula } from "../../graph/expression/evaluate.js";
import {
  type CurveJson,
  type PlotJson,
  type StopJson,
  type Table,
  own,
} from "../../graph/format/documents.js";
import { checkValue } from "../../graph/format/values.js";
import { findParam } from "../../graph/groups.js";
import type { Loader } from "../../graph/load/loader.js";
import { Reader } from "../../graph/load/reader.js";
import type { Flowgraph, Written } from "../../graph/model.js";
import type { Site } from "../../graph/text/json.js";
import { resolvePath } from "../../graph/text/paths.js";
import { type Goal, isSearched } from "../search/goal.js";
import { type Baseline, readBaseline } from "./baseline.js";
import { checkNames, hasParam } from "./names.js";
import type { SweptParam } from "./outline.js";
import { type Request, isReplay } from "./request.js";
import { searchedNames } from "./search-keys.js";
import { Searches } from "./searches.js";
import { axisFor, axisValues, isRange, overshootNote, refuseTooManyPoints } from "./sweep.js";
import { Variation, withOwnNames } from "./variation.js";

export interface Setting {
  readonly value: Value;
  readonly written: Written;
}

export interface Axis extends SweptParam {
  readonly values: readonly Setting[];
}

/** What one curve runs. */
export interface Variant {
  /** Of the curve. */
  readonly site: Site;
  readonly flowgraph: Flowgraph;
  readonly pinned: ReadonlyMap<string, Setting>;
  readonly goal?: Goal;
}

export interface Design {
  readonly title: string;
  readonly description?: string;
  readonly axes: readonly Axis[];
  readonly curves: readonly CurveJson[];
  /** One for each curve. */
  readonly variants: readonly Variant[];
  readonly derived: ReadonlyMap<string, Formula>;
  readonly stop?: StopJson;
  readonly rare: boolean;
  readonly baseline?: Baseline;
  readonly plots: readonly PlotJson[];
  readonly labels: Table<string>;
  /** On what may not be meant. Blocks add theirs as the points are checked. */
  readonly notes: Set<string>;
}

/** Of the parameters that curves set. */
function labelsOfSettings(drawn: readonly (Variant & { curve: CurveJson })[]): Table<string> {
  const labels = drawn.flatMap(({ curve, flowgraph }) =>
    Object.keys(curve.set ?? {}).map((name) => [name, own(flowgraph.params, name)?.label] as const),
  );
  return Object.fromEntries(labels.filter((entry): entry is [string, string] => entry[1] !== undefined));
}

class DesignReader {
  private readonly variation: Variation;
  private readonly searches: Searches;
  private readonly reader: Reader;
  private readonly baselines = new Map<string, Flowgraph | undefined>();
  private readonly notes = new Set<string>();

  constructor(
    private readonly flowgraph: Flowgraph,
    private readonly request: Request,
    private readonly loader: Loader,
    private readonly diagnostics: Diagnostics,
  ) {
    this.variation = new Variation(flowgraph, request.experiment, diagnostics);
    this.searches = new Searches(this.variation, request, diagnostics);
    this.reader = Reader.of(flowgraph, diagnostics);
  }

  read(): Design {
    const { flowgraph, request, variation } = this;
    const { title = flowgraph.site.source.file, description, stop, rare = false } = variation.json;
    const requested = this.readSet(request.set, flowgraph);
    const swept = this.readAxes();
    const common = [
      ...this.readSet(variation.json.set, flowgraph, (name) => variation.siteOf("set", name)),
    ].filter(([name]) => !own(request.sweep, name) && !searchedNames(request).includes(name));
    const drawn = this.readCurves(new Map([...common, ...requested]), requested);
    const goals = drawn.flatMap(({ goal }) => goal ?? []);
    this.searches.checkUsed(goals);
    const axes = swept.filter(
      ({ name }) =>
        !searchedNames(this.searches.keys).includes(name) &&
        !drawn.every(({ goal }) => isSearched(name, goal)),
    );
    this.reader.attempt(undefined, () =>
      refuseTooManyPoints(axes.reduce((count, { values }) => count * values.length, drawn.length)),
    );
    const curves = drawn.map(({ curve }) => curve);
    const compare = isReplay(request) ? undefined : (request.compare ?? variation.json.compare);
    const compareSite = request.compare === undefined ? variation.siteOf("compare") : undefined;
    const design = {
      title,
      description,
      axes: this.diagnostics.any ? axes.map((axis) => ({ ...axis, values: axis.values.slice(0, 1) })) : axes,
      curves,
      baseline:
        compare === undefined
          ? undefined
          : this.reader.attempt(compareSite, () => readBaseline(compare, curves, axes, flowgraph)),
      variants: drawn,
      derived: this.readDerived(),
      rare: request.rare ?? rare,
      stop: (stop ?? request.stop) && { ...stop, ...request.stop },
      plots: isReplay(request) ? [{}] : this.searches.plots(goals).map((each) => this.readPlot(each)),
      labels: { ...labelsOfSettings(drawn), ...variation.json.labels },
      notes: this.notes,
    };
    checkNames(design, flowgraph, variation, this.diagnostics);
    return design;
  }

  private readSet(
    set: Table<Value> | undefined,
    flowgraph: Flowgraph,
    siteOf?: (name: string) => Site,
  ): Map<string, Setting> {
    const reader = Reader.of(flowgraph, this.diagnostics);
    const known = Object.entries(set ?? {}).filter(([name]) =>
      hasParam(name, flowgraph, this.diagnostics, siteOf?.(name)),
    );
    return new Map(
      known.map(([name, value]) => [name, { value, written: reader.written(value, siteOf?.(name)) }]),
    );
  }

  private readAxes(): Axis[] {
    const { flowgraph, request, variation, reader } = this;
    if (isReplay(request)) {
      if (Object.keys(request.sweep ?? {}).length > 0)
        this.diagnostics.add({ message: "a replay is one point, so it cannot sweep", hint: "use --set" });
      return [];
    }
    return Object.entries({ ...variation.json.sweep, ...request.sweep }).flatMap(([name, axis]) => {
      const isRequested = own(request.sweep, name) !== undefined;
      const site = isRequested ? undefined : this.variation.siteOf("sweep").at(name);
      const pinnedBy = (set?: Table<Value>): boolean => own(set, name) !== undefined;
      if (isRequested ? pinnedBy(request.set) : variation.isSetBesideSweep(name)) {
        this.diagnostics.add({ message: `${name} is both set and swept`, location: site?.key.location });
      }
      if (
        !hasParam(name, flowgraph, this.diagnostics, site) ||
        pinnedBy(request.set) ||
        (!isRequested && pinnedBy(variation.json.set))
      )
        return [];
      const values = reader.attempt(site, () =>
        axisValues(name, isRequested ? axisFor(flowgraph.params[name], axis) : axis),
      );
      const settings = values?.map((value, i) => ({
        value,
        written: reader.written(value, isRange(axis) ? site : site?.at(i)),
      }));
      const scale = isRange(axis) ? axis.scale : undefined;
      const note = settings && overshootNote(name, axis);
      if (note) this.notes.add(note);
      return settings ? [{ name, label: flowgraph.params[name].label, scale, values: settings }] : [];
    });
  }

  private baseline(file: string, site: Site): Flowgraph | undefined {
    const path = resolvePath(site.source.file, file);
    if (!this.baselines.has(path))
      this.baselines.set(
        path,
        this.diagnostics.absorb(() => this.loader.flowgraph(path, site)),
      );
    return this.baselines.get(path);
  }

  /** A curve that sets a parameter otherwise than the request pins it is left out, since its label would lie. */
  private readCurves(
    common: ReadonlyMap<string, Setting>,
    requested: ReadonlyMap<string, Setting>,
  ): (Variant & { curve: CurveJson })[] {
    const curves = isReplay(this.request) ? [] : (this.variation.json.curves ?? []);
    const drawn = (curves.length > 0 ? curves : [{}]).flatMap((written: CurveJson, i) => {
      const site = this.variation.siteOf("curves").at(i);
      const flowgraph =
        written.flowgraph === undefined
          ? this.flowgraph
          : this.baseline(written.flowgraph, site.at("flowgraph"));
      if (!flowgraph) return [];
      const curve = withOwnNames(written, flowgraph, this.diagnostics, site);
      const ownSet = this.readSet(curve.set, flowgraph, (name) => site.at("set", name));
      const strict = (name: string, { value }: Setting): string =>
        JSON.stringify(
          new Reader(this.diagnostics, []).attempt(undefined, () =>
            checkValue(name, flowgraph.params[name], value),
          ),
        );
      const conflicts = [...ownSet].some(([name, setting]) => {
        const pin = requested.get(name);
        return pin && strict(name, pin) !== strict(name, setting);
      });
      if (conflicts) return [];
      const goal = this.searches.goalOf(curve, site, flowgraph);
      const inherited = [...common].filter(
        ([name]) => own(flowgraph.params, name) && !isSearched(name, goal),
      );
      return [{ curve, site, flowgraph, goal, pinned: new Map([...inherited, ...ownSet]) }];
    });
    if (drawn.length === 0 && !this.diagnostics.any) {
      const message = `every curve sets ${[...requested.keys()].join(" or ")} to another value`;
      this.diagnostics.add(
        this.variation
          .siteOf("curves")
          .key.fault(message, "use a value that a curve has, or leave out the experiment"),
      );
    }
    return drawn;
  }

  private readPlot({ x, where, ...plot }: PlotJson): PlotJson {
    const { flowgraph } = this;
    const isMetric = x === undefined || flowgraph.blocks.has(x) || own(this.variation.json.derived, x);
    return {
      ...plot,
      ...(x !== undefined && { x: isMetric ? x : (findParam(flowgraph, x) ?? x) }),
      ...(where && { where: withOwnNames({ set: where }, flowgraph, this.diagnostics).set }),
    };
  }

  private readDerived(): Map<string, Formula> {
    const { flowgraph, variation } = this;
    const derived = new Map<string, Formula>();
    let reader = this.reader.with(...flowgraph.blocks.keys());
    for (const [name, text] of Object.entries(variation.json.derived ?? {})) {
      const site = variation.siteOf("derived", name);
      if (flowgraph.blocks.has(name))
        this.diagnostics.add(site.key.fault(`"${name}" is already a block's id`));
      const { formula } = reader.written(text, site);
      if (formula) derived.set(name, formula);
      reader = reader.with(name);
    }
    return derived;
  }
}

export function readDesign(
  flowgraph: Flowgraph,
  request: Request,
  loader: Loader,
  diagnostics: Diagnostics,
): Design {
  return new DesignReader(
    flowgraph,
    withOwnNames(request, flowgraph, diagnostics),
    loader,
    diagnostics,
  ).read();
}
