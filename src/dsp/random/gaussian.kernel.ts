// Box–Muller on pairs of random words. The radius takes 31 bits of the first word and 7 of the second, so it
// reaches 7.3σ; the angle takes the other 25. The work is cut into short loops over a piece of the samples, since a
// processor overlaps the turns of those, but not of one long loop.
import { cosSmall, logExponent, logOf, logRatio, sinSmall } from "../math/elementary.inline";
import { Uint32s } from "../runtime/arrays.inline";
import { Complex } from "../runtime/signals.inline";
import { VECTOR, add, cross, flipSign, mul, put, splat, get } from "../runtime/vector.inline";
import { STATE, output, rotate } from "./xoshiro.inline";

/** Bytes for one vector of samples: its second word, three of results so far, and its place in the output. */
const SLOT: usize = 5 * VECTOR;
const PIECE = memory.data(64 * 5 * 16, 16);
const PIECE_END = PIECE + 64 * SLOT;

function start(slot: usize, first: v128, second: v128, place: usize): void {
  const coarse = f32x4.convert_i32x4_s(i32x4.shr_u(first, 1));
  const fine = f32x4.convert_i32x4_s(v128.and(second, i32x4.splat(127)));
  v128.store(slot, second, 0);
  v128.store(slot, add(coarse, mul(add(fine, splat(0.5)), splat(1.0 / 128))), 16);
  store<usize>(slot, place, 64);
}

function finish(end: usize, out: Complex, variance: f32): void {
  for (let slot = PIECE; slot < end; slot += SLOT) {
    const scaled = v128.load(slot, 16);
    const exponent = logExponent(scaled);
    v128.store(slot, logRatio(scaled, exponent), 16);
    // The uniform value is 2³¹ times smaller.
    v128.store(slot, i32x4.sub(exponent, i32x4.splat(31)), 32);
  }
  const gain = splat(-variance);
  for (let slot = PIECE; slot < end; slot += SLOT)
    v128.store(slot, f32x4.sqrt(mul(logOf(v128.load(slot, 16), v128.load(slot, 32)), gain)), 16);
  for (let slot = PIECE; slot < end; slot += SLOT) {
    const halfAngle = mul(f32x4.convert_i32x4_s(i32x4.shr_s(get(slot), 8)), splat(Mathf.PI / 4 / 8388608));
    v128.store(slot, sinSmall(halfAngle), 32);
    v128.store(slot, cosSmall(halfAngle), 48);
  }
  for (let slot = PIECE, re = out.re, im = out.im; slot < end; slot += SLOT) {
    const radius = flipSign(v128.load(slot, 16), i32x4.shl(get(slot), 24));
    const sin = v128.load(slot, 32);
    const cos = v128.load(slot, 48);
    const place = load<usize>(slot, 64);
    put(re + place, mul(radius, cross(cos, cos, sin, sin)));
    put(im + place, mul(radius, mul(add(sin, sin), cos)));
  }
}

/** The transform inside `randomGaussian`, on four first words and then four second ones. */
export function boxMuller(words: Uint32s, out: Complex, variance: f32): void {
  start(PIECE, get(words), get(words + VECTOR), 0);
  finish(PIECE + SLOT, out, variance);
}

/** Circular complex Gaussian samples with E|n|² = `variance`. A piece runs on from one stream into the next. */
export function randomGaussian(states: Uint32s, streams: i32, out: Complex, count: i32, variance: f32): void {
  let slot = PIECE;
  for (let stream = 0; stream < streams; stream++, states += STATE) {
    for (let place: usize = 4 * stream * count, end = place + 4 * count; place < end;) {
      let s0 = v128.load(states, 0);
      let s1 = v128.load(states, 16);
      let s2 = v128.load(states, 32);
      let s3 = v128.load(states, 48);
      for (; place < end && slot < PIECE_END; place += VECTOR, slot += SLOT) {
        // Two steps of the generator.
        const t2 = v128.xor(s2, s0);
        const t3 = v128.xor(s3, s1);
        const u0 = v128.xor(s0, t3);
        const u1 = v128.xor(s1, t2);
        const u3 = rotate(t3, 11);
        start(slot, output(s0, s3), output(u0, u3), place);
        const v2 = v128.xor(v128.xor(t2, i32x4.shl(s1, 9)), u0);
        const v3 = v128.xor(u3, u1);
        s0 = v128.xor(u0, v3);
        s1 = v128.xor(u1, v2);
        s2 = v128.xor(v2, i32x4.shl(u1, 9));
        s3 = rotate(v3, 11);
      }
      v128.store(states, s0, 0);
      v128.store(states, s1, 16);
      v128.store(states, s2, 32);
      v128.store(states, s3, 48);
      if (slot < PIECE_END) continue;
      finish(slot, out, variance);
      slot = PIECE;
    }
  }
  finish(slot, out, variance);
}
