// A block's parameters, whether they are written out or named in its `pass`.
import type { ParamSpec } from "../../block/params.js";
import { type Table, isRecord, own } from "../../graph/format/documents.js";
import { findParam, groupsOf } from "../../graph/groups.js";
import { reservedKeysOf } from "../../graph/load/args.js";
import { putValue, removeValue } from "./json-edit.js";
import { type JsonPath, listAt, tableAt, valueAt } from "./json.js";
import type { Sheet } from "./sheet.js";

/** Where a form shows and edits one value. */
export interface SettingField {
  readonly name: string;
  readonly path: JsonPath;
  readonly spec?: ParamSpec;
  /** The member of a group that supplies it while the field is empty. */
  readonly passed?: string;
}

/** A block's entry, with its `pass` written out, except for whole groups. */
export function entryOf({ json, graph }: Sheet, id: string): Table<unknown> {
  const written = Object.entries(tableAt(json, "blocks", id)).filter(([name]) => name !== "pass");
  const passed = listAt(json, "blocks", id, "pass")
    .map(String)
    .filter((name) => !graph.groups.has(name))
    .map((name) => [keyOf(name), `=${name}`] as const);
  return Object.fromEntries([...written, ...passed]);
}

function keyOf(passed: unknown): string {
  return String(passed).replace(/.*\./, "");
}

/** One for each parameter, where its entry has it. A key that is no parameter has one too, so that it can be emptied. */
export function fieldsOf(sheet: Sheet, id: string): SettingField[] {
  const part = sheet.parts.get(id);
  const keys = Object.entries(entryOf(sheet, id))
    .filter(([key]) => !reservedKeysOf(part).includes(key))
    .flatMap(([key, value]) =>
      part && groupsOf(part).has(key) && isRecord(value)
        ? Object.keys(value).map((member) => [key, member])
        : [[key]],
    );
  const written = new Map(
    keys.map((path) => [(part && findParam(part, path.join("."))) ?? path.join("."), path]),
  );
  return [...new Set([...Object.keys(part?.params ?? {}), ...written.keys()])].map((name) => {
    const [member] = written.has(name)
      ? []
      : (sheet.graph.blocks.get(id)?.args.get(name)?.formula?.names ?? []);
    const path = ["blocks", id, ...(written.get(name) ?? [name])];
    return { name, path, spec: own<ParamSpec>(part?.params, name), passed: member && `=${member}` };
  });
}

export interface GroupFields {
  readonly group: string;
  /** The members that the group declares, each at the place of its default. */
  readonly fields: readonly (SettingField & { readonly member: string; readonly spec: ParamSpec })[];
  /** The members that are parameters or `let`s of the graph, and have their fields there. */
  readonly passed: readonly string[];
}

export function groupFields({ json, graph }: Sheet): GroupFields[] {
  return [...graph.groups].map(([group, { members }]) => {
    const fields = [...members].flatMap(([member, name]) => {
      const spec = own(graph.params, name);
      if (!spec || valueAt(json, "params", name) !== undefined) return [];
      const path = ["groups", group, "params", member];
      return { name, member, spec, path: isRecord(valueAt(json, ...path)) ? [...path, "default"] : path };
    });
    const passed = [...members.keys()].filter((each) => !fields.some(({ member }) => member === each));
    return { group, fields, passed };
  });
}

/** What a block takes from groups, without the members to which the graph's text gives no value. */
export function passedSettings(sheet: Sheet, id: string): [name: string, expression: string][] {
  const unset = groupFields(sheet)
    .flatMap(({ fields }) => fields)
    .filter(({ path }) => valueAt(sheet.json, ...path) === undefined)
    .map(({ name }) => `=${name}`);
  return fieldsOf(sheet, id).flatMap(({ name, passed }) =>
    passed && !unset.includes(passed) ? [[name, passed]] : [],
  );
}

/** `path` starts at the sheet's graph. */
export function settingAt(sheet: Sheet, path: JsonPath): unknown {
  const [section, id, ...rest] = path;
  return section === "blocks" ? valueAt(entryOf(sheet, String(id)), ...rest) : valueAt(sheet.json, ...path);
}

/** Gives the file's new text. A parameter that is set or emptied leaves `pass`. */
export function putSetting(sheet: Sheet, path: JsonPath, value: unknown): string {
  const [section, id, name] = path;
  const names = section === "blocks" ? listAt(sheet.json, section, id, "pass") : [];
  const passed = names.map((each) => (sheet.graph.groups.has(String(each)) ? undefined : keyOf(each)));
  const listed = [
    ...sheet.path,
    section,
    id,
    "pass",
    ...(passed.length > 1 ? [passed.indexOf(String(name))] : []),
  ];
  const text = passed.includes(String(name)) ? removeValue(sheet.text, listed) : sheet.text;
  return putValue(text, [...sheet.path, ...path], value);
}
