// LLRs with one word in each lane, as four of f32 or as eight of i16 in fixed point.
import { lanesToRows, putTransposed } from "../runtime/transpose.inline";
import { ROUNDER, VECTOR, clamp, flipSign, get, mul, put, splat } from "../runtime/vector.inline";

/** Steps of fixed point in an LLR of 1. */
export const FIXED_UNIT: f32 = 16;

/** An LLR in every lane. */
export function belief<T>(llr: f32): v128 {
  return isFloat<T>() ? splat(llr) : i16x8.splat(i16(min(llr * FIXED_UNIT, f32(i16.MAX_VALUE))));
}

export function lesser<T>(a: v128, b: v128): v128 {
  return isFloat<T>() ? f32x4.pmin(a, b) : i16x8.min_s(a, b);
}

export function greater<T>(a: v128, b: v128): v128 {
  return isFloat<T>() ? f32x4.pmax(a, b) : i16x8.max_s(a, b);
}

/** Negates the lanes in which `sign` has its top bit set. */
export function withSign<T>(size: v128, sign: v128): v128 {
  if (isFloat<T>()) return flipSign(size, sign);
  const isNegative = i16x8.shr_s(sign, 15);
  return i16x8.sub(v128.xor(size, isNegative), isNegative);
}

/** A factor of at most 1 in every lane, for `shrunk`. */
export function fraction<T>(factor: f32): v128 {
  return isFloat<T>() ? splat(factor) : i16x8.splat(i16(min(factor * 32768, 32767)));
}

export function shrunk<T>(llrs: v128, factor: v128): v128 {
  return isFloat<T>() ? mul(llrs, factor) : i16x8.q15mulr_sat_s(llrs, factor);
}

/** Four LLRs, clipped and rounded to fixed point, in the low halves of their lanes. */
export function toFixed(llrs: v128, limit: f32): v128 {
  return f32x4.add(mul(clamp(llrs, limit), splat(FIXED_UNIT)), splat(ROUNDER));
}

/** Two rows' values side by side, in each 32 bits. */
function paired(first: usize, second: usize, limit: f32): v128 {
  return v128.shuffle<i16>(
    toFixed(get(first), limit),
    toFixed(get(second), limit),
    0,
    8,
    2,
    10,
    4,
    12,
    6,
    14,
  );
}

/** Column i of up to eight rows goes to the ith vector, in fixed point. The last row fills any spare lanes. */
export function rowsToFixed(first: usize, rows: i32, count: i32, lanes: usize, limit: f32): void {
  const bytes: usize = 4 * count;
  const last = bytes * (rows - 1);
  for (const end = first + bytes; first < end; first += VECTOR, lanes += 4 * VECTOR) {
    putTransposed(
      paired(first, first + min(bytes, last), limit),
      paired(first + min(2 * bytes, last), first + min(3 * bytes, last), limit),
      paired(first + min(4 * bytes, last), first + min(5 * bytes, last), limit),
      paired(first + min(6 * bytes, last), first + min(7 * bytes, last), limit),
      lanes,
      lanes + VECTOR,
      lanes + 2 * VECTOR,
      lanes + 3 * VECTOR,
    );
  }
}

/** The ith vector goes to column i of the rows, as LLRs. `spare` is room for as many vectors again. */
export function beliefsToRows<T>(lanes: usize, first: usize, rows: i32, count: i32, spare: usize): void {
  if (isFloat<T>()) {
    lanesToRows(lanes, VECTOR, first, rows, count, 1);
    return;
  }
  for (let row = 0; row < min(rows, 8); row += 4) {
    for (let at: usize = 0, end: usize = VECTOR * count; at < end; at += VECTOR)
      put(spare + at, f32x4.convert_i32x4_s(v128.load16x4_s(lanes + at + 2 * row)));
    lanesToRows(spare, VECTOR, first + 4 * count * row, rows - row, count, 1 / FIXED_UNIT);
  }
}
