// The linear receiver and the mutual information, at four positions a time. Each kernel says whether it has doubts.
import { log } from "../math/elementary.inline";
import { Float32s, Int32s, ObservationList } from "../runtime/arrays.inline";
import { POINT } from "../runtime/points.inline";
import { Observation } from "../runtime/signals.inline";
import {
  VECTOR,
  add,
  div,
  energy,
  get,
  larger,
  mul,
  put,
  putWhere,
  splat,
  sub,
} from "../runtime/vector.inline";
import {
  BranchTables,
  MOST_GROWTH,
  MOST_SNR,
  eliminate,
  entry,
  fill,
  isSound,
  noteDoubts,
  subtractOuter,
} from "./gram.inline";

/** A pivot near 1 has few digits of its log. */
const LEAST_NATS: f32 = 0.05;

@unmanaged
class ReceiverTables {
  /** The first origins, which are forced to zero, or else decided in turn. */
  nulled: i32;
  decided: i32;
  /** The origin that each output wants. */
  wanted: Int32s;
  outputs: i32;
  /** The constellation, as pairs. */
  points: Float32s;
  pointCount: i32;
}

/** Writes an unbiased estimate in these lanes. Gives its gain before that, by which errors have grown. */
function emit(
  tables: BranchTables,
  origin: i32,
  isNulled: bool,
  out: Observation,
  at: usize,
  lanes: v128,
): v128 {
  const error = f32x4.neg(get(entry(tables, origin, origin)));
  const gain = isNulled ? splat(1) : sub(splat(1), error);
  const scale = div(splat(1), gain);
  const estimate = entry(tables, tables.origins, origin);
  putWhere(lanes, out.yRe + at, mul(get(estimate), scale));
  putWhere(lanes, out.yIm + at, f32x4.neg(mul(get(estimate + VECTOR), scale)));
  putWhere(lanes, out.noise + at, mul(error, scale));
  put(out.hRe + at, splat(1));
  put(out.hIm + at, splat(0));
  return gain;
}

/** In each lane, the sender with the least error of those that are left. `isLeft` has a vector for each. */
function findBest(tables: BranchTables, senders: i32, isLeft: usize): v128 {
  let best = i32x4.splat(0);
  let least = splat(Infinity);
  for (let k = 0; k < senders; k++) {
    const error = f32x4.neg(get(entry(tables, k, k)));
    const isBetter = v128.and(f32x4.lt(error, least), get(isLeft + VECTOR * k));
    best = v128.bitselect(i32x4.splat(k), best, isBetter);
    least = v128.bitselect(error, least, isBetter);
  }
  return best;
}

/** Decides each lane's best sender, and makes M that of the other origins given this decision. */
function cancel(tables: BranchTables, receiver: ReceiverTables, best: v128, isLeft: usize): void {
  let pivot = splat(0);
  for (let k = 0; k < receiver.decided; k++) {
    const lanes = i32x4.eq(best, i32x4.splat(k));
    put(isLeft + VECTOR * k, v128.andnot(get(isLeft + VECTOR * k), lanes));
    pivot = v128.bitselect(get(entry(tables, k, k)), pivot, lanes);
    for (let i = 0; i <= tables.origins; i++) {
      const from = i < k ? entry(tables, k, i) : entry(tables, i, k);
      putWhere(lanes, tables.column + POINT * i, get(from));
      putWhere(
        lanes,
        tables.column + POINT * i + VECTOR,
        mul(get(from + VECTOR), splat(f32(i < k ? -1 : 1))),
      );
    }
  }
  // This is the conjugate of the estimate, which has a gain of 1 + pivot.
  const last = tables.column + POINT * tables.origins;
  const scale = div(splat(1), add(splat(1), pivot));
  const re = mul(get(last), scale);
  const im = f32x4.neg(mul(get(last + VECTOR), scale));
  let least = splat(Infinity);
  let nearestRe = splat(0);
  let nearestIm = nearestRe;
  for (let point = receiver.points, end = point + 8 * receiver.pointCount; point < end; point += 8) {
    const pointRe = v128.load32_splat(point);
    const pointIm = v128.load32_splat(point, 4);
    const distance = energy(sub(re, pointRe), sub(im, pointIm));
    const isNearer = f32x4.lt(distance, least);
    least = v128.bitselect(distance, least, isNearer);
    nearestRe = v128.bitselect(pointRe, nearestRe, isNearer);
    nearestIm = v128.bitselect(pointIm, nearestIm, isNearer);
  }
  put(last, sub(get(last), nearestRe));
  put(last + VECTOR, add(get(last + VECTOR), nearestIm));
  subtractOuter(tables, div(splat(1), pivot));
}

/** Use through `planLinearReceiver`. */
export function receiveLinear(
  tables: BranchTables,
  receiver: ReceiverTables,
  outs: ObservationList,
  count: i32,
): i32 {
  const all = i32x4.splat(-1);
  // The diagonal is not needed once the growth is known.
  const isLeft = tables.diagonal;
  let doubts = 0;
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR) {
    const snr = fill(tables, at, receiver.nulled);
    let trusted = all;
    for (let k = 0; k < tables.origins; k++)
      trusted = v128.and(trusted, isSound(tables, k, eliminate(tables, k)));
    let growth = splat(1);
    for (let k = 0; k < tables.origins; k++) {
      growth = larger(f32x4.neg(mul(get(tables.diagonal + VECTOR * k), get(entry(tables, k, k)))), growth);
      put(isLeft + VECTOR * k, all);
    }
    trusted = v128.and(trusted, f32x4.lt(mul(mul(growth, growth), snr), splat(MOST_SNR)));
    for (let left = max(receiver.decided, 1); left > 0; left--) {
      const best = findBest(tables, receiver.decided, isLeft);
      for (let i = 0; i < receiver.outputs; i++) {
        const origin = load<i32>(receiver.wanted + 4 * i);
        const lanes = receiver.decided > 0 ? i32x4.eq(best, i32x4.splat(origin)) : all;
        const out = changetype<Observation>(outs + i * offsetof<Observation>());
        const gain = emit(tables, origin, origin < receiver.nulled, out, at, lanes);
        trusted = v128.and(
          trusted,
          v128.or(f32x4.lt(growth, mul(gain, splat(MOST_GROWTH))), v128.not(lanes)),
        );
      }
      if (left > 1) cancel(tables, receiver, best, isLeft);
    }
    doubts |= noteDoubts(tables, at, trusted);
  }
  return doubts;
}

/** Use through `planInformation`. */
export function mutualInformation(tables: BranchTables, wanted: i32, out: Float32s, count: i32): i32 {
  let doubts = 0;
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR) {
    let trusted = f32x4.lt(fill(tables, at, 0), splat(MOST_SNR));
    let nats = splat(0);
    for (let k = tables.origins - 1; k >= 0; k--) {
      const pivot = eliminate(tables, k);
      trusted = v128.and(trusted, isSound(tables, k, pivot));
      if (k < wanted) nats = add(nats, log(pivot));
    }
    put(out + at, mul(nats, splat(Mathf.LOG2E)));
    doubts |= noteDoubts(tables, at, v128.and(trusted, f32x4.gt(nats, splat(LEAST_NATS))));
  }
  return doubts;
}
