// Moves between four rows of float32 and vectors that hold one row in each lane.
import { VECTOR, get, mul, put, splat } from "./vector.inline";

/** Stores the transpose of the 4 × 4 matrix with rows a, b, c, d. */
export function putTransposed(
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  to0: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  put(to0, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  put(to1, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  put(to2, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  put(to3, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}

/** Column i of the rows goes to `lanes + i·step`. With fewer than four rows, the last fills the spare lanes. */
export function rowsToLanes(first: usize, rows: i32, count: i32, lanes: usize, step: usize): void {
  const bytes: usize = 4 * count;
  const second = first + min(1, rows - 1) * bytes;
  const third = first + min(2, rows - 1) * bytes;
  const fourth = first + min(3, rows - 1) * bytes;
  for (let at: usize = 0, to = lanes; at < bytes; at += VECTOR, to += 4 * step) {
    const a = get(first + at);
    const b = get(second + at);
    putTransposed(a, b, get(third + at), get(fourth + at), to, to + step, to + 2 * step, to + 3 * step);
  }
}

/** The reverse, with a gain. It runs backwards, so that a row's ragged end cannot spoil the next row's start. */
export function lanesToRows(lanes: usize, step: usize, first: usize, rows: i32, count: i32, gain: f32): void {
  const bytes: usize = 4 * count;
  const second = first + min(1, rows - 1) * bytes;
  const third = first + min(2, rows - 1) * bytes;
  const fourth = first + min(3, rows - 1) * bytes;
  for (let column = (count - 1) & ~3; column >= 0; column -= 4) {
    const from = lanes + column * step;
    const at: usize = 4 * column;
    const a = mul(get(from), splat(gain));
    const b = mul(get(from + step), splat(gain));
    const c = mul(get(from + 2 * step), splat(gain));
    const d = mul(get(from + 3 * step), splat(gain));
    putTransposed(a, b, c, d, first + at, second + at, third + at, fourth + at);
  }
}
