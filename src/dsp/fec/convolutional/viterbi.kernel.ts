// Words are decoded eight at a time in int16. Rounding can only have misled the decoder where the winning
// path won a comparison narrowly, so the few words with such a close call are decoded again in float32.
import { Float32s, Uint8s } from "../../runtime/arrays.inline";
import {
  ROUNDER,
  VECTOR,
  div,
  get,
  lanesOf,
  larger,
  mul,
  put,
  smaller,
  splat,
} from "../../runtime/vector.inline";
import { lesser } from "../beliefs.inline";
import { Trellis, priceStep, startInStateZero } from "./trellis.inline";

/** In steps of the quantiser. Rounding moves the gap between paths d bits apart by √(d/12) steps, rms. */
const CLOSE_CALL = 3;
/** For one state at one step. */
const MARGIN_BYTES = 8;
/** The row that each lane decodes, and the rows that wait for float32. */
const ROWS = memory.data(4 * 8, 16);
const DOUBTFUL = memory.data(4 * 4, 16);
/** During traceback, each lane's state times `MARGIN_BYTES`, and the address of its output. */
const STATES = memory.data(4 * 8, 16);
const OUTPUTS = memory.data(4 * 8, 16);

function plus<T>(a: v128, b: v128): v128 {
  return isFloat<T>() ? f32x4.add(a, b) : i16x8.add_sat_s(a, b);
}

function minus<T>(a: v128, b: v128): v128 {
  return isFloat<T>() ? f32x4.sub(a, b) : i16x8.sub_sat_s(a, b);
}

function peakOf(llrs: usize, count: i32): f32 {
  const end = llrs + 4 * count;
  let peak = splat(f32.MIN_NORMAL_VALUE);
  for (; llrs + VECTOR <= end; llrs += VECTOR) peak = larger(peak, f32x4.abs(get(llrs)));
  for (; llrs < end; llrs += 4) peak = larger(peak, f32x4.abs(v128.load32_zero(llrs)));
  peak = larger(peak, v128.shuffle<f32>(peak, peak, 2, 3, 0, 1));
  return max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 1));
}

/** Scales a word to the finest steps at which its metrics, which differ by at most K steps' cost, fit int16. */
function receive<T>(trellis: Trellis, llrs: usize, lane: i32): void {
  const peak = splat(peakOf(llrs, trellis.codeBits));
  const top = splat(f32(i32(i16.MAX_VALUE) / (trellis.width * (ctz(trellis.states) + 1))));
  const to = trellis.received + lane * sizeof<T>();
  for (
    let slots = trellis.slots, end = slots + 4 * trellis.codeBits;
    slots < end;
    slots += VECTOR, llrs += VECTOR
  ) {
    let values = mul(div(get(llrs), peak), top);
    if (!isFloat<T>()) values = f32x4.add(values, splat(ROUNDER));
    v128.store_lane<T>(to + VECTOR * load<u32>(slots), values, 0);
    v128.store_lane<T>(to + VECTOR * load<u32>(slots, 4), values, isFloat<T>() ? 1 : 2);
    v128.store_lane<T>(to + VECTOR * load<u32>(slots, 8), values, isFloat<T>() ? 2 : 4);
    v128.store_lane<T>(to + VECTOR * load<u32>(slots, 12), values, isFloat<T>() ? 3 : 6);
  }
}

/**
 * Add, compare, select. A margin is by how much the way into a state from the odd one before it
 * is dearer than that from the even one. Narrowing to bytes keeps a float's sign, in its odd byte.
 */
