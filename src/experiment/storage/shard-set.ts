// Results of shards → one of each, checked to be of one run.
import { addTo } from "../../dsp/math/lists.js";
import { trialsIn } from "../../engine/tally.js";
import { Diagnostics, InputError } from "../../graph/diagnostics.js";
import { parseJson } from "../../graph/text/json.js";
import { acceptCheckpoint, withSources } from "./checkpoint.js";
import type { Hash } from "./digest.js";
import { type Fingerprint, describeDifference, firstDifference } from "./fingerprint.js";
import { type PointState, readKey } from "./point-state.js";
import type { Result } from "./result.js";

export const RUN_AGAIN = "run that shard again with --resume";

export interface Shard {
  readonly file: string;
  readonly index: number;
  readonly count: number;
  readonly result: Result;
  readonly fingerprint: Fingerprint;
  /** One for each of the result's points. */
  readonly states: readonly PointState[];
}

/** Hopflow 0.1 listed them in any order, among those of earlier runs. */
function statesOfPoints(
  { points, curves }: Result,
  saved: readonly PointState[],
): (PointState | undefined)[] {
  const unpaired = new Map<string, PointState[]>();
  for (const state of saved) {
    const { flowgraph, params } = readKey(state.key);
    const id = JSON.stringify([flowgraph, params, trialsIn(state.tally)]);
    addTo(unpaired, id, state);
  }
  return points.map(({ params, trials, curves: [curve] }) => {
    const found = unpaired.get(JSON.stringify([curves.at(curve)?.flowgraph ?? "", params, trials])) ?? [];
    return found.length > 1 ? found.shift() : found.at(0);
  });
}

function asShard(file: string, result: Result, hash: Hash): Shard {
  const { shard } = result.request;
  if (!shard || !result.checkpoint) throw new InputError({ message: `${file} is not the result of a shard` });
  const { fingerprint, points } = withSources(acceptCheckpoint(file, result.checkpoint), result, hash);
  if (!result.isComplete) throw new InputError({ message: `${file} is unfinished`, hint: RUN_AGAIN });
  const states = result.searched ? result.points.map((_, i) => points.at(i)) : statesOfPoints(result, points);
  if (!states.every((state) => state !== undefined))
    throw new InputError({ message: `${file} does not hold the trials of all its points`, hint: RUN_AGAIN });
  return { file, ...shard, result, fingerprint, states };
}

/** Shards must also have been asked for the same points and trials, which a resumed run need not. */
function mismatch(shard: Shard, other: Shard): string | undefined {
  const [own, wanted] = [shard, other].map(({ fingerprint }) => ({ ...fingerprint, shard: undefined }));
  const [a, b] = [shard, other].map(({ result: { request, files, flowgraph }, count }) => ({
    ...request,
    shard: { count },
    flowgraph: parseJson({ file: flowgraph, text: files[flowgraph] }, new Diagnostics()).value,
  }));
  const path = firstDifference(a, b);
  return describeDifference(own, wanted) ?? (path && `its request differs in ${path.join(".")}`);
}

/** Whether each point of one copy of a shard is the other's, or carries it on, or was run again by a later engine. */
function covers(copy: Shard, other: Shard): boolean {
  return other.states.every(({ tally, engine = 0 }, i) => {
    const own = copy.states.at(i);
    if (!own) return false;
    if (own.engine !== engine) return (own.engine ?? 0) > engine;
    return trialsIn(own.tally) > trialsIn(tally) || !firstDifference(own.tally, tally);
  });
}

function reportMissing(shards: ReadonlyMap<number, Shard>, count: number, diagnostics: Diagnostics): void {
  const missing = Array.from({ length: Math.min(count, 1e6) }, (_, i) => i + 1).filter(
    (index) => !shards.has(index),
  );
  if (missing.length === 0) return;
  const names = missing.slice(0, 50).map((index) => `${index}/${count}`);
  diagnostics.add({
    message: `missing shards: ${names.join(", ")}${missing.length > 50 ? ` and ${missing.length - 50} more` : ""}`,
  });
}

/** A copy that is unfinished does no harm beside a finished one. */
function readShards(results: readonly (readonly [string, Result])[], hash: Hash): Shard[] {
  const sound = results.map(([file, result]) => new Diagnostics().absorb(() => asShard(file, result, hash)));
  const diagnostics = new Diagnostics();
  for (const [i, [file, result]] of results.entries()) {
    const isMadeUpFor = (shard?: Shard): boolean =>
      shard !== undefined && !firstDifference(shard.result.request, result.request);
    if (!sound[i] && !sound.some(isMadeUpFor)) diagnostics.absorb(() => asShard(file, result, hash));
  }
  diagnostics.throwIfAny();
  return sound.filter((shard) => shard !== undefined).sort((a, b) => a.index - b.index);
}

/** All the shards of a run in order, from their results by their file names. */
export function gatherShards(results: readonly (readonly [string, Result])[], hash: Hash): Shard[] {
  const shards = readShards(results, hash);
  const diagnostics = new Diagnostics();
  const first = shards.find(({ fingerprint }) => fingerprint.blocks) ?? shards[0];
  const chosen = new Map<number, Shard>();
  for (const shard of shards) {
    const difference = mismatch(shard, first);
    const rival = chosen.get(shard.index);
    if (difference)
      diagnostics.add({ message: `${shard.file} does not belong with ${first.file}: ${difference}` });
    if (!rival || covers(shard, rival)) chosen.set(shard.index, shard);
    else if (!difference && !covers(rival, shard)) {
      diagnostics.add({
        message: `${rival.file} and ${shard.file} are both shard ${shard.index}/${shard.count}, and their trials differ`,
        hint: "leave one out",
      });
    }
  }
  reportMissing(chosen, first.count, diagnostics);
  diagnostics.throwIfAny();
  return [...chosen.values()];
}
