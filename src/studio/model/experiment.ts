// Where an experiment's keys stand in a text that may be half written, which `Variation` could not read.
import { findParam } from "../../graph/groups.js";
import { stringAt, tableAt, valueAt } from "./json.js";
import type { Sheet } from "./sheet.js";

/** The paths of the experiment and of those that it is `like`, nearest first. */
function layersOf(json: unknown, experiment: string | undefined): string[][] {
  const names = new Set<string>();
  for (let name = experiment; name !== undefined && !names.has(name);) {
    names.add(name);
    name = stringAt(json, "experiments", name, "like");
  }
  return [...names].map((name) => ["experiments", name]);
}

/** Where the key that is in force stands: in the nearest experiment that has it, else at the top level. */
export function studyPath(json: unknown, experiment: string | undefined, key: string): string[] {
  const paths = layersOf(json, experiment).map((layer) => [...layer, key]);
  return paths.find((path) => valueAt(json, ...path) !== undefined) ?? [key];
}

/** Where each parameter is pinned. A sweep frees what a farther experiment pinned. */
export function pinnedPaths(json: unknown, experiment: string | undefined): Map<string, string[]> {
  const pinned = new Map<string, string[]>();
  for (const layer of layersOf(json, experiment).reverse()) {
    for (const name of Object.keys(tableAt(json, ...layer, "sweep"))) pinned.delete(name);
    for (const name of Object.keys(tableAt(json, ...layer, "set"))) pinned.set(name, [...layer, "set", name]);
  }
  return pinned;
}

/** Where the experiment sets a parameter, under any of its names: `taps` may stand for `channel.taps`. */
export function pinnedPath(
  { json, graph }: Sheet,
  experiment: string | undefined,
  name: string,
): string[] | undefined {
  return [...pinnedPaths(json, experiment)].find(([key]) => findParam(graph, key) === name)?.[1];
}

/** What replaces a parameter's default in a run. */
export function overrideOf(
  sheet: Sheet,
  experiment: string | undefined,
  name: string,
): "set" | "sweep" | undefined {
  if (pinnedPath(sheet, experiment, name)) return "set";
  const swept = Object.keys(tableAt(sheet.json, ...studyPath(sheet.json, experiment, "sweep")));
  if (swept.some((key) => findParam(sheet.graph, key) === name)) return "sweep";
}
