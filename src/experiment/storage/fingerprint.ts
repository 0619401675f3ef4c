// What must be equal for two runs' trials to be counted together. Sweeps, stop rules, titles and layout may differ.
import { Diagnostics } from "../../graph/diagnostics.js";
import { type Table, isRecord, own } from "../../graph/format/documents.js";
import { JSON_ENDING } from "../../graph/text/files.js";
import type { Source } from "../../graph/text/json.js";
import { baseName, relativePath } from "../../graph/text/paths.js";
import { ENGINE_VERSION } from "../../version.js";
import { DEFAULT_SEED } from "../design/request.js";
import type { Study } from "../design/study.js";
import { Variation } from "../design/variation.js";
import { type Hash, coarseDigest, coarseGraph, digest } from "./digest.js";

/** A module and then all that it imports, in the order found: files by their hashes, and packages by their versions. */
export type Code = readonly (readonly [name: string, digest: string])[];

export interface UserModule extends Source {
  /** Of the blocks and composites that it exports. */
  readonly types: readonly string[];
  readonly code: Code;
}

interface Sources {
  readonly flowgraph: unknown;
  /** The others, by their paths from the flowgraph. */
  readonly files: Table<unknown>;
}

/** Hopflow 0.1 saved no `sources` or `blocks`. The coarser `flowgraph` and `files` are what its files can be held to. */
export interface Fingerprint {
  /** The version that saved it. Each point has that of its own trials. */
  readonly engine: number;
  readonly seed: number;
  readonly rare: boolean;
  /** The trials that a shard does, as "2/8 of 1000". */
  readonly shard?: string;
  readonly flowgraph: { readonly derived?: Table<string> };
  /** Other files and modules, by their base names. */
  readonly files: Table<unknown>;
  readonly sources?: Sources;
  /** By type, so that a module is followed to wherever it moves and whatever it is called. */
  readonly blocks?: Table<Code>;
}

/** The flowgraph's path, and the text of every file that a run read. */
export interface Texts {
  readonly flowgraph: string;
  readonly files: Table<string>;
}

function othersOf({ flowgraph, files }: Texts): Source[] {
  return Object.entries(files).flatMap(([file, text]) => (file === flowgraph ? [] : [{ file, text }]));
}

export function sourcesOf(texts: Texts, hash: Hash): Sources {
  const { flowgraph: file, files } = texts;
  const others = othersOf(texts).map(
    (other) => [relativePath(file, other.file), digest(other, hash)] as const,
  );
  return { flowgraph: digest({ file, text: files[file] }, hash, true), files: Object.fromEntries(others) };
}

export function fingerprintOf(study: Study, modules: readonly UserModule[], hash: Hash): Fingerprint {
  const { flowgraph, design, request, files } = study;
  const { derived } = new Variation(flowgraph, request.experiment, new Diagnostics()).json;
  const texts = { flowgraph: flowgraph.site.source.file, files: Object.fromEntries(files.texts) };
  return {
    engine: ENGINE_VERSION,
    seed: request.seed ?? DEFAULT_SEED,
    rare: design.rare,
    shard:
      request.shard && `${request.shard.index}/${request.shard.count} of ${request.trials ?? "the points"}`,
    flowgraph: { ...(coarseGraph(flowgraph.json) as object), derived },
    files: Object.fromEntries(
      [...othersOf(texts), ...modules].map((source) => [baseName(source.file), coarseDigest(source, hash)]),
    ),
    sources: sourcesOf(texts, hash),
    blocks: Object.fromEntries(modules.flatMap(({ types, code }) => types.map((type) => [type, code]))),
  };
}

/** The present fingerprint, still holding the files and blocks that only the saved points may use. */
export function joinFingerprints(saved: Fingerprint | undefined, present: Fingerprint): Fingerprint {
  const { sources, files, blocks } = present;
  return {
    ...present,
    files: { ...saved?.files, ...files },
    sources: sources && { ...sources, files: { ...saved?.sources?.files, ...sources.files } },
    blocks: { ...saved?.blocks, ...blocks },
  };
}

/** The path to the first place where two JSON values differ. The order of keys counts, as it sets that of metrics. */
export function firstDifference(a: unknown, b: unknown): string[] | undefined {
  if (JSON.stringify(a) === JSON.stringify(b)) return undefined;
  if (!isRecord(a) || !isRecord(b)) return [];
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const path = firstDifference(own(a, key), own(b, key));
    if (path) return [key, ...path];
  }
  return [];
}

