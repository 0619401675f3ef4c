// The files of an open flowgraph: what the disk holds, what the user has made of it, and the way back.
import { Problem } from "../../graph/diagnostics.js";
import { type Table, own } from "../../graph/format/documents.js";
import { type Files } from "../../graph/text/files.js";
import { relativePath, resolvePath } from "../../graph/text/paths.js";
import { type FileRead, SHIPPED, type Texts, type FileWrite } from "../protocol.js";

/** A text to go back to. */
interface Step {
  readonly path: string;
  readonly text: string;
}

export interface Documents {
  /** The flowgraph's own path. */
  readonly file: string;
  readonly disk: Table<FileRead>;
  readonly drafts: Texts;
  readonly past: readonly Step[];
  readonly future: readonly Step[];
}

export type Contents = Pick<Documents, "disk" | "drafts">;

const MAX_STEPS = 500;

export function openDocuments(file: string, disk: Table<FileRead>, drafts: Texts = {}): Documents {
  return { file, disk, drafts, past: [], future: [] };
}

function savedText({ disk }: Pick<Documents, "disk">, path: string): string | undefined {
  const reading = own(disk, path);
  return reading && "text" in reading ? reading.text : undefined;
}

export function textOf(contents: Contents, path: string): string | undefined {
  return own(contents.drafts, path) ?? savedText(contents, path);
}

export function filesOf(contents: Contents): Files {
  return {
    read(path, takeNote) {
      const [text, reading] = [textOf(contents, path), own(contents.disk, path)];
      if (reading && "text" in reading && reading.note) takeNote?.(reading.note);
      if (text !== undefined) return text;
      throw reading && "problem" in reading
        ? new Problem(reading.problem, reading.hint)
        : new Problem(`${path} has not been read yet`);
    },
  };
}

export function unsavedPaths(contents: Contents): string[] {
  return Object.keys(contents.drafts).filter((path) => contents.drafts[path] !== savedText(contents, path));
}

/** An edit that `continues` the last, as typing does, is undone together with it. */
export function edit(documents: Documents, path: string, text: string, continues = false): Documents {
  const { drafts, past } = documents;
  const before = textOf(documents, path) ?? "";
  if (text === before) return documents;
  const steps = continues && past.at(-1)?.path === path ? past : [...past, { path, text: before }];
  return { ...documents, drafts: { ...drafts, [path]: text }, past: steps.slice(-MAX_STEPS), future: [] };
}

function stepHistory(documents: Documents, from: "past" | "future", to: "past" | "future"): Documents {
  const step = documents[from].at(-1);
  if (!step) return documents;
  const { path, text } = step;
  return {
    ...documents,
    drafts: { ...documents.drafts, [path]: text },
    [from]: documents[from].slice(0, -1),
    [to]: [...documents[to], { path, text: textOf(documents, path) ?? "" }],
  };
}

export const undo = (documents: Documents): Documents => stepHistory(documents, "past", "future");
export const redo = (documents: Documents): Documents => stepHistory(documents, "future", "past");

/**
 * Takes in what the disk holds now. A file with unsaved edits keeps its old reading, so that saving will see
 * the conflict. So does the flowgraph if it is gone from the disk, since this may be its last copy.
 */
export function refresh(documents: Documents, readings: Table<FileRead>): Documents {
  const unsaved = unsavedPaths(documents);
  const isLost = (path: string): boolean => path === documents.file && !("text" in readings[path]);
  // A reading's note is no part of what the file holds.
  const held = (reading?: FileRead): string => JSON.stringify(reading, ["text", "problem", "hint"]);
  const changed = Object.keys(readings).filter(
    (path) =>
      !unsaved.includes(path) && !isLost(path) && held(readings[path]) !== held(own(documents.disk, path)),
  );
  if (changed.length === 0) return documents;
  // Undoing into a text from before the change would overwrite that change unasked.
  const isKept = ({ path }: { path: string }): boolean => !changed.includes(path);
  return {
    ...documents,
    disk: { ...documents.disk, ...Object.fromEntries(changed.map((path) => [path, readings[path]])) },
    drafts: Object.fromEntries(Object.entries(documents.drafts).filter(([path]) => isKept({ path }))),
    past: documents.past.filter(isKept),
    future: documents.future.filter(isKept),
  };
}

/** Where a file goes if the flowgraph moves to `target` and still names it by the same relative path. */
export function movedPath(path: string, file: string, target: string): string {
  if (path === file) return target;
  const isAbsolute = resolvePath("folder/", path) === path;
  return isAbsolute ? path : resolvePath(target, relativePath(file, path));
}

/** What saving as `target` writes. `graphs` are the composites and baselines in use, which a copy takes along. */
export function writesOf(documents: Documents, target: string, graphs: readonly string[]): FileWrite[] {
  const { file } = documents;
  const unsaved = unsavedPaths(documents);
  return [...new Set([file, ...unsaved, ...graphs])].flatMap((source) => {
    const [path, text] = [movedPath(source, file, target), textOf(documents, source)];
    if (text === undefined || (path === source && source !== file && !unsaved.includes(source))) return [];
    return { path, text, was: path === source ? savedText(documents, source) : undefined };
  });
}

/** Edits made while the files were being written stay unsaved. */
export function afterSaving(documents: Documents, target: string, writes: readonly FileWrite[]): Documents {
  const moved = (path: string): string => movedPath(path, documents.file, target);
  const move = (step: Step): Step => ({ ...step, path: moved(step.path) });
  return {
    file: target,
    disk: { ...documents.disk, ...Object.fromEntries(writes.map(({ path, text }) => [path, { text }])) },
    drafts: Object.fromEntries(Object.entries(documents.drafts).map(([path, text]) => [moved(path), text])),
    past: documents.past.map(move),
    future: documents.future.map(move),
  };
}

/** Whether saving needs no name: the flowgraph is neither shipped nor new. */
export function isInFolder(documents: Documents): boolean {
  return !documents.file.startsWith(SHIPPED) && savedText(documents, documents.file) !== undefined;
}
