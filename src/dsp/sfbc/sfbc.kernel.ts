// Space-frequency block codes, with one code block in each lane.
import { ComplexList, Float32s, Int32s } from "../runtime/arrays.inline";
import { POINT, loadRows, storeRows } from "../runtime/points.inline";
import { Complex, inverseOrZero } from "../runtime/signals.inline";
import { VECTOR, add, clamp, cross, dot, energy, get, mul, put, splat } from "../runtime/vector.inline";

/** Keeps a canceller that diverges within float32, however many stages it has. */
const LIMIT: f32 = 1e15;

@unmanaged
class SfbcTables {
  /** For each term of the dispersion matrices, column after column. */
  symbolParts: Int32s;
  rowParts: Int32s;
  weights: Float32s;
  /** Where each column's terms end. */
  ends: Int32s;
  symbols: Float32s;
  rows: Float32s;
  gain: Float32s;
}

function clear(lanes: usize, length: i32): void {
  for (let at: usize = 0, end: usize = length * POINT; at < end; at += VECTOR) put(lanes + at, splat(0));
}

function partOf(lanes: usize, parts: usize, term: i32): usize {
  return lanes + VECTOR * load<i32>(parts + 4 * term);
}

function addTerm(code: SfbcTables, term: i32, value: v128, sum: usize): void {
  put(sum, add(get(sum), mul(value, v128.load32_splat(code.weights + 4 * term))));
}

/** Use through `planSfbcEncoder`. */
export function sfbcEncode(code: SfbcTables, x: Complex, out: Complex, blocks: i32, P: i32, K: i32): void {
  for (let block = 0; block < blocks; block += 4) {
    loadRows(x, block, blocks, P, code.symbols);
    clear(code.rows, K);
    for (let term = 0, end = load<i32>(code.ends); term < end; term++) {
      const value = get(partOf(code.symbols, code.symbolParts, term));
      addTerm(code, term, value, partOf(code.rows, code.rowParts, term));
    }
    storeRows(code.rows, out, block, blocks, K, 1);
  }
}

/** Use through `planSfbcDecoder`. Re(α*·Aᴴ·y) is the encoder's transpose, applied to the parts of α*·y. */
export function sfbcDecode(
  code: SfbcTables,
  y: Complex,
  gains: ComplexList,
  columns: i32,
  out: Complex,
  blocks: i32,
  P: i32,
  K: i32,
): void {
  for (let block = 0; block < blocks; block += 4) {
    loadRows(y, block, blocks, K, code.rows);
    clear(code.symbols, P);
    let total = splat(0);
    for (let column = 0, term = 0; column < columns; column++) {
      loadRows(changetype<Complex>(gains + column * offsetof<Complex>()), block, blocks, 1, code.gain);
      const re = get(code.gain);
      const im = get(code.gain + VECTOR);
      total = add(total, energy(re, im));
      for (const end = load<i32>(code.ends + 4 * column); term < end; term++) {
        const part = load<i32>(code.rowParts + 4 * term);
        const yRe = get(code.rows + POINT * (part >> 1));
        const yIm = get(code.rows + POINT * (part >> 1) + VECTOR);
        const matched = part & 1 ? cross(yIm, re, yRe, im) : dot(yRe, re, yIm, im);
        addTerm(code, term, matched, partOf(code.symbols, code.symbolParts, term));
      }
    }
    const inverse = inverseOrZero(total);
    for (let at = code.symbols, end = at + P * POINT; at < end; at += VECTOR) {
      put(at, clamp(mul(get(at), inverse), LIMIT));
    }
    storeRows(code.symbols, out, block, blocks, P, 1);
  }
}
