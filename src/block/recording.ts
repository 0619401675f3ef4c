import type { Element } from "./ports.js";

/** How a file stores one channel's sample. */
export interface Datatype {
  /** Float, signed integer or unsigned integer. */
  readonly kind: "f" | "i" | "u";
  /** Of each part. */
  readonly bytes: number;
  readonly isBigEndian: boolean;
  /** It has one part for each plane of this element, in their order. */
  readonly element: Element;
}

/** Where a file lies within an archive. */
export interface Member {
  readonly start: number;
  readonly bytes: number;
  /** `size` and `checksum` are those of its contents. */
  readonly compression?: {
    readonly method: "deflate" | "zlib";
    readonly size: number;
    readonly checksum: number;
  };
}

/** What a block receives for a file parameter with `isRecording`: where the samples lie, but none of them. */
export interface Recording {
  readonly name: string;
  readonly format: "raw" | "sigmf" | "npy" | "mat";
  /** The file that holds the samples. */
  readonly dataPath: string;
  /** If that is an archive or a MAT-file: which part of it. Spans are then those of `openSamples`. */
  readonly member?: Member;
  readonly variable?: string;
  readonly datatype: Datatype;
  /** They are interleaved, sample by sample. */
  readonly channels: number;
  /** The stretches of that file that are samples, in order. */
  readonly spans: readonly { readonly start: number; readonly bytes: number }[];
  /** For an array. */
  readonly shape?: readonly number[];
  readonly isFortranOrder?: boolean;
  readonly sha512?: string;
  /** Whatever else a reader of results should know about it. */
  readonly notes?: readonly string[];
}
