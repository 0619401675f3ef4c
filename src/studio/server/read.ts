// A file may be read if the compiler asks for it on behalf of the flowgraph, so the compiler is what asks.
import { Diagnostics } from "../../graph/diagnostics.js";
import type { Table } from "../../graph/format/documents.js";
import { Loader } from "../../graph/load/loader.js";
import type { Registry } from "../../graph/registry.js";
import { type Files } from "../../graph/text/files.js";
import { resolvePath } from "../../graph/text/paths.js";
import { check } from "../model/check.js";
import { filesOf } from "../model/documents.js";
import { diagnosticsOf } from "../model/faults.js";
import type { FileRead, Subject } from "../protocol.js";
import type { Folder } from "./folder.js";
import { isGraph } from "./recognise.js";
import type { Recordings } from "./recordings.js";

export interface Served {
  readonly folder: Folder;
  readonly recordings: Recordings;
  readonly registry: Registry;
}

function readOne(folder: Folder, path: string, mustBeGraph: boolean): FileRead {
  try {
    let note: string | undefined;
    const text = folder.read(path, (taken) => (note = taken));
    return mustBeGraph && !isGraph(path, text)
      ? { problem: `${path} is not a flowgraph or a composite` }
      : { text, note };
  } catch (error) {
    const [{ message, hint, location }] = diagnosticsOf(error);
    return { problem: location ? `${path}:${location.line}:${location.column}: ${message}` : message, hint };
  }
}

/** Loads a flowgraph with its composites, and the baselines of all its experiments with theirs. */
function loadGraphs(file: string, registry: Registry, files: Files): void {
  const diagnostics = new Diagnostics();
  const loader = new Loader(registry, files, diagnostics);
  const json = diagnostics.absorb(() => loader.flowgraph(file))?.json ?? {};
  const curves = [json, ...Object.values(json.experiments ?? {})].flatMap((study) => study.curves ?? []);
  for (const baseline of new Set(curves.flatMap(({ flowgraph }) => flowgraph ?? []))) {
    diagnostics.absorb(() => loader.flowgraph(resolvePath(file, baseline)));
  }
}

export function readNamed(
  { folder, recordings, registry }: Served,
  subject: Subject,
  wanted: readonly string[],
): Table<FileRead> {
  const readings = new Map<string, FileRead>();
  const recording = (mustBeGraph: boolean): Files => ({
    open: recordings.open,
    read(path) {
      const reading = readings.get(path) ?? readOne(folder, path, mustBeGraph);
      readings.set(path, reading);
      return filesOf({ disk: { [path]: reading }, drafts: subject.drafts }).read(path);
    },
  });
  loadGraphs(subject.file, registry, recording(true));
  // Which data files are named is known only once the points are worked out, and that is slower.
  if (wanted.some((path) => !readings.has(path))) check(subject, { registry, files: recording(false) });
  const unnamed = wanted.map((path) => [path, { problem: `${subject.file} does not name ${path}` }] as const);
  return { ...Object.fromEntries(unnamed), ...Object.fromEntries(readings) };
}