function advance<T>(trellis: Trellis, margins: usize, isSymmetric: bool): void {
  const half: usize = (VECTOR * trellis.states) / 2;
  const costs = trellis.costs;
  const ones: usize = 4 * trellis.states;
  const halfStep: usize = (MARGIN_BYTES * trellis.states) / 2;
  let before = trellis.metrics;
  let after = before + 2 * half;
  let offset = splat(0);
  startInStateZero(before, trellis.states, splat(0), isFloat<T>() ? splat(1e30) : i16x8.splat(i16.MAX_VALUE));
  for (let step = 0; step < trellis.steps; step++, margins += halfStep) {
    priceStep<T>(trellis, step, v128.neg<T>(offset));
    let best = splat(Infinity);
    let labels = trellis.labels;
    for (let from = before, to = after, end = after + half; to < end; to += VECTOR) {
      const even = get(from);
      const odd = v128.load(from, VECTOR);
      const straight = get(costs + load<u32>(labels));
      const across = get(costs + load<u32>(labels, 4));
      const evenToLow = plus<T>(even, straight);
      const oddToLow = plus<T>(odd, across);
      const evenToHigh = plus<T>(even, isSymmetric ? across : get(costs + load<u32>(labels + ones)));
      const oddToHigh = plus<T>(odd, isSymmetric ? straight : get(costs + load<u32>(labels + ones, 4)));
      const low = lesser<T>(evenToLow, oddToLow);
      const high = lesser<T>(evenToHigh, oddToHigh);
      put(to, low);
      put(to + half, high);
      const gaps = i8x16.narrow_i16x8_s(minus<T>(oddToLow, evenToLow), minus<T>(oddToHigh, evenToHigh));
      v128.store64_lane(margins, gaps, 0);
      v128.store64_lane(margins + halfStep, gaps, 1);
      if (isFloat<T>()) best = smaller(best, smaller(low, high));
      from += 2 * VECTOR;
      labels += 8;
      margins += MARGIN_BYTES;
    }
    // Any state's metric keeps integers in range, but floats are only precise near the best.
    offset = isFloat<T>() ? best : get(after);
    const spare = before;
    before = after;
    after = spare;
  }
}

/**
 * Follows all lanes back from state 0 together, so that their loads overlap. The choice at a step is the input
 * that left the register there. Sets a bit for each lane with a close call.
 */
function traceBack<T>(trellis: Trellis, margins: usize, count: i32): i32 {
  const stepBytes = MARGIN_BYTES * trellis.states;
  const end: usize = 4 * count;
  let doubts = 0;
  for (let at: usize = 0; at < end; at += 4) store<i32>(at, 0, STATES);
  let ofStep = margins + stepBytes * (trellis.steps - 1) + (isFloat<T>() ? 1 : 0);
  for (let bit = trellis.infoBits - 1; bit >= 0; bit--, ofStep -= stepBytes) {
    for (let at: usize = 0, ofLane = ofStep; at < end; at += 4, ofLane += sizeof<T>() / 2) {
      const state = load<i32>(at, STATES);
      const margin: i32 = load<i8>(ofLane + state);
      store<i32>(at, (2 * state + MARGIN_BYTES * (margin >>> 31)) & (stepBytes - 1), STATES);
      store<u8>(load<usize>(at, OUTPUTS) + bit, margin >>> 31);
      if (u32(margin + CLOSE_CALL) <= 2 * CLOSE_CALL) doubts |= 1 << i32(at / 4);
    }
  }
  return doubts;
}

/** Decodes the `count` rows listed at `rows`. The last also fills the spare lanes. */
function decode<T>(trellis: Trellis, llrs: usize, out: usize, rows: usize, count: i32, margins: usize): i32 {
  for (let lane = 0; lane < lanesOf<T>(); lane++)
    receive<T>(trellis, llrs + 4 * trellis.codeBits * load<i32>(rows + 4 * min(lane, count - 1)), lane);
  // In most codes every generator taps both ends of the register, so a butterfly has two costs, not four.
  if (load<u32>(trellis.labels, 4) == load<u32>(trellis.labels + 4 * trellis.states))
    advance<T>(trellis, margins, true);
  else advance<T>(trellis, margins, false);
  for (let lane = 0; lane < count; lane++)
    store<usize>(OUTPUTS + 4 * lane, out + trellis.infoBits * load<i32>(rows + 4 * lane));
  return traceBack<T>(trellis, margins, count);
}

export function viterbi(trellis: Trellis, llrs: Float32s, out: Uint8s, rows: i32, margins: Uint8s): void {
  let waiting = 0;
  for (let first = 0; first < rows; first += lanesOf<i16>()) {
    const count = min(lanesOf<i16>(), rows - first);
    for (let lane = 0; lane < count; lane++) store<i32>(ROWS + 4 * lane, first + lane);
    for (let doubts = decode<i16>(trellis, llrs, out, ROWS, count, margins); doubts; doubts &= doubts - 1) {
      store<i32>(DOUBTFUL + 4 * waiting++, first + ctz(doubts));
      if (waiting < lanesOf<f32>()) continue;
      decode<f32>(trellis, llrs, out, DOUBTFUL, waiting, margins);
      waiting = 0;
    }
  }
  if (waiting) decode<f32>(trellis, llrs, out, DOUBTFUL, waiting, margins);
}
