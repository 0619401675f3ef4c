// Successive cancellation with a list of paths. Vectors run along a node.
// No path is ever copied: each node says which of the paths that entered it each survivor comes from.
import { Float32s } from "../../runtime/arrays.inline";
import { rowsToLanes } from "../../runtime/transpose.inline";
import { VECTOR, get, put } from "../../runtime/vector.inline";
import { decideFree, decideRepetition } from "./leaves.inline";
import { PolarList, pathAt } from "./list.inline";
import { PolarTables, bitAt, packedBytes, syndrome, transform } from "./packed.inline";
import { decodeLanes, packLanes } from "./sc.inline";
import { EVEN, FROZEN, REPETITION, SPLIT, toLeft, toRight } from "./steps.inline";

/** The LLR that stands for a decision. */
const DECIDED: f32 = 30;

@unmanaged
class PolarWords {
  llrs: Float32s;
  info: Float32s;
  code: Float32s;
  passed: Float32s;
  /** Room for 3n vectors, for a list of one. */
  lanes: Float32s;
  /** Whether `code` is to be written. */
  givesWord: i32;
  rows: i32;
}

/** Bytes for one path of a node. */
function strideOf(size: i32): usize {
  return max<usize>(4 * size, VECTOR);
}

/** v + w, and then w. */
function toParent(left: usize, right: usize, out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += VECTOR) {
    put(out + at, v128.xor(get(left + at), get(right + at)));
    put(out + bytes + at, get(right + at));
  }
}

/**
 * Decodes the node at `node`, and gives the address of the next. Each path's bits go to `bits`, and its number on entry
 * to `ancestors`. What lies past `llrs`, `room` and `ancestorRoom` is free for the levels below.
 */
function decodeNode(
  list: PolarList,
  node: usize,
  size: i32,
  llrs: usize,
  bits: usize,
  ancestors: usize,
  room: usize,
  ancestorRoom: usize,
): usize {
  const kind = load<i32>(node);
  const stride = strideOf(size);
  if (kind != SPLIT) {
    if (kind <= REPETITION) decideRepetition(list, llrs, bits, size, stride, kind == FROZEN);
    else decideFree(list, llrs, bits, size, stride, kind == EVEN);
    for (let i = 0; i < list.count; i++) store<i32>(ancestors + 4 * i, pathAt(list, i).ancestor);
    return node + 4;
  }
  const half = size >> 1;
  const step = strideOf(half);
  const child = llrs + stride * list.size;
  const left = room;
  const right = left + step * list.size;
  const below = right + step * list.size;
  const rightAncestors = ancestorRoom + 4 * list.size;
  const ancestorsBelow = rightAncestors + 4 * list.size;
  for (let i = 0; i < list.count; i++) toLeft(llrs + stride * i, child + step * i, 4 * half);
  node = decodeNode(list, node + 4, half, child, left, ancestorRoom, below, ancestorsBelow);
  for (let i = 0; i < list.count; i++)
    toRight(llrs + stride * load<i32>(ancestorRoom + 4 * i), left + step * i, child + step * i, 4 * half);
  node = decodeNode(list, node, half, child, right, rightAncestors, below, ancestorsBelow);
  for (let i = 0; i < list.count; i++) {
    const between = load<i32>(rightAncestors + 4 * i);
    toParent(left + step * between, right + step * i, bits + stride * i, 4 * half);
    store<i32>(ancestors + 4 * i, load<i32>(ancestorRoom + 4 * between));
  }
  return node;
}

/** Turns the packed word into its u. */
function passesCrc(code: PolarTables): bool {
  transform(code.packed, code.n);
  for (let check = 0; check < code.crcBits; check++) if (syndrome(code, check)) return false;
  return true;
}

/** Packs the u of a path's word, and says whether its CRC holds. */
function tryPath(code: PolarTables, list: PolarList, path: i32): bool {
  let from = list.bits + strideOf(code.n) * path;
  for (let to = code.packed, end = to + packedBytes(code.n); to < end; to += 2, from += 4 * VECTOR) {
    const low = i16x8.narrow_i32x4_s(get(from), v128.load(from, 16));
    const high = i16x8.narrow_i32x4_s(v128.load(from, 32), v128.load(from, 48));
    store<u16>(to, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
  }
  return passesCrc(code);
}

/** The cheapest path that has not been tried. */
function takeCheapest(list: PolarList): i32 {
  let best = 0;
  for (let i = 1; i < list.count; i++) if (pathAt(list, i).metric < pathAt(list, best).metric) best = i;
  pathAt(list, best).metric = Infinity;
  return best;
}

/** Packs the u of the cheapest path whose CRC holds. If there is none, it says so and packs the cheapest. */
function decodeWord(code: PolarTables, list: PolarList, llrs: usize): bool {
  memory.copy(list.llrs, llrs, 4 * code.n);
  list.count = 1;
  pathAt(list, 0).metric = 0;
  const room = list.bits + strideOf(code.n) * list.size;
  decodeNode(
    list,
    list.nodes,
    code.n,
    list.llrs,
    list.bits,
    list.ancestors,
    room,
    list.ancestors + 4 * list.size,
  );
  const cheapest = takeCheapest(list);
  for (let tried = 0, path = cheapest; tried < list.count; tried++, path = takeCheapest(list))
    if (tryPath(code, list, path)) return true;
  if (list.count > 1) tryPath(code, list, cheapest);
  return false;
}

/** Packs the u of one lane of `packLanes`, and says whether its CRC holds. */
function tryLane(code: PolarTables, lane: usize): bool {
  memory.fill(code.packed, 0, VECTOR);
  for (let i = 0; 32 * i < code.n; i++) store<u32>(code.packed + 4 * i, load<u32>(lane + VECTOR * i));
  return passesCrc(code);
}

/** Writes the word whose u is packed. */
function giveWord(code: PolarTables, words: PolarWords, row: i32): void {
  const decided = reinterpret<i32>(DECIDED);
  const packed = code.packed;
  let to = words.info + 4 * code.k * row;
  for (let position = code.positions, end = to + 4 * code.k; to < end; to += 4, position += 4)
    store<i32>(to, decided | (bitAt(packed, load<i32>(position)) << 31));
  if (!words.givesWord) return;
  transform(packed, code.n);
  for (let i = 0; i < code.n; i++)
    store<i32>(words.code + 4 * (code.n * row + i), decided | (bitAt(packed, i) << 31));
}

/** Use through `planPolarDecoder`. The list starts at `firstSize`, and doubles while no CRC holds. */
export function polarDecode(
  code: PolarTables,
  list: PolarList,
  words: PolarWords,
  firstSize: i32,
  lastSize: i32,
): void {
  const bytes = VECTOR * code.n;
  const laneBits = words.lanes + 2 * bytes;
  for (let row = 0; row < words.rows; row++) {
    const llrs = words.llrs + 4 * code.n * row;
    if (firstSize == 1 && row % 4 == 0) {
      rowsToLanes(llrs, words.rows - row, code.n, words.lanes, VECTOR);
      decodeLanes(list.nodes, words.lanes, laneBits, bytes);
      packLanes(laneBits, code.n);
    }
    list.size = firstSize;
    let passed = firstSize == 1 ? tryLane(code, laneBits + 4 * (row % 4)) : decodeWord(code, list, llrs);
    while (!passed && list.size < lastSize) {
      list.size = min(2 * list.size, lastSize);
      passed = decodeWord(code, list, llrs);
    }
    store<f32>(words.passed + 4 * row, f32(passed));
    giveWord(code, words, row);
  }
}