function sayIfDiffers(name: string, saved: unknown, present: unknown): string | undefined {
  const path = firstDifference(saved, present);
  return path && `its ${name} differs${path.length > 0 ? ` at ${path.join(".")}` : ""}`;
}

/**
 * More points may read more files, and fewer may read fewer. But a file at a new path may be an old one that did
 * not move with the flowgraph, so it is held to those of its base name that are no longer read.
 */
function sourceDifference(saved: Sources, present: Sources): string | undefined {
  const unread = Object.keys(saved.files).filter((path) => !Object.hasOwn(present.files, path));
  for (const [path, digest] of Object.entries(present.files)) {
    const earlier = Object.hasOwn(saved.files, path)
      ? [path]
      : unread.filter((each) => baseName(each) === baseName(path));
    const differences = earlier.map((each) => sayIfDiffers(path, saved.files[each], digest));
    if (differences.length > 0 && !differences.includes(undefined)) return differences[0];
  }
  return sayIfDiffers("flowgraph", saved.flowgraph, present.flowgraph);
}

/** Says how the code behind a block type differs, among the types that both have. */
export function codeDifference(saved: Table<Code> = {}, present: Table<Code> = {}): string | undefined {
  for (const [type, code] of Object.entries(present)) {
    const before = own(saved, type) ?? code;
    const at = (code.length < before.length ? before : code).findIndex(
      (_, i) => code.at(i)?.[1] !== before.at(i)?.[1],
    );
    const [[module]] = code;
    if (at === 0) return `its ${module} differs`;
    if (at > 0) return `its ${(code.at(at) ?? before[at])[0]}, which ${module} imports, differs`;
  }
}

function exactlyKnownNames({ sources, blocks = {} }: Fingerprint): string[] {
  return [...Object.keys(sources?.files ?? {}), ...Object.values(blocks).map(([[name]]) => name)].map(
    baseName,
  );
}

/** Compares by base name whatever one of the two knows in no better way. */
function coarseDifference(saved: Fingerprint, present: Fingerprint): string | undefined {
  const [known, wanted] = [saved, present].map(exactlyKnownNames);
  return Object.entries(present.files)
    .filter(([name]) => Object.hasOwn(saved.files, name) && !(known.includes(name) && wanted.includes(name)))
    .map(([name, digest]) => sayIfDiffers(name, saved.files[name], digest))
    .find(Boolean);
}

/** Says how the saved fingerprint differs from the present one, if it does. Engine versions may differ. */
export function describeDifference(saved: Fingerprint, present: Fingerprint): string | undefined {
  const labels = { seed: "seed", rare: "rare-event setting", shard: "shard" } as const;
  for (const [key, label] of Object.entries(labels) as [keyof typeof labels, string][]) {
    if (saved[key] !== present[key])
      return `its ${label} is ${saved[key] ?? "none"}, not ${present[key] ?? "none"}`;
  }
  const inGraphs =
    saved.sources && present.sources
      ? (sourceDifference(saved.sources, present.sources) ??
        sayIfDiffers(
          "flowgraph",
          { derived: saved.flowgraph.derived },
          { derived: present.flowgraph.derived },
        ))
      : sayIfDiffers("flowgraph", saved.flowgraph, present.flowgraph);
  return inGraphs ?? codeDifference(saved.blocks, present.blocks) ?? coarseDifference(saved, present);
}

/** The files in which a fingerprint of hopflow 0.1 would show no change: data in JSON, namesakes and imports. */
export function uncheckedFiles(saved: Fingerprint, present: Fingerprint): string[] {
  const files = saved.sources ? [] : Object.entries(present.sources?.files ?? {});
  const codes = saved.blocks ? [] : [...new Set(Object.values(present.blocks ?? {}))];
  const data = files.filter(([path, digest]) => JSON_ENDING.test(path) && typeof digest === "string");
  const imports = codes.flatMap((code) => code.slice(1));
  const hidden = [...files, ...codes.map(([module]) => module)].filter(
    ([path], i, all) =>
      !Object.hasOwn(saved.files, baseName(path)) ||
      all.findLastIndex(([other]) => baseName(other) === baseName(path)) !== i,
  );
  return [...new Set([...hidden, ...data, ...imports].map(([name]) => name))];
}
