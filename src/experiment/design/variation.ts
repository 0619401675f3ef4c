// What to run and draw, gathered from the top level, the experiments that one is `like`, and that experiment.
import { type Diagnostics, suggest } from "../../graph/diagnostics.js";
import { type ExperimentJson, type SearchJson, isRecord, own } from "../../graph/format/documents.js";
import { byParam } from "../../graph/groups.js";
import type { Flowgraph } from "../../graph/model.js";
import type { Site } from "../../graph/text/json.js";
import { searchKeysOf, searchOver, searchedNames, without } from "./search-keys.js";

interface Layer {
  readonly json: ExperimentJson;
  readonly site: Site;
}

/** The named experiment last, after those that it is like. */
function findLayers({ json, site }: Flowgraph, name: string | undefined, diagnostics: Diagnostics): Layer[] {
  const experiments = json.experiments ?? {};
  const layers: Layer[] = [];
  for (let next = name; next !== undefined; next = layers[0].json.like) {
    const experiment = own(experiments, next);
    const location = layers.at(0)?.site.at("like").location;
    if (!experiment) {
      const hint = suggest(next, Object.keys(experiments)) ?? "this flowgraph has none";
      diagnostics.add({ message: `there is no experiment "${next}"`, hint, location });
      break;
    }
    if (layers.some((layer) => layer.json === experiment)) {
      diagnostics.add({ message: `the experiment "${next}" is like itself`, location });
      break;
    }
    layers.unshift({ json: experiment, site: site.at("experiments", next) });
  }
  return layers;
}

/** The same, with each parameter that it sets, sweeps or searches under its own name. */
export function withOwnNames<T extends SearchJson & Pick<ExperimentJson, "set" | "sweep">>(
  json: T,
  flowgraph: Flowgraph,
  diagnostics: Diagnostics,
  site?: Site,
): T {
  const spelt = {
    ...json,
    optimize: undefined,
    minimize: undefined,
    maximize: undefined,
    ...searchKeysOf(json),
  };
  const renamed = (["set", "sweep", "solve", "optimise"] as const).flatMap((key) => {
    const refuse = (name: string): void =>
      diagnostics.add({ message: `${key} gives ${name} twice`, location: site?.at(key).key.location });
    const table = spelt[key];
    return table ? [[key, byParam<unknown>(table, flowgraph, refuse)] as const] : [];
  });
  return { ...spelt, ...Object.fromEntries(renamed) };
}

/** Each layer's keys replace those of the layers before it, except that `set`, `derived` and `labels` add to them. */
export class Variation {
  readonly json: ExperimentJson;
  private readonly layers: readonly Layer[];

  constructor(flowgraph: Flowgraph, experiment: string | undefined, diagnostics: Diagnostics) {
    this.layers = [flowgraph, ...findLayers(flowgraph, experiment, diagnostics)].map(({ json, site }) => ({
      json: withOwnNames<ExperimentJson>(json, flowgraph, diagnostics, site),
      site,
    }));
    this.json = this.layers.reduce<ExperimentJson>((below, { json }) => {
      // A sweep or a search frees what an earlier layer pinned, and a search has other things to draw.
      const searched = searchedNames(json);
      const set = {
        ...without(below.set, (name) => own(json.sweep, name) ?? searched.includes(name)),
        ...json.set,
      };
      const plot = json.plot ?? (searched.length > 0 ? undefined : below.plot);
      const search = { minimise: undefined, maximise: undefined, ...searchOver(below, json) };
      return {
        ...below,
        ...json,
        ...search,
        set,
        plot,
        derived: { ...below.derived, ...json.derived },
        labels: { ...below.labels, ...json.labels },
      };
    }, {});
  }

  /** Where a key stands, or one entry of it, in the last layer that has it. */
  siteOf(key: keyof ExperimentJson, entry?: string): Site {
    const has = ({ json: { [key]: value } }: Layer): boolean =>
      entry === undefined ? value !== undefined : isRecord(value) && Object.hasOwn(value, entry);
    const site = (this.layers.findLast(has) ?? this.layers[0]).site.at(key);
    return entry === undefined ? site : site.at(entry);
  }

  /** Whether the layer whose sweep is in force also pins this parameter. */
  isSetBesideSweep(name: string): boolean {
    return own(this.layers.findLast(({ json }) => json.sweep)?.json.set, name) !== undefined;
  }
}
