import { ROUNDER, add, div, horner, larger, mul, splat, sub } from "../runtime/vector.inline";

const SQRT_HALF_BITS = 0x3f3504f3;

/** The e of x = 2^e·m, with √½ ≤ m < √2. */
export function logExponent(x: v128): v128 {
  return i32x4.shr_s(i32x4.sub(x, i32x4.splat(SQRT_HALF_BITS)), 23);
}

/** s = (m − 1)/(m + 1) */
export function logRatio(x: v128, exponent: v128): v128 {
  const m = i32x4.sub(x, i32x4.shl(exponent, 23));
  return div(sub(m, splat(1)), add(m, splat(1)));
}

/** ln x = e·ln 2 + 2·atanh s */
export function logOf(s: v128, exponent: v128): v128 {
  const s2 = mul(s, s);
  const series = horner(horner(horner(splat(2.0 / 7), s2, 2.0 / 5), s2, 2.0 / 3), s2, 2);
  return add(mul(series, s), mul(f32x4.convert_i32x4_s(exponent), splat(Mathf.LN2)));
}

/** ln x for normal positive x, to 3e-7 relative. */
export function log(x: v128): v128 {
  const exponent = logExponent(x);
  return logOf(logRatio(x, exponent), exponent);
}

/** e^x for x ≤ 88, to 3e-7 relative times (1 + |x|). Below −80 it gives e^−80, which avoids subnormals. */
export function exp(x: v128): v128 {
  const power = mul(larger(x, splat(-80)), splat(Mathf.LOG2E));
  const rounded = add(power, splat(ROUNDER));
  const r = mul(sub(power, sub(rounded, splat(ROUNDER))), splat(Mathf.LN2));
  let series = horner(horner(splat(1.0 / 720), r, 1.0 / 120), r, 1.0 / 24);
  series = horner(horner(horner(horner(series, r, 1.0 / 6), r, 0.5), r, 1), r, 1);
  return i32x4.add(series, i32x4.shl(rounded, 23));
}

/** sin x for |x| ≤ π/4, to 2e-9 before rounding. */
export function sinSmall(x: v128): v128 {
  const x2 = mul(x, x);
  const tail = horner(horner(splat(1.0 / 362880), x2, -1.0 / 5040), x2, 1.0 / 120);
  return mul(horner(horner(tail, x2, -1.0 / 6), x2, 1), x);
}

/** cos x for |x| ≤ π/4, to 3e-8 before rounding. */
export function cosSmall(x: v128): v128 {
  const x2 = mul(x, x);
  return horner(horner(horner(horner(splat(1.0 / 40320), x2, -1.0 / 720), x2, 1.0 / 24), x2, -0.5), x2, 1);
}
