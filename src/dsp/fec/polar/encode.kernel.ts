import { Uint8s } from "../../runtime/arrays.inline";
import { VECTOR, get, put } from "../../runtime/vector.inline";
import { PolarTables, packedBytes, syndrome, transform } from "./packed.inline";

/** Use through `planPolarEncoder`. `u` is room for a word, whose frozen bits stay 0. */
export function polarEncode(code: PolarTables, info: Uint8s, out: Uint8s, rows: i32, u: Uint8s): void {
  const packed = code.packed;
  const bytes = packedBytes(code.n);
  const spread = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  const places = i64x2.splat((i64(0x80402010) << 32) | 0x08040201);
  const ones = i8x16.splat(1);
  for (let row = 0; row < rows; row++, out += code.n) {
    for (let position = code.positions, end = info + code.k; info < end; position += 4, info++)
      store<u8>(u + load<u32>(position), load<u8>(info));
    for (let at: usize = 0; at < bytes; at += 2)
      store<u16>(packed + at, i8x16.bitmask(i8x16.neg(get(u + 8 * at))));
    for (let check = 0; check < code.crcBits; check++) {
      const position = load<i32>(code.positions + 4 * (code.k + check));
      const at = packed + 4 * (position >> 5);
      store<i32>(at, load<i32>(at) | (syndrome(code, check) << position));
    }
    transform(packed, code.n);
    for (let at = 0; at < code.n; at += i32(VECTOR))
      put(
        out + at,
        i8x16.min_u(v128.and(i8x16.swizzle(v128.load16_splat(packed + (at >> 3)), spread), places), ones),
      );
  }
}
