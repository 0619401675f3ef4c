import { lastValueFrom, tap, throttleTime } from "rxjs";
import { sum } from "../../dsp/math/lists.js";
import type { Study } from "../../experiment/design/study.js";
import type { Executor } from "../../experiment/execution/executor.js";
import { ResultBuilder } from "../../experiment/execution/result-builder.js";
import type { RunEvent } from "../../experiment/execution/events.js";
import { runStudy } from "../../experiment/execution/run.js";
import type { Result } from "../../experiment/storage/result.js";

export interface Progress {
  /** The points so far. It says whether it is complete. */
  readonly result: Result;
  readonly points: number;
  /** Of the whole run, as far as can be told. */
  readonly share: number;
  /** Known once some point can say how much work it needs. */
  readonly secondsLeft?: number;
}

/** The run does not end until its last report has been taken. */
export type Report = (progress: Progress) => void | Promise<void>;

const REPORT_MILLISECONDS = 200;

/** A point that cannot yet say how much work it needs is taken to need the mean of those that can. */
function workLeft(points: number, begun: readonly { share: number; work: number }[]): number | undefined {
  const needs = begun.filter(({ share }) => share > 0).map(({ share, work }) => work / share);
  if (needs.length === 0) return undefined;
  return Math.max((sum(needs) / needs.length) * points - sum(begun.map(({ work }) => work)), 0);
}

/** Runs a study, and reports a few times a second and once more when it ends, however it ends. */
export async function followStudy(study: Study, executor: Executor, report: Report): Promise<void> {
  const builder = new ResultBuilder(study);
  const begun = new Map<number, { share: number; work: number }>();
  const note = (event: RunEvent): void => {
    builder.note(event);
    if (event.type === "progress" || event.type === "point")
      begun.set(event.index, { share: event.progress, work: event.point.workSeconds });
  };
  const reportNow = (): ReturnType<Report> => {
    const points = study.points.length;
    const share = sum([...begun.values()].map((each) => each.share)) / points;
    const work = workLeft(points, [...begun.values()]);
    return report({ result: builder.result(), points, share, secondsLeft: work && work / executor.capacity });
  };
  const events = runStudy(study, () => executor, { isCoarseFirst: true }).pipe(
    tap(note),
    throttleTime(REPORT_MILLISECONDS),
    tap(() => void reportNow()),
  );
  try {
    await lastValueFrom(events);
  } finally {
    await reportNow();
  }
}
