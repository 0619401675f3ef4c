// Normalised min-sum, on LLRs of type T.
import { VECTOR, get, put } from "../../runtime/vector.inline";
import { belief, fraction, greater, lesser, shrunk, withSign } from "../beliefs.inline";
import { Tanner } from "./tanner.inline";

/**
 * Renews every check's messages, within ±`limit`. If `isLayered`, the totals follow at once. In the lanes that are
 * `fresh`, a new word has started, so the old messages count as 0.
 */
export function minSumChecks<T>(
  graph: Tanner,
  checks: i32,
  factor: f32,
  limit: f32,
  isLayered: bool,
  fresh: v128,
): void {
  const totals = graph.totals;
  const scratch = graph.scratch;
  const kept = v128.not(fresh);
  const scale = fraction<T>(factor);
  const largest = belief<T>(limit);
  const infinite = belief<T>(Infinity);
  let bits = graph.bitOfEdge;
  let messages = graph.messages;
  for (let weights = graph.checkWeights, last = weights + 4 * checks; weights < last; weights += 4) {
    const end = scratch + VECTOR * load<i32>(weights);
    let least = infinite;
    let second = least;
    let signs = i32x4.splat(0);
    let at = scratch;
    do {
      const heard = v128.sub<T>(get(totals + load<u32>(bits)), v128.and(get(messages), kept));
      put(at, heard);
      second = lesser<T>(second, greater<T>(least, v128.abs<T>(heard)));
      least = lesser<T>(least, v128.abs<T>(heard));
      signs = v128.xor(signs, heard);
      bits += 4;
      messages += VECTOR;
      at += VECTOR;
    } while (at < end);

    const toOthers = lesser<T>(shrunk<T>(least, scale), largest);
    const toWeakest = v128.xor(lesser<T>(shrunk<T>(second, scale), largest), toOthers);
    let bit = bits;
    let message = messages;
    do {
      at -= VECTOR;
      bit -= 4;
      message -= VECTOR;
      const heard = get(at);
      const size = v128.xor(v128.and(v128.eq<T>(v128.abs<T>(heard), least), toWeakest), toOthers);
      const renewed = withSign<T>(size, v128.xor(signs, heard));
      put(message, renewed);
      if (isLayered) put(totals + load<u32>(bit), v128.add<T>(heard, renewed));
    } while (at > scratch);
  }
}

/** Makes each bit's total the sum of its input and its messages. */
export function minSumBits<T>(graph: Tanner, n: i32): void {
  const messages = graph.messages;
  let edges = graph.edgesByBit;
  for (let bit = 0; bit < n; bit++) {
    let total = get(graph.inputs + VECTOR * bit);
    for (const end = edges + 4 * load<i32>(graph.bitWeights + 4 * bit); edges < end; edges += 4)
      total = v128.add<T>(total, get(messages + load<u32>(edges)));
    put(graph.totals + VECTOR * bit, total);
  }
}
