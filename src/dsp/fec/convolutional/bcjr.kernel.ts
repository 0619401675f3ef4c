// One word in each lane, on path weights of type T. The trellis's last output is the information bit.
import { Float32s, Uint8s } from "../../runtime/arrays.inline";
import { VECTOR, clamp, get, lanesOf, put, splat } from "../../runtime/vector.inline";
import { KNOWN, hasKnownBit } from "../known.inline";
import { Trellis, priceStep, slotOf, startInStateZero } from "./trellis.inline";
import {
  both,
  certain,
  either,
  impossible,
  isProbability,
  likelier,
  llrOf,
  restoring,
  signedWeights,
} from "./weights.inline";

/** The LLR of a bit that is the same in every code word. */
const LIMIT: f32 = 1e6;

/** Fills `forward` with the weight of reaching each state at each step. */
function runForward<T>(trellis: Trellis, forward: usize, exact: bool): void {
  const states = trellis.states;
  const costs = trellis.costs;
  let best = certain<T>();
  startInStateZero(forward, states, best, impossible<T>());
  for (let step = 0; step + 1 < trellis.steps; step++, forward += VECTOR * states) {
    priceStep<T>(trellis, step, restoring<T>(best));
    best = impossible<T>();
    for (let state = 0, labels = trellis.labels; state < states; state++, labels += 8) {
      const even = forward + VECTOR * ((2 * state) & (states - 1));
      const fromEven = both<T>(get(even), get(costs + load<u32>(labels)));
      const fromOdd = both<T>(get(even + VECTOR), get(costs + load<u32>(labels, 4)));
      const weight = either<T>(fromEven, fromOdd, exact);
      put(forward + VECTOR * (states + state), weight);
      best = likelier<T>(best, weight);
    }
  }
}

/** Turns the total weight of each pattern at this step into the LLR of each output. */
function conclude<T>(trellis: Trellis, totals: usize, step: i32, exact: bool): void {
  const width = trellis.width;
  const end = totals + VECTOR * trellis.patternCount;
  for (let output = 0; output < width; output++) {
    let zero = impossible<T>();
    let one = zero;
    for (let total = totals, bit = trellis.patterns + output; total < end; total += VECTOR, bit += width) {
      if (load<u8>(bit)) one = either<T>(one, get(total), exact);
      else zero = either<T>(zero, get(total), exact);
    }
    put(trellis.scratch + VECTOR * (step * width + output), clamp(llrOf<T>(zero, one), LIMIT));
  }
}

/** Works back from state 0, and leaves each slot's LLRs in `scratch`. */
function runBackward<T>(trellis: Trellis, forward: usize, totals: usize, exact: bool): void {
  const states = trellis.states;
  const costs = trellis.costs;
  const labels = trellis.labels;
  let later = trellis.metrics;
  let earlier = later + VECTOR * states;
  let best = certain<T>();
  startInStateZero(later, states, best, impossible<T>());
  for (let step = trellis.steps - 1; step >= 0; step--) {
    priceStep<T>(trellis, step, restoring<T>(best));
    best = impossible<T>();
    for (let pattern = 0; pattern < trellis.patternCount; pattern++) put(totals + VECTOR * pattern, best);
    for (let state = 0; state < states; state++) {
      const zeroLabel = load<u32>(labels + 4 * state);
      const oneLabel = load<u32>(labels + 4 * (states + state));
      const byZero = both<T>(get(later + VECTOR * (state >> 1)), get(costs + zeroLabel));
      const byOne = both<T>(get(later + VECTOR * ((states + state) >> 1)), get(costs + oneLabel));
      const weight = either<T>(byZero, byOne, exact);
      put(earlier + VECTOR * state, weight);
      best = likelier<T>(best, weight);
      const reached = get(forward + VECTOR * (step * states + state));
      put(totals + zeroLabel, either<T>(get(totals + zeroLabel), both<T>(reached, byZero), exact));
      put(totals + oneLabel, either<T>(get(totals + oneLabel), both<T>(reached, byOne), exact));
    }
    conclude<T>(trellis, totals, step, exact);
    const spare = later;
    later = earlier;
    earlier = spare;
  }
}

