// What a run produces. `result-schema.ts` describes each field to users.
import type { Value } from "../../block/params.js";
import type { Table } from "../../graph/format/documents.js";
import type { Remark } from "../../graph/record/remark.js";
import type { Outline } from "../design/outline.js";
import type { Request } from "../design/request.js";
import type { RareSummary } from "../importance/index.js";
import type { Found } from "../search/goal.js";
import type { PairedEstimate } from "../statistics/paired.js";
import type { Estimate, VectorEstimate } from "../statistics/estimate.js";
import type { StopReason } from "../statistics/stop.js";
import type { Checkpoint } from "./checkpoint.js";

export interface SearchSummary {
  /** The metric that it went by. */
  readonly metric: string;
  readonly candidates: number;
  /** Over all candidates, with any that tuned the rare-event mode. */
  readonly trials: number;
}

export interface Point {
  /** Every parameter in force. */
  readonly params: Table<Value>;
  /** The curves that it belongs to, by their place in the result's list. */
  readonly curves: readonly number[];
  readonly trials: number;
  /** Wall-clock time. */
  readonly seconds: number;
  /** Time spent simulating, summed over threads. */
  readonly workSeconds: number;
  /** Absent while the point is running. */
  readonly stoppedBy?: StopReason;
  readonly metrics: Table<Estimate | VectorEstimate>;
  /** What a search found for each of its parameters. `metrics` are measured there, on trials that it has not seen. */
  readonly found?: Table<Found>;
  readonly search?: SearchSummary;
  /** Each scalar metric or solved parameter, less that of the baseline. */
  readonly differences?: Table<PairedEstimate>;
  /** Present in the rare-event mode. */
  readonly rare?: RareSummary;
  /** If asked for: the seconds that each block took, by its path. */
  readonly profile?: Table<number>;
  /** The paths of the files that its sinks wrote. */
  readonly written?: readonly string[];
  /** Where a receiver's record is not true, so that its numbers may mislead. */
  readonly warnings?: readonly Remark[];
  /** What the flowgraph says that its receivers assume. */
  readonly assumptions?: readonly Remark[];
  /** Whatever a reader should know before trusting the numbers. */
  readonly notes?: readonly string[];
}

export interface Result extends Outline {
  readonly formatVersion: number;
  /** The version that made it. */
  readonly hopflow: string;
  /** False if the run was interrupted or failed. */
  readonly isComplete: boolean;
  readonly points: readonly Point[];
  readonly request: Request & { readonly seed: number };
  /** The flowgraph's key in `files`. */
  readonly flowgraph: string;
  /** The text of every file that the run read. */
  readonly files: Table<string>;
  /** Of a shard: what `hopflow merge` joins. */
  readonly checkpoint?: Checkpoint;
}
