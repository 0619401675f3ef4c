// Finds the most likely tail-biting word. A first pass from all states at once gives each state a lower bound on the
// paths that start and end in it. Only the states whose bound beats the best word so far are then tried, one in each lane.
import { Float32s, Uint8s } from "../../runtime/arrays.inline";
import { VECTOR, add, get, put, smaller, splat } from "../../runtime/vector.inline";
import { Trellis, priceStep, slotOf } from "./trellis.inline";

const STARTS = memory.data(16, 16);

/** Runs from the metrics in the first half of `metrics`, and gives the address of the last ones. */
function runPaths(trellis: Trellis, choices: usize): usize {
  const states = trellis.states;
  const costs = trellis.costs;
  let before = trellis.metrics;
  let after = before + VECTOR * states;
  for (let step = 0; step < trellis.steps; step++) {
    priceStep<f32>(trellis, step, splat(0));
    for (let state = 0, labels = trellis.labels; state < states; state++, labels += 8, choices++) {
      const even = before + VECTOR * ((2 * state) & (states - 1));
      const fromEven = add(get(even), get(costs + load<u32>(labels)));
      const fromOdd = add(get(even + VECTOR), get(costs + load<u32>(labels, 4)));
      put(after + VECTOR * state, smaller(fromEven, fromOdd));
      store<u8>(choices, i32x4.bitmask(f32x4.lt(fromOdd, fromEven)));
    }
    const spare = before;
    before = after;
    after = spare;
  }
  return before;
}

/** Writes the information bits of a lane's path into this state, and gives the state in which it started. */
function traceBack(trellis: Trellis, choices: usize, lane: i32, state: i32, infoTap: i32, out: usize): i32 {
  for (let step = trellis.steps - 1; step >= 0; step--) {
    const register = 2 * state + ((load<u8>(choices + step * trellis.states + state) >> u8(lane)) & 1);
    store<u8>(out + step, popcnt(register & infoTap) & 1);
    state = register & (trellis.states - 1);
  }
  return state;
}

/** The state with the lowest bound below `best`, which is then struck out, or −1. */
function takeLowest(bounds: usize, states: i32, best: f32): i32 {
  let lowest = -1;
  for (let state = 0; state < states; state++) {
    if (!(load<f32>(bounds + 4 * state) < best)) continue;
    best = load<f32>(bounds + 4 * state);
    lowest = state;
  }
  if (lowest >= 0) store<f32>(bounds + 4 * lowest, Infinity);
  return lowest;
}

function fillMetrics(trellis: Trellis, value: f32): void {
  for (let state = 0; state < trellis.states; state++) put(trellis.metrics + VECTOR * state, splat(value));
}

function decodeWord(trellis: Trellis, infoTap: i32, out: usize, choices: usize, bounds: usize): void {
  const states = trellis.states;
  fillMetrics(trellis, 0);
  let ends = runPaths(trellis, choices);
  for (let state = 0; state < states; state++)
    store<f32>(bounds + 4 * state, load<f32>(ends + VECTOR * state));
  let best: f32 = Infinity;
  let first = max(takeLowest(bounds, states, best), 0);
  if (traceBack(trellis, choices, 0, first, infoTap, out) == first) return;
  for (; first >= 0; first = takeLowest(bounds, states, best)) {
    fillMetrics(trellis, Infinity);
    for (let lane = 0; lane < 4; lane++) {
      const state = lane > 0 ? takeLowest(bounds, states, best) : first;
      store<i32>(STARTS + 4 * lane, state < 0 ? first : state);
      store<f32>(trellis.metrics + VECTOR * load<i32>(STARTS + 4 * lane) + 4 * lane, 0);
    }
    ends = runPaths(trellis, choices);
    for (let lane = 0; lane < 4; lane++) {
      const state = load<i32>(STARTS + 4 * lane);
      const cost = load<f32>(ends + VECTOR * state + 4 * lane);
      if (!(cost < best)) continue;
      best = cost;
      traceBack(trellis, choices, lane, state, infoTap, out);
    }
  }
}

/** Use through `planViterbi`. `choices` has a byte for each state at each step, and `bounds` a value for each state. */
export function viterbiTailBiting(
  trellis: Trellis,
  llrs: Float32s,
  out: Uint8s,
  rows: i32,
  infoTap: i32,
  choices: Uint8s,
  bounds: Float32s,
): void {
  for (let row = 0; row < rows; row++, llrs += 4 * trellis.codeBits, out += trellis.infoBits) {
    for (let i = 0; i < trellis.codeBits; i++)
      put(trellis.received + VECTOR * slotOf(trellis, i), v128.load32_splat(llrs + 4 * i));
    decodeWord(trellis, infoTap, out, choices, bounds);
  }
}
