import type { Study } from "../design/study.js";
import type { Point, Result } from "../storage/result.js";
import type { RunEvent } from "./events.js";
import { resultOf } from "./run.js";

/** Gathers a run's points as it goes, so that one that is under way or ends early has a result to show. */
export class ResultBuilder {
  private readonly points: Point[] = [];
  private complete?: Result;

  constructor(private readonly study: Study) {}

  note(event: RunEvent): void {
    if (event.type === "result") this.complete = event.result;
    if (event.type === "progress" || event.type === "point") this.points[event.index] = event.point;
  }

  result(): Result {
    const begun = this.points.filter(({ trials, stoppedBy, search }) => stoppedBy ?? search ?? trials > 0);
    return this.complete ?? resultOf(this.study, begun, false);
  }
}
