// Reads what a block's entry gives its parameters: one by one, by `pass`, or a group at a time.
import { type ParamSpec, RESERVED_KEYS, type Value, YIELDING_KEYS } from "../../block/params.js";
import { Problem, suggest } from "../diagnostics.js";
import { isExpression } from "../expression/parse.js";
import { compileTemplate } from "../expression/template.js";
import { type BlockJson, isRecord, own } from "../format/documents.js";
import { checkValue } from "../format/values.js";
import { findParam, groupsOf, paramNames } from "../groups.js";
import type { Graph, Group, Part, Surplus, Written } from "../model.js";
import type { Site } from "../text/json.js";
import type { Reader } from "./reader.js";

/** What the graph around a block declares. */
export type Surroundings = Pick<Graph, "params" | "groups" | "names"> & { readonly reader: Reader };

/** The keys of an entry that are not for its block's parameters. */
export function reservedKeysOf(part: Part | undefined): string[] {
  return [...RESERVED_KEYS, ...YIELDING_KEYS.filter((key) => !Object.hasOwn(part?.params ?? {}, key))];
}

/** A value that names nothing is checked here, so that its fault shows even in a block that `when` drops. */
function readValue(name: string, spec: ParamSpec, value: Value, site: Site, reader: Reader): Written {
  if (spec.type === "formula") {
    return {
      site,
      template: reader.attempt(site, () =>
        compileTemplate(
          typeof value === "string" ? value : JSON.stringify(value),
          (each) => reader.knows(each),
          reader.functions,
        ),
      ),
    };
  }
  const written = reader.written(value, site);
  const { formula } = written;
  if (!formula || formula.names.size > 0) return written;
  const isSound = reader.attempt(site, () => {
    try {
      const constant = formula.evaluate(() => null);
      return constant === null || checkValue(name, spec, constant) !== null;
    } catch (error) {
      const isNamed = !(error instanceof Problem) || error.message.startsWith(name);
      throw isNamed ? error : new Problem(`${name}: ${error.message}`, error.hint);
    }
  });
  return isSound ? written : { site };
}

export class Args {
  readonly values = new Map<string, Written>();
  readonly surplus: Surplus[] = [];
  /** Some key is at fault, so a parameter that seems to be missing may not be. */
  isUnsure = false;
  /** What groups supply. A parameter that is given by itself goes first. */
  private readonly fromGroups = new Map<string, Written>();

  constructor(
    private readonly part: Part,
    private readonly json: BlockJson,
    site: Site,
    private readonly around: Surroundings,
  ) {
    const reserved = reservedKeysOf(part);
    for (const key of Object.keys(json).filter((each) => !reserved.includes(each)))
      this.give(key, json[key], site.at(key));
    json.pass?.forEach((name, i) => this.pass(name, site.at("pass", i)));
    for (const [name, written] of this.fromGroups) if (!this.values.has(name)) this.values.set(name, written);
  }

  private fail(site: Site, message: string, hint?: string): void {
    this.around.reader.diagnostics.add(site.fault(message, hint));
    this.isUnsure = true;
  }

  private put(into: Map<string, Written>, name: string, value: unknown, site: Site): void {
    if (into.has(name)) this.fail(site, `"${name}" is given twice`);
    else into.set(name, readValue(name, this.part.params[name], value as Value, site, this.around.reader));
  }

  private give(key: string, value: unknown, site: Site): void {
    const { part } = this;
    const name = findParam(part, key);
    if (name !== undefined) return this.put(this.values, name, value, site);
    const target = groupsOf(part).get(key);
    if (!target) {
      const known = [...paramNames(part), ...groupsOf(part).keys(), ...reservedKeysOf(part)];
      const hint = suggest(
        key,
        key.includes(".")
          ? known
          : known.filter((each) => !each.includes(".") || own<ParamSpec>(part.params, each)),
      );
      return this.fail(site.key, `${part.type} has no parameter "${key}"`, hint);
    }
    if (isRecord(value)) {
      for (const member of Object.keys(value)) this.give(`${key}.${member}`, value[member], site.at(member));
      return;
    }
    const source = isExpression(value) ? value.slice(1).trim() : "";
    if (this.around.groups.has(source)) return this.spread(source, key, site);
    const hint =
      (source && suggest(source, this.around.groups.keys())) ||
      `its members are ${[...target.members.keys()].join(", ")}`;
    this.fail(site, `${key} is a group, so it takes an object, or "=" and the name of a group`, hint);
  }

  private pass(name: string, site: Site): void {
    const { part, around } = this;
    const group = around.groups.get(name);
    if (group)
      return this.spread(
        name,
        [name, group.kind].find((each) => groupsOf(part).has(each)),
        site,
      );
    const key = name.replace(/.*\./, "");
    const param = findParam(part, key);
    if (param === undefined) this.give(key, `=${name}`, site);
    else this.put(this.values, param, this.expressionFor(name, param), site);
  }

  /** Of a value for each copy, a repeated block's copies get their own. */
  private expressionFor(name: string, param: string): string {
    const { params, names } = this.around;
    const isPerCopy = own(params, names.get(name) ?? "")?.per !== undefined && this.json.repeat !== undefined;
    return isPerCopy && !this.part.params[param].orList ? `=${name}[index]` : `=${name}`;
  }

  /** A block takes the members that it has. If it has such a group itself, it may not ignore the others. */
  private spread(source: string, target: string | undefined, site: Site): void {
    const { part, around } = this;
    const members = [...(around.groups.get(source) as Group).members];
    const paramOf = (member: string): string | undefined =>
      (target && findParam(part, `${target}.${member}`)) ?? findParam(part, member);
    if (!members.some(([member]) => paramOf(member)))
      return this.fail(site, `${part.type} takes no member of the group ${source}`);
    for (const [member, behind] of members) {
      const [name, param] = [`${source}.${member}`, paramOf(member)];
      // A member that is not declared has been reported.
      if (!around.names.has(name)) this.isUnsure = true;
      else if (param !== undefined) this.put(this.fromGroups, param, this.expressionFor(name, param), site);
      else if (target !== undefined) {
        const neutral = own(around.params, behind)?.neutral ?? null;
        this.surplus.push({ name, written: around.reader.written(`=${name}`, site), neutral });
      }
    }
  }
}
