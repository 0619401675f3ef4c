// Moves one word into or out of a lane of a decoder. Beliefs are likelihood ratios for sum-product, and LLRs for min-sum.
import { exp, log } from "../../math/elementary.inline";
import { VECTOR, add, clamp, get, mul, put, splat } from "../../runtime/vector.inline";
import { FIXED_UNIT, toFixed } from "../beliefs.inline";
import { KNOWN } from "../known.inline";
import { LARGEST_EXPONENT } from "./sum-product.inline";
import { Tanner } from "./tanner.inline";

/** The total of a known bit, as an LLR. */
const CERTAIN: f32 = 1e6;

/** Stores four values, each in the low bits of 32, in one lane of four vectors in a row. */
function putInLane<T>(to: usize, values: v128): void {
  v128.store_lane<T>(to, values, 0);
  v128.store_lane<T>(to, values, isFloat<T>() ? 1 : 2, 16);
  v128.store_lane<T>(to, values, isFloat<T>() ? 2 : 4, 32);
  v128.store_lane<T>(to, values, isFloat<T>() ? 3 : 6, 48);
}

/** The reverse, but into the high bits. */
function getFromLane<T>(from: usize): v128 {
  const one = v128.load_lane<T>(from, i32x4.splat(0), isFloat<T>() ? 0 : 1);
  const two = v128.load_lane<T>(from, one, isFloat<T>() ? 1 : 3, 16);
  return v128.load_lane<T>(
    from,
    v128.load_lane<T>(from, two, isFloat<T>() ? 2 : 5, 32),
    isFloat<T>() ? 3 : 7,
    48,
  );
}

export function startMinSum<T>(
  graph: Tanner,
  lane: i32,
  llrs: usize,
  n: i32,
  limit: f32,
  isLayered: bool,
): void {
  const totals = graph.totals + sizeof<T>() * lane;
  const inputs = graph.inputs + sizeof<T>() * lane;
  for (let at: usize = 0, end: usize = 4 * n; at < end; at += VECTOR) {
    const belief = isFloat<T>() ? clamp(get(llrs + at), limit) : toFixed(get(llrs + at), limit);
    putInLane<T>(totals + 4 * at, belief);
    if (!isLayered) putInLane<T>(inputs + 4 * at, belief);
  }
}

export function startSumProduct(graph: Tanner, lane: i32, llrs: usize, n: i32, edges: i32, limit: f32): void {
  for (let bit = 0; bit < n; bit += 4) {
    const belief = exp(clamp(get(llrs + 4 * bit), limit));
    const at = VECTOR * bit + 4 * lane;
    putInLane<f32>(graph.inputs + at, belief);
    putInLane<f32>(graph.totals + at, belief);
    putInLane<f32>(graph.excess + at, i32x4.splat(0));
  }
  const messages = graph.messages + 4 * lane;
  for (let edge = 0; edge < edges; edge += 4) putInLane<f32>(messages + VECTOR * edge, splat(1));
}

/** Gives a word's known bits totals that no message can turn. */
export function pinKnownBits(graph: Tanner, lane: i32, llrs: usize, n: i32, isMinSum: bool): void {
  for (let bit = 0; bit < n; bit++) {
    const llr = load<f32>(llrs + 4 * bit);
    if (abs(llr) < KNOWN) continue;
    const sign = llr < 0 ? -1 : 1;
    const at = VECTOR * bit + 4 * lane;
    store<f32>(graph.totals + at, isMinSum ? f32(sign) * CERTAIN : Mathf.scalbn(1, sign * LARGEST_EXPONENT));
    store<i32>(graph.excess + at, sign * (i32(CERTAIN / Mathf.LN2) - LARGEST_EXPONENT));
  }
}

/** Goes by way of the scratch area, since a vector that overran this row could spoil a finished one. */
export function finishWord<T>(graph: Tanner, lane: i32, out: usize, n: i32, isMinSum: bool): void {
  const totals = graph.totals + sizeof<T>() * lane;
  const scratch = graph.scratch;
  for (let at: usize = 0, end: usize = 4 * n; at < end; at += VECTOR) {
    let total = getFromLane<T>(totals + 4 * at);
    if (!isFloat<T>()) total = mul(f32x4.convert_i32x4_s(total), splat(1 / (FIXED_UNIT * 65536)));
    else if (!isMinSum) {
      const excess = f32x4.convert_i32x4_s(getFromLane<f32>(graph.excess + 4 * (at + lane)));
      total = add(log(total), mul(excess, splat(Mathf.LN2)));
    }
    put(scratch + at, total);
  }
  memory.copy(out, scratch, 4 * n);
}
