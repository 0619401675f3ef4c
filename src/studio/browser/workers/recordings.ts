// Reads recordings from the server. Blocks read in the middle of a frame and cannot wait, which a worker may also do.
import type { ByteReader } from "../../../block/stream.js";
import { fromBase64 } from "../../../dsp/runtime/wasm.js";
import { Problem } from "../../../graph/diagnostics.js";
import { type Api, PIECE_BYTES, type Subject } from "../../protocol.js";
import { SERVER_GONE, call } from "../server.js";

const MAX_HELD_PIECES = 64;

function askForPiece(request: Parameters<Api["piece"]>[0]): { size: number; bytes: Uint8Array } {
  const asking = new XMLHttpRequest();
  asking.open("POST", "api/piece", false);
  try {
    asking.send(JSON.stringify(request));
  } catch {
    throw new Problem(SERVER_GONE);
  }
  if (asking.status !== 200) throw new Problem(asking.responseText);
  const { size, base64 } = JSON.parse(asking.responseText) as ReturnType<Api["piece"]>;
  return { size, bytes: fromBase64(base64) };
}

function readerOf(subject: Subject, path: string): ByteReader {
  const { size, bytes: first } = askForPiece({ subject, path, start: 0 });
  const held = new Map([[0, first]]);
  const pieceAt = (start: number): Uint8Array => {
    const piece = held.get(start) ?? askForPiece({ subject, path, start }).bytes;
    if (held.size >= MAX_HELD_PIECES && !held.has(start)) held.clear();
    held.set(start, piece);
    return piece;
  };
  return {
    size,
    read(into, position) {
      for (let done = 0; done < into.length;) {
        const within = (position + done) % PIECE_BYTES;
        const bytes = pieceAt(position + done - within).subarray(within, within + into.length - done);
        if (bytes.length === 0) throw new Error(`${path} has been cut short while it was being read`);
        into.set(bytes, done);
        done += bytes.length;
      }
    },
    sha512: (start, bytes) => call("sha512", { path, start, bytes }),
    close: () => undefined,
  };
}

/** Asks for each file once, however many points name it. */
export function recordingsOf({ file, drafts, experiment, point }: Subject): (path: string) => ByteReader {
  const readers = new Map<string, ByteReader>();
  return (path) => {
    const reader = readers.get(path) ?? readerOf({ file, drafts, experiment, point }, path);
    readers.set(path, reader);
    return reader;
  };
}
