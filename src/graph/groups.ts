// The names by which a parameter can be reached: its own, its group's and its member's, or an earlier one.
import type { ParamSpec } from "../block/params.js";
import { suggest } from "./diagnostics.js";
import { type Table, isRecord, own } from "./format/documents.js";
import type { DeclaredParam, Graph, Group, Part } from "./model.js";

type Holder = Part | Graph;

const groupsOfBlocks = new WeakMap<Holder, ReadonlyMap<string, Group>>();

export function groupsOf(holder: Holder): ReadonlyMap<string, Group> {
  const known = "groups" in holder ? holder.groups : groupsOfBlocks.get(holder);
  if (known) return known;
  const groups = new Map<string, Group>();
  for (const [name, { group: kind }] of Object.entries(holder.params)) {
    if (kind) groups.set(kind, { kind, members: new Map(groups.get(kind)?.members).set(name, name) });
  }
  groupsOfBlocks.set(holder, groups);
  return groups;
}

/** The parameter that a name means. A member's name alone will do if only one group has it. */
export function findParam(holder: Holder, name: string): string | undefined {
  const params = holder.params as Table<Partial<DeclaredParam>>;
  if (own(params, name)) return name;
  const [member, group] = name.split(".").reverse() as [string, string?];
  const found = [...groupsOf(holder)].flatMap(([each, { members }]) =>
    group === undefined || group === each ? (members.get(member) ?? []) : [],
  );
  const [only, another] = new Set(found.filter((each) => own(params, each)));
  return another ? undefined : (only ?? Object.keys(params).find((each) => params[each].alias === name));
}

/** A table keyed by parameters, with each under its own name, and a group's object as its members. */
export function byParam<T>(table: Table<T>, holder: Holder, onClash: (name: string) => void): Table<T> {
  const entries = Object.entries(table).flatMap(([key, entry]): [string, T][] =>
    groupsOf(holder).has(key) && isRecord(entry)
      ? Object.entries(entry).map(([member, value]) => [`${key}.${member}`, value as T])
      : [[key, entry]],
  );
  const named = new Map<string, T>();
  for (const [key, entry] of entries) {
    const name = findParam(holder, key) ?? key;
    if (named.has(name)) onClash(name);
    named.set(name, entry);
  }
  return Object.fromEntries(named);
}

/** The names to suggest in place of one that is not known. */
export function paramNames(holder: Holder): string[] {
  const members = [...groupsOf(holder)].flatMap(([group, { members }]) =>
    [...members].flatMap(([member, name]) =>
      own<ParamSpec>(holder.params, name) ? `${group}.${member}` : [],
    ),
  );
  return [...new Set([...Object.keys(holder.params), ...members])];
}

/** What to do about a name that is not one of a graph's parameters. */
export function hintForParam(graph: Graph, name: string): string | undefined {
  const known = paramNames(graph);
  const members = known.filter((each) => each.startsWith(`${name}.`) || each.endsWith(`.${name}`));
  if (graph.lets.has(graph.names.get(name) ?? "")) return `"${name}" is a let; move it to params`;
  if (members.length > 0) return `name one member of a group: ${members.join(", ")}`;
  return suggest(name, name.includes(".") ? known : Object.keys(graph.params));
}
