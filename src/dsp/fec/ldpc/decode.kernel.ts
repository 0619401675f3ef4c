// Belief propagation with one word in each lane. A lane whose word is finished takes the next, so a slow word
// holds up no other.
import { Float32s } from "../../runtime/arrays.inline";
import { get, lanesOf, put, splat } from "../../runtime/vector.inline";
import { hasKnownBit } from "../known.inline";
import { finishWord, pinKnownBits, startMinSum, startSumProduct } from "./lanes.inline";
import { minSumBits, minSumChecks } from "./min-sum.inline";
import { sumProductBits, sumProductChecks } from "./sum-product.inline";
import { Tanner } from "./tanner.inline";

/** For each lane: the row that it is decoding, and the iterations that it has had. */
const ROWS = memory.data(4 * 8);
const AGES = memory.data(4 * 8);
/** The lanes whose words have yet to have an iteration. */
const FRESH = memory.data(16, 16);

@unmanaged
class LdpcWords {
  llrs: Float32s;
  out: Float32s;
  rows: i32;
  n: i32;
  checks: i32;
  edges: i32;
  iterations: i32;
}

function pinLanes(graph: Tanner, words: LdpcWords, lanes: i32, isMinSum: bool): void {
  for (; lanes; lanes &= lanes - 1)
    pinKnownBits(
      graph,
      ctz(lanes),
      words.llrs + 4 * words.n * load<i32>(ROWS + 4 * ctz(lanes)),
      words.n,
      isMinSum,
    );
}

/** Of the lanes in the mask `lanes`, those whose decisions satisfy every check. */
function solvedLanes<T>(graph: Tanner, checks: i32, lanes: i32, isMinSum: bool): i32 {
  const totals = graph.totals;
  const evenOdds = splat(isMinSum ? 0 : 1);
  let bits = graph.bitOfEdge;
  for (let check = 0; check < checks && lanes != 0; check++) {
    let parity = i32x4.splat(0);
    for (const end = bits + 4 * load<i32>(graph.checkWeights + 4 * check); bits < end; bits += 4) {
      const total = get(totals + load<u32>(bits));
      parity = v128.xor(parity, isFloat<T>() ? f32x4.lt(total, evenOdds) : total);
    }
    lanes &= ~(isFloat<T>() ? i32x4.bitmask(parity) : i16x8.bitmask(parity));
  }
  return lanes;
}

function iterate<T>(
  graph: Tanner,
  words: LdpcWords,
  isMinSum: bool,
  isLayered: bool,
  factor: f32,
  limit: f32,
): void {
  if (!isMinSum) {
    sumProductChecks(graph, words.checks, limit, isLayered);
    if (!isLayered) sumProductBits(graph, words.n);
  } else if (isLayered) minSumChecks<T>(graph, words.checks, factor, limit, true, get(FRESH));
  else {
    minSumChecks<T>(graph, words.checks, factor, limit, false, get(FRESH));
    minSumBits<T>(graph, words.n);
  }
}

function decode<T>(
  graph: Tanner,
  words: LdpcWords,
  isMinSum: bool,
  isLayered: bool,
  factor: f32,
  limit: f32,
): void {
  const n = words.n;
  for (let next = 0, busy = 0, pinned = 0; next < words.rows || busy != 0;) {
    put(FRESH, i32x4.splat(0));
    for (let lane = 0; lane < lanesOf<T>() && next < words.rows; lane++) {
      if (busy & (1 << lane)) continue;
      const llrs = words.llrs + 4 * n * next;
      if (isMinSum) startMinSum<T>(graph, lane, llrs, n, limit, isLayered);
      else startSumProduct(graph, lane, llrs, n, words.edges, limit);
      if (isFloat<T>() && hasKnownBit(llrs, n)) pinned |= 1 << lane;
      memory.fill(FRESH + sizeof<T>() * lane, 255, sizeof<T>());
      store<i32>(ROWS + 4 * lane, next++);
      store<i32>(AGES + 4 * lane, 0);
      busy |= 1 << lane;
    }
    pinLanes(graph, words, pinned, isMinSum);
    iterate<T>(graph, words, isMinSum, isLayered, factor, limit);
    pinLanes(graph, words, pinned, isMinSum);
    let finished = 0;
    for (let lane = 0; lane < lanesOf<T>(); lane++) {
      store<i32>(AGES + 4 * lane, load<i32>(AGES + 4 * lane) + 1);
      if (load<i32>(AGES + 4 * lane) == words.iterations) finished |= busy & (1 << lane);
    }
    finished |= solvedLanes<T>(graph, words.checks, busy & ~finished, isMinSum);
    for (let lanes = finished; lanes; lanes &= lanes - 1)
      finishWord<T>(graph, ctz(lanes), words.out + 4 * n * load<i32>(ROWS + 4 * ctz(lanes)), n, isMinSum);
    busy &= ~finished;
    pinned &= busy;
  }
}

/** Use through `planLdpcDecoder`. */
export function ldpcDecode(
  graph: Tanner,
  words: LdpcWords,
  isMinSum: bool,
  isLayered: bool,
  isFixed: bool,
  factor: f32,
  limit: f32,
): void {
  if (isFixed) decode<i16>(graph, words, true, isLayered, factor, limit);
  else decode<f32>(graph, words, isMinSum, isLayered, factor, limit);
}
