// Opening, refreshing and saving.
import { Problem } from "../../../graph/diagnostics.js";
import type { Table } from "../../../graph/format/documents.js";
import { JSON_ENDING } from "../../../graph/text/files.js";
import { resolvePath } from "../../../graph/text/paths.js";
import {
  afterSaving,
  edit,
  isInFolder,
  openDocuments,
  refresh,
  unsavedPaths,
  writesOf,
} from "../../model/documents.js";
import type { FileRead, FileWrite } from "../../protocol.js";
import { addressOf, call } from "../server.js";
import { update, useEditor } from "./store.js";

const UNTITLED = "untitled.json";

/** An empty canvas, with the sweep that nearly every link wants. */
const STARTER = `{
  "formatVersion": 1,
  "title": "My link",
  "params": {
    "snrDb": { "default": 10, "label": "Es/N0 (dB)", "description": "Per symbol of unit energy, on each link." }
  },
  "let": { "noiseVariance": "=fromDb(-snrDb)" },
  "blocks": {},
  "connections": [],
  "sweep": { "snrDb": { "from": 0, "to": 20, "step": 4 } },
  "stop": { "precision": 0.1, "maxTrials": 100000 }
}
`;

export function openNew(): void {
  update({ documents: openDocuments(UNTITLED, {}, { [UNTITLED]: STARTER }) });
}

export async function openFile(file: string): Promise<void> {
  const disk = await call("read", { file, drafts: {}, wanted: [] });
  const reading = disk[file];
  if ("problem" in reading) throw new Problem(reading.problem, reading.hint);
  update({ documents: openDocuments(file, disk) });
}

function read(wanted: readonly string[]): Promise<Table<FileRead>> {
  const { documents, experiment, point } = useEditor.getState();
  return call("read", { file: documents.file, drafts: documents.drafts, experiment, point, wanted });
}

/** Brings the files that the flowgraph names up to date, save those with unsaved edits. */
export async function readFiles(wanted: readonly string[]): Promise<void> {
  const { disk } = useEditor.getState().documents;
  const readings = await read(wanted);
  const { documents } = useEditor.getState();
  // Readings from before a save would take it back.
  if (documents.disk === disk) update({ documents: refresh(documents, readings) });
}

/** A new flowgraph that is still as it began holds no work. */
export function hasUnsavedWork(): boolean {
  const { documents } = useEditor.getState();
  return unsavedPaths(documents).some((path) => documents.drafts[path] !== STARTER);
}

/** `confirmed` are conflicts that the user has chosen to overwrite. */
export async function saveAs(name: string, confirmed: readonly FileWrite[] = []): Promise<void> {
  const target = resolvePath("", JSON_ENDING.test(name) ? name : `${name}.json`);
  const graphs = await read([]);
  const { documents } = useEditor.getState();
  const writes = writesOf(documents, target, Object.keys(graphs)).map((writing) => ({
    ...writing,
    was: confirmed.findLast(({ path }) => path === writing.path)?.was ?? writing.was,
  }));
  const { conflicts } = await call("save", { writes });
  if (conflicts.length > 0)
    return update({ question: { kind: "overwrite", target, conflicts: [...confirmed, ...conflicts] } });
  update({ documents: afterSaving(useEditor.getState().documents, target, writes), question: undefined });
  history.replaceState(null, "", addressOf(target));
}

/** Takes the files as they are on disk. Undo brings the user's edits back. */
export function reload(conflicts: readonly FileWrite[]): void {
  const documents = conflicts.reduce(
    (all, { path, was: text = "" }) => ({
      ...edit(all, path, text),
      disk: { ...all.disk, [path]: { text } },
    }),
    useEditor.getState().documents,
  );
  update({ documents, question: undefined });
}

export async function save(): Promise<void> {
  const { documents } = useEditor.getState();
  if (isInFolder(documents)) await saveAs(documents.file);
  else update({ question: { kind: "name" } });
}
