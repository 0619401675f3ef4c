import type { Value, ValueSpec } from "../../block/params.js";
import { Diagnostics, InputError } from "../../graph/diagnostics.js";
import type { AxisJson, SearchJson, StopJson, Table } from "../../graph/format/documents.js";
import { checkValue } from "../../graph/format/values.js";
import { Reader } from "../../graph/load/reader.js";

/** What to run, beside the flowgraph. With the files that it read, this fixes a run's numbers. */
export interface Request extends SearchJson {
  readonly experiment?: string;
  /** Pins parameters, and takes them out of the sweep. */
  readonly set?: Table<Value>;
  /** Adds axes to the sweep, or replaces them. */
  readonly sweep?: Table<AxisJson>;
  /** Overrides these of the flowgraph's stop rules. */
  readonly stop?: StopJson;
  /** Overrides the tolerances of searched parameters. A number alone is for the solved one, or else for all. */
  readonly tolerance?: number | Table<number>;
  /** The baseline that other curves are compared with: a curve's label, or `name=value` of a swept parameter. */
  readonly compare?: string;
  /** Exactly this many trials a point, whatever the stop rules. */
  readonly trials?: number;
  readonly seed?: number;
  /** Turns the rare-event mode on or off, whatever the flowgraph says. */
  readonly rare?: boolean;
  /** Does one share of the work. `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Replays from this trial on. A replay has no sweep, and is one trial unless `trials` says more. */
  readonly trial?: number;
  /** Wires to watch, as `block` or `block.port`. Asking for any makes the run a replay. */
  readonly probes?: readonly string[];
}

export function isReplay({ trial, probes = [] }: Request): boolean {
  return trial !== undefined || probes.length > 0;
}

export const DEFAULT_SEED = 1;

const WHOLE = { type: "integer", minimum: 0, maximum: Number.MAX_SAFE_INTEGER } as const;
const COUNT = { ...WHOLE, minimum: 1 };
const POSITIVE = { type: "number", exclusiveMinimum: 0 } as const;

export const NUMBER_SPECS = {
  trials: COUNT,
  seed: WHOLE,
  trial: WHOLE,
  threads: { ...COUNT, maximum: 1024 },
  precision: { ...POSITIVE, exclusiveMaximum: 1 },
  errors: COUNT,
  minTrials: COUNT,
  maxTrials: COUNT,
  maxSeconds: POSITIVE,
  endBelow: POSITIVE,
  tolerance: POSITIVE,
} satisfies Record<string, ValueSpec>;

/** Checks the numbers that a program or a command line gives, which no schema has seen. */
export function checkNumbers(numbers: Partial<Record<keyof typeof NUMBER_SPECS, number>>): void {
  const reader = new Reader(new Diagnostics(), []);
  for (const [name, spec] of Object.entries(NUMBER_SPECS)) {
    const value = numbers[name as keyof typeof NUMBER_SPECS];
    if (value !== undefined) reader.attempt(undefined, () => checkValue(name, spec, value));
  }
  reader.diagnostics.throwIfAny();
}

export function checkRequest(request: Request): void {
  const { trials, trial, seed, stop, shard } = request;
  checkNumbers({ trials, trial, seed, ...stop });
  for (const tolerance of typeof request.tolerance === "object"
    ? Object.values(request.tolerance)
    : [request.tolerance])
    checkNumbers({ tolerance });
  if (!shard) return;
  if (isReplay(request)) throw new InputError({ message: "a replay cannot be shared out in shards" });
  const { index, count } = shard;
  if (![index, count].every(Number.isSafeInteger) || index < 1 || index > count) {
    throw new InputError({ message: `there is no shard ${index} of ${count}` });
  }
}
