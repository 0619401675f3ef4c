// Shards → the result of the whole run. Each point stays as its shards stopped it, whatever the stop rule would say.
import { JobRunner } from "../../engine/job.js";
import { Diagnostics, InputError } from "../../graph/diagnostics.js";
import { own } from "../../graph/format/documents.js";
import { ENGINE, type Engine } from "../../version.js";
import { shareOfPoints, shareOfTrials } from "../design/shard.js";
import type { PointSpec } from "../design/points.js";
import { type Study, compilePoint } from "../design/study.js";
import { importanceSampler } from "../importance/index.js";
import type { PointState } from "../storage/point-state.js";
import type { Point, Result } from "../storage/result.js";
import { correctionSince, isSameValue, startFrom } from "../storage/saved-points.js";
import { RUN_AGAIN, type Shard } from "../storage/shard-set.js";
import type { ResumablePoint, Start } from "../storage/start.js";
import { PointRun } from "./point-run.js";
import { resultOf } from "./run.js";

/** One shard's part of a point. */
interface Piece {
  readonly shard: Shard;
  readonly point: Point;
  readonly state: PointState;
}

/** By their places, since a computed parameter's last bits depend on what saved it. */
function dealPieces({ points }: Study, shards: readonly Shard[]): Map<PointSpec, Piece[]> {
  const pieces = new Map(points.map((spec) => [spec, new Array<Piece>()]));
  for (const shard of shards) {
    const { file, result, states } = shard;
    const share = shareOfPoints(points, result.request);
    if (share.length !== states.length)
      throw new InputError({
        message: `${file} has ${states.length} of its ${share.length} points`,
        hint: RUN_AGAIN,
      });
    share.forEach((spec, i) => pieces.get(spec)?.push({ shard, point: result.points[i], state: states[i] }));
  }
  return pieces;
}

function findFault(
  { shard, point, state }: Piece,
  spec: PointSpec,
  model: ResumablePoint,
  engine: Engine,
): string | undefined {
  const { plan, params } = model.compiled;
  const stray = [...spec.settings.keys()].find(
    (name) => !own(model.files, name) && !isSameValue(params[name], point.params[name]),
  );
  if (stray) return `has another ${stray}`;
  const correction = point.trials > 0 && correctionSince(state.engine ?? engine.version, plan, engine);
  if (correction) return `is out of date, since ${correction}`;
  const { first, end = first + point.trials } = shareOfTrials(shard.result.request);
  if (first + point.trials !== end || !model.canCarryOn(state, first)) return "has damaged trials";
}

function largestWeight({ rare }: PointState): number {
  return rare?.proposal ? importanceSampler.largestWeight(rare.proposal) : 0;
}

function joinStates(states: readonly PointState[], version: number): PointState {
  // Engines may fit other proposals. Each trial carries its own weight, and only a bound needs the largest.
  const heaviest = states.reduce((a, b) => (largestWeight(b) > largestWeight(a) ? b : a));
  return {
    ...heaviest,
    engine: states.reduce((least, { engine = version }) => Math.min(least, engine), version),
    tally: states.flatMap(({ tally }) => tally),
    seconds: states.reduce((most, { seconds }) => Math.max(most, seconds), 0),
    workSeconds: states.reduce((sum, { workSeconds }) => sum + workSeconds, 0),
  };
}

function joinPieces(pieces: readonly Piece[], spec: PointSpec, model: ResumablePoint, engine: Engine): Start {
  const faults = pieces.flatMap((piece) => {
    const isAlike = !piece.state.rare?.proposal === !pieces[0].state.rare?.proposal;
    const fault = isAlike
      ? findFault(piece, spec, model, engine)
      : `and ${pieces[0].shard.file} are not both weighted`;
    const notes = spec.name ? [`at the point ${spec.name}`] : [];
    return fault ? [{ message: `${piece.shard.file} ${fault}`, notes, hint: RUN_AGAIN }] : [];
  });
  if (faults.length > 0) throw new InputError(...faults);
  const states = pieces.map(({ state }) => state);
  return { ...startFrom(joinStates(states, engine.version), engine), stoppedBy: pieces[0].point.stoppedBy };
}

/** One shard has done all of it. */
function searchedPoint(study: Study, spec: PointSpec, { shard, point, state }: Piece, engine: Engine): Point {
  const correction = correctionSince(
    state.engine ?? engine.version,
    compilePoint(study.design, spec).compiled.plan,
    engine,
  );
  if (!correction) return point;
  throw new InputError({ message: `${shard.file} is out of date, since ${correction}`, hint: RUN_AGAIN });
}

/** `study` is the shards' own, with no shard in its request. */
export function mergeShards(study: Study, shards: readonly Shard[], engine = ENGINE): Result {
  const diagnostics = new Diagnostics();
  const runner = new JobRunner(study.registry);
  const points = [...dealPieces(study, shards)].flatMap(([spec, pieces]) => {
    if (spec.goal) return diagnostics.absorb(() => searchedPoint(study, spec, pieces[0], engine)) ?? [];
    const findStart = (model: ResumablePoint): Start => joinPieces(pieces, spec, model, engine);
    return (
      diagnostics.absorb(() => new PointRun(study, spec, {}, findStart).auditWith(runner).snapshot()) ?? []
    );
  });
  diagnostics.throwIfAny();
  return resultOf(study, points);
}
