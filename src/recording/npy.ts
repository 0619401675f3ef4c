// The header of NumPy's .npy format: a magic string, a version, a length, and a Python dictionary.
import { plural } from "../block/plural.js";
import type { Element } from "../block/ports.js";
import type { Datatype, Recording } from "../block/recording.js";
import { type ByteReader, startsWith } from "../block/stream.js";
import { sizeOf } from "../dsp/runtime/signals.js";
import { exactDatatype, partsOf } from "./datatype.js";

/** An observation is a record with the fields y, h and noise. */
const DTYPES: Readonly<Record<Element, string>> = {
  bit: "'|u1'",
  index: "'<i4'",
  real: "'<f4'",
  llr: "'<f4'",
  complex: "'<c8'",
  observation: "[('y', '<c8'), ('h', '<c8'), ('noise', '<f4')]",
};

export const NPY_MAGIC = [0x93, ...new TextEncoder().encode("NUMPY")];
const LENGTH_AT = NPY_MAGIC.length + 2;
const ALIGNMENT = 64;
/** No array that can be read here needs more, and NumPy draws the same line. */
const MAX_DICTIONARY_BYTES = 10_000;
export const MAX_NPY_HEADER_BYTES = LENGTH_AT + 4 + MAX_DICTIONARY_BYTES;

/** The header of a file of version 1.0, in C order. It is padded to at least `bytes`. */
export function npyHeader(element: Element, shape: readonly number[], bytes = 0): Uint8Array {
  return describedNpyHeader(DTYPES[element], shape, bytes);
}

/** The same, for a dtype as Python writes it. */
export function describedNpyHeader(descr: string, shape: readonly number[], bytes = 0): Uint8Array {
  const tuple = shape.length > 0 ? `(${shape.join(", ")},)` : "()";
  const dictionary = `{'descr': ${descr}, 'fortran_order': False, 'shape': ${tuple}, }`;
  const before = LENGTH_AT + 2;
  const length = Math.ceil(Math.max(before + dictionary.length + 1, bytes) / ALIGNMENT) * ALIGNMENT - before;
  const text = new TextEncoder().encode(`${dictionary.padEnd(length - 1)}\n`);
  return Uint8Array.from([...NPY_MAGIC, 1, 0, length & 0xff, length >> 8, ...text]);
}

function headerBytes(file: ByteReader, start: number, count: number): Uint8Array {
  if (start + count > file.size) throw new Error(`it ends at byte ${file.size}, inside its header`);
  const bytes = new Uint8Array(count);
  file.read(bytes, start);
  return bytes;
}

/** Python allows either kind of quote, and any spacing. */
const plain = (literal: string): string => literal.replace(/\s/g, "").replaceAll('"', "'");

function readDictionary(file: ByteReader): { dictionary: string; end: number } {
  if (!startsWith(file, NPY_MAGIC)) throw new Error("it does not start with \\x93NUMPY, as a .npy file does");
  const [major, minor] = headerBytes(file, NPY_MAGIC.length, 2);
  if (major < 1 || major > 3 || minor > 0)
    throw new Error(`its version is ${major}.${minor}, and only 1.0, 2.0 and 3.0 are known`);
  const field = headerBytes(file, LENGTH_AT, major === 1 ? 2 : 4);
  const length = field.reduceRight((sum, byte) => 256 * sum + byte, 0);
  if (length > MAX_DICTIONARY_BYTES) throw new Error(`its header claims ${plural(length, "byte")}`);
  const start = LENGTH_AT + field.length;
  const text = new TextDecoder().decode(headerBytes(file, start, length));
  // A wrong length would shift every value.
  if (!/^\s*\{.*\} *\n$/s.test(text))
    throw new Error(`its header does not end at byte ${start + length}, as it claims`);
  return { dictionary: plain(text), end: start + length };
}

function entry(dictionary: string, key: string, value: RegExp): string {
  const found = new RegExp(`[{,]'${key}':(${value.source})[,}]`).exec(dictionary);
  if (!found) throw new Error(`its header has no valid '${key}'`);
  return found[1];
}

function datatypeOf(descr: string): Datatype {
  if (descr === plain(DTYPES.observation)) return exactDatatype("observation");
  const [, order, type] = /^'([<>=]|\|(?=.1))(b1|[iu][1248]|f[248]|c8|c16)'$/.exec(descr) ?? [];
  if (!type)
    throw new Error(
      `its dtype ${descr} is not bool, an integer, float16, float32, float64, complex64 or complex128`,
    );
  const [letter, bytes, isBigEndian] = [type[0], Number(type.slice(1)), order === ">"];
  if (letter === "b") return exactDatatype("bit");
  if (letter === "c") return { kind: "f", bytes: bytes / 2, isBigEndian, element: "complex" };
  return { kind: letter as Datatype["kind"], bytes, isBigEndian, element: "real" };
}

export function inspectNpy(name: string, file: ByteReader): Recording {
  const { dictionary, end: start } = readDictionary(file);
  const datatype = datatypeOf(entry(dictionary, "descr", /'[^']*'|\[.*\]/));
  const isFortranOrder = entry(dictionary, "fortran_order", /True|False/) === "True";
  // Python 2 wrote long integers as 64L.
  const tuple = entry(dictionary, "shape", /\((?:\d+L?,)*(?:\d+L?)?\)/);
  const shape = (tuple.match(/\d+/g) ?? []).map(Number);
  const bytes = sizeOf(shape) * partsOf(datatype) * datatype.bytes;
  const spare = file.size - start - bytes;
  if (!(spare >= 0)) {
    const held = plural(file.size - start, "byte");
    throw new Error(
      `it is cut short: its shape ${tuple} needs ${plural(bytes, "byte")}, and it holds ${held}`,
    );
  }
  return {
    name,
    format: "npy",
    dataPath: name,
    datatype,
    channels: 1,
    spans: [{ start, bytes }],
    shape,
    isFortranOrder: isFortranOrder && shape.length > 1,
    notes: spare > 0 ? [`${name} has ${plural(spare, "byte")} left over after its array`] : [],
  };
}
