import { Int32s, Uint8s } from "../../runtime/arrays.inline";
import { VECTOR, copyBytes, get, put } from "../../runtime/vector.inline";
import { Trellis } from "./trellis.inline";

/** The register after one more information bit. `feedback` leaves out the newest input. */
function shifted(register: i32, bit: i32, feedback: i32, newest: i32): i32 {
  const state = register >> 1;
  return state | (newest * (feedback ? (bit ^ popcnt(state & feedback)) & 1 : bit));
}

/** The register with which a tail-biting word starts. */
function findStart(trellis: Trellis, info: usize, feedback: i32, starts: usize): i32 {
  let register = 0;
  for (let i = 0; i < trellis.infoBits; i++)
    register = shifted(register, load<u8>(info + i), feedback, trellis.states);
  return 2 * load<i32>(starts + 4 * (register >> 1));
}

/** A pattern of up to a vector's bytes takes one store, whose excess the next step overwrites. */
function encodeWord(trellis: Trellis, info: usize, out: usize, register: i32, feedback: i32): void {
  const labels = trellis.labels;
  const patterns = trellis.patterns;
  const width: usize = trellis.width;
  const newest = trellis.states;
  const tail = info + trellis.infoBits;
  for (const end = info + trellis.steps; info < end; info++, out += width) {
    register = info < tail ? shifted(register, load<u8>(info), feedback, newest) : register >> 1;
    const pattern = patterns + (load<u32>(labels + 4 * register) / VECTOR) * width;
    if (width <= VECTOR) put(out, get(pattern));
    else copyBytes(pattern, out, width);
  }
}

/** `starts` is read only if the trellis has no tail. */
export function convEncode(
  trellis: Trellis,
  info: Uint8s,
  out: Uint8s,
  rows: i32,
  feedback: i32,
  starts: Int32s,
): void {
  const count = trellis.codeBits;
  const slots = trellis.slots;
  const whole = trellis.scratch;
  const isPunctured = count < trellis.steps * trellis.width;
  for (let row = 0; row < rows; row++, info += trellis.infoBits, out += count) {
    const register = trellis.steps == trellis.infoBits ? findStart(trellis, info, feedback, starts) : 0;
    encodeWord(trellis, info, isPunctured ? whole : out, register, feedback);
    if (!isPunctured) continue;
    for (let i = 0; i < count; i++) store<u8>(out + i, load<u8>(whole + load<u32>(slots + 4 * i)));
  }
}
