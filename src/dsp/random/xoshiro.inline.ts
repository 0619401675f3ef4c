// A stream is four xoshiro128++ generators, one a lane.

/** Bytes of a stream's state. */
export const STATE: usize = 64;

export function rotate(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}

/** The word that a state gives, from its first and last parts. */
export function output(s0: v128, s3: v128): v128 {
  return i32x4.add(rotate(i32x4.add(s0, s3), 7), s0);
}
