import type { Element } from "../block/ports.js";
import type { Recording } from "../block/recording.js";
import type { ByteReader } from "../block/stream.js";
import type { Plane } from "../dsp/runtime/signals.js";
import {
  type Scale,
  type StoredValues,
  UNSCALED,
  fromHalf,
  scaleOf,
  swapIfBigEndian,
  valuesIn,
} from "./datatype.js";
import { chunkSamples, extentOf, readSamples, sampleBytes } from "./layout.js";

/** Wires hold finite values, so this stands for an infinite LLR. Decoders take it for a known bit. */
const KNOWN_LLR = 1e30;

/** Turns a file's samples into the planes of a wire, and holds one chunk of them at a time. */
export class Decoder {
  private readonly chunk: Uint8Array<ArrayBuffer>;
  private readonly values: StoredValues;
  private readonly scale: Scale;
  /** The samples that the chunk holds. */
  private start = 0;
  private end = 0;

  constructor(
    private readonly file: ByteReader,
    private readonly recording: Recording,
    private readonly element: Element,
  ) {
    this.chunk = new Uint8Array(chunkSamples(recording) * sampleBytes(recording));
    this.values = valuesIn(this.chunk.buffer, recording.datatype);
    this.scale = recording.shape ? UNSCALED : scaleOf(recording.datatype, element);
  }

  /** Fills the planes from sample `first` on, one channel after another. */
  read(first: number, planes: readonly Plane[]): void {
    const { channels } = this.recording;
    const length = planes[0].length / channels;
    for (let done = 0; done < length;) {
      const sample = first + done;
      if (sample < this.start || sample >= this.end) this.load(sample);
      const count = Math.min(length - done, this.end - sample);
      const stride = channels * planes.length;
      for (let slot = 0; slot < stride; slot++) {
        const to = Math.floor(slot / planes.length) * length + done;
        this.convert((sample - this.start) * stride + slot, stride, planes[slot % planes.length], to, count);
      }
      done += count;
    }
  }

  private load(first: number): void {
    const { file, recording } = this;
    const count = Math.min(chunkSamples(recording), extentOf(recording).samples - first);
    if (count <= 0) throw new Error(`${recording.name} ends before sample ${first}`);
    const bytes = this.chunk.subarray(0, count * sampleBytes(recording));
    readSamples(file, recording, first, bytes);
    swapIfBigEndian(bytes, recording.datatype);
    [this.start, this.end] = [first, first + count];
  }

  private convert(from: number, stride: number, plane: Plane, to: number, count: number): void {
    const { values, element } = this;
    const [zero, gain] = [this.scale.zero, 1 / this.scale.unit];
    const isFloat = plane instanceof Float32Array;
    const { kind, bytes } = this.recording.datatype;
    const isHalf = kind === "f" && bytes === 2;
    for (let i = to, at = from; i < to + count; i++, at += stride) {
      const stored = Number(values[at]);
      const value = isHalf ? fromHalf(stored) : (stored - zero) * gain;
      plane[i] = value;
      if (isFloat ? Number.isFinite(plane[i]) : plane[i] === value && (element !== "bit" || value <= 1))
        continue;
      if (element === "llr" && !Number.isNaN(value)) {
        plane[i] = Math.sign(value) * KNOWN_LLR;
        continue;
      }
      const place = `sample ${this.start + Math.floor(at / stride)} of ${this.recording.name}`;
      const wanted = isFloat ? "a finite float32" : element === "bit" ? "a bit" : "an index";
      throw new Error(`${place} is ${value}, which is not ${wanted}`);
    }
  }
}
