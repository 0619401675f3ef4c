import { zipSync } from "fflate";
import { describedNpyHeader } from "../../recording/npy.js";
import type { NamedArray } from "./grid.js";

/** The same result gives the same file. */
const FIXED_TIME = new Date(2000, 0, 1);

/** NumPy stores text as UTF-32, each padded to the longest. */
function contentsOf(array: NamedArray): [descr: string, shape: readonly number[], data: ArrayBufferLike] {
  if ("numbers" in array) return ["'<f8'", array.shape, array.numbers.buffer];
  const texts = array.texts.map((text) => Array.from(text, (letter) => letter.codePointAt(0) ?? 0));
  const width = texts.reduce((most, { length }) => Math.max(most, length), 1);
  const codes = new Uint32Array(texts.length * width);
  texts.forEach((text, i) => codes.set(text, i * width));
  return [`'<U${width}'`, [texts.length], codes.buffer];
}

function npyFile(array: NamedArray): Uint8Array {
  const [descr, shape, data] = contentsOf(array);
  const header = describedNpyHeader(descr, shape);
  const file = new Uint8Array(header.length + data.byteLength);
  file.set(header);
  file.set(new Uint8Array(data), header.length);
  return file;
}

/** `numpy.load` opens it with no pickle. */
export function npzFile(arrays: readonly NamedArray[]): Uint8Array<ArrayBuffer> {
  const files = Object.fromEntries(arrays.map((array) => [`${array.name}.npy`, npyFile(array)]));
  return zipSync(files, { mtime: FIXED_TIME });
}
