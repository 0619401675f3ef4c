// The variables of a MAT-file, as MathWorks' "MAT-File Format" gives its levels 4 and 5. Versions 6 and 7 are level 5.
import type { Datatype, Member } from "../../block/recording.js";
import type { ByteReader } from "../../block/stream.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { swapIfBigEndian, valuesIn } from "../datatype.js";
import {
  bytesAt,
  heldReader,
  inflated,
  memberReader,
  refuseTooLargeToHold,
  textOf,
  viewAt,
} from "./member.js";

export const MAT_HEADER_BYTES = 128;
export const MI = {
  int8: 1,
  uint16: 4,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf16: 17,
};
export const MX = { cell: 1, char: 4, double: 6, opaque: 17 };

/** By their numbers in the format. */
const LEVEL_5_TYPES = ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];
const LEVEL_4_TYPES = ["f8", "f4", "i4", "i2", "u2", "u1"];
const LEVEL_5_CLASSES = ["unknown", "a cell array", "a struct", "an object", "text", "sparse"];
const LEVEL_4_CLASSES = [undefined, "text", "sparse"];
const [COMPLEX, LOGICAL] = [0x800, 0x200];
/** Holds any variable's flags, dimensions and name. */
const START_BYTES = 4096;
const SAVE_AGAIN = "save it again in MATLAB or Octave with save('FILE.mat', 'NAME', '-v7')";

export interface Variable {
  readonly name: string;
  readonly member: Member;
  readonly dimensions: readonly number[];
  readonly element: "bit" | "real" | "complex";
  /** What it is, if it is no full array of numbers. */
  readonly otherClass?: string;
  /** All its real parts, and then its imaginary ones, from a reader of the whole member. */
  readonly parts: (whole: ByteReader) => Part[];
}

interface Part {
  readonly type: string | undefined;
  readonly start: number;
  readonly bytes: number;
}

function tagAt(file: ByteReader, at: number, isLittle: boolean) {
  const tag = viewAt(file, at, 8);
  const first = tag.getUint32(0, isLittle);
  // Up to four bytes fit in the tag itself.
  if (first >>> 16) return { type: first & 0xffff, start: at + 4, bytes: first >>> 16, end: at + 8 };
  const bytes = tag.getUint32(4, isLittle);
  return { type: first, start: at + 8, bytes, end: at + 8 + 8 * Math.ceil(bytes / 8) };
}

function readLevel5(file: ByteReader, member: Member, isLittle: boolean): Variable {
  const reader = memberReader(file, member, START_BYTES);
  const flagsTag = tagAt(reader, 8, isLittle);
  const flags = viewAt(reader, flagsTag.start, 4).getUint32(0, isLittle);
  const kind = flags & 0xff;
  const shapeTag = tagAt(reader, flagsTag.end, isLittle);
  // A string, a table or another such object has no dimensions before its name.
  const nameTag = kind === MX.opaque ? shapeTag : tagAt(reader, shapeTag.end, isLittle);
  const shape = viewAt(reader, shapeTag.start, kind === MX.opaque ? 0 : shapeTag.bytes);
  return {
    name: textOf(bytesAt(reader, nameTag.start, nameTag.bytes)),
    member,
    dimensions: Array.from({ length: shape.byteLength / 4 }, (_, i) => shape.getUint32(4 * i, isLittle)),
    element: flags & COMPLEX ? "complex" : flags & LOGICAL ? "bit" : "real",
    otherClass: kind > 15 ? "an object" : LEVEL_5_CLASSES.at(kind),
    parts(whole) {
      const real = tagAt(whole, nameTag.end, isLittle);
      const tags = flags & COMPLEX ? [real, tagAt(whole, real.end, isLittle)] : [real];
      return tags.map((tag) => ({ ...tag, type: LEVEL_5_TYPES.at(tag.type) }));
    },
  };
}

