import type { Job, JobResult } from "../../engine/job.js";
import type { Measurement } from "../statistics/paired.js";
import type { StopReason } from "../statistics/stop.js";
import type { PointState } from "../storage/point-state.js";
import type { Point } from "../storage/result.js";
import type { PointStreams } from "./streams.js";

/** A point that is under way, as the dispatcher sees it. */
export interface OpenPoint {
  /** Whoever runs the point closes them. */
  readonly streams?: PointStreams;
  /** What to tell the user as it opens. */
  readonly notice?: string;
  /** Set once it is over. */
  readonly stoppedBy?: StopReason;
  /** The share of it that is done, as far as can be told. */
  readonly progress: number;
  readonly wantsJob: boolean;
  /** Gives nothing if it got further without one. */
  takeJob(): Promise<Job | undefined>;
  /** `jobSeconds` is how long the next job should take. Says whether there is progress to tell of. */
  accept(job: Job, result: JobResult, jobSeconds: number): boolean;
  snapshot(): Point;
  /** What a checkpoint should note now. */
  state(): PointState | undefined;
  /** A scalar metric or a solved parameter, to pair with another point's. */
  measurement(name: string): Measurement | undefined;
}
