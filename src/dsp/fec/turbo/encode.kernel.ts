// Encodes eight words at a time. A slice is a byte that holds one position of them all, a word in each of its bits.
import { Int32s, Uint8s } from "../../runtime/arrays.inline";
import { VECTOR, get, put } from "../../runtime/vector.inline";

const WORDS_PER_SLICE = 8;

/** One constituent encoder, with feedback 13 and forward 15. It reads the message in order, or as `order` says. */
function encodeParity(message: usize, order: usize, k: i32, parity: usize, tail: usize): void {
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  for (let i = 0; i < k + 3; i++) {
    const x = i < k ? i32(load<u8>(message + (order ? load<i32>(order + 4 * i) : i))) : s2 ^ s3;
    const a = x ^ s2 ^ s3;
    if (i >= k) store<u8>(tail + 2 * (i - k), x);
    store<u8>(i < k ? parity + 3 * i : tail + 2 * (i - k) + 1, a ^ s1 ^ s3);
    s3 = s2;
    s2 = s1;
    s1 = a;
  }
}

/** Use through `planTurboEncoder`. `message` and `word` are room for slices. */
export function turboEncode(
  info: Uint8s,
  out: Uint8s,
  rows: i32,
  k: i32,
  order: Int32s,
  message: Uint8s,
  word: Uint8s,
): void {
  const n = 3 * k + 12;
  for (let first = 0; first < rows; first += WORDS_PER_SLICE) {
    const words = min(WORDS_PER_SLICE, rows - first);
    for (let at = 0; at < k; at += i32(VECTOR)) {
      let slices = i32x4.splat(0);
      for (let row = first + words - 1; row >= first; row--)
        slices = v128.or(i8x16.add(slices, slices), get(info + row * k + at));
      put(message + at, slices);
    }
    for (let i = 0; i < k; i++) store<u8>(word + 3 * i, load<u8>(message + i));
    encodeParity(message, 0, k, word + 1, word + 3 * k);
    encodeParity(message, order, k, word + 2, word + 3 * k + 6);
    const ones = i8x16.splat(1);
    for (let bit = 0; bit < words; bit++) {
      for (let at = 0; at < n; at += i32(VECTOR))
        put(out + (first + bit) * n + at, v128.and(i16x8.shr_u(get(word + at), bit), ones));
    }
  }
}
