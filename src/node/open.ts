// From what a user names to something that the compiler can read.
import type { Request } from "../experiment/design/request.js";
import type { Environment } from "../experiment/design/study.js";
import { isResultText, readResult } from "../experiment/storage/result-schema.js";
import type { Result } from "../experiment/storage/result.js";
import { InputError, Problem, type TakeNote, didYouMean } from "../graph/diagnostics.js";
import { type FlowgraphJson, own } from "../graph/format/documents.js";
import type { Extension, Registry } from "../graph/registry.js";
import type { Files } from "../graph/text/files.js";
import { library } from "../library.js";
import { disk, readText } from "./disk.js";
import { findShipped, shippedFlowgraphs } from "./package.js";
import { loadBlocks } from "./user-blocks.js";

/** A file's path, a shipped flowgraph's name, a saved result's path, or a flowgraph itself. */
export type FlowgraphSource = string | FlowgraphJson;

/** Paths of modules, which every thread loads, or blocks themselves, which keep a run on the calling thread. */
export type UserBlocks = readonly (string | Extension)[];

export interface Opened extends Environment {
  readonly file: string;
  /** For a saved result: what it was run with. */
  readonly saved?: Request;
  readonly points?: Result["points"];
}

/** Results and checkpoints may be far larger than a flowgraph. */
export const SAVED_FILE_BYTES = 500 << 20;

const INLINE_FILE = "flowgraph";

export async function registryWith(blocks: UserBlocks = []): Promise<Registry> {
  const loaded = await Promise.all(
    [...new Set(blocks)].map(async (each) => (typeof each === "string" ? loadBlocks(each) : each)),
  );
  return library.with(loaded.flat());
}

/** `notes` were taken when the texts were read. */
function overlay(texts: Readonly<Record<string, string>>, notes: readonly string[] = []): Files {
  const read = (path: string, takeNote?: TakeNote): string => {
    const text = own(texts, path);
    if (text === undefined) return disk.read(path, takeNote);
    for (const note of notes) takeNote?.(note);
    return text;
  };
  return { ...disk, read };
}

function readOrRefuse(file: string, takeNote?: TakeNote): string {
  const limit = /\.result\.json$/.test(file) ? SAVED_FILE_BYTES : undefined;
  try {
    return readText(file, limit, takeNote);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new InputError({
      message: error.message,
      hint: error.hint ?? didYouMean(file, shippedFlowgraphs().keys()),
    });
  }
}

export function openResult(file: string): Result {
  return readResult({ file, text: readOrRefuse(file) });
}

export async function open(source: FlowgraphSource, blocks?: UserBlocks): Promise<Opened> {
  const registry = await registryWith(blocks);
  if (typeof source !== "string") {
    return {
      file: INLINE_FILE,
      registry,
      files: overlay({ [INLINE_FILE]: JSON.stringify(source, null, 2) }),
    };
  }
  const file = findShipped(source) ?? source;
  const notes: string[] = [];
  const text = readOrRefuse(file, (note) => notes.push(note));
  if (!isResultText(text)) return { file, registry, files: overlay({ [file]: text }, notes) };
  const result = readResult({ file, text });
  return {
    file: result.flowgraph,
    registry,
    files: overlay(result.files),
    saved: result.request,
    points: result.points,
  };
}
