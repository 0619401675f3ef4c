// Writes a MAT-file of level 5, which every MATLAB since version 5, Octave and SciPy read.
import { MAT_HEADER_BYTES, MI, MX } from "../../recording/archive/mat.js";
import { fortranIndex } from "../../recording/layout.js";
import type { NamedArray } from "./grid.js";

/** Version 1, and the mark of little-endian order. */
const VERSION = "\0\x01IM";
const SUBSYSTEM_OFFSET = "\0".repeat(8);

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

function joined(pieces: readonly ArrayBufferView[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, { byteLength }) => sum + byteLength, 0));
  let at = 0;
  for (const { buffer, byteOffset, byteLength } of pieces) {
    whole.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  return whole;
}

/** A tag, and data padded to a multiple of 8 bytes. */
function element(type: number, data: ArrayBufferView): Uint8Array {
  return joined([Uint32Array.of(type, data.byteLength), data, new Uint8Array(-data.byteLength & 7)]);
}

function matrix(
  name: string,
  kind: number,
  dimensions: readonly number[],
  data: readonly Uint8Array[],
): Uint8Array {
  const flags = element(MI.uint32, Uint32Array.of(kind, 0));
  const shape = element(MI.int32, Int32Array.from(dimensions));
  return element(MI.matrix, joined([flags, shape, element(MI.int8, encode(name)), ...data]));
}

function text(value: string): Uint8Array {
  // SciPy counts a letter beyond the basic plane once, and MATLAB twice.
  const letters = Array.from(value, (letter) => (letter.length > 1 ? 0xfffd : letter.charCodeAt(0)));
  return matrix("", MX.char, [1, letters.length], [element(MI.utf16, Uint16Array.from(letters))]);
}

/** A list becomes a column, and texts a cell array. */
function variable(array: NamedArray): Uint8Array {
  if ("texts" in array) return matrix(array.name, MX.cell, [array.texts.length, 1], array.texts.map(text));
  const { name, shape, numbers } = array;
  const columns = new Float64Array(numbers.length);
  numbers.forEach((value, i) => (columns[fortranIndex(i, shape)] = value));
  return matrix(name, MX.double, [...shape, 1, 1].slice(0, Math.max(shape.length, 2)), [
    element(MI.double, columns),
  ]);
}

export function matFile(arrays: readonly NamedArray[]): Uint8Array<ArrayBuffer> {
  const end = SUBSYSTEM_OFFSET + VERSION;
  const header = "MATLAB 5.0 MAT-file, written by hopflow".padEnd(MAT_HEADER_BYTES - end.length) + end;
  return joined([encode(header), ...arrays.map(variable)]);
}
