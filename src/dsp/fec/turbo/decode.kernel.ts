// Turbo decoding with one word in each lane. A word that has stopped keeps its result while the others go on.
import { Float32s } from "../../runtime/arrays.inline";
import { rowsToLanes } from "../../runtime/transpose.inline";
import { VECTOR, clamp, get, lanesOf, put, splat } from "../../runtime/vector.inline";
import { belief, beliefsToRows, fraction, rowsToFixed } from "../beliefs.inline";
import { KNOWN } from "../known.inline";
import { TurboTables, runBackward, runForward } from "./constituent.inline";

const LIMIT: f32 = 30;
/** A known bit outweighs any prior, and leaves float32 three decimals for the others. */
const CERTAIN: f32 = 1e4;

@unmanaged
class TurboWords {
  llrs: Float32s;
  info: Float32s;
  code: Float32s;
  /** Whether `code` is to be written. */
  givesWord: i32;
  rows: i32;
  iterations: i32;
}

function receive<T>(tables: TurboTables, llrs: usize, rows: i32): void {
  const k = tables.k;
  const n = 3 * k + 12;
  if (isFloat<T>()) {
    rowsToLanes(llrs, rows, n, tables.received, VECTOR);
    for (let at = tables.received, end = at + VECTOR * n; at < end; at += VECTOR) {
      const isKnown = f32x4.ge(f32x4.abs(get(at)), splat(KNOWN));
      put(at, v128.bitselect(clamp(get(at), CERTAIN), clamp(get(at), LIMIT), isKnown));
    }
  } else rowsToFixed(llrs, rows, n, tables.received, LIMIT);
  for (let i = 0; i < k + 6; i++)
    put(tables.inputs + VECTOR * i, get(tables.received + VECTOR * (i < k ? 3 * i : k + 2 * i)));
}

function decode<T, Exact>(tables: TurboTables, words: TurboWords, factor: f32, stopAt: f32): void {
  const k = tables.k;
  const n = 3 * k + 12;
  const second = tables.steps + 12 * (k + 3);
  const givesWord = words.givesWord != 0;
  for (let first = 0; first < words.rows; first += lanesOf<T>()) {
    const rows = min(words.rows - first, lanesOf<T>());
    receive<T>(tables, words.llrs + 4 * n * first, rows);
    let busy = i32x4.splat(-1);
    for (let i = 0; i < 2 * words.iterations && v128.any_true(busy); i++) {
      const steps = i & 1 ? second : tables.steps;
      runForward<T, Exact>(tables, steps);
      const least = runBackward<T, Exact>(tables, steps, fraction<T>(factor), busy, (i & 1) != 0, givesWord);
      if (i & 1) busy = v128.and(busy, v128.lt<T>(least, belief<T>(stopAt)));
    }
    beliefsToRows<T>(tables.decided, words.info + 4 * k * first, rows, k, tables.forward);
    if (givesWord) beliefsToRows<T>(tables.totals, words.code + 4 * n * first, rows, n, tables.forward);
  }
}

/** Use through `planTurboDecoder`. */
export function turboDecode(
  tables: TurboTables,
  words: TurboWords,
  isExact: bool,
  isFixed: bool,
  factor: f32,
  stopAt: f32,
): void {
  if (isExact) decode<f32, f32>(tables, words, 1, stopAt);
  else if (isFixed) decode<i16, i32>(tables, words, factor, stopAt);
  else decode<f32, i32>(tables, words, factor, stopAt);
}
