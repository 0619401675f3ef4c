import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import type { ByteReader } from "../block/stream.js";

/** A file on disk, read in pieces from any position. */
export class DiskReader implements ByteReader {
  readonly size: number;
  private readonly descriptor: number;
  private isClosed = false;

  constructor(private readonly path: string) {
    // Opening a pipe would wait for its writer.
    const stats = statSync(path);
    if (!stats.isFile())
      throw new Error(stats.isDirectory() ? "it is a folder" : "it is a pipe or a device, which has no size");
    this.size = stats.size;
    this.descriptor = openSync(path, "r");
  }

  read(into: Uint8Array, position: number): void {
    for (let done = 0; done < into.length;) {
      const count = readSync(this.descriptor, into, done, into.length - done, position + done);
      if (count === 0) throw new Error(`${this.path} has been cut short while it was being read`);
      done += count;
    }
  }

  async sha512(start = 0, bytes = Infinity): Promise<string> {
    const hash = (await import("node:crypto")).createHash("sha512");
    for await (const piece of createReadStream(this.path, { start, end: start + bytes - 1 })) {
      // Its run has been cancelled.
      if (this.isClosed) break;
      hash.update(piece as Buffer);
    }
    return hash.digest("hex");
  }

  close(): void {
    this.isClosed = true;
    closeSync(this.descriptor);
  }
}
