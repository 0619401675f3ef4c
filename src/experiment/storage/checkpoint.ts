// Saved progress: the checkpoint of a run that can be resumed, and the part of a shard's result that merges.
import { trialsIn } from "../../engine/tally.js";
import { Diagnostics, InputError } from "../../graph/diagnostics.js";
import { FORMAT_VERSION, isRecord } from "../../graph/format/documents.js";
import { readAgainst } from "../../graph/format/read.js";
import { type Schema, list, open, text } from "../../graph/format/schema-parts.js";
import type { Source } from "../../graph/text/json.js";
import { relativePath } from "../../graph/text/paths.js";
import { ENGINE_VERSION } from "../../version.js";
import { TUNING_SCHEMA, upgradeTuning } from "../importance/index.js";
import type { Hash } from "./digest.js";
import { type Fingerprint, type Texts, joinFingerprints, sourcesOf } from "./fingerprint.js";
import { type PointState, readKey } from "./point-state.js";

export interface Checkpoint {
  readonly formatVersion: number;
  readonly fingerprint: Fingerprint;
  readonly points: readonly PointState[];
}

const numbers = list("", { type: "number" });
export const REMARKS = list(
  "",
  open(
    "",
    { block: text("Its path, as the flowgraph's author knows it."), message: text("What is the matter.") },
    ["block", "message"],
  ),
);
const state = {
  key: { type: "string" },
  files: { type: "object", additionalProperties: { type: "string" } },
  engine: { type: "integer" },
  tally: list("", numbers),
  sums: open("", { spacing: { type: "integer", minimum: 1 }, rows: list("", numbers) }, ["spacing", "rows"]),
  seconds: { type: "number" },
  workSeconds: { type: "number" },
  audited: REMARKS,
  rare: TUNING_SCHEMA,
};

const code = { ...list("", { ...list("", { type: "string" }), minItems: 2 }), minItems: 1 };

const fingerprint = {
  engine: { type: "integer" },
  flowgraph: { type: "object" },
  files: { type: "object" },
  sources: open("", { files: { type: "object" } }, ["flowgraph", "files"]),
  blocks: { type: "object", additionalProperties: code },
};

/** It is open, so that a later engine's file is refused for its version and not for its new fields. */
export const CHECKPOINT_SCHEMA: Schema = open(
  "What it takes to carry the points on, or to merge them.",
  {
    formatVersion: { type: "integer", minimum: 1, maximum: FORMAT_VERSION },
    fingerprint: open("", fingerprint, ["engine", "seed", "rare", "flowgraph", "files"]),
    points: list("", open("", state, ["key", "tally", "seconds", "workSeconds"])),
  },
  ["formatVersion", "fingerprint", "points"],
);

function isKey(key: string): boolean {
  try {
    const { params, watched } = readKey(key);
    return isRecord(params) && Array.isArray(watched);
  } catch {
    return false;
  }
}

/** Refuses what this engine cannot carry on, and brings the points of hopflow 0.1 to the present form. */
export function acceptCheckpoint(file: string, checkpoint: Checkpoint): Checkpoint {
  const { engine } = checkpoint.fingerprint;
  if (engine > ENGINE_VERSION) {
    const message = `${file} is from engine version ${engine}, and this hopflow has version ${ENGINE_VERSION}`;
    throw new InputError({ message, hint: "upgrade hopflow" });
  }
  const damaged = checkpoint.points.findIndex(({ key }) => !isKey(key));
  if (damaged >= 0)
    throw new InputError({ message: `${file} has a damaged key at its point ${damaged + 1}` });
  const points = checkpoint.points.map((point) => ({
    ...point,
    engine: point.engine ?? engine,
    rare: point.rare && upgradeTuning(point.rare),
  }));
  return { ...checkpoint, points };
}

export function readCheckpoint(source: Source): Checkpoint {
  const diagnostics = new Diagnostics();
  const { json } = readAgainst<Checkpoint>(CHECKPOINT_SCHEMA, source, diagnostics);
  diagnostics.throwIfAny();
  return acceptCheckpoint(source.file, json);
}

/** Fills in what hopflow 0.1 did not save about files, from the texts in the result of the same run. */
export function withSources(checkpoint: Checkpoint, texts: Texts, hash: Hash): Checkpoint {
  if (checkpoint.fingerprint.sources) return checkpoint;
  const points = checkpoint.points.map((point) => {
    const files = Object.entries(readKey(point.key).params).flatMap(([name, value]) =>
      typeof value === "string" && Object.hasOwn(texts.files, value)
        ? [[name, relativePath(texts.flowgraph, value)] as const]
        : [],
    );
    return files.length > 0 ? { ...point, files: Object.fromEntries(files) } : point;
  });
  return checkpointOf({ ...checkpoint.fingerprint, sources: sourcesOf(texts, hash) }, points);
}

export function checkpointOf(fingerprint: Fingerprint, points: readonly PointState[]): Checkpoint {
  return { formatVersion: FORMAT_VERSION, fingerprint, points };
}

/** The states of a run's points, with those of earlier runs that it does not touch. */
export class CheckpointStore {
  readonly states = new Map<string, PointState>();
  private readonly fingerprint: Fingerprint;

  constructor(fingerprint: Fingerprint, saved?: Checkpoint) {
    this.fingerprint = joinFingerprints(saved?.fingerprint, fingerprint);
    for (const state of saved?.points ?? []) this.note(state);
  }

  /** A point that starts again replaces neither a longer record nor that of another engine. */
  note(state: PointState): void {
    const id = `${state.engine} ${state.key}`;
    if (trialsIn(state.tally) >= trialsIn(this.states.get(id)?.tally ?? [])) this.states.set(id, state);
  }

  toCheckpoint(): Checkpoint {
    return checkpointOf(this.fingerprint, [...this.states.values()]);
  }
}
