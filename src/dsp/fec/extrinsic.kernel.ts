import { Float32s } from "../runtime/arrays.inline";
import { VECTOR, clamp, get, put, splat, sub } from "../runtime/vector.inline";
import { KNOWN } from "./known.inline";

/** `totals` less what went in, as it was clipped to ±`clip`. For a known bit that cannot be told, and is 0. */
export function extrinsicLlrs(totals: Float32s, given: Float32s, out: Float32s, count: i32, clip: f32): void {
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR) {
    const isKnown = f32x4.ge(f32x4.abs(get(given + at)), splat(KNOWN));
    put(out + at, v128.andnot(sub(get(totals + at), clamp(get(given + at), clip)), isKnown));
  }
}
