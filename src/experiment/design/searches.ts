// What each curve searches for, from the flowgraph, the request and the curve itself.
import { type Diagnostics, suggest } from "../../graph/diagnostics.js";
import { type CurveJson, type PlotJson, type SearchJson, own } from "../../graph/format/documents.js";
import { findParam } from "../../graph/groups.js";
import type { Flowgraph } from "../../graph/model.js";
import type { Site } from "../../graph/text/json.js";
import { type Goal, dimensionsOf } from "../search/goal.js";
import { DEFAULT_PRECISION } from "../statistics/stop.js";
import { type GoalContext, readGoal } from "./read-goal.js";
import { type Request, isReplay } from "./request.js";
import { searchOver, searchedNames, without } from "./search-keys.js";
import type { Variation } from "./variation.js";

const DEFAULT_MAX_TRIALS = 20_000_000;
/** A candidate's first trials. Weighted ones say nothing until there are more of them. */
const [FIRST_TRIALS, FIRST_WEIGHTED_TRIALS] = [64, 1024];
/** As a share of the stop rule's precision. */
const INDIFFERENCE = 0.2;

export class Searches {
  /** Of the whole study, before any curve has its say. */
  readonly keys: SearchJson;

  constructor(
    private readonly variation: Variation,
    private readonly request: Request,
    private readonly diagnostics: Diagnostics,
  ) {
    this.keys = isReplay(request) ? {} : searchOver(variation.json, request);
    for (const name of searchedNames(request)) {
      const other = own(request.set, name) !== undefined ? "set" : own(request.sweep, name) && "swept";
      if (other) diagnostics.add({ message: `${name} is both searched and ${other}` });
      if (isReplay(request))
        diagnostics.add({ message: "a replay is one point, so it cannot search", hint: "use --set" });
    }
    for (const name of searchedNames(variation.json).filter(
      (each) => own(variation.json.set, each) !== undefined,
    ))
      diagnostics.add(variation.siteOf("set", name).key.fault(`${name} is both searched and set`));
  }

  goalOf(curve: CurveJson, site: Site, flowgraph: Flowgraph): Goal | undefined {
    const { variation, request, diagnostics } = this;
    const isPinned = (name: string): boolean =>
      own(request.set, name) !== undefined || own(request.sweep, name) !== undefined;
    const isAbsent = (name: string): boolean => curve.flowgraph !== undefined && !findParam(flowgraph, name);
    const { solve, optimise, ...aims } = searchOver(this.keys, curve);
    const keys = {
      ...aims,
      solve: without(solve, (name) => isPinned(name) || isAbsent(name)),
      optimise: without(optimise, (name) => isPinned(name) || isAbsent(name)),
    };
    const siteOf: GoalContext["siteOf"] = (key) =>
      curve[key] !== undefined
        ? site.at(key)
        : request[key] !== undefined
          ? undefined
          : variation.siteOf(key);
    const plotted = [variation.json.plot ?? []].flat().flatMap(({ metrics = [] }) => metrics);
    const drawn = curve.metric ?? (plotted.length === 1 ? plotted[0] : undefined);
    return readGoal(keys, {
      flowgraph,
      diagnostics,
      siteOf,
      drawn,
      tolerance: request.tolerance,
      effort: this.effort,
    });
  }

  /** Refuses what the request says of a search that no curve has. */
  checkUsed(goals: readonly Goal[]): void {
    const { request, diagnostics } = this;
    if (diagnostics.any || isReplay(request)) return;
    const names = goals.flatMap(dimensionsOf).map(({ name }) => name);
    const needs = [
      request.target !== undefined &&
        !goals.some(({ solve }) => solve) && ["a target", "solve for", "--solve snrDb=0:40"],
      (request.minimise ?? request.maximise) !== undefined &&
        !goals.some(({ optimise }) => optimise) && ["an objective", "optimise", "--optimise name=from:to"],
      request.tolerance !== undefined &&
        goals.length === 0 && ["a tolerance", "search", "--solve or --optimise"],
    ].filter((need) => need !== false);
    for (const [what, verb, flag] of needs)
      diagnostics.add({ message: `${what} needs a parameter to ${verb}`, hint: `add ${flag}` });
    for (const name of Object.keys(
      goals.length > 0 && typeof request.tolerance === "object" ? request.tolerance : {},
    ))
      if (!names.includes(name))
        diagnostics.add({
          message: `${name} has a tolerance, but is not searched`,
          hint: suggest(name, names),
        });
  }

  /** The plots that the flowgraph has, unless they are for another search than this. */
  plots(goals: readonly Goal[]): readonly PlotJson[] {
    const { plot, curves = [] } = this.variation.json;
    const wasSearched = [this.variation.json, ...curves].some(
      (each) => searchedNames(searchOver({}, each)).length > 0,
    );
    if (goals.length === 0) return [(wasSearched ? undefined : plot) ?? {}].flat();
    if (plot && searchedNames(this.request).length === 0 && [plot].flat().every(({ metrics }) => metrics))
      return [plot].flat();
    const objectives = goals.flatMap(({ solve, optimise }) => (optimise && !solve ? optimise.metric : []));
    const names = [...new Set([...goals.flatMap(dimensionsOf).map(({ name }) => name), ...objectives])];
    const [first = {}] = searchedNames(this.request).length > 0 ? [] : [plot ?? {}].flat();
    return names.map((name, i) => ({ ...(i === 0 && first), metrics: [name] }));
  }

  /** A flowgraph's limit on trials was meant for its sweep, so a search that a request adds does not take it. */
  private get effort(): GoalContext["effort"] {
    const { request, variation } = this;
    const { stop, rare } = variation.json;
    const written = searchedNames(request).length > 0 ? undefined : stop?.maxTrials;
    return {
      maxTrials: request.trials ?? request.stop?.maxTrials ?? written ?? DEFAULT_MAX_TRIALS,
      firstTrials: (request.rare ?? rare) ? FIRST_WEIGHTED_TRIALS : FIRST_TRIALS,
      indifference: INDIFFERENCE * (request.stop?.precision ?? stop?.precision ?? DEFAULT_PRECISION),
    };
  }
}
