// What a run tells its subscriber.
import type { ProbeFrame } from "../../engine/replay.js";
import type { Outline } from "../design/outline.js";
import type { PointState } from "../storage/point-state.js";
import type { Point, Result } from "../storage/result.js";

export interface PointEvent {
  /** `progress` while the point runs, then `point` once. Points may end out of order. */
  readonly type: "progress" | "point";
  /** Its place in the result. */
  readonly index: number;
  /** What tells it from the others: "snrDb = 10". */
  readonly name: string;
  readonly point: Point;
  /** The share of it that is done, as far as can be told. */
  readonly progress: number;
  /** What a checkpoint needs to carry the point on. */
  readonly state?: PointState;
}

export type RunEvent =
  | { readonly type: "start"; readonly outline: Outline; readonly points: number }
  | PointEvent
  | { readonly type: "probe"; readonly frame: ProbeFrame }
  | { readonly type: "notice"; readonly message: string }
  | { readonly type: "result"; readonly result: Result };
