// The pruned tree of a polar decoder, and the steps down it. Bits are sign bits of float32.
import { VECTOR, add, get, put, smaller, splat } from "../../runtime/vector.inline";

/** The kinds of node, as `plan.ts` numbers them. */
export const FROZEN = 0;
export const REPETITION = 1;
export const EVEN = 2;
export const SPLIT = 4;

/** sign(a)·sign(b)·min(|a|, |b|) */
export function toLeft(llrs: usize, out: usize, bytes: usize): void {
  const sign = splat(-0.0);
  for (const end = out + bytes; out < end; llrs += VECTOR, out += VECTOR) {
    const a = get(llrs);
    const b = get(llrs + bytes);
    put(out, v128.or(smaller(v128.andnot(a, sign), v128.andnot(b, sign)), v128.and(v128.xor(a, b), sign)));
  }
}

/** b + (1 − 2v)·a */
export function toRight(llrs: usize, left: usize, out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR)
    put(out + at, add(get(llrs + bytes + at), v128.xor(get(llrs + at), get(left + at))));
}