function* level5Variables(file: ByteReader, isLittle: boolean): Generator<Variable> {
  for (let at = MAT_HEADER_BYTES; at < file.size;) {
    const { type, start, bytes, end } = tagAt(file, at, isLittle);
    if (type === MI.matrix) {
      yield readLevel5(file, { start: at, bytes: 8 + bytes }, isLittle);
      at = end;
    } else if (type === MI.compressed) {
      const checksum = viewAt(file, start + bytes - 4, 4).getUint32(0);
      const sized = (size: number): Member => ({
        start,
        bytes,
        compression: { method: "zlib", size, checksum },
      });
      const size = 8 + tagAt(heldReader(inflated(file, sized(8), 8)), 0, isLittle).bytes;
      yield readLevel5(file, sized(size), isLittle);
      at = start + bytes;
    } else throw new Error(`it is damaged at byte ${at}`);
  }
}

function* level4Variables(file: ByteReader, isLittle: boolean): Generator<Variable> {
  for (let at = 0; at < file.size;) {
    const header = viewAt(file, at, 20);
    const [code, rows, columns, isComplex, nameBytes] = [0, 4, 8, 12, 16].map((field) =>
      header.getUint32(field, isLittle),
    );
    // The code's decimal digits are the byte order, 0, the type and the class.
    const type = LEVEL_4_TYPES.at(Math.floor(code / 10) - (isLittle ? 0 : 100));
    if (!type || isComplex > 1 || code % 10 > 2) throw new Error(`it is not a MAT-file; ${SAVE_AGAIN}`);
    const bytes = rows * columns * Number(type[1]);
    const member = { start: at + 20 + nameBytes, bytes: (1 + isComplex) * bytes };
    yield {
      name: textOf(bytesAt(file, at + 20, nameBytes)),
      member,
      dimensions: [rows, columns],
      element: isComplex ? "complex" : "real",
      otherClass: LEVEL_4_CLASSES[code % 10],
      parts: () => (isComplex ? [0, bytes] : [0]).map((start) => ({ type, start, bytes })),
    };
    at = member.start + member.bytes;
  }
}

function levelOf(file: ByteReader): { level: 4 | 5; isLittle: boolean } {
  const start = bytesAt(file, 0, Math.min(file.size, MAT_HEADER_BYTES));
  // Level 5 starts with text, so a zero among the first four bytes marks level 4.
  if (start.subarray(0, 4).includes(0)) return { level: 4, isLittle: start[2] === 0 && start[3] === 0 };
  const order = String.fromCharCode(...start.subarray(126));
  if (order !== "IM" && order !== "MI") throw new Error(`it is not a binary MAT-file; ${SAVE_AGAIN}`);
  const isLittle = order === "IM";
  if (start[isLittle ? 125 : 124] > 1) throw new Error(`it is of version 7.3, which is HDF5; ${SAVE_AGAIN}`);
  return { level: 5, isLittle };
}

/** By their names. Only their headers are read. */
export function matVariables(file: ByteReader): Map<string, Variable> {
  const { level, isLittle } = levelOf(file);
  const variables = [...(level === 4 ? level4Variables : level5Variables)(file, isLittle)];
  // MATLAB keeps the insides of objects in a variable with no name.
  return new Map(variables.filter(({ name }) => name).map((variable) => [variable.name, variable]));
}

/** The bytes of `matValues`. */
export function heldBytes({ dimensions, element }: Variable): number {
  const bytes = 8 * sizeOf(dimensions) * (element === "complex" ? 2 : 1);
  refuseTooLargeToHold(bytes);
  return bytes;
}

/** A variable as float64, each real part beside its imaginary one. A file may store either part in any type that fits. */
export function matValues(file: ByteReader, name: string): ByteReader {
  const variable = matVariables(file).get(name);
  if (!variable) throw new Error(`it no longer holds ${name}`);
  const isBigEndian = !levelOf(file).isLittle;
  const whole = memberReader(file, variable.member);
  const values = new Float64Array(heldBytes(variable) / 8);
  variable.parts(whole).forEach(({ type, start, bytes }, part, { length: parts }) => {
    if (!type || bytes !== Number(type[1]) * (values.length / parts)) throw new Error(`${name} is damaged`);
    const datatype = { kind: type[0], bytes: Number(type[1]), isBigEndian, element: "real" } as Datatype;
    const data = bytesAt(whole, start, bytes);
    swapIfBigEndian(data, datatype);
    const stored = valuesIn(data.buffer, datatype);
    for (let i = 0; i < stored.length; i++) values[i * parts + part] = Number(stored[i]);
  });
  return heldReader(new Uint8Array(values.buffer));
}
