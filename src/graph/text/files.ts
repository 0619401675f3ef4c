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

/** A path that starts from the home folder. Only a disk knows where that is. */
export const IN_HOME = /^~[/\\]/;

export function openBytes(files: Files, path: string): ByteReader {
  if (files.open) return files.open(path);
  throw new Problem(`cannot read ${path}: there is no disk to read recordings from`);
}

/** The path that `relative` means when it is written in the file `from`. */
export function resolvePath(from: string, relative: string): string {
  const [base, target] = [from, relative].map((path) => path.replaceAll("\\", "/"));
  const isAbsolute = /^([a-z]:)?\//i.test(target) || IN_HOME.test(target);
  const joined = isAbsolute ? target : base.slice(0, base.lastIndexOf("/") + 1) + target;
  const isInHome = IN_HOME.test(joined);
  const parts: string[] = [];
  for (const part of joined.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== ".." && !(isInHome && parts.length === 1))
      parts.pop();
    else if (part !== ".") parts.push(part);
  }
  const path = parts.join("/");
  // "./~/x" is in a folder that is called "~".
  return IN_HOME.test(path) && !isInHome ? `./${path}` : path;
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
