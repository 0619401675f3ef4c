import { Observable } from "rxjs";
import { FORMAT_VERSION } from "../../graph/format/documents.js";
import { ENGINE, VERSION } from "../../version.js";
import { DEFAULT_SEED } from "../design/request.js";
import { searchKeysOf } from "../design/search-keys.js";
import { type Study, notesOf } from "../design/study.js";
import type { Point, Result } from "../storage/result.js";
import { SavedPoints } from "../storage/saved-points.js";
import { Dispatcher } from "./dispatcher.js";
import type { RunEvent } from "./events.js";
import type { Executor, ExecutorHost } from "./executor.js";
import type { RunSettings } from "./point-run.js";
import { endStreams } from "./streams.js";

export function noticesOf(study: Study): RunEvent[] {
  return notesOf(study).map((note) => ({ type: "notice", message: `note: ${note}` }));
}

export function resultOf(
  { outline, request, flowgraph, files }: Study,
  points: readonly Point[],
  isComplete = true,
): Result {
  const { experiment, set, sweep, stop, trials, trial, probes, rare, shard, seed = DEFAULT_SEED } = request;
  const { tolerance, compare } = request;
  return {
    formatVersion: FORMAT_VERSION,
    hopflow: VERSION,
    ...outline,
    isComplete,
    points,
    request: {
      experiment,
      set,
      sweep,
      stop,
      trials,
      trial,
      probes,
      rare,
      shard,
      seed,
      ...searchKeysOf(request),
      tolerance,
      compare,
    },
    flowgraph: flowgraph.site.source.file,
    files: Object.fromEntries(files.texts),
  };
}

/** Runs a study on subscription, with an executor of its own. Unsubscribing stops the work. */
export function runStudy(
  study: Study,
  makeExecutor: (host: ExecutorHost) => Executor,
  settings: RunSettings = {},
  engine = ENGINE,
): Observable<RunEvent> {
  return new Observable((subscriber) => {
    const saved = new SavedPoints(settings.states?.values() ?? [], engine);
    const dispatcher = new Dispatcher(study, makeExecutor, settings, saved, (event) =>
      subscriber.next(event),
    );
    let failure: unknown;
    subscriber.next({ type: "start", outline: study.outline, points: study.points.length });
    for (const notice of noticesOf(study)) subscriber.next(notice);
    // The executor has tidied up by the time that the subscriber hears of the end.
    const finished = dispatcher.run().finally(() => dispatcher.close());
    finished.then(
      (points) => {
        subscriber.next({ type: "result", result: resultOf(study, points) });
        subscriber.complete();
      },
      (error: unknown) => subscriber.error((failure = error)),
    );
    return () => {
      void dispatcher.close();
      endStreams(study, failure);
    };
  });
}
