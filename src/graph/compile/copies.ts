// Which copies of a repeated block, or wires of a port, a connection joins.
import { Problem, plural } from "../diagnostics.js";
import { type End, usesIndex } from "../model.js";
import type { Site } from "../text/json.js";
import { COUNT, type Instance, type Level } from "./expand.js";
import { Abandoned, type Scope } from "./scope.js";

/** An output of a primitive block, on its way to some input. */
export interface Feed {
  readonly from: Instance;
  readonly port: string;
  /** It is one of a repeated block's copies or of a port's wires, which were paired with the target's copies. */
  readonly pairedAmong?: "copies" | "wires";
  /** The last wire on the way that the user wrote. */
  readonly via?: { readonly site: Site; readonly scope: Scope };
}

export function fail(level: Level, site: Site, message: string, hint?: string): never {
  level.scope.report(site, new Problem(message, hint));
  throw new Abandoned();
}

export function copiesOf(level: Level, id: string): (Instance | undefined)[] {
  const copies = level.copies.get(id);
  if (!copies) throw new Abandoned();
  return copies;
}

/**
 * Which of `count` copies or wires an end names in brackets, where `other` is the number of the wire's other end.
 * A block that is dropped whole has none, and that is no fault.
 */
export function indexOf(level: Level, end: End, count: number, other = 0): number | undefined {
  const { id, port, index, site } = end;
  if (index === undefined || index === "all") return undefined;
  const value = level.scope.evaluate("the index", index, COUNT, other) as number;
  if (count === 0 || value < count) return value;
  const [one, many] = level.scope.graph.blocks.get(id ?? "")?.repeat ? ["copy", "copies"] : ["wire", "wires"];
  const message = `${id ?? port} has ${plural(count, one, many)}, so there is no ${id ?? port}[${value}]`;
  return fail(level, site, message, `${many} count from 0`);
}

/** The copy that is being wired. `of` counts the copies of a parallel repeat. */
export interface Copy {
  readonly index: number;
  readonly of?: number;
  readonly onlyNamed?: boolean;
}

/** One source fans out to all copies of a repeated target, and as many sources as copies pair by index. */
export function shareOf(level: Level, bundle: readonly Feed[][], from: End, to: End, copy?: Copy): Feed[] {
  if (usesIndex(from)) return bundle[indexOf(level, from, bundle.length, copy?.index) as number] ?? [];
  if (copy?.of === undefined || to.index || from.index === "all" || bundle.length <= 1) return bundle.flat();
  const pairedAmong = level.scope.graph.blocks.get(from.id ?? "")?.repeat ? "copies" : "wires";
  if (bundle.length === copy.of) return bundle[copy.index].map((feed) => ({ ...feed, pairedAmong }));
  const source = from.id ?? from.port;
  return fail(
    level,
    to.site,
    `${bundle.length} wires from ${source} cannot pair with ${plural(copy.of, "copy", "copies")} of ${to.id}`,
    `repeat both equally, or write ${source}[*] to give every copy all of them`,
  );
}
