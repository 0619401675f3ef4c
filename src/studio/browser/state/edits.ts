// What the user can do to the flowgraph.
import { Problem } from "../../../graph/diagnostics.js";
import { isComposite } from "../../../graph/model.js";
import {
  type Addition,
  type Selection,
  type Switch,
  addBlock,
  removeSelection,
  renameBlock,
  switchBlocks,
} from "../../model/blocks.js";
import { copyBlocks, pasteBlocks } from "../../model/clipboard.js";
import { makeComposite } from "../../model/composite.js";
import { edit, redo, undo } from "../../model/documents.js";
import { removeValue } from "../../model/json-edit.js";
import type { JsonPath } from "../../model/json.js";
import { type Spot, type Spots, floorOf, writeSpots } from "../../model/layout.js";
import { putSetting } from "../../model/settings.js";
import type { Sheet } from "../../model/sheet.js";
import { canSplice, plugIn, splice } from "../../model/splice.js";
import type { Terminal } from "../../model/wires.js";
import { NOTHING, announce, update, useEditor } from "./store.js";

function editableSheet(): Sheet {
  const { sheet, isStale } = useEditor.getState();
  if (!sheet || isStale) throw new Problem("the text cannot be drawn", "mend it in the JSON view, or undo");
  if (sheet.isReadOnly) throw new Problem(`${sheet.file} belongs to the library, and cannot be edited`);
  return sheet;
}

export function change(rewrite: (sheet: Sheet) => string): void {
  const sheet = editableSheet();
  update({ documents: edit(useEditor.getState().documents, sheet.file, rewrite(sheet)) });
}

function add(make: (sheet: Sheet, spots: Spots) => Addition): void {
  const { text, ids } = make(editableSheet(), useEditor.getState().spots);
  change(() => text);
  select({ blocks: ids, wires: [] });
  update({ added: ids });
}

/** For an action that has no field of its own to show a refusal. */
export function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch(announce);
}

export function select(selection: Selection): void {
  const { side } = useEditor.getState();
  const wantsForm = (side === "study" || side === "plot") && selection.blocks.length > 0;
  update({ selection, revealed: undefined, side: wantsForm ? "properties" : side });
}

export function selectAll(): void {
  select({ blocks: useEditor.getState().drawing.boxes.map(({ id }) => id), wires: [] });
}

export function goTo(trail: readonly string[]): void {
  update({ trail, selection: NOTHING, revealed: undefined });
}

export function stepInto(id: string): void {
  const { sheet, trail } = useEditor.getState();
  const { part, idle } = sheet?.graph.blocks.get(id) ?? {};
  if (part && isComposite(part) && idle !== "bypassed") goTo([...trail, id]);
}

export const undoEdit = (): void => update({ documents: undo(useEditor.getState().documents) });
export const redoEdit = (): void => update({ documents: redo(useEditor.getState().documents) });

/** `path` starts at the graph that is on show. No value removes the key. */
export function put(path: JsonPath, value: unknown): void {
  change((sheet) => putSetting(sheet, path, value));
}

/** As one step to undo. */
export function putAll(settings: readonly (readonly [JsonPath, unknown])[]): void {
  change(
    (sheet) =>
      settings.reduce((edited, [path, value]) => edited.reopen(putSetting(edited, path, value)), sheet).text,
  );
}

/** A block that is let go over a wire is spliced into it, if it can be. */
function dropped(sheet: Sheet, id: string, wire: string | undefined): string {
  return wire !== undefined && canSplice(sheet, id) ? splice(sheet, wire, id) : sheet.text;
}

export function place(type: string, spot: Spot, wire?: string): void {
  add((sheet, spots) => {
    const { text, ids } = addBlock(sheet, type, spot, spots);
    return { text: dropped(sheet.reopen(text), ids[0], wire), ids };
  });
}

export function switchSelected(chosen: Switch | undefined): void {
  const { blocks } = useEditor.getState().selection;
  if (blocks.length > 0) change((sheet) => switchBlocks(sheet, blocks, chosen));
}

export function groupSelected(): void {
  const { blocks } = useEditor.getState().selection;
  if (blocks.length > 0) add((sheet, spots) => makeComposite(sheet, blocks, spots));
}

export function connect(from: Terminal, to: Terminal): void {
  change((sheet) => plugIn(sheet, from, to));
}

export function move(moved: Spots, wire?: string): void {
  change((sheet) => {
    const text = writeSpots(sheet, new Map([...useEditor.getState().spots, ...moved]));
    return moved.size === 1 && wire ? dropped(sheet.reopen(text), [...moved.keys()][0], wire) : text;
  });
}

export function rearrange(): void {
  change(({ text, path }) => removeValue(text, [...path, "layout"]));
  update({ arrangement: undefined });
}

export function rename(id: string, name: string): void {
  change((sheet) => renameBlock(sheet, id, name));
  // The user may have ended the edit by choosing something else.
  const { blocks, wires } = useEditor.getState().selection;
  select({ blocks: blocks.map((each) => (each === id ? name : each)), wires });
}

export function remove(selection: Selection): void {
  change((sheet) => removeSelection(sheet, selection));
  select(NOTHING);
}

export function deleteSelected(): void {
  const { selection } = useEditor.getState();
  if (selection.blocks.length + selection.wires.length > 0) remove(selection);
}

export function copySelected(): string | undefined {
  const { sheet, selection, spots } = useEditor.getState();
  return sheet && selection.blocks.length > 0 ? copyBlocks(sheet, selection.blocks, spots) : undefined;
}

export function paste(clipboard: string): void {
  add((sheet, spots) =>
    pasteBlocks(sheet, clipboard, spots, floorOf(useEditor.getState().drawing.boxes, spots)),
  );
}
