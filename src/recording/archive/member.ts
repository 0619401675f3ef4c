// A file within a file: a member of a zip or tar archive, or a variable of a MAT-file.
import { Inflate, Unzlib } from "fflate";
import type { Member } from "../../block/recording.js";
import type { ByteReader } from "../../block/stream.js";
import { adler32, crc32 } from "./checksums.js";

/** What cannot be read from any position has to be held in memory. */
const MAX_HELD_BYTES = 512 << 20;
/** Deflate grows a piece at most 1,032 times, so this bounds the work beyond what was asked for. */
const PIECE_BYTES = 4096;

export function bytesAt(file: ByteReader, start: number, count: number): Uint8Array<ArrayBuffer> {
  if (!(start >= 0 && count >= 0 && start + count <= file.size))
    throw new Error("it is cut short or damaged");
  const bytes = new Uint8Array(count);
  file.read(bytes, start);
  return bytes;
}

export function viewAt(file: ByteReader, start: number, count: number): DataView {
  return new DataView(bytesAt(file, start, count).buffer);
}

/** Up to its first zero byte. */
export function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(/\0.*/s, "");
}

export function refuseTooLargeToHold(bytes: number): void {
  if (bytes > MAX_HELD_BYTES)
    throw new Error(
      `it would take more than ${MAX_HELD_BYTES >> 20} MiB of memory; save it as .npy or as raw samples, which have no limit`,
    );
}

/** Has the size that it is given, even if `bytes` are only the first of those. */
export function heldReader(bytes: Uint8Array, size = bytes.length): ByteReader {
  return {
    size,
    read(into, position) {
      if (position + into.length > bytes.length) throw new Error("it is cut short or damaged");
      into.set(bytes.subarray(position, position + into.length));
    },
    sha512: () => Promise.reject(new Error("compressed data has no SHA-512")),
    close: () => undefined,
  };
}

/** The first `wanted` bytes that a compressed member holds, or all if it has fewer. */
export function inflated(
  file: ByteReader,
  { start, bytes, compression }: Member,
  wanted: number,
): Uint8Array {
  const held = new Uint8Array(wanted);
  let filled = 0;
  const stream = new (compression?.method === "zlib" ? Unzlib : Inflate)((piece) => {
    const taken = piece.subarray(0, wanted - filled);
    held.set(taken, filled);
    filled += taken.length;
  });
  for (let done = 0; done < bytes && filled < wanted; done += PIECE_BYTES) {
    const piece = bytesAt(file, start + done, Math.min(PIECE_BYTES, bytes - done));
    try {
      stream.push(piece, done + PIECE_BYTES >= bytes);
    } catch (cause) {
      throw new Error("its compressed data is damaged", { cause });
    }
  }
  return held.subarray(0, filled);
}

/** `file` stays its opener's to close. With `wanted`, no more than so many bytes of the start may be read. */
export function memberReader(file: ByteReader, member: Member, wanted = Infinity): ByteReader {
  const { start, bytes, compression } = member;
  if (start + bytes > file.size) throw new Error("it is cut short or damaged");
  if (compression) {
    const { method, size, checksum } = compression;
    refuseTooLargeToHold(size);
    const held = inflated(file, member, Math.min(size, wanted));
    if (wanted >= size && (method === "zlib" ? adler32 : crc32)(held) !== checksum)
      throw new Error("its compressed data is damaged");
    return heldReader(held, size);
  }
  return {
    size: bytes,
    read: (into, position) => file.read(into, start + position),
    sha512: () => file.sha512(start, bytes),
    close: () => undefined,
  };
}
