// How a block reads or writes outside the graph.
import type { SignalType } from "./ports.js";
import type { Clock, Setup } from "./setup.js";

/** A file that is read in pieces. */
export interface ByteReader {
  readonly size: number;
  /** Fills all of `into`, or throws. */
  read(into: Uint8Array, position: number): void;
  /** Of the whole file or a stretch of it, in lower-case hexadecimal. */
  sha512(start?: number, bytes?: number): Promise<string>;
  close(): void;
}

/** A new file that is written in pieces. It appears under its name only once it is kept. */
export interface ByteWriter {
  readonly path: string;
  write(bytes: Uint8Array, position: number): void;
  keep(): void;
  /** Does nothing once it has been kept, or has failed. */
  discard(): void;
}

export interface StreamContext<Params, S> extends Setup<Params, S> {
  /** Frames in a trial. */
  readonly frames: number;
  /** What each wired port carries. */
  readonly types: Readonly<Record<string, SignalType>>;
  readonly open: (path: string) => ByteReader;
  /** Starts a file for each ending in the output folder, named so that no point, copy or run replaces another's. */
  readonly create: (stem: string, endings: readonly string[]) => ByteWriter[];
}

/** One block's link with the outside, for one point. */
export interface Stream<Ports> {
  /** Handles a whole frame. It must write every output. */
  fire(ports: Ports, clock: Clock): void;
  /** For a source: waits until it has `frames` frames to give, or no more will come, and says how many it has. */
  available?(frames: number): Promise<number>;
  /** For a source that knows: all the frames that it has. */
  readonly length?: number;
  /** Called once, however the point ends. Gives whatever a reader of its numbers should know. */
  close?(): readonly string[];
}

export interface StreamSpec<Params, S, Ports> {
  /** Called before each point's first trial. */
  open(context: StreamContext<Params, S>): Stream<Ports>;
  /** The clock alone says which frame it gives, so any trial can be replayed. */
  readonly isSeekable?: boolean;
  /** Called when the run ends, with the error if one ended it. */
  end?(error?: unknown): void;
}

export function startsWith(file: ByteReader, signature: readonly number[]): boolean {
  const start = new Uint8Array(Math.min(signature.length, file.size));
  file.read(start, 0);
  return signature.every((byte, i) => byte === start[i]);
}

/** Says what is wrong with the name of a file that belongs in the output folder, if anything. */
export function findOutputNameFault(name: string): string | false {
  return (
    /[/\\:\p{Cc}]/u.test(name) &&
    `${JSON.stringify(name)} must be a plain name, with no folder: files are written only in the output folder`
  );
}
