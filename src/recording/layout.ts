// Where in its file each sample of a recording lies.
import type { Datatype, Recording } from "../block/recording.js";
import type { ByteReader } from "../block/stream.js";
import { sizeOf } from "../dsp/runtime/signals.js";
import { matValues } from "./archive/mat.js";
import { memberReader } from "./archive/member.js";
import { partsOf } from "./datatype.js";

/** Files are read and written in pieces of about this size, whatever the size of a frame. */
const CHUNK_BYTES = 256 << 10;

/** What fixes the size of a sample, which here means one value of every channel. */
export interface SampleForm {
  readonly datatype: Datatype;
  readonly channels: number;
}

export function sampleBytes({ datatype, channels }: SampleForm): number {
  return channels * partsOf(datatype) * datatype.bytes;
}

export function chunkSamples(form: SampleForm): number {
  return Math.ceil(CHUNK_BYTES / sampleBytes(form));
}

/** The whole samples, and the bytes after the last of them. */
export function extentOf(recording: Recording): { samples: number; spareBytes: number } {
  const total = recording.spans.reduce((sum, { bytes }) => sum + bytes, 0);
  return { samples: Math.floor(total / sampleBytes(recording)), spareBytes: total % sampleBytes(recording) };
}

/** A reader of the bytes that a recording's spans count. Closing it closes the file. */
export function openSamples(
  { name, dataPath, member, variable }: Recording,
  open: (path: string) => ByteReader,
): ByteReader {
  const file = open(dataPath);
  try {
    const inner = variable === undefined ? member && memberReader(file, member) : matValues(file, variable);
    return inner ? { ...inner, close: () => file.close() } : file;
  } catch (cause) {
    file.close();
    throw new Error(`cannot read ${name}: ${(cause as Error).message}`, { cause });
  }
}

function readSpans(file: ByteReader, recording: Recording, first: number, into: Uint8Array): void {
  let position = first * sampleBytes(recording);
  let filled = 0;
  for (const { start, bytes } of recording.spans) {
    const count = Math.min(bytes - position, into.length - filled);
    if (count > 0) file.read(into.subarray(filled, (filled += count)), start + position);
    position = Math.max(position - bytes, 0);
  }
}

/** The place in Fortran order, where the first axis runs fastest, of the value that is at `index` in C order. */
export function fortranIndex(index: number, shape: readonly number[]): number {
  let place = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    place = place * shape[axis] + (index % shape[axis]);
    index = Math.floor(index / shape[axis]);
  }
  return place;
}

/** Values that are a row apart in C order are neighbours in the file, so each column takes one read. */
function readColumns(file: ByteReader, recording: Recording, first: number, into: Uint8Array): void {
  const { shape = [], spans } = recording;
  const [size, columns] = [sampleBytes(recording), sizeOf(shape.slice(1))];
  const count = into.length / size;
  const scratch = new Uint8Array(Math.ceil(count / columns) * size);
  for (let column = 0; column < Math.min(columns, count); column++) {
    const rows = Math.ceil((count - column) / columns);
    file.read(scratch.subarray(0, rows * size), spans[0].start + fortranIndex(first + column, shape) * size);
    for (let row = 0; row < rows; row++) {
      for (let i = 0; i < size; i++) into[(row * columns + column) * size + i] = scratch[row * size + i];
    }
  }
}

/** Fills `into` with the stored bytes of the samples from `first` on. */
export function readSamples(file: ByteReader, recording: Recording, first: number, into: Uint8Array): void {
  (recording.isFortranOrder ? readColumns : readSpans)(file, recording, first, into);
}
