import type { Element } from "../block/ports.js";
import type { ByteWriter } from "../block/stream.js";
import { clamp } from "../dsp/math/numbers.js";
import { pow } from "../dsp/math/pow.js";
import type { Plane } from "../dsp/runtime/signals.js";
import { type Scale, type StoredValues, scaleOf, swapIfBigEndian, valuesIn } from "./datatype.js";
import { type SampleForm, chunkSamples, sampleBytes } from "./layout.js";

/** Turns the planes of a wire into a file's samples, and writes them a chunk at a time. */
export class Encoder {
  /** How many parts lay beyond the range of an integer datatype. */
  clipped = 0;
  private readonly chunk: Uint8Array<ArrayBuffer>;
  private readonly values: StoredValues;
  private readonly scale: Scale;
  private readonly capacity: number;
  private held = 0;

  /** The first sample goes at the byte `position`. */
  constructor(
    private readonly file: ByteWriter,
    private readonly form: SampleForm,
    element: Element,
    private position: number,
  ) {
    this.capacity = chunkSamples(form);
    this.chunk = new Uint8Array(this.capacity * sampleBytes(form));
    this.values = valuesIn(this.chunk.buffer, form.datatype);
    this.scale = scaleOf(form.datatype, element);
  }

  /** The planes hold one channel after another. */
  write(planes: readonly Plane[]): void {
    const { channels } = this.form;
    const length = planes[0].length / channels;
    for (let done = 0; done < length;) {
      if (this.held === this.capacity) this.flush();
      const count = Math.min(length - done, this.capacity - this.held);
      const stride = channels * planes.length;
      for (let slot = 0; slot < stride; slot++) {
        const from = Math.floor(slot / planes.length) * length + done;
        this.convert(planes[slot % planes.length], from, this.held * stride + slot, stride, count);
      }
      this.held += count;
      done += count;
    }
  }

  flush(): void {
    const bytes = this.chunk.subarray(0, this.held * sampleBytes(this.form));
    swapIfBigEndian(bytes, this.form.datatype);
    this.file.write(bytes, this.position);
    this.position += bytes.length;
    this.held = 0;
  }

  private convert(plane: Plane, from: number, to: number, stride: number, count: number): void {
    const { values, scale } = this;
    const { kind, bytes } = this.form.datatype;
    if (kind === "f") {
      for (let i = 0; i < count; i++) values[to + i * stride] = plane[from + i];
      return;
    }
    const least = kind === "u" ? 0 : -pow(2, 8 * bytes - 1);
    const most = least + pow(2, 8 * bytes) - 1;
    for (let i = 0; i < count; i++) {
      const stored = Math.round(scale.zero + scale.unit * plane[from + i]);
      if (stored < least || stored > most) this.clipped++;
      values[to + i * stride] = clamp(stored, least, most);
    }
  }
}
