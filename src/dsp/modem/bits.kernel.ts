import { Float32s, Float64s, Uint8s } from "../runtime/arrays.inline";
import { Complex } from "../runtime/signals.inline";
import { VECTOR, get } from "../runtime/vector.inline";

/** The share of each row in which `a` and `b` differ. */
export function errorRates(a: Uint8s, b: Uint8s, rates: Float64s, rows: i32, count: i32): void {
  for (let row = 0; row < rows; row++, a += count, b += count) {
    let agreeing = 0;
    let at = 0;
    for (; at + 2 * i32(VECTOR) <= count; at += 2 * i32(VECTOR)) {
      const low = i8x16.bitmask(i8x16.eq(get(a + at), get(b + at)));
      const high = i8x16.bitmask(i8x16.eq(get(a + at + VECTOR), get(b + at + VECTOR)));
      agreeing += popcnt(low | (high << 16));
    }
    for (; at < count; at++) agreeing += i32(load<u8>(a + at) == load<u8>(b + at));
    store<f64>(rates + 8 * row, f64(count - agreeing) / count);
  }
}

function negatives(llrs: usize): v128 {
  return f32x4.lt(get(llrs), f32x4.splat(0));
}

/** 1 where the LLR is negative. */
export function harden(llrs: Float32s, out: Uint8s, count: i32): void {
  for (const end = out + count; out < end; out += VECTOR, llrs += 4 * VECTOR) {
    const low = i16x8.narrow_i32x4_s(negatives(llrs), negatives(llrs + VECTOR));
    const high = i16x8.narrow_i32x4_s(negatives(llrs + 2 * VECTOR), negatives(llrs + 3 * VECTOR));
    v128.store(out, i8x16.neg(i8x16.narrow_i16x8_s(low, high)));
  }
}

/**
 * The share of each row's symbols, of `bits` bits each, in which `a` and `b` differ.
 * A symbol has at most 8 bits, so one word holds it.
 */
export function symbolErrorRates(
  a: Uint8s,
  b: Uint8s,
  rates: Float64s,
  rows: i32,
  symbols: i32,
  bits: i32,
): void {
  const mask = u64.MAX_VALUE >> (64 - 8 * bits);
  for (let row = 0; row < rows; row++) {
    let errors = 0;
    for (let i = 0; i < symbols; i++, a += bits, b += bits)
      errors += i32(((load<u64>(a) ^ load<u64>(b)) & mask) != 0);
    store<f64>(rates + 8 * row, f64(errors) / symbols);
  }
}

/** ±`mean` by each bit, plus noise: four real parts of `draws`, then four imaginary ones, and so on through a row. */
export function binaryLlrs(
  bits: Uint8s,
  draws: Complex,
  out: Float32s,
  rows: i32,
  count: i32,
  mean: f32,
): void {
  const means = f32x4.splat(mean);
  for (let row = 0, re = draws.re, im = draws.im; row < rows; row++, bits += count, out += 4 * count) {
    for (let at = 0; at < count; at += 8, re += VECTOR, im += VECTOR) {
      const signs = i16x8.shl(v128.load8x8_u(bits + at), 15);
      const low = v128.shuffle<i16>(i32x4.splat(0), signs, 0, 8, 1, 9, 2, 10, 3, 11);
      const high = v128.shuffle<i16>(i32x4.splat(0), signs, 4, 12, 5, 13, 6, 14, 7, 15);
      v128.store(out + 4 * at, f32x4.add(v128.xor(means, low), get(re)));
      v128.store(out + 4 * at, f32x4.add(v128.xor(means, high), get(im)), 16);
    }
  }
}
