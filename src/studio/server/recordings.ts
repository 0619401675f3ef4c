// Gives the page pieces of the recordings that a flowgraph names.
import type { ByteReader } from "../../block/stream.js";
import { Problem } from "../../graph/diagnostics.js";
import { disk } from "../../node/disk.js";
import { PIECE_BYTES } from "../protocol.js";
import type { Folder } from "./folder.js";

export class Recordings {
  /** The paths that the compiler has asked for. */
  readonly named = new Set<string>();

  constructor(private readonly folder: Folder) {}

  /** For the compiler. */
  readonly open = (path: string): ByteReader => {
    this.named.add(path);
    return (disk.open as (real: string) => ByteReader)(this.folder.locate(path));
  };

  /** In base 64, with the size of the whole file. */
  piece(path: string, start: number): { size: number; base64: string } {
    const file = this.openNamed(path);
    try {
      const bytes = Buffer.alloc(Math.max(Math.min(PIECE_BYTES, file.size - start), 0));
      file.read(bytes, start);
      return { size: file.size, base64: bytes.toString("base64") };
    } finally {
      file.close();
    }
  }

  async sha512(path: string, start?: number, bytes?: number): Promise<string> {
    const file = this.openNamed(path);
    try {
      return await file.sha512(start, bytes);
    } finally {
      file.close();
    }
  }

  private openNamed(path: string): ByteReader {
    if (!this.named.has(path)) throw new Problem(`no flowgraph names ${path} as a recording`);
    return this.open(path);
  }
}
