// The ways in which files store samples, under the names that SigMF gives them.
import { type Element, PLANE_TYPES } from "../block/ports.js";
import type { Datatype } from "../block/recording.js";
import { pow } from "../dsp/math/pow.js";

const WIDE_TYPES = ["f32", "f64", "i32", "i16", "u32", "u16"].flatMap((type) => [`${type}_le`, `${type}_be`]);

/** Complex or real, then the type of each part, then the byte order. */
export const DATATYPE_NAMES = ["c", "r"].flatMap((form) =>
  [...WIDE_TYPES, "i8", "u8"].map((type) => form + type),
);

/** `name` is one of `DATATYPE_NAMES`. */
export function datatypeNamed(name: string): Datatype {
  return {
    kind: name[1] as Datatype["kind"],
    bytes: parseInt(name.slice(2)) / 8,
    isBigEndian: name.endsWith("_be"),
    element: name.startsWith("c") ? "complex" : "real",
  };
}

export function nameOf({ kind, bytes, isBigEndian, element }: Datatype): string {
  const order = bytes === 1 ? "" : isBigEndian ? "_be" : "_le";
  return `${element === "complex" ? "c" : "r"}${kind}${8 * bytes}${order}`;
}

/** The datatype that holds a wire's values exactly. */
export function exactDatatype(element: Element): Datatype {
  const kind = element === "bit" ? "u" : element === "index" ? "i" : "f";
  return { kind, bytes: PLANE_TYPES[element][0].BYTES_PER_ELEMENT, isBigEndian: false, element };
}

export function partsOf({ element }: Datatype): number {
  return PLANE_TYPES[element].length;
}

/** stored = zero + unit·value */
export interface Scale {
  readonly zero: number;
  readonly unit: number;
}

export const UNSCALED: Scale = { zero: 0, unit: 1 };

/** Integers that stand for a waveform span −1 to 1, as in SigMF's own library. Bits, indices and LLRs are as stored. */
export function scaleOf({ kind, bytes }: Datatype, element: Element): Scale {
  if (kind === "f" || (element !== "real" && element !== "complex")) return UNSCALED;
  const unit = pow(2, 8 * bytes - 1);
  return { zero: kind === "u" ? unit : 0, unit };
}

/** The value of IEEE 754's half precision: a sign, 5 bits of exponent and 10 of fraction. */
export function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = (exponent > 0 ? (1024 + fraction) * (1 << (exponent - 1)) : fraction) / (1 << 24);
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction > 0 ? NaN : Infinity);
}

/** Node 20 has no array of halves, so those are seen as their bits. */
const ARRAYS = {
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
};

export type StoredValues = InstanceType<(typeof ARRAYS)[keyof typeof ARRAYS]>;

/** Views little-endian bytes as the parts that they hold. */
export function valuesIn(buffer: ArrayBuffer, { kind, bytes }: Datatype): StoredValues {
  return new ARRAYS[`${kind}${bytes}` as keyof typeof ARRAYS](buffer);
}

/** Turns parts from a datatype's byte order to little-endian, or back. */
export function swapIfBigEndian(data: Uint8Array, { bytes, isBigEndian }: Datatype): void {
  for (let start = 0; isBigEndian && start < data.length; start += bytes) {
    for (let low = start, high = start + bytes - 1; low < high; low++, high--) {
      const byte = data[low];
      data[low] = data[high];
      data[high] = byte;
    }
  }
}
