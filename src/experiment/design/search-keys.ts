// The keys of a search, as one layer of settings lays them over another.
import { type ExperimentJson, type SearchJson, type Table, own } from "../../graph/format/documents.js";

export const SEARCH_KEYS = ["solve", "target", "optimise", "minimise", "maximise"] as const;

type Layer = SearchJson & Pick<ExperimentJson, "set" | "sweep">;

/** With only the British spellings, and no key that is empty. */
export function searchKeysOf(json: SearchJson): SearchJson {
  const {
    solve,
    target,
    optimise = json.optimize,
    minimise = json.minimize,
    maximise = json.maximize,
  } = json;
  return Object.fromEntries(
    Object.entries({ solve, target, optimise, minimise, maximise }).filter(
      ([, value]) => value !== undefined,
    ),
  );
}

export function searchedNames({ solve, optimise }: SearchJson): string[] {
  return Object.keys({ ...solve, ...optimise });
}

export function without<T>(table: Table<T> | undefined, isLeftOut: (name: string) => unknown): Table<T> {
  return Object.fromEntries(Object.entries(table ?? {}).filter(([name]) => !isLeftOut(name)));
}

/** Each key replaces that of the layer below. A parameter that the upper layer sets, sweeps or searches is no longer searched below. */
export function searchOver(below: SearchJson, above: Layer): SearchJson {
  const [lower, upper] = [searchKeysOf(below), searchKeysOf(above)];
  const isTaken = (name: string): boolean =>
    [above.set, above.sweep, upper.solve, upper.optimise].some(
      (table) => own<unknown>(table, name) !== undefined,
    );
  const { minimise, maximise } = (upper.minimise ?? upper.maximise) === undefined ? lower : upper;
  return searchKeysOf({
    solve: upper.solve ?? (lower.solve && without(lower.solve, isTaken)),
    optimise: upper.optimise ?? (lower.optimise && without(lower.optimise, isTaken)),
    target: upper.target ?? lower.target,
    minimise,
    maximise,
  });
}
