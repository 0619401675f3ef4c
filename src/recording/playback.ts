import { plural } from "../block/plural.js";
import type { Element } from "../block/ports.js";
import type { Recording } from "../block/recording.js";
import type { Clock } from "../block/setup.js";
import type { ByteReader } from "../block/stream.js";
import type { Plane } from "../dsp/runtime/signals.js";
import { Decoder } from "./decoder.js";
import { extentOf, openSamples, sampleBytes } from "./layout.js";

/** How a recording is cut up. Sizes are in samples. */
export interface Cutting {
  readonly skip: number;
  readonly frameSize: number;
  readonly framesPerTrial: number;
}

/** Gives a recording frame by frame, and accounts for whatever of it goes unused. */
export class Playback {
  /** Whole frames. */
  readonly length: number;
  private readonly file: ByteReader;
  private readonly decoder: Decoder;
  private next = 0;
  private failsChecksum = false;

  constructor(
    private readonly recording: Recording,
    element: Element,
    private readonly cutting: Cutting,
    open: (path: string) => ByteReader,
  ) {
    const { frameSize, framesPerTrial } = cutting;
    this.length = Math.floor(this.unread / frameSize);
    if (this.length < framesPerTrial)
      throw new Error(
        `${recording.name} has ${plural(this.length, "frame")}, and a trial takes ${framesPerTrial}`,
      );
    this.file = openSamples(recording, open);
    this.decoder = new Decoder(this.file, recording, element);
  }

  /** The checksum waits for the end, so that a look at the start of a large file stays quick. */
  async available(wanted: number): Promise<number> {
    const { sha512 } = this.recording;
    const left = this.length - this.next;
    if (left < wanted && sha512 !== undefined) this.failsChecksum = sha512 !== (await this.file.sha512());
    return left;
  }

  fire({ out }: { readonly out: readonly Plane[] }, { trial, frame }: Clock): void {
    const { skip, frameSize, framesPerTrial } = this.cutting;
    const index = trial * framesPerTrial + frame;
    if (index >= this.length)
      throw new Error(`${this.recording.name} has only ${plural(this.length, "frame")}`);
    this.decoder.read(skip + index * frameSize, out);
    this.next = index + 1;
  }

  close(): string[] {
    this.file.close();
    const { recording, unread } = this;
    const { dataPath, notes = [] } = recording;
    const { spareBytes } = extentOf(recording);
    return [
      ...notes,
      unread > 0 && `${dataPath} has ${plural(unread, "sample")} left over, ${this.whyUnread()}`,
      spareBytes > 0 &&
        `${dataPath} has ${plural(spareBytes, "byte")} left over, short of a sample of ${sampleBytes(recording)}`,
      this.failsChecksum && `${dataPath} does not match its core:sha512, so it has been damaged or changed`,
    ].filter((note) => note !== false);
  }

  private get unread(): number {
    return extentOf(this.recording).samples - this.cutting.skip - this.next * this.cutting.frameSize;
  }

  private whyUnread(): string {
    const { frameSize, framesPerTrial } = this.cutting;
    if (this.length - this.next >= framesPerTrial) return "since the point ended first";
    return `short of a ${framesPerTrial > 1 ? "trial" : "frame"} of ${framesPerTrial * frameSize}`;
  }
}
