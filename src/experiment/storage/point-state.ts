// One point's saved progress.
import type { Value } from "../../block/params.js";
import type { TallyData } from "../../engine/tally.js";
import type { Table } from "../../graph/format/documents.js";
import type { Remark } from "../../graph/record/remark.js";
import type { Tuning } from "../importance/index.js";
import type { RunningSums } from "../statistics/running-sums.js";

/** All that it takes to carry a point on. Plain data, for checkpoints and shards. */
export interface PointState {
  /** Its flowgraph, its parameters and the metrics that its stop rule watches. */
  readonly key: string;
  /** Its parameters that name files, as paths from the flowgraph. */
  readonly files?: Table<string>;
  /** The earliest engine version that any of its trials is from. */
  readonly engine?: number;
  readonly tally: TallyData;
  /** Kept by a point that is paired with another. */
  readonly sums?: RunningSums;
  readonly seconds: number;
  readonly workSeconds: number;
  readonly rare?: Tuning;
  /** What its audit found, once that is over. */
  readonly audited?: readonly Remark[];
}

export interface PointKey {
  /** Empty unless a curve names another. */
  readonly flowgraph: string;
  readonly params: Table<Value>;
  readonly watched: readonly string[];
  /** Of a search's measurement: its first trial and their number. */
  readonly range?: readonly number[];
}

export function readKey(key: string): PointKey {
  const [flowgraph, params, watched, range] = JSON.parse(key) as [string, Table<Value>, string[], number[]?];
  return { flowgraph, params, watched, range };
}

export function writeKey({ flowgraph, params, watched, range }: PointKey): string {
  return JSON.stringify([flowgraph, params, watched, ...(range ? [range] : [])]);
}
