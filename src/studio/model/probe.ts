import type { Value } from "../../block/params.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { type ProbeFrame, Replayer } from "../../engine/replay.js";
import { type Environment, loadStudy } from "../../experiment/design/study.js";
import { replayable } from "../../experiment/execution/replay.js";
import { PointStreams } from "../../experiment/execution/streams.js";
import { compile } from "../../graph/compile/compile.js";
import { Diagnostics } from "../../graph/diagnostics.js";
import type { Table } from "../../graph/format/documents.js";
import { Reader } from "../../graph/load/reader.js";
import type { Subject } from "../protocol.js";
import { settingsOf } from "./check.js";

export interface ProbeRequest {
  readonly name: string;
  readonly seed: number;
  /** Values that replace those of the subject's point. */
  readonly set?: Table<Value>;
}

/** Enough for a constellation's clouds and a smooth spectrum. */
const WANTED_VALUES = 8192;
const MAX_TRIALS = 128;
const MAX_MILLISECONDS = 1500;

/** What a signal carries in the first few trials at a subject's point. Fades are drawn plainly, even with `rare`. */
export function probe(
  subject: Subject,
  { name, seed, set = {} }: ProbeRequest,
  environment: Environment,
): ProbeFrame[] {
  const study = loadStudy(subject.file, { experiment: subject.experiment, seed }, environment);
  const reader = Reader.of(study.flowgraph, new Diagnostics());
  const settings = new Map(settingsOf(study.flowgraph, study, subject));
  for (const [param, value] of Object.entries(set)) settings.set(param, reader.written(value));
  const plan = replayable(compile(study.flowgraph, settings, [name]).plan, study);
  const streams = new PointStreams(study, plan, "");
  try {
    const trialValues = sizeOf(plan.wires[plan.probes[0].wire].shape) * plan.framesPerTrial;
    const trials = Math.min(Math.ceil(WANTED_VALUES / trialValues), MAX_TRIALS, Math.floor(streams.trials));
    const replayer = new Replayer(plan, environment.registry, { seed, streams: streams.byPath });
    const deadline = performance.now() + MAX_MILLISECONDS;
    let { frames } = replayer.replay(0);
    for (let trial = 1; trial < trials && performance.now() < deadline; trial++) {
      frames = frames.concat(replayer.replay(trial).frames);
    }
    return frames;
  } finally {
    streams.close();
  }
}