/** Only costs have the range to leave known bits unclipped. */
function clipped<T>(llrs: v128, clip: f32): v128 {
  if (isProbability<T>()) return clamp(llrs, clip);
  return v128.bitselect(clamp(llrs, KNOWN), clamp(llrs, clip), f32x4.ge(f32x4.abs(llrs), splat(KNOWN)));
}

function receive<T>(trellis: Trellis, llrs: usize, lane: i32, clip: f32): void {
  const to = trellis.received + sizeof<T>() * lane;
  for (let i = 0; i < trellis.codeBits; i += 4) {
    const weights = signedWeights<T>(clipped<T>(get(llrs + 4 * i), clip));
    store<T>(to + VECTOR * slotOf(trellis, i), f32x4.extract_lane(weights, 0));
    store<T>(to + VECTOR * slotOf(trellis, i + 1), f32x4.extract_lane(weights, 1));
    store<T>(to + VECTOR * slotOf(trellis, i + 2), f32x4.extract_lane(weights, 2));
    store<T>(to + VECTOR * slotOf(trellis, i + 3), f32x4.extract_lane(weights, 3));
  }
}

function deliver(trellis: Trellis, lane: i32, info: usize, code: usize): void {
  const llrs = trellis.scratch + 4 * lane;
  for (let i = 0; i < trellis.infoBits; i++)
    store<f32>(info + 4 * i, load<f32>(llrs + VECTOR * ((i + 1) * trellis.width - 1)));
  for (let i = 0; i < trellis.codeBits; i++)
    store<f32>(code + 4 * i, load<f32>(llrs + VECTOR * slotOf(trellis, i)));
}

@unmanaged
class BcjrArrays {
  llrs: Float32s;
  info: Float32s;
  code: Float32s;
  /** The most LLRs that one step has. */
  heardPerStep: i32;
  /** A vector for each state at each step, and one for each pattern. */
  forward: Uint8s;
  totals: Uint8s;
}

/** Decodes the rows from `start` up to `end`. */
function decode<T>(trellis: Trellis, arrays: BcjrArrays, start: i32, end: i32, exact: bool, clip: f32): void {
  const infoBytes = 4 * trellis.infoBits;
  const codeBytes = 4 * trellis.codeBits;
  for (let first = start; first < end; first += lanesOf<T>()) {
    for (let lane = 0; lane < lanesOf<T>(); lane++)
      receive<T>(trellis, arrays.llrs + codeBytes * min(first + lane, end - 1), lane, clip);
    runForward<T>(trellis, arrays.forward, exact);
    runBackward<T>(trellis, arrays.forward, arrays.totals, exact);
    for (let row = first; row < min(first + lanesOf<T>(), end); row++)
      deliver(trellis, row - first, arrays.info + infoBytes * row, arrays.code + codeBytes * row);
  }
}

/**
 * Every branch lies on a path that leaves the best for at most 2K − 1 steps, which bounds the range that
 * probabilities need. Float64 has e^1350 to spare, and `exp` reaches e^−80. A word with known bits exceeds any
 * such range, so it is decoded again with costs.
 */
export function bcjr(trellis: Trellis, arrays: BcjrArrays, rows: i32, exact: bool, clip: f32): void {
  const range = clip * f32(arrays.heardPerStep * (2 * ctz(trellis.states) + 1));
  if (!exact || range > 1350 || clip > 80) {
    decode<f32>(trellis, arrays, 0, rows, exact, clip);
    return;
  }
  decode<f64>(trellis, arrays, 0, rows, true, clip);
  for (let row = 0; row < rows; row++)
    if (hasKnownBit(arrays.llrs + 4 * trellis.codeBits * row, trellis.codeBits))
      decode<f32>(trellis, arrays, row, row + 1, true, clip);
}
