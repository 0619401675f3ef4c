import { Observable, from } from "rxjs";
import { BlockError } from "../../engine/failure.js";
import type { Plan } from "../../graph/plan.js";
import type { Study } from "../design/study.js";
import type { Tuning } from "../importance/index.js";
import type { Executor, ExecutorHost } from "./executor.js";
import { PointModel } from "./point-model.js";
import type { RunEvent } from "./events.js";
import { noticesOf, resultOf } from "./run.js";
import { PointStreams, endStreams } from "./streams.js";

/** Runs the tuning rounds that come before `trial`, which may itself be of a tuning round. */
async function tuneBefore(trial: number, model: PointModel, executor: Executor): Promise<Tuning> {
  const tuner = model.tuner();
  while (!tuner.tuning) {
    const { first, trials, proposal } = tuner.round;
    if (trial >= first && trial < first + trials) return { tuningTrials: 0, proposal };
    const { template, tally } = model.roundOf(tuner.round);
    const {
      chunks,
      reports = [],
      failure,
    } = await executor.run({ ...template, edges: [first, first + trials] });
    if (failure) throw new BlockError(failure);
    tally.append(chunks[0]);
    tuner.absorb(tally.moments(), reports);
  }
  return tuner.tuning;
}

/** A replay only looks, so it leaves out the blocks that write to a stream. */
export function replayable(plan: Plan, { registry }: Study): Plan {
  const nodes = plan.nodes.filter(({ path, type, outputs }) => {
    const { stream } = registry.block(type);
    if (!stream || stream.isSeekable) return true;
    if (Object.keys(outputs).length === 0) return false;
    throw new BlockError({ path, type, reason: "a stream that can be read only once cannot be replayed" });
  });
  return { ...plan, nodes };
}

async function* replayEvents(study: Study, executor: Executor): AsyncGenerator<RunEvent> {
  const { trial: first = 0, trials = 1 } = study.request;
  const [spec] = study.points;
  const model = new PointModel(study, spec);
  const plan = replayable(model.compiled.plan, study);
  yield { type: "start", outline: study.outline, points: 1 };
  yield* noticesOf(study);

  const start = performance.now();
  const rare = study.design.rare ? await tuneBefore(first, model, executor) : undefined;
  const { template, tally } = model.measurement(first, rare);
  const streams = new PointStreams(study, plan, spec.name);
  const task = { ...template, plan: JSON.stringify(plan), streams: streams.byPath, isReplay: true };
  try {
    for (let size = 1; tally.end < first + trials;) {
      const edges = [tally.end, Math.min(tally.end + size, first + trials)];
      const { chunks, frames = [], failure, seconds } = await executor.run({ ...task, edges });
      for (const frame of frames) yield { type: "probe", frame };
      if (failure) throw new BlockError(failure);
      tally.append(chunks[0]);
      if (seconds < executor.jobSeconds / 2) size *= 2;
    }
  } finally {
    streams.close();
    endStreams(study);
  }
  const seconds = (performance.now() - start) / 1000;
  const point = streams.annotate({
    ...model.report(tally.moments(), rare),
    ...model.remarks(),
    curves: [0],
    seconds,
    workSeconds: seconds,
    stoppedBy: "trials",
  });
  yield { type: "point", index: 0, name: spec.name, point, progress: 1 };
  yield { type: "result", result: resultOf(study, [point]) };
}

/** Runs the trials that a request names, one by one and with its probes. Unsubscribing stops the work. */
export function replayStudy(
  study: Study,
  makeExecutor: (host: ExecutorHost) => Executor,
): Observable<RunEvent> {
  return new Observable((subscriber) => {
    const executor = makeExecutor({
      notice: (message) => subscriber.next({ type: "notice", message }),
      resized: () => undefined,
    });
    subscriber.add(() => void executor.close());
    return from(replayEvents(study, executor)).subscribe(subscriber);
  });
}
