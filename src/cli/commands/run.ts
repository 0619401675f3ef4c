import { join } from "node:path";
import { fromEvent, lastValueFrom, takeUntil, tap } from "rxjs";
import { BlockError } from "../../engine/failure.js";
import type { ProbeFrame } from "../../engine/replay.js";
import { isReplay } from "../../experiment/design/request.js";
import type { Study } from "../../experiment/design/study.js";
import { ResultBuilder } from "../../experiment/execution/result-builder.js";
import type { RunEvent } from "../../experiment/execution/events.js";
import { hasStreams } from "../../experiment/execution/streams.js";
import { checkpointOf } from "../../experiment/storage/checkpoint.js";
import type { Fingerprint } from "../../experiment/storage/fingerprint.js";
import type { PointState } from "../../experiment/storage/point-state.js";
import type { Result } from "../../experiment/storage/result.js";
import { InputError } from "../../graph/diagnostics.js";
import { RunFolder, fingerprint, stemOf } from "../../node/checkpoints.js";
import { type RunOptions, prepareStudy, startStudy } from "../../node/run.js";
import { findSavedCopy } from "../../node/saved-copy.js";
import { prepareFolder } from "../../node/write.js";
import { resultWarnings } from "../../report/remarks.js";
import { EXIT, printDiagnostics, reportFailure } from "../exit.js";
import { FlagReader, runOptionsOf } from "../flags.js";
import { watchInterrupts } from "../interrupts.js";
import type { Flags } from "../options.js";
import { deliver } from "../output.js";
import { openProgress } from "../progress.js";

const MAX_PROBE_BYTES = 256 << 20;

/** Keeps what a run gives as it goes: its points, its probes and its checkpoint. */
class Collector {
  readonly frames: ProbeFrame[] = [];
  private readonly builder: ResultBuilder;
  private readonly states: PointState[] = [];
  private probeBytes = 0;

  constructor(
    study: Study,
    private readonly folder?: RunFolder,
    /** Of a shard, whose result holds its points' states. */
    private readonly fingerprint?: Fingerprint,
  ) {
    this.builder = new ResultBuilder(study);
  }

  note(event: RunEvent): void {
    this.builder.note(event);
    if (event.type === "probe") this.keepFrame(event.frame);
    if ((event.type !== "progress" && event.type !== "point") || !event.state) return;
    this.states[event.index] = event.state;
    this.folder?.note(event.state);
  }

  result(): Result {
    const { fingerprint, states } = this;
    const result = this.builder.result();
    return fingerprint ? { ...result, checkpoint: checkpointOf(fingerprint, Object.values(states)) } : result;
  }

  private keepFrame(frame: ProbeFrame): void {
    this.frames.push(frame);
    this.probeBytes += frame.planes.reduce((bytes, plane) => bytes + Math.max(plane.byteLength, 256), 0);
    if (this.probeBytes <= MAX_PROBE_BYTES) return;
    throw new InputError({
      message: `the probes hold more than the limit of ${MAX_PROBE_BYTES >> 20} MiB`,
      hint: "use fewer --trials",
    });
  }
}

function explainFailure({ message, failure, point }: BlockError): number {
  const settings = point
    .split(/, (?=\w+ = )/)
    .filter(Boolean)
    .map((setting) => `--set ${setting.replace(" = ", "=")} `);
  const hint =
    failure.trial === undefined
      ? undefined
      : `to replay it, add ${settings.join("")}--trial ${failure.trial}`;
  printDiagnostics([{ message, hint }]);
  return EXIT.failed;
}

/** Runs until the end, a failure or a signal, and gives the exit status. */
async function follow(
  study: Study,
  options: RunOptions,
  collector: Collector,
  isQuiet: boolean,
): Promise<number> {
  const progress = isQuiet ? undefined : await openProgress();
  const next = (event: RunEvent): void => {
    if (event.type === "notice") {
      progress?.clear();
      console.error(event.message);
    }
    progress?.show(event);
    collector.note(event);
  };
  const interrupts = fromEvent(watchInterrupts(), "abort");
  const events = startStudy(study, options, true).pipe(
    takeUntil(interrupts),
    tap({ next, finalize: () => progress?.clear() }),
  );
  try {
    const last = await lastValueFrom(events, { defaultValue: undefined });
    return last?.type === "result" ? EXIT.done : EXIT.interrupted;
  } catch (error) {
    return error instanceof BlockError ? explainFailure(error) : reportFailure(error);
  }
}

function refuseConflicts({ view, probe, resume, shard, out, json }: Flags<"run">): void {
  const conflicts = [
    view && !probe && "--view needs a --probe to draw",
    resume && out === undefined && "--resume needs the --out folder that holds the checkpoint",
    shard !== undefined &&
      out === undefined &&
      !json &&
      "--shard needs --out or --json, to keep its share for hopflow merge",
  ].filter((message) => typeof message === "string");
  if (conflicts.length > 0) throw new InputError(...conflicts.map((message) => ({ message })));
}

function announceResume(folder?: RunFolder): void {
  if (!folder?.resumedFrom) return console.error("no checkpoint yet, so starting afresh");
  console.error(`resuming from ${folder.resumedFrom}`);
  if (folder.unchecked.length === 0) return;
  console.error(
    `hopflow 0.1 saved it with no record of ${folder.unchecked.join(", ")}; after a change there, leave out --resume`,
  );
}

export async function runCommand(file: string, flags: Flags<"run">): Promise<void> {
  const read = new FlagReader();
  const targets = read.numbers("at", flags.at);
  const options = runOptionsOf(flags, read);
  refuseConflicts(flags);
  const { out, blocks = [], resume = false } = flags;
  const study = await prepareStudy(file, options);
  if (out !== undefined) prepareFolder(out);
  const { shard } = study.request;
  const isSaved = out !== undefined && !isReplay(study.request);
  const present = isSaved || shard ? await fingerprint(study, blocks) : undefined;
  const folder = isSaved && present ? new RunFolder(out, study, present, resume) : undefined;
  if (resume) announceResume(folder);

  const collector = new Collector(study, folder, shard && present);
  const status = await follow(
    study,
    { ...options, out, states: new Map(folder?.store.states) },
    collector,
    flags.quiet ?? false,
  );
  process.exitCode = status;
  const canResume = folder && !hasStreams(study);
  if (status === EXIT.interrupted)
    console.error(`interrupted${canResume ? "; add --resume to carry on" : ""}`);
  const result = collector.result();
  if (flags.strict && status === EXIT.done && resultWarnings(result).length > 0)
    process.exitCode = EXIT.badInput;
  if (result.points.length === 0 && !result.isComplete) return folder?.save();

  await deliver(result, targets, flags.json ?? false, async () => {
    folder?.save();
    if (out === undefined && collector.frames.length === 0) return [];
    const { restoreViews, saveProbes, saveResult } = await import("../../node/save.js");
    const copy = out !== undefined && folder?.resumedFrom && findSavedCopy(out, stemOf(study), result);
    if (copy) {
      console.error(`${copy} has this result already`);
      return restoreViews(copy, study, result, targets);
    }
    const base = folder?.base ?? join(out ?? ".", stemOf(study));
    return [
      ...(out === undefined ? [] : await saveResult(base, folder !== undefined, study, result, targets)),
      ...(await saveProbes(out ?? ".", collector.frames, flags.view ?? [])),
    ];
  });
}
