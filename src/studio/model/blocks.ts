// Edits to a sheet's blocks. Each gives the file's new text.
import type { ParamSpec } from "../../block/params.js";
import { Problem } from "../../graph/diagnostics.js";
import { reservedKeysOf } from "../../graph/load/args.js";
import { isRequired } from "../../graph/load/block.js";
import { bypassedPorts } from "../../graph/load/bypass.js";
import { JSON_ENDING } from "../../graph/text/files.js";
import { removeWires, renameInWires } from "./connections.js";
import { putValue, removeValue, renameKey, setValue } from "./json-edit.js";
import { tableAt } from "./json.js";
import { type Spot, type Spots, writeSpots } from "./layout.js";
import type { Sheet } from "./sheet.js";
import { wiresOf } from "./wires.js";

export interface Selection {
  readonly blocks: readonly string[];
  readonly wires: readonly string[];
}

/** An edit that makes blocks. */
export interface Addition {
  readonly text: string;
  readonly ids: readonly string[];
}

export function namesIn({ json }: Sheet, ...sections: string[]): string[] {
  return sections.flatMap((section) => Object.keys(tableAt(json, section)));
}

export function boxNames(sheet: Sheet): string[] {
  return namesIn(sheet, "blocks", "inputs", "outputs");
}

export function checkNewName(name: string, taken: readonly string[]): void {
  if (!/^[A-Za-z]\w*$/.test(name)) {
    const hint = "a name starts with a letter, and goes on with letters, digits and _";
    throw new Problem(`"${name}" cannot be a name`, hint);
  }
  if (taken.includes(name)) throw new Problem(`the name "${name}" is taken`);
}

/** `wanted`, or else that with the first number that frees it. */
export function freeName(wanted: string, taken: readonly string[]): string {
  let name = wanted;
  for (let number = 2; taken.includes(name); number++) name = wanted.replace(/\d*$/, String(number));
  return name;
}

/** A required parameter starts out bound to the graph's value of the same name, if it has one. */
export function addBlock(sheet: Sheet, type: string, spot: Spot, others: Spots): Addition {
  const values = namesIn(sheet, "params", "let");
  const stem = type
    .replace(JSON_ENDING, "")
    .replace(/.*[./]/, "")
    .replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase())
    .replace(/^(?![a-z])/i, "block");
  const id = freeName(stem, [...boxNames(sheet), ...values]);
  const bound = Object.entries<ParamSpec>(sheet.findPart(type)?.params ?? {})
    .filter(([name, spec]) => isRequired(spec) && values.includes(name))
    .map(([name]) => [name, `=${name}`] as const);
  const text = setValue(sheet.text, [...sheet.path, "blocks", id], { type, ...Object.fromEntries(bound) });
  return { text: writeSpots({ ...sheet, text }, new Map([...others, [id, spot]])), ids: [id] };
}

export function removeSelection(sheet: Sheet, selection: Selection): string {
  const blocks = selection.blocks.filter((id) => sheet.graph.blocks.has(id));
  const wires = [...wiresOf(sheet.graph)]
    .filter(([name]) => selection.wires.includes(name))
    .map(([, wire]) => wire);
  return blocks
    .flatMap((id) => ["blocks", "layout"].map((section) => [...sheet.path, section, id]))
    .reduce(removeValue, removeWires(sheet, wires, blocks));
}

export type Switch = "disabled" | "bypassed";

/** With no switch, the blocks are enabled. One that has no way through is not bypassed. */
export function switchBlocks(sheet: Sheet, ids: readonly string[], chosen: Switch | undefined): string {
  let { text } = sheet;
  for (const id of ids.filter((each) => sheet.graph.blocks.has(each))) {
    const part = sheet.parts.get(id);
    if (chosen === "bypassed" && part) bypassedPorts(id, part);
    for (const key of ["disabled", "bypassed"].filter((each) => reservedKeysOf(part).includes(each)))
      text = putValue(text, [...sheet.path, "blocks", id, key], key === chosen || undefined);
  }
  return text;
}

export function renameBlock(sheet: Sheet, id: string, name: string): string {
  checkNewName(name, boxNames(sheet));
  // A spot left behind by a block that was deleted in the text would be given twice.
  const unplaced = removeValue(renameInWires(sheet, id, name), [...sheet.path, "layout", name]);
  return ["blocks", "layout"].reduce(
    (text, section) => renameKey(text, [...sheet.path, section, id], name),
    unplaced,
  );
}
