// Complex values with one row in each lane. A point is a vector of real parts and then one of imaginary parts.
import { Complex } from "./signals.inline";
import { lanesToRows, rowsToLanes } from "./transpose.inline";
import { VECTOR } from "./vector.inline";

/** Bytes in one point. */
export const POINT: usize = 32;

export function realOf(point: usize): v128 {
  return v128.load(point);
}
export function imagOf(point: usize): v128 {
  return v128.load(point, 16);
}
export function putPoint(point: usize, re: v128, im: v128): void {
  v128.store(point, re);
  v128.store(point, im, 16);
}

/** Up to four rows, from `row` on. */
export function loadRows(x: Complex, row: i32, rows: i32, count: i32, points: usize): void {
  rowsToLanes(x.re + 4 * row * count, rows - row, count, points, POINT);
  rowsToLanes(x.im + 4 * row * count, rows - row, count, points + VECTOR, POINT);
}

export function storeRows(points: usize, out: Complex, row: i32, rows: i32, count: i32, gain: f32): void {
  lanesToRows(points, POINT, out.re + 4 * row * count, rows - row, count, gain);
  lanesToRows(points + VECTOR, POINT, out.im + 4 * row * count, rows - row, count, gain);
}
