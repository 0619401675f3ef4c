import type { Block } from "../block/define.js";
import type { ExpressionFunction } from "../block/function.js";
import type { Value } from "../block/params.js";
import { checkDeclaration } from "./declarations.js";
import { InputError } from "./diagnostics.js";
import type { Functions } from "./expression/functions.js";
import { functionsWith } from "./expression/supplied.js";
import { type CompositeJson, type Table, isRecord, own } from "./format/documents.js";

export type Definition = Block | (CompositeJson & { readonly type: string });

/** What a family of blocks or a user's module adds to a registry. */
export type Extension = Definition | ExpressionFunction;

/** An earlier name of a type. Flowgraphs may use it, but nothing lists or suggests it. */
export interface Alias {
  readonly type: string;
  readonly aliasOf: string;
  /** For parameters whose defaults were different under this name. */
  readonly defaults?: Table<Value>;
}

export function isBlock(definition: Definition): definition is Block {
  return !("blocks" in definition);
}

export function isFunction(extension: Extension): extension is ExpressionFunction {
  return !("type" in extension);
}

function isExtension(value: unknown): value is Extension {
  if (!isRecord(value)) return false;
  if ("type" in value) return typeof value.type === "string" && ("blocks" in value || "inputs" in value);
  return typeof value.name === "string" && isRecord(value.params) && typeof value.evaluate === "function";
}

/** Those among a module's exports, singly or in arrays. */
export function extensionsIn(exported: Table<unknown>): Extension[] {
  return [...new Set([exported, ...Object.values(exported)].flat().filter(isExtension))];
}

/** It keeps its present type, so that plans, workers and corrections know a block by one name. */
function withDefaults(definition: Definition, { type, defaults = {} }: Alias): Definition {
  const changed = Object.entries(defaults).map(([name, value]) => {
    const spec = own<unknown>(definition.params, name);
    if (spec === undefined) throw new Error(`alias ${type}: ${definition.type} has no parameter "${name}"`);
    return [name, isRecord(spec) ? { ...spec, default: value } : value] as const;
  });
  return { ...definition, params: { ...definition.params, ...Object.fromEntries(changed) } } as Definition;
}

/** The block types and the functions that flowgraphs may name. */
export class Registry {
  /** Without aliases. */
  readonly definitions = new Map<string, Definition>();
  readonly functions: Functions;
  readonly suppliedFunctions: readonly ExpressionFunction[];
  private readonly byAlias = new Map<string, Definition>();

  constructor(
    extensions: Iterable<Extension>,
    readonly aliases: readonly Alias[] = [],
  ) {
    const distinct = [...new Set(extensions)];
    this.suppliedFunctions = distinct.filter(isFunction);
    this.functions = functionsWith(this.suppliedFunctions);
    for (const each of distinct) {
      if (isFunction(each)) continue;
      if (isBlock(each)) checkDeclaration(each);
      this.definitions.set(this.unused(each.type), each);
    }
    for (const alias of aliases) {
      const definition = this.definitions.get(alias.aliasOf);
      if (!definition) throw new Error(`alias ${alias.type}: there is no type "${alias.aliasOf}"`);
      this.byAlias.set(this.unused(alias.type), withDefaults(definition, alias));
    }
  }

  /** A registry that has these blocks and functions too. */
  with(more: readonly Extension[]): Registry {
    if (more.length === 0) return this;
    return new Registry([...this.definitions.values(), ...this.suppliedFunctions, ...more], this.aliases);
  }

  /** What a type or an alias stands for. */
  find(type: string): Definition | undefined {
    return this.definitions.get(type) ?? this.byAlias.get(type);
  }

  block(type: string): Block {
    const definition = this.find(type);
    if (!definition || !isBlock(definition)) throw new Error(`there is no block of type "${type}"`);
    return definition;
  }

  private unused(type: string): string {
    if (!this.find(type)) return type;
    throw new InputError({ message: `two blocks have the type "${type}"`, hint: "rename yours" });
  }
}
