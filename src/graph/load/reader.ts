import type { Value } from "../../block/params.js";
import { type Diagnostics, Problem, suggest } from "../diagnostics.js";
import { compileValue } from "../expression/evaluate.js";
import { BUILT_IN_FUNCTIONS, type Functions } from "../expression/functions.js";
import type { Graph, Written } from "../model.js";
import type { Site } from "../text/json.js";

/** Reads the values of one graph, whose expressions may use the given names and functions. */
export class Reader {
  private readonly names: ReadonlySet<string>;

  constructor(
    readonly diagnostics: Diagnostics,
    names: Iterable<string>,
    readonly functions: Functions = BUILT_IN_FUNCTIONS,
    private readonly blockIds: readonly string[] = [],
  ) {
    this.names = new Set(names);
  }

  /** A reader of further values, such as settings, that may use whatever the graph's own may. */
  static of({ names, functions }: Graph, diagnostics: Diagnostics): Reader {
    return new Reader(diagnostics, names.keys(), functions);
  }

  /** A reader that knows more names. */
  with(...names: string[]): Reader {
    return new Reader(this.diagnostics, [...this.names, ...names], this.functions, this.blockIds);
  }

  knows(name: string): boolean {
    return this.names.has(name);
  }

  /** Runs `action`, and reports its fault at `site` in place of throwing it. */
  attempt<T>(site: Site | undefined, action: () => T): T | undefined {
    try {
      return this.diagnostics.absorb(action);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.diagnostics.add({ message: error.message, hint: error.hint, location: site?.location });
    }
  }

  private hintFor(name: string): string | undefined {
    if (name === "index") return "only a block with repeat has an index";
    if (this.blockIds.includes(name))
      return `${name} is a block, and an expression is settled before the run. To compute with its values, wire it to a math.formula`;
    const member = [...this.names].find((each) => each.startsWith(`${name}.`));
    return member
      ? `${name} is a group; name one of its members, such as ${member}`
      : suggest(name, this.names);
  }

  written(value: Value, site?: Site): Written {
    const formula = this.attempt(site, () => compileValue(value, this.functions));
    const unknown = [...(formula?.names ?? [])].filter((name) => !this.names.has(name));
    for (const name of unknown) {
      const offset =
        typeof value === "string" ? value.search(new RegExp(`\\b${name.replaceAll("$", "\\$")}\\b`)) : -1;
      const hint = this.hintFor(name);
      const place = offset < 0 || value === `=${name}` ? site : site?.within(offset, name.length);
      this.diagnostics.add({ message: `unknown name "${name}"`, hint, location: place?.location });
    }
    return { formula: unknown.length > 0 ? undefined : formula, site };
  }
}
