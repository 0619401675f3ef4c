import { Float32s, Int32s } from "../runtime/arrays.inline";
import { POINT, imagOf, loadRows, realOf, storeRows } from "../runtime/points.inline";
import { Complex } from "../runtime/signals.inline";
import { pass, putProduct } from "./butterflies.inline";

@unmanaged
class FftTables {
  /** The length's factors, ended by 0. */
  radices: Int32s;
  roots: Float32s;
  work: Float32s;
  spare: Float32s;
  /** Bluestein's chirp and the transform of its filter. */
  chirp: Float32s;
  filter: Float32s;
}

/** Transforms the points at `from`, which is one of the two work buffers, and returns the one that ends up with them. */
function transform(tables: FftTables, from: usize, length: i32): usize {
  let to = from == tables.work ? tables.spare : tables.work;
  let stride = POINT;
  for (let next = tables.radices; load<u32>(next) != 0; next += 4) {
    const radix = load<usize>(next);
    pass(from, to, radix, (length * POINT) / radix, stride, tables.roots);
    stride *= radix;
    const result = to;
    to = from;
    from = result;
  }
  return from;
}

function zeroPad(points: usize, count: i32, length: i32): void {
  if (count < length) memory.fill(points + count * POINT, 0, (length - count) * POINT);
}

/** Multiplies each point, or its conjugate, by its own factor. */
function multiplyPoints(points: usize, factors: usize, count: i32, conjugate: bool): void {
  for (let i = 0; i < count; i++, points += POINT) {
    putProduct(
      points,
      realOf(points),
      conjugate ? f32x4.neg(imagOf(points)) : imagOf(points),
      factors + 8 * i,
    );
  }
}

/** Bluestein: X = c·((c·x) ∗ c*) with c[n] = exp(−iπn²/N), the convolution done by two transforms of `padded` points. */
function chirpTransform(tables: FftTables, length: i32, padded: i32): usize {
  multiplyPoints(tables.work, tables.chirp, length, false);
  zeroPad(tables.work, length, padded);
  const spectrum = transform(tables, tables.work, padded);
  multiplyPoints(spectrum, tables.filter, padded, true);
  const result = transform(tables, spectrum, padded);
  multiplyPoints(result, tables.chirp, length, true);
  return result;
}

/** Use through `planFft`. */
export function fft(
  tables: FftTables,
  x: Complex,
  out: Complex,
  rows: i32,
  count: i32,
  length: i32,
  padded: i32,
  gain: f32,
): void {
  for (let row = 0; row < rows; row += 4) {
    loadRows(x, row, rows, count, tables.work);
    zeroPad(tables.work, count, length);
    const result =
      padded == length ? transform(tables, tables.work, length) : chirpTransform(tables, length, padded);
    storeRows(result, out, row, rows, length, gain);
  }
}
