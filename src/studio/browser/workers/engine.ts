// What a worker that holds the compiler and the engine offers. The page gives each such worker one of these jobs.
import { expose } from "comlink";
import { type Job, JobRunner } from "../../../engine/job.js";
import type { Request } from "../../../experiment/design/request.js";
import { type Environment, loadStudy, refuseUnmeasured } from "../../../experiment/design/study.js";
import { inlineExecutor } from "../../../experiment/execution/executor.js";
import { checkStreamOptions, hasStreams } from "../../../experiment/execution/streams.js";
import { check } from "../../model/check.js";
import { type Contents, filesOf } from "../../model/documents.js";
import { type ProbeRequest, probe } from "../../model/probe.js";
import { type Report, followStudy } from "../../model/progress.js";
import type { Subject } from "../../protocol.js";
import { loadRegistry } from "../registry.js";
import { portExecutor } from "./port-executor.js";
import { recordingsOf } from "./recordings.js";

/** A subject, with the files that it needs. */
export type Snapshot = Subject & Contents;

// To wait here would lose the messages that come meanwhile.
const registry = loadRegistry();

async function environmentOf(snapshot: Snapshot): Promise<Environment> {
  return { registry: await registry, files: { ...filesOf(snapshot), open: recordingsOf(snapshot) } };
}

const runner = registry.then((loaded) => new JobRunner(loaded));

const engine = {
  check: async (snapshot: Snapshot) => check(snapshot, await environmentOf(snapshot)),
  probe: async (snapshot: Snapshot, request: ProbeRequest) =>
    probe(snapshot, request, await environmentOf(snapshot)),
  simulate: async (job: Job) => (await runner).run(job),

  /** Hands out jobs to the engines behind `ports`. A stream stays in this thread. */
  async coordinate(snapshot: Snapshot, request: Request, ports: MessagePort[], report: Report) {
    const study = loadStudy(snapshot.file, request, await environmentOf(snapshot));
    refuseUnmeasured(study);
    checkStreamOptions(study, {});
    return followStudy(
      study,
      hasStreams(study) ? inlineExecutor(study.registry) : portExecutor(ports),
      report,
    );
  },
};

export type Engine = typeof engine;

expose(engine);
