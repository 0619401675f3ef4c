// The trellis of a convolutional code, for decoders that take one word in each lane.
// Branch r, the encoder's register with the newest input on top, leads from state r mod `states` to state r >> 1.
// A path costs the sum of |LLR| over the bits that it contradicts, so that a huge LLR costs the likely
// paths nothing, and none of their precision.
import { Int32s, Uint8s } from "../../runtime/arrays.inline";
import { VECTOR, get, put } from "../../runtime/vector.inline";
import { isProbability } from "./weights.inline";

@unmanaged
export class Trellis {
  states: i32;
  /** Outputs of a step, before puncturing. */
  width: i32;
  steps: i32;
  infoBits: i32;
  codeBits: i32;
  /** How many different outputs the branches have. */
  patternCount: i32;
  /** For each branch, the number of its pattern times `VECTOR`. */
  labels: Int32s;
  /** `width` bits for each pattern. */
  patterns: Uint8s;
  /** For each bit that is sent, step·`width` + output. */
  slots: Int32s;
  /** A vector for each slot: LLRs, or their `signedWeights`. Those of punctured slots stay 0. */
  received: Uint8s;
  /** A vector for each slot, free for any use. */
  scratch: Uint8s;
  /** A vector for each pattern: what it costs at the current step. */
  costs: Uint8s;
  /** A vector for each state, twice over. */
  metrics: Uint8s;
}

export function slotOf(trellis: Trellis, bit: i32): usize {
  return load<i32>(trellis.slots + 4 * bit);
}

/** Counts a bit against a path, in the lanes where `against` is positive. */
function charge<T>(cost: v128, against: v128): v128 {
  const zero = i32x4.splat(0);
  if (isProbability<T>())
    return f64x2.mul(cost, v128.bitselect(against, f64x2.splat(1), f64x2.gt(against, zero)));
  return v128.add<T>(cost, isFloat<T>() ? f32x4.pmax(against, zero) : v128.max<T>(against, zero));
}

/** Sets `costs` to what each pattern costs at this step, on top of `base`, in lanes of type T. */
export function priceStep<T>(trellis: Trellis, step: i32, base: v128): void {
  const first = trellis.received + VECTOR * step * trellis.width;
  const end = first + VECTOR * trellis.width;
  let bits = trellis.patterns;
  for (let to = trellis.costs, last = to + VECTOR * trellis.patternCount; to < last; to += VECTOR) {
    let cost = base;
    for (let at = first; at < end; at += VECTOR, bits++)
      cost = charge<T>(cost, load<u8>(bits) ? get(at) : v128.neg<T>(get(at)));
    put(to, cost);
  }
}

/** Puts every word in state 0. */
export function startInStateZero(metrics: usize, states: i32, start: v128, unreachable: v128): void {
  put(metrics, start);
  for (let state = 1; state < states; state++) put(metrics + VECTOR * state, unreachable);
}
