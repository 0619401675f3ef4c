// A run's place in its output folder, and the checkpoint that it keeps there.
import { readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { Study } from "../experiment/design/study.js";
import {
  type Checkpoint,
  CheckpointStore,
  readCheckpoint,
  withSources,
} from "../experiment/storage/checkpoint.js";
import {
  type Fingerprint,
  describeDifference,
  fingerprintOf,
  uncheckedFiles,
} from "../experiment/storage/fingerprint.js";
import type { PointState } from "../experiment/storage/point-state.js";
import type { Result } from "../experiment/storage/result.js";
import { Diagnostics, InputError } from "../graph/diagnostics.js";
import { JSON_ENDING } from "../graph/text/files.js";
import { readText } from "./disk.js";
import { codeOf, sha256 } from "./module-imports.js";
import { SAVED_FILE_BYTES, openResult } from "./open.js";
import { withShippedFiles } from "./released.js";
import { inspectModule } from "./user-blocks.js";
import { writeAtomically, writeUnderFreeStem } from "./write.js";

const CHECKPOINT = ".checkpoint.json";
export const RESULT = ".result.json";
export const RUN_ENDINGS = [CHECKPOINT, RESULT, ".csv", ".npz", ".mat", ".svg", ".png", ".html"];

const SAVE_MS = 2000;
/** A checkpoint that is slow to write is written less often, so that it takes at most this share of the time. */
const MAX_SAVING_SHARE = 0.05;

export function stemOf({ flowgraph, request: { experiment, shard } }: Study): string {
  const name = basename(flowgraph.site.source.file).replace(JSON_ENDING, "");
  return (
    [name, experiment].filter(Boolean).join("-") + (shard ? `.shard-${shard.index}-of-${shard.count}` : "")
  );
}

export async function fingerprint(study: Study, paths: readonly string[]): Promise<Fingerprint> {
  const modules = [];
  for (const file of paths) {
    const { types, imports } = await inspectModule(file);
    modules.push({ file, text: readText(file), types, code: codeOf(imports) });
  }
  return fingerprintOf(study, modules, sha256);
}

/** The files of a stem that have this ending, numbered or not, with the newest first. */
export function savedPaths(folder: string, stem: string, ending: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.startsWith(stem) && name.slice(stem.length).replace(/^-\d+/, "") === ending)
    .map((name) => join(folder, name))
    .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
}

/** Gives nothing if there is no such file, or it is damaged. */
export function resultIfSound(path: string): Result | undefined {
  return new Diagnostics().absorb(() => openResult(path));
}

function openCheckpoint(path: string): Checkpoint {
  const checkpoint = readCheckpoint({ file: path, text: readText(path, SAVED_FILE_BYTES) });
  if (checkpoint.fingerprint.sources) return checkpoint;
  const result = resultIfSound(path.slice(0, -CHECKPOINT.length) + RESULT);
  return result ? withSources(checkpoint, result, sha256) : checkpoint;
}

/** The newest checkpoint that fits, among those of this stem. It throws if there are some but none fits. */
function findCheckpoint(
  folder: string,
  study: Study,
  wanted: Fingerprint,
): { path: string; checkpoint: Checkpoint } | undefined {
  const refusals = [];
  for (const path of savedPaths(folder, stemOf(study), CHECKPOINT)) {
    const checkpoint = withShippedFiles(openCheckpoint(path), study, wanted);
    const difference = describeDifference(checkpoint.fingerprint, wanted);
    if (!difference) return { path, checkpoint };
    refusals.push({
      message: `cannot resume from ${path}: ${difference}`,
      hint: "leave out --resume to start afresh beside it",
    });
  }
  if (refusals.length > 0) throw new InputError(...refusals);
}

export class RunFolder {
  /** The path that this run's files add their endings to. */
  readonly base: string;
  readonly store: CheckpointStore;
  /** The checkpoint that the run carries on from. */
  readonly resumedFrom?: string;
  /** The files whose change since then it would not show. */
  readonly unchecked: readonly string[];
  private dueAt = performance.now() + SAVE_MS;

  constructor(folder: string, study: Study, present: Fingerprint, resume: boolean) {
    const found = resume ? findCheckpoint(folder, study, present) : undefined;
    this.store = new CheckpointStore(present, found?.checkpoint);
    this.resumedFrom = found?.path;
    this.unchecked = found ? uncheckedFiles(found.checkpoint.fingerprint, present) : [];
    this.base =
      found?.path.slice(0, -CHECKPOINT.length) ??
      writeUnderFreeStem(folder, stemOf(study), RUN_ENDINGS, this.text());
  }

  /** Saves every few seconds. */
  note(state: PointState): void {
    this.store.note(state);
    if (performance.now() >= this.dueAt) this.save();
  }

  save(): void {
    const start = performance.now();
    writeAtomically(this.base + CHECKPOINT, this.text(), true);
    this.dueAt = performance.now() + Math.max(SAVE_MS, (performance.now() - start) / MAX_SAVING_SHARE);
  }

  private text(): string {
    return `${JSON.stringify(this.store.toCheckpoint())}\n`;
  }
}
