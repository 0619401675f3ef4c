import { Float32s, Int32s } from "../runtime/arrays.inline";

/** Clears each row of `to`, and adds to it values of a row of `from`. A move is two byte offsets: from, and to. */
export function addLlrs(
  from: Float32s,
  to: Float32s,
  moves: Int32s,
  count: i32,
  rows: i32,
  fromLength: i32,
  toLength: i32,
): void {
  for (let row = 0; row < rows; row++, from += 4 * fromLength, to += 4 * toLength) {
    memory.fill(to, 0, 4 * toLength);
    for (let move = moves, end = moves + 8 * count; move < end; move += 8) {
      const sum = to + load<u32>(move, 4);
      store<f32>(sum, load<f32>(sum) + load<f32>(from + load<u32>(move)));
    }
  }
}
