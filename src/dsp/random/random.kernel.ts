import { Float64s, Uint32s, Uint8s } from "../runtime/arrays.inline";
import { VECTOR, get, put } from "../runtime/vector.inline";
import { STATE, output, rotate } from "./xoshiro.inline";

/** Words drawn at a time, few enough to stay in the first-level cache. */
const PIECE = 256;
const WORDS = memory.data(4 * PIECE, 16);
const KEY = memory.data(20, 4);

function keyWord(index: i32): v128 {
  return v128.load32_splat(KEY + 4 * (index % 5));
}

/** Four Threefry rounds on the state at `at`, then key injection number `injection`. */
function mixFourRounds(at: usize, injection: i32, rotations: u64): void {
  let a = get(at);
  let b = get(at + 16);
  let c = get(at + 32);
  let d = get(at + 48);
  a = i32x4.add(a, b);
  b = v128.xor(rotate(b, i32(rotations >> 56) & 31), a);
  c = i32x4.add(c, d);
  d = v128.xor(rotate(d, i32(rotations >> 48) & 31), c);
  a = i32x4.add(a, d);
  d = v128.xor(rotate(d, i32(rotations >> 40) & 31), a);
  c = i32x4.add(c, b);
  b = v128.xor(rotate(b, i32(rotations >> 32) & 31), c);
  a = i32x4.add(a, b);
  b = v128.xor(rotate(b, i32(rotations >> 24) & 31), a);
  c = i32x4.add(c, d);
  d = v128.xor(rotate(d, i32(rotations >> 16) & 31), c);
  a = i32x4.add(a, d);
  d = v128.xor(rotate(d, i32(rotations >> 8) & 31), a);
  c = i32x4.add(c, b);
  b = v128.xor(rotate(b, i32(rotations) & 31), c);
  put(at, i32x4.add(a, keyWord(injection)));
  put(at + 16, i32x4.add(b, keyWord(injection + 1)));
  put(at + 32, i32x4.add(c, keyWord(injection + 2)));
  put(at + 48, i32x4.add(i32x4.add(d, keyWord(injection + 3)), i32x4.splat(injection)));
}

// Threefry-4x32's rotation counts, one a byte (Salmon, Moraes, Dror and Shaw, 2011).
const ODD_ROTATIONS: u64 = (u64(0x0a1a0b15) << 32) | 0x0d1b1705;
const EVEN_ROTATIONS: u64 = (u64(0x0614110b) << 32) | 0x190a1214;

/**
 * Starts one stream for each trial from `firstTrial[0]` on. A stream is 16 words and a key is 4.
 * Each generator's state is Threefry-4x32-20 of the counter (trial low, trial high, lane, 0) under `key`.
 */
export function seedStreams(states: Uint32s, streams: i32, key: Uint32s, firstTrial: Float64s): void {
  put(KEY, get(key));
  store<u32>(
    KEY + 16,
    0x1bd11bda ^ load<u32>(key) ^ load<u32>(key, 4) ^ load<u32>(key, 8) ^ load<u32>(key, 12),
  );
  const end = states + streams * STATE;
  let trial = u64(load<f64>(firstTrial));
  for (let at = states; at < end; at += STATE, trial++) {
    put(at, i32x4.add(i32x4.splat(i32(trial)), keyWord(0)));
    put(at + 16, i32x4.add(i32x4.splat(i32(trial >> 32)), keyWord(1)));
    put(at + 32, i32x4.add(i32x4(0, 1, 2, 3), keyWord(2)));
    put(at + 48, keyWord(3));
  }
  // Streams are the inner loop, so that their dependency chains overlap.
  for (let at = states; at < end; at += STATE) mixFourRounds(at, 1, ODD_ROTATIONS);
  for (let at = states; at < end; at += STATE) mixFourRounds(at, 2, EVEN_ROTATIONS);
  for (let at = states; at < end; at += STATE) mixFourRounds(at, 3, ODD_ROTATIONS);
  for (let at = states; at < end; at += STATE) mixFourRounds(at, 4, EVEN_ROTATIONS);
  for (let at = states; at < end; at += STATE) mixFourRounds(at, 5, ODD_ROTATIONS);
}

export function randomWords(state: Uint32s, out: Uint32s, count: i32): void {
  let s0 = get(state);
  let s1 = get(state + 16);
  let s2 = get(state + 32);
  let s3 = get(state + 48);
  for (const end = out + 4 * count; out < end; out += VECTOR) {
    put(out, output(s0, s3));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = rotate(s3, 11);
  }
  put(state, s0);
  put(state + 16, s1);
  put(state + 32, s2);
  put(state + 48, s3);
}

/** Spreads each 128 random bits over 128 bytes. */
export function randomBits(states: Uint32s, streams: i32, out: Uint8s, count: i32): void {
  const one = i8x16.splat(1);
  for (let stream = 0; stream < streams; stream++) {
    for (let done = 0; done < count; done += 32 * PIECE) {
      const bits = min(count - done, 32 * PIECE);
      randomWords(states + stream * STATE, WORDS, (bits + 31) / 32);
      let at = out + stream * count + done;
      const end = at + bits;
      for (let source = WORDS; at < end; source += VECTOR) {
        let words = get(source);
        for (const stop = min(at + 128, end); at < stop; at += VECTOR) {
          put(at, v128.and(words, one));
          words = i32x4.shr_u(words, 1);
        }
      }
    }
  }
}
