import { lastValueFrom, tap, throttleTime } from "rxjs";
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
}

/** The run does not end until its last report has been taken. */
export type Report = (progress: Progress) => void | Promise<void>;

const REPORT_MILLISECONDS = 200;

/** Runs a study, and reports a few times a second and once more when it ends, however it ends. */
export async function followStudy(study: Study, makeExecutor: () => Executor, report: Report): Promise<void> {
  const builder = new ResultBuilder(study);
  const shares: number[] = [];
  const note = (event: RunEvent): void => {
    builder.note(event);
    if (event.type === "progress" || event.type === "point") shares[event.index] = event.progress;
  };
  const reportNow = (): ReturnType<Report> => {
    const share = shares.reduce((sum, each) => sum + each, 0) / study.points.length;
    return report({ result: builder.result(), points: study.points.length, share });
  };
  const events = runStudy(study, makeExecutor).pipe(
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
