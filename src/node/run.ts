import { type Observable, defer, filter, lastValueFrom, map, switchMap } from "rxjs";
import { type Request, checkNumbers, isReplay } from "../experiment/design/request.js";
import {
  SEARCH_KEYS,
  searchKeysOf,
  searchOver,
  searchedNames,
  without,
} from "../experiment/design/search-keys.js";
import { type Study, loadStudy, refuseUnmeasured } from "../experiment/design/study.js";
import { type Executor, type ExecutorHost, inlineExecutor } from "../experiment/execution/executor.js";
import type { RunSettings } from "../experiment/execution/point-run.js";
import { replayStudy } from "../experiment/execution/replay.js";
import type { RunEvent } from "../experiment/execution/events.js";
import { runStudy } from "../experiment/execution/run.js";
import { checkStreamOptions, hasStreams } from "../experiment/execution/streams.js";
import type { Result } from "../experiment/storage/result.js";
import { InputError } from "../graph/diagnostics.js";
import type { Table } from "../graph/format/documents.js";
import { localExecutor } from "./executors.js";
import { type FlowgraphSource, type UserBlocks, open } from "./open.js";
import { outputFolder } from "./output-folder.js";
import { checkQueue } from "./queue/address.js";
import { LoadedBlocks } from "./queue/requirements.js";
import { engineFor } from "./released.js";

export interface RunOptions extends Request, Omit<RunSettings, "output"> {
  /** The default is one for each core. With 1, the calling thread does the work. */
  readonly threads?: number;
  readonly blocks?: UserBlocks;
  /** The URL of a Redis server, whose workers do the simulating in place of threads here. */
  readonly queue?: string;
  /** The folder in which sinks write their files. */
  readonly out?: string;
}

/** What is asked for now goes over what a saved result was run with. */
function mergeRequests(saved: Request = {}, asked: Request): Request {
  const given = Object.fromEntries(
    Object.entries(asked).filter(([, value]) => value !== undefined),
  ) as Request;
  const searched = searchedNames(searchKeysOf(asked));
  const isAmong =
    (table: object = {}) =>
    (name: string): boolean =>
      Object.hasOwn(table, name) || searched.includes(name);
  const search = isReplay(asked) ? searchKeysOf(asked) : searchOver(saved, asked);
  return {
    ...without(saved as Table<unknown>, (key) => SEARCH_KEYS.some((each) => each === key)),
    ...(asked.stop && { trials: undefined }),
    ...given,
    ...search,
    set: { ...without(saved.set, isAmong(asked.sweep)), ...asked.set },
    sweep: { ...(isReplay(asked) ? {} : without(saved.sweep, isAmong(asked.set))), ...asked.sweep },
    stop: (saved.stop ?? asked.stop) && { ...saved.stop, ...asked.stop },
  };
}

function checkQueueOptions({ queue, threads, blocks = [] }: RunOptions, request: Request): void {
  if (queue === undefined) return;
  const conflicts = [
    threads !== undefined && {
      message: "a run on a queue has no threads of its own",
      hint: "give --threads to the workers",
    },
    isReplay(request) && { message: "a replay cannot go to a queue" },
    blocks.some((each) => typeof each !== "string") && {
      message: "blocks given as objects cannot go to a queue",
      hint: "give their module's path",
    },
  ].filter((conflict) => conflict !== false);
  if (conflicts.length > 0) throw new InputError(...conflicts);
  checkQueue(queue);
}

function runOnQueue(
  study: Study,
  url: string,
  modules: readonly string[],
  settings: RunSettings,
): Observable<RunEvent> {
  return defer(() => Promise.all([import("./queue/executor.js"), LoadedBlocks.load(modules)])).pipe(
    switchMap(([{ QueueExecutor }, loaded]) =>
      runStudy(
        study,
        (host) => new QueueExecutor(checkQueue(url), loaded.requirementsOf(study.blockTypes), host),
        settings,
        engineFor(study),
      ),
    ),
  );
}

/** Reads and checks everything that a run needs. */
export async function prepareStudy(source: FlowgraphSource, options: RunOptions): Promise<Study> {
  checkNumbers({ threads: options.threads });
  const { file, saved, points, ...environment } = await open(source, options.blocks);
  const request = mergeRequests(saved, options);
  checkQueueOptions(options, request);
  const isRepeat = (["stop", "trials", "seed", "rare", "experiment", "shard"] as const).every(
    (key) => options[key] === undefined,
  );
  return { ...loadStudy(file, request, environment), repeats: isRepeat ? points : undefined };
}

/** With `sparesCaller`, no trial holds the calling thread for long or brings it down, even in a run on one thread. */
export function startStudy(study: Study, options: RunOptions, sparesCaller = false): Observable<RunEvent> {
  const { threads, blocks = [], queue, states, profile, out } = options;
  checkStreamOptions(study, options);
  const modules = blocks.filter((each) => typeof each === "string");
  const hasObjects = modules.length < blocks.length;
  const startExecutor = (host: ExecutorHost): Executor =>
    hasObjects
      ? inlineExecutor(study.registry)
      : localExecutor(study, { threads, modules, sparesCaller }, host);
  if (isReplay(study.request)) return replayStudy(study, startExecutor);
  if (!hasStreams(study)) refuseUnmeasured(study);
  if (queue !== undefined) return runOnQueue(study, queue, modules, { states, profile });
  if (hasObjects && threads !== undefined && threads > 1) {
    throw new InputError({
      message: "blocks given as objects cannot go to other threads",
      hint: "give their module's path",
    });
  }
  return runStudy(
    study,
    startExecutor,
    {
      states,
      profile,
      output: out === undefined ? out : outputFolder(out),
    },
    engineFor(study),
  );
}

/** Runs a flowgraph on each subscription. Unsubscribing stops the work. */
export function run(source: FlowgraphSource, options: RunOptions = {}): Observable<RunEvent> {
  return defer(() => prepareStudy(source, options)).pipe(switchMap((study) => startStudy(study, options)));
}

/** Runs a flowgraph to its end. */
export function simulate(source: FlowgraphSource, options: RunOptions = {}): Promise<Result> {
  const results = run(source, options).pipe(filter((event) => event.type === "result"));
  return lastValueFrom(results.pipe(map(({ result }) => result)));
}
