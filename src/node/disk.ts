import { closeSync, openSync, readSync, readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { ByteReader } from "../block/stream.js";
import { Problem, type TakeNote, didYouMean, messageOf } from "../graph/diagnostics.js";
import { LIMITS } from "../graph/limits.js";
import { decodeText } from "../graph/text/decode.js";
import type { Files } from "../graph/text/files.js";
import { DiskReader } from "./disk-reader.js";
import { expandHome } from "./home.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "part of that path is a file",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EDQUOT: "the disk quota is used up",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** Why a call to the file system failed, in plain words. */
export function reasonOf(error: unknown): string {
  return REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

/** Reads in pieces, because a pipe or a device has no size to check first. */
function readUpTo(path: string, limit: number): Buffer {
  const descriptor = openSync(expandHome(path), "r");
  try {
    const pieces = [];
    for (let total = 0; total <= limit;) {
      const piece = Buffer.allocUnsafe(1 << 16);
      const length = readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    throw new Error(`it is larger than the limit of ${limit >> 20} MiB`);
  } finally {
    closeSync(descriptor);
  }
}

function nearestSibling(path: string): string | undefined {
  try {
    return didYouMean(
      basename(path),
      readdirSync(dirname(expandHome(path))).filter((name) => name !== basename(path)),
    );
  } catch {
    return undefined;
  }
}

function orRefuse<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Problem(`cannot read ${path}: ${reasonOf(error)}`, nearestSibling(path));
  }
}

export function readText(path: string, limit: number = LIMITS.fileBytes, takeNote?: TakeNote): string {
  const bytes = orRefuse(path, () => readUpTo(path, limit));
  return decodeText(bytes, path, takeNote);
}

function openReader(path: string): ByteReader {
  return orRefuse(path, () => new DiskReader(expandHome(path)));
}

export const disk: Files = {
  read: (path, takeNote) => readText(path, LIMITS.fileBytes, takeNote),
  open: openReader,
};
