import type { ByteReader } from "../../block/stream.js";
import { Problem, type TakeNote } from "../diagnostics.js";

/** Where flowgraphs, composites and data come from: a disk, a browser's store, a saved result. */
export interface Files {
  /** Throws a `Problem` that says why, if the file cannot be read. */
  read(path: string, takeNote?: TakeNote): string;
  /** The same for a file that is read in pieces. A flowgraph that is only text has none. */
  readonly open?: (path: string) => ByteReader;
}

export const JSON_ENDING = /\.jsonc?$/i;

export function openBytes(files: Files, path: string): ByteReader {
  if (files.open) return files.open(path);
  throw new Problem(`cannot read ${path}: there is no disk to read recordings from`);
}

/** Reads each file once, and remembers what it read, so that a run sees one version and a result can hold it. */
export class RecordedFiles implements Files {
  readonly texts = new Map<string, string>();
  readonly notes: string[] = [];

  constructor(private readonly files: Files) {}

  get open(): Files["open"] {
    return this.files.open;
  }

  read(path: string): string {
    const text = this.texts.get(path) ?? this.files.read(path, (note) => this.notes.push(note));
    this.texts.set(path, text);
    return text;
  }
}
