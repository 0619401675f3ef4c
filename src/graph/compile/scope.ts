import type { ParamSpec, Value, ValueSpec } from "../../block/params.js";
import { type Diagnostics, Problem, plural, show } from "../diagnostics.js";
import { type Lookup, compileExpression } from "../expression/evaluate.js";
import { isList } from "../expression/functions.js";
import { own } from "../format/documents.js";
import { checkValue } from "../format/values.js";
import { LIMITS } from "../limits.js";
import type { DeclaredParam, Graph, Written } from "../model.js";
import type { Site } from "../text/json.js";
import { resolvePath } from "../text/paths.js";

/** Unwinds work that a fault, already reported, has made pointless. */
export class Abandoned extends Error {}

export function unlessAbandoned<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
}

/** The use of a composite that a scope is the inside of. */
export interface Owner {
  readonly path: string;
  readonly type: string;
  readonly site: Site;
  readonly scope: Scope;
}

const COUNT = { type: "integer", minimum: 0, maximum: LIMITS.blocks } as const;

const PENDING = Symbol("pending");
const FAILED = Symbol("failed");

/** The values of one graph's parameters and `let`s, each worked out when it is first needed. */
export class Scope {
  private readonly values = new Map<string, Value | typeof PENDING | typeof FAILED>();

  /** `given` supplies the checked value of each parameter that is not left to its default. */
  constructor(
    readonly graph: Graph,
    private readonly given: (name: string, scope: Scope) => Value | undefined,
    private readonly diagnostics: Diagnostics,
    readonly owner?: Owner,
  ) {}

  readonly lookup: Lookup = (written) => {
    const name = this.resolve(written);
    const known = this.values.get(name);
    if (known === FAILED) throw new Abandoned();
    if (known === PENDING) throw new Problem(`"${name}" depends on itself`);
    if (known !== undefined) return known;
    this.values.set(name, PENDING);
    try {
      const value = this.workOut(name);
      this.values.set(name, value);
      return value;
    } catch (error) {
      this.values.set(name, FAILED);
      throw error instanceof RangeError
        ? new Problem("too many values depend on each other in a row")
        : error;
    }
  };

  /** Evaluates and checks the value of `name`. Null, where a parameter is meant, stands for no value. */
  evaluate(name: string, written: Written, spec?: ValueSpec | ParamSpec, index?: number): Value {
    const { formula, site } = written;
    if (!formula) throw new Abandoned();
    const lookup: Lookup =
      index === undefined ? this.lookup : (each) => (each === "index" ? index : this.lookup(each));
    let value: Value | undefined;
    try {
      value = formula.evaluate(lookup);
      if (!spec || (value === null && "description" in spec)) return value;
      const checked = checkValue(name, spec, value);
      // A path that comes from a file parameter is already resolved.
      const isPathFromHere = spec.type === "file" && site && !this.isFileParam(formula.names, checked);
      return isPathFromHere ? resolvePath(site.source.file, String(checked)) : checked;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      const message = value === undefined ? `${name}: ${error.message}` : error.message;
      this.report(site, new Problem(message, error.hint, this.describe(formula.names)));
      throw new Abandoned();
    }
  }

  /** The values of those names that have been worked out. */
  known(names: Iterable<string>): Map<string, Value> {
    return new Map(
      [...names].flatMap((name) => {
        const value = this.values.get(this.resolve(name));
        return value === undefined || typeof value === "symbol" ? [] : [[name, value] as const];
      }),
    );
  }

  /** A note with the known values of these names, if any is known. */
  describe(names: Iterable<string>): string[] {
    const values = [...this.known(names)].map(([name, value]) => `${name} = ${show(value)}`);
    return values.length > 0 ? [values.join(", ")] : [];
  }

  /** Reports a fault at the nearest place that the user wrote, with the path through composites that leads there. */
  report(site: Site | undefined, { message, hint, notes = [] }: Problem): void {
    const trail = [];
    for (let owner = this.owner; owner; owner = owner.scope.owner) {
      if (site?.source.fromLibrary) site = owner.site.key;
      const { file, line, column } = owner.site.key.location;
      trail.push(
        `inside ${owner.path} (${owner.type})${owner.site.source.fromLibrary ? "" : `, used at ${file}:${line}:${column}`}`,
      );
    }
    this.diagnostics.add({ message, hint, notes: [...notes, ...trail], location: site?.location });
  }

  private isFileParam(names: Iterable<string>, value: Value): boolean {
    const params = this.graph.params;
    return [...names]
      .map((name) => this.resolve(name))
      .some((name) => own(params, name)?.type === "file" && this.values.get(name) === value);
  }

  private resolve(name: string): string {
    return this.graph.names.get(name) ?? name;
  }

  /** The list with a value for each copy, from that or from one value for all. */
  private perCopy(name: string, { per = "", site }: DeclaredParam, value: Value): Value {
    const count = this.evaluate(
      per,
      { formula: compileExpression(per, this.graph.functions), site },
      COUNT,
    ) as number;
    if (!isList(value)) return new Array<Value>(count).fill(value);
    if (value.length === count) return value;
    const message = `${name} has ${plural(value.length, "value")}, but ${per} is ${count}`;
    this.report(site.key, new Problem(message, "give one value for each, or one for all"));
    throw new Abandoned();
  }

  private workOut(name: string): Value {
    const definition = this.graph.lets.get(name);
    if (definition) return this.evaluate(name, definition);
    const spec = this.graph.params[name];
    const value = this.given(name, this) ?? (spec.written ? this.evaluate(name, spec.written, spec) : null);
    if (value !== null && spec.per) return this.perCopy(name, spec, value);
    if (value !== null || spec.optional || spec.default === null) return value;
    this.report(
      spec.site.key,
      new Problem(`the parameter "${name}" has no value`, "give it a default, or use --set"),
    );
    throw new Abandoned();
  }
}
