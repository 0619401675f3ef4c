// A polar code's u or d, with 32 bits in each integer, the first lowest.
import { Int32s, Uint32s } from "../../runtime/arrays.inline";
import { VECTOR, get, put } from "../../runtime/vector.inline";

@unmanaged
export class PolarTables {
  n: i32;
  k: i32;
  crcBits: i32;
  /** Of the message and then its CRC, in u. */
  positions: Int32s;
  /** For each bit of the CRC, as a packed word: itself and the bits of u whose sum it is. */
  checks: Uint32s;
  /** For each bit of the CRC, its value for a message of zeros. */
  offsets: Int32s;
  packed: Uint32s;
}

/** A packed word fills whole vectors. */
export function packedBytes(n: i32): usize {
  return max<usize>(n / 8, VECTOR);
}

export function bitAt(packed: usize, position: i32): i32 {
  return (load<i32>(packed + 4 * (position >> 5)) >>> position) & 1;
}

/** d[j] = Σ u[i] over all i with (i AND j) = j, in place. It is its own inverse. */
export function transform(packed: usize, n: i32): void {
  const end = packed + packedBytes(n);
  for (let shift = 16, mask = 0xffff; shift > 0; shift >>= 1, mask ^= mask << shift) {
    if (shift >= n) continue;
    for (let at = packed; at < end; at += VECTOR)
      put(at, v128.xor(get(at), v128.and(i32x4.shr_u(get(at), shift), i32x4.splat(mask))));
  }
  for (let half: usize = 4; i32(8 * half) < n; half *= 2) {
    for (let start = packed; start < end; start += 2 * half) {
      for (let at = start; at < start + half; at += 4) store<i32>(at, load<i32>(at) ^ load<i32>(at + half));
    }
  }
}

/** 1 if the packed u breaks this check of the CRC. */
export function syndrome(code: PolarTables, check: i32): i32 {
  const bytes = packedBytes(code.n);
  let sum = i32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += VECTOR)
    sum = v128.xor(sum, v128.and(get(code.packed + at), get(code.checks + check * bytes + at)));
  const ones = popcnt(i64x2.extract_lane(sum, 0) ^ i64x2.extract_lane(sum, 1));
  return (i32(ones) & 1) ^ load<i32>(code.offsets + 4 * check);
}
