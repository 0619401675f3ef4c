// The nodes at which the tree is pruned. Each keeps the same paths as deciding its leaves one by one would.
// A node's bits are sign bits of float32. Its LLRs and bits lie `stride` bytes apart from path to path.
import { VECTOR, add, get, put, smaller, splat } from "../../runtime/vector.inline";
import { PolarList, fork, pathAt, weakestAt } from "./list.inline";

const SIGN = i32(0x80000000);

function total(values: v128): f32 {
  const halves = add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Fills the rest of a short node's vector. */
function pad(llrs: usize, size: i32, value: f32): void {
  for (let i = size; i < 4; i++) store<f32>(llrs + 4 * i, value);
}

/** The sum of the LLRs' negative parts: minus what a word of zeros pays. */
function sumOfNegatives(llrs: usize, size: i32): f32 {
  let sum = splat(0);
  for (let at = llrs, end = llrs + 4 * size; at < end; at += VECTOR)
    sum = add(sum, smaller(get(at), splat(0)));
  return total(sum);
}

function sumOfPositives(llrs: usize, size: i32): f32 {
  let sum = splat(0);
  for (let at = llrs, end = llrs + 4 * size; at < end; at += VECTOR)
    sum = add(sum, f32x4.pmax(get(at), splat(0)));
  return total(sum);
}

function fill(bits: usize, size: i32, value: i32): void {
  for (let at = bits, end = bits + 4 * size; at < end; at += VECTOR) put(at, i32x4.splat(value));
}

function enter(list: PolarList): void {
  list.nextFlip = i32(list.flips);
  for (let i = 0; i < list.count; i++) {
    pathAt(list, i).ancestor = i;
    pathAt(list, i).flip = 0;
  }
}

/** All bits are frozen, or all but the last, so that the word is one bit repeated. */
export function decideRepetition(
  list: PolarList,
  llrs: usize,
  bits: usize,
  size: i32,
  stride: usize,
  isFrozen: bool,
): void {
  enter(list);
  for (let i = 0, at = llrs; i < list.count; i++, at += stride) {
    const path = pathAt(list, i);
    pad(at, size, 0);
    const zeros = -sumOfNegatives(at, size);
    const ones = isFrozen ? f32(Infinity) : sumOfPositives(at, size);
    path.isOdd = i32(ones < zeros);
    path.flipped = path.metric + (ones < zeros ? zeros : ones);
    path.metric += ones < zeros ? ones : zeros;
  }
  if (!isFrozen) fork(list);
  for (let i = 0; i < list.count; i++) fill(bits + stride * i, size, pathAt(list, i).isOdd << 31);
}

/** Finds the least |LLR| that is left, and strikes it out by making it infinite. */
function takeWeakest(list: PolarList, ancestor: i32, llrs: usize, size: i32): void {
  const end = llrs + 4 * size;
  let least = splat(Infinity);
  for (let at = llrs; at < end; at += VECTOR) least = smaller(least, f32x4.abs(get(at)));
  least = smaller(least, v128.shuffle<f32>(least, least, 2, 3, 0, 1));
  least = smaller(least, v128.shuffle<f32>(least, least, 1, 0, 3, 2));
  let at = llrs;
  let lanes = 0;
  for (; !lanes && at < end; at += VECTOR) lanes = i32x4.bitmask(f32x4.eq(f32x4.abs(get(at)), least));
  at += 4 * ctz(lanes | 8) - VECTOR;
  store<f32>(at, load<f32>(at) < 0 ? -Infinity : Infinity);
  weakestAt(list, ancestor).nextPosition = i32(at - llrs);
  weakestAt(list, ancestor).nextSize = f32x4.extract_lane(least, 0);
}

/** Writes the bits that the LLRs favour, and says whether their sum is odd. */
function harden(llrs: usize, bits: usize, size: i32): i32 {
  let parity = i32x4.splat(0);
  for (let at: usize = 0, end: usize = 4 * size; at < end; at += VECTOR) {
    const signs = i32x4.shl(f32x4.lt(get(llrs + at), splat(0)), 31);
    put(bits + at, signs);
    parity = v128.xor(parity, signs);
  }
  return popcnt(i32x4.bitmask(parity)) & 1;
}

/**
 * No bit is frozen, or only the first, so that the word has even parity. The cheapest words differ from the LLRs
 * in their weakest few positions, which are flipped in turn. The very weakest then restores any parity.
 */
export function decideFree(
  list: PolarList,
  llrs: usize,
  bits: usize,
  size: i32,
  stride: usize,
  isEven: bool,
): void {
  enter(list);
  const entered = list.count;
  for (let i = 0, at = llrs; i < entered; i++, at += stride) {
    const path = pathAt(list, i);
    const weakest = weakestAt(list, i);
    pad(at, size, Infinity);
    path.isOdd = harden(at, bits + stride * i, size);
    weakest.size = 0;
    if (!isEven) continue;
    takeWeakest(list, i, at, size);
    weakest.position = weakest.nextPosition;
    weakest.size = weakest.nextSize;
    if (path.isOdd) path.metric += weakest.size;
  }
  for (let left = min(size - i32(isEven), list.size - 1); left > 0; left--) {
    for (let i = 0; i < entered; i++) takeWeakest(list, i, llrs + stride * i, size);
    for (let i = 0; i < list.count; i++) {
      const path = pathAt(list, i);
      const weakest = weakestAt(list, path.ancestor);
      path.flipped = path.metric + (weakest.nextSize + (path.isOdd ? -weakest.size : weakest.size));
    }
    if (!fork(list)) break;
  }
  for (let i = 0, to = bits; i < list.count; i++, to += stride) {
    const path = pathAt(list, i);
    if (path.ancestor != i) harden(llrs + stride * path.ancestor, to, size);
    for (let flip = path.flip; flip; flip = load<usize>(flip, 4)) toggle(to + load<u32>(flip));
    if (isEven && path.isOdd) toggle(to + weakestAt(list, path.ancestor).position);
  }
}

function toggle(bit: usize): void {
  store<i32>(bit, load<i32>(bit) ^ SIGN);
}
