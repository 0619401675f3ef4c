// The files of a tar archive, which is what a .sigmf file is: POSIX's ustar and pax, and GNU's long names and sizes.
import type { Member } from "../../block/recording.js";
import type { ByteReader } from "../../block/stream.js";
import { bytesAt, textOf } from "./member.js";

const BLOCK = 512;
const MAX_EXTENSION_BYTES = 1 << 20;

/** In octal, or in base 256 if its first bit is set. */
function numberOf(field: Uint8Array): number {
  return field[0] & 0x80
    ? field.subarray(1).reduce((sum, byte) => 256 * sum + byte, 0)
    : parseInt(textOf(field), 8);
}

/** The sum of a header's bytes, with spaces in place of the sum itself. */
function isSound(header: Uint8Array): boolean {
  const sum = header.reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 32 : byte), 0);
  return sum === numberOf(header.subarray(148, 156));
}

/** The plain files, by their paths. */
export function tarMembers(file: ByteReader): Map<string, Member> {
  const members = new Map<string, Member>();
  let extended: { path?: string; size?: string } = {};
  for (let at = 0; at < file.size;) {
    const header = bytesAt(file, at, BLOCK);
    if (header.every((byte) => byte === 0)) break;
    const [start, bytes] = [at + BLOCK, Number(extended.size ?? numberOf(header.subarray(124, 136)))];
    if (!isSound(header) || !(bytes >= 0)) throw new Error("it is not a tar archive, as a .sigmf file is");
    const kind = textOf(header.subarray(156, 157));
    if (kind === "x" || kind === "L") {
      const text = textOf(bytesAt(file, start, Math.min(bytes, MAX_EXTENSION_BYTES)));
      const [path, size] = [/^\d+ path=(.*)$/m, /^\d+ size=(\d+)$/m].map((record) => record.exec(text)?.[1]);
      extended = kind === "L" ? { path: text } : { path, size };
    } else {
      const prefix = textOf(header.subarray(257, 263)) === "ustar" ? textOf(header.subarray(345, 500)) : "";
      const path = extended.path ?? (prefix && `${prefix}/`) + textOf(header.subarray(0, 100));
      if (kind === "0" || kind === "") members.set(path.replace(/^\.\//, ""), { start, bytes });
      extended = {};
    }
    at = start + Math.ceil(bytes / BLOCK) * BLOCK;
  }
  return members;
}
