// The directory of a zip archive, which is what a .npz file is. The layout is that of PKWARE's APPNOTE, section 4.3.
import type { Member } from "../../block/recording.js";
import type { ByteReader } from "../../block/stream.js";
import { bytesAt, viewAt } from "./member.js";

const [END, END_64_LOCATOR, ENTRY] = [0x06054b50, 0x07064b50, 0x02014b50];
const [END_BYTES, LOCATOR_BYTES, ENTRY_BYTES, LOCAL_BYTES] = [22, 20, 46, 30];
const MAX_COMMENT_BYTES = 0xffff;
/** Says that the value is in the entry's Zip64 field. */
const OVERFLOWED = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

const long = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

function findDirectory(file: ByteReader): { start: number; entries: number } {
  const length = Math.min(file.size, LOCATOR_BYTES + END_BYTES + MAX_COMMENT_BYTES);
  const tail = viewAt(file, file.size - length, length);
  let at = length - END_BYTES;
  while (at >= 0 && tail.getUint32(at, true) !== END) at--;
  if (at < 0) throw new Error("it is not a whole zip archive, as a .npz file is");
  if (at < LOCATOR_BYTES || tail.getUint32(at - LOCATOR_BYTES, true) !== END_64_LOCATOR)
    return { start: tail.getUint32(at + 16, true), entries: tail.getUint16(at + 10, true) };
  const end = viewAt(file, long(tail, at - LOCATOR_BYTES + 8), 56);
  return { start: long(end, 48), entries: long(end, 32) };
}

/** Replaces each value that overflowed by the next of the Zip64 field, whose id is 1. */
function widened(values: readonly number[], extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== 1)
    at += 4 + extra.getUint16(at + 2, true);
  return values.map((value) => (value === OVERFLOWED ? long(extra, (at += 8) - 4) : value));
}

/** By their names. */
export function zipMembers(file: ByteReader): Map<string, Member> {
  const directory = findDirectory(file);
  const members = new Map<string, Member>();
  for (let i = 0, at = directory.start; i < directory.entries; i++) {
    const entry = viewAt(file, at, ENTRY_BYTES);
    if (entry.getUint32(0, true) !== ENTRY) throw new Error("its directory is damaged");
    const [flags, method, nameBytes, extraBytes, commentBytes] = [8, 10, 28, 30, 32].map((field) =>
      entry.getUint16(field, true),
    );
    const name = new TextDecoder().decode(bytesAt(file, at + ENTRY_BYTES, nameBytes));
    if (flags & 1 || (method !== STORED && method !== DEFLATED))
      throw new Error(`${name} is encrypted, or compressed in a way that NumPy does not use`);
    const [size, bytes, offset] = widened(
      [24, 20, 42].map((field) => entry.getUint32(field, true)),
      viewAt(file, at + ENTRY_BYTES + nameBytes, extraBytes),
    );
    const local = viewAt(file, offset, LOCAL_BYTES);
    const start = offset + LOCAL_BYTES + local.getUint16(26, true) + local.getUint16(28, true);
    members.set(name, {
      start,
      bytes,
      ...(method === DEFLATED && {
        compression: { method: "deflate", size, checksum: entry.getUint32(16, true) },
      }),
    });
    at += ENTRY_BYTES + nameBytes + extraBytes + commentBytes;
  }
  return members;
}
