// Checks the names of parameters and metrics that a study uses.
import { type Diagnostics, suggest } from "../../graph/diagnostics.js";
import { type CurveJson, type PlotJson, type StopJson, own } from "../../graph/format/documents.js";
import { hintForParam } from "../../graph/groups.js";
import { type Flowgraph, isComposite } from "../../graph/model.js";
import type { Site } from "../../graph/text/json.js";
import { type Goal, dimensionsOf } from "../search/goal.js";
import { withoutDifference } from "./baseline.js";
import type { Variation } from "./variation.js";

interface Drawn {
  readonly curves: readonly CurveJson[];
  readonly variants: readonly { readonly site: Site; readonly flowgraph: Flowgraph; readonly goal?: Goal }[];
  readonly plots: readonly PlotJson[];
  readonly stop?: StopJson;
}

/** Reports it if there is none. */
export function hasParam(name: string, flowgraph: Flowgraph, diagnostics: Diagnostics, site?: Site): boolean {
  if (own(flowgraph.params, name)) return true;
  const hint = hintForParam(flowgraph, name);
  diagnostics.add({ message: `there is no parameter "${name}"`, hint, location: site?.key.location });
  return false;
}

/** A metric may be absent at some points, so it is enough that a block or a derived metric bears its name. */
export function checkNames(
  { curves, variants, plots, stop }: Drawn,
  flowgraph: Flowgraph,
  variation: Variation,
  diagnostics: Diagnostics,
): void {
  const namesIn = ({ blocks }: Flowgraph): string[] =>
    [...blocks.values()].filter(({ part }) => !part || isComposite(part) || part.metric).map(({ id }) => id);
  const everywhere = [flowgraph, ...variants.map((variant) => variant.flowgraph)].flatMap(namesIn);
  const searched = variants.flatMap(({ goal }) => (goal ? dimensionsOf(goal) : [])).map(({ name }) => name);
  const check = (name: string, site: Site, known = everywhere): void => {
    const names = [...known, ...Object.keys(variation.json.derived ?? {})];
    if (!names.includes(withoutDifference(name).replace(/[[/].*/, "")))
      diagnostics.add(site.fault(`there is no metric "${name}"`, suggest(name, new Set(names))));
  };
  curves.forEach((curve, i) => {
    if (curve.metric) check(curve.metric, variants[i].site.at("metric"), namesIn(variants[i].flowgraph));
  });
  stop?.metrics?.forEach((name, i) => check(name, variation.siteOf("stop").at("metrics", i)));
  plots.forEach(({ metrics, where = {}, x }, i) => {
    const site = variation.siteOf("plot").at(i);
    for (const name of Object.keys(where)) hasParam(name, flowgraph, diagnostics, site.at("where", name));
    metrics?.forEach((name, j) => check(name, site.at("metrics", j), [...everywhere, ...searched]));
    if (x !== undefined) check(x, site.at("x"), [...everywhere, ...Object.keys(flowgraph.params)]);
  });
}
