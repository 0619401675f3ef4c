// Plain successive cancellation on four words at once, one a lane, so that even the smallest node fills a vector.
import { VECTOR, add, get, put, smaller, splat } from "../../runtime/vector.inline";
import { EVEN, FROZEN, REPETITION, SPLIT, toLeft, toRight } from "./steps.inline";

function hardDecision(llrs: v128): v128 {
  return i32x4.shl(f32x4.lt(llrs, splat(0)), 31);
}

function decideLeaf(kind: i32, llrs: usize, bits: usize, bytes: usize): void {
  if (kind <= REPETITION) {
    let sum = splat(0);
    if (kind == REPETITION) for (let at: usize = 0; at < bytes; at += VECTOR) sum = add(sum, get(llrs + at));
    for (let at: usize = 0; at < bytes; at += VECTOR) put(bits + at, hardDecision(sum));
    return;
  }
  let parity = splat(0);
  let least = splat(Infinity);
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const decision = hardDecision(get(llrs + at));
    put(bits + at, decision);
    parity = v128.xor(parity, decision);
    least = smaller(least, f32x4.abs(get(llrs + at)));
  }
  if (kind != EVEN) return;
  // The first of the weakest bits restores even parity.
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    const flip = v128.and(parity, f32x4.eq(f32x4.abs(get(llrs + at)), least));
    put(bits + at, v128.xor(get(bits + at), flip));
    parity = v128.xor(parity, flip);
  }
}

/** Decodes the node at `node`, and gives the address of the next. What lies past its LLRs is free for the levels below. */
export function decodeLanes(node: usize, llrs: usize, bits: usize, bytes: usize): usize {
  if (load<i32>(node) != SPLIT) {
    decideLeaf(load<i32>(node), llrs, bits, bytes);
    return node + 4;
  }
  const half = bytes >> 1;
  const child = llrs + bytes;
  if (load<i32>(node, 4) != FROZEN) toLeft(llrs, child, half);
  node = decodeLanes(node + 4, child, bits, half);
  toRight(llrs, bits, child, half);
  node = decodeLanes(node, child, bits + half, half);
  for (let at = bits; at < bits + half; at += VECTOR) put(at, v128.xor(get(at), get(at + half)));
  return node;
}

/** Packs each lane's `n` bits in place, 32 to a vector. */
export function packLanes(bits: usize, n: i32): void {
  const width = min(n, 32);
  for (let from = bits, to = bits; from < bits + VECTOR * n; to += VECTOR) {
    let packed = i32x4.splat(0);
    for (const end = from + VECTOR * width; from < end; from += VECTOR)
      packed = v128.or(i32x4.shr_u(packed, 1), get(from));
    put(to, i32x4.shr_u(packed, 32 - width));
  }
}
