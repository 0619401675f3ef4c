// A shipped flowgraph keeps its model from release to release, though its text may change.
import { readFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import type { Study } from "../experiment/design/study.js";
import type { Checkpoint } from "../experiment/storage/checkpoint.js";
import type { Fingerprint } from "../experiment/storage/fingerprint.js";
import { type Table, own } from "../graph/format/documents.js";
import { baseName, relativePath } from "../graph/text/paths.js";
import { ENGINE, type Engine } from "../version.js";
import { sha256 } from "./module-imports.js";
import { FLOWGRAPHS } from "./package.js";

/** What `flowgraphs/released.json` lists for each released text of a file. */
function releasedHash(coarse: unknown): string {
  return sha256(JSON.stringify({ ...(coarse as object), derived: undefined })).slice(0, 16);
}

function releasedHashes(file: string): readonly string[] | undefined {
  const name = relative(FLOWGRAPHS, resolve(file)).replaceAll("\\", "/");
  if (name.startsWith("../") || isAbsolute(name)) return undefined;
  const released = JSON.parse(readFileSync(join(FLOWGRAPHS, "released.json"), "utf8")) as Table<string[]>;
  return own(released, name);
}

/** The shipped flowgraphs' records were always true, though some now leave part of that work to the compiler. */
export function engineFor({ flowgraph }: Study): Engine {
  if (!releasedHashes(flowgraph.site.source.file)) return ENGINE;
  return { ...ENGINE, corrections: ENGINE.corrections.map((each) => ({ ...each, isOfRecords: false })) };
}

/** A checkpoint of shipped files as a release had them, as if it were of those files today. */
export function withShippedFiles(checkpoint: Checkpoint, study: Study, present: Fingerprint): Checkpoint {
  const wasReleased = (file: string, coarse: unknown): boolean =>
    releasedHashes(file)?.includes(releasedHash(coarse)) ?? false;

  const main = study.flowgraph.site.source.file;
  const saved = checkpoint.fingerprint;
  const parts = [...study.files.texts.keys()].filter(
    (file) => file !== main && wasReleased(file, own(saved.files, baseName(file))),
  );
  const renewed = (
    old: Table<unknown>,
    now: Table<unknown> = {},
    nameOf: (file: string) => string,
  ): Table<unknown> => ({
    ...old,
    ...Object.fromEntries(parts.map((file) => [nameOf(file), now[nameOf(file)]])),
  });
  const isMainReleased = wasReleased(main, saved.flowgraph);
  const sources = saved.sources && {
    flowgraph: (isMainReleased ? present : saved).sources?.flowgraph,
    files: renewed(saved.sources.files, present.sources?.files, (file) => relativePath(main, file)),
  };
  const flowgraph = isMainReleased
    ? { ...present.flowgraph, derived: saved.flowgraph.derived }
    : saved.flowgraph;
  const files = renewed(saved.files, present.files, baseName);
  return { ...checkpoint, fingerprint: { ...saved, flowgraph, files, sources } };
}
