// Square QAM as in 3GPP TS 38.211 §5.1. With K bits an axis and s = 1 − 2·bit, a level is
// s₀·(2^(K−1) − s₁·(2^(K−2) − …)) times `unit`. BPSK is one bit on the real axis.
// Four symbols' bits sit in two vectors: bits 0–3 in the bytes of each lane of `low`, bits 4–7 in `high`.
import { Uint8s } from "../runtime/arrays.inline";
import { Complex, Observation } from "../runtime/signals.inline";
import {
  VECTOR,
  add,
  cross,
  dot,
  energy,
  flipSign,
  get,
  mul,
  put,
  splat,
  sub,
} from "../runtime/vector.inline";

const PATTERN = memory.data(16, 16);

/** The swizzle that regroups bytes from `from` a symbol to `to` a symbol. */
function regrouping(from: i32, to: i32): v128 {
  for (let byte = 0; byte < 16; byte++) store<u8>(PATTERN + byte, (byte / to) * from + (byte % to));
  return get(PATTERN);
}

/** The levels of one axis, whose bits are in bytes 0 and 2 of each lane. */
function levels(low: v128, high: v128, bits: i32): v128 {
  let level = splat(1);
  if (bits == 8) level = sub(splat(2), flipSign(level, i32x4.shl(high, 15)));
  if (bits >= 6) level = sub(splat(bits == 8 ? 4 : 2), flipSign(level, i32x4.shl(high, 31)));
  if (bits >= 4) level = sub(splat(f32(1 << (bits / 2 - 1))), flipSign(level, i32x4.shl(low, 15)));
  return v128.xor(level, i32x4.shl(low, 31));
}

function bpskMap(source: usize, out: Complex, count: i32): void {
  const one = splat(1);
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR, source += 4) {
    put(out.re + at, v128.xor(one, i32x4.shl(i32x4.extend_low_i16x8_u(v128.load8x8_u(source)), 31)));
    put(out.im + at, splat(0));
  }
}

function mapSymbols(source: usize, out: Complex, count: i32, bits: i32, unit: f32): void {
  const spread = regrouping(bits, bits > 4 ? 8 : 4);
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR, source += 4 * bits) {
    let low = i8x16.swizzle(get(source), spread);
    let high = low;
    if (bits > 4) {
      const second = i8x16.swizzle(get(source + 2 * bits), spread);
      high = v128.shuffle<f32>(low, second, 1, 3, 5, 7);
      low = v128.shuffle<f32>(low, second, 0, 2, 4, 6);
    }
    put(out.re + at, mul(levels(low, high, bits), splat(unit)));
    put(out.im + at, mul(levels(i32x4.shr_u(low, 8), i32x4.shr_u(high, 8), bits), splat(unit)));
  }
}

/**
 * `count` symbols of `bits` bits each; `unit` is the smallest level.
 * Each call with a constant `bits` is inlined into a loop without branches.
 */
export function qamMap(source: Uint8s, out: Complex, count: i32, bits: i32, unit: f32): void {
  if (bits == 1) bpskMap(source, out, count);
  else if (bits == 2) mapSymbols(source, out, count, 2, unit);
  else if (bits == 4) mapSymbols(source, out, count, 4, unit);
  else if (bits == 6) mapSymbols(source, out, count, 6, unit);
  else mapSymbols(source, out, count, 8, unit);
}

/** 1 in byte 0 of each lane where `re` is negative, and in byte 1 where `im` is. */
function signPair(re: v128, im: v128): v128 {
  return v128.or(i32x4.shr_u(re, 31), i32x4.shl(i32x4.shr_u(im, 31), 8));
}

/** Compares h*·y with thresholds scaled by |h|², which needs no division. */
function decideSymbols(seen: Observation, out: usize, count: i32, bits: i32, unit: f32): void {
  const pack = regrouping(bits > 4 ? 8 : 4, bits);
  const firstThreshold = splat((unit * f32(1 << (bits / 2))) / 2);
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR, out += 4 * bits) {
    const yRe = get(seen.yRe + at);
    const yIm = get(seen.yIm + at);
    const hRe = get(seen.hRe + at);
    const hIm = get(seen.hIm + at);
    // Adding zero turns −0 into +0, so that a tie decides for bit 0.
    let re = add(dot(yRe, hRe, yIm, hIm), splat(0));
    let im = add(cross(yIm, hRe, yRe, hIm), splat(0));
    let low = signPair(re, im);
    let threshold = mul(energy(hRe, hIm), firstThreshold);
    re = sub(threshold, f32x4.abs(re));
    im = sub(threshold, f32x4.abs(im));
    low = v128.or(low, i32x4.shl(signPair(re, im), 16));
    if (bits <= 4) {
      put(out, i8x16.swizzle(low, pack));
      continue;
    }
    threshold = mul(threshold, splat(0.5));
    re = sub(threshold, f32x4.abs(re));
    im = sub(threshold, f32x4.abs(im));
    threshold = mul(threshold, splat(0.5));
    const last = signPair(sub(threshold, f32x4.abs(re)), sub(threshold, f32x4.abs(im)));
    const high = v128.or(signPair(re, im), i32x4.shl(last, 16));
    put(out, i8x16.swizzle(v128.shuffle<f32>(low, high, 0, 4, 1, 5), pack));
    put(out + 2 * bits, i8x16.swizzle(v128.shuffle<f32>(low, high, 2, 6, 3, 7), pack));
  }
}

export function qamDecide(seen: Observation, out: Uint8s, count: i32, bits: i32, unit: f32): void {
  if (bits == 1) decideSymbols(seen, out, count, 1, unit);
  else if (bits == 2) decideSymbols(seen, out, count, 2, unit);
  else if (bits == 4) decideSymbols(seen, out, count, 4, unit);
  else decideSymbols(seen, out, count, bits, unit);
}
