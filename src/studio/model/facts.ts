// What the compiler works out for one point, as plain data that can leave its worker.
import type { Value } from "../../block/params.js";
import type { SignalType } from "../../block/ports.js";
import type { PartlyCompiled } from "../../graph/compile/compile.js";
import type { Feed } from "../../graph/compile/copies.js";
import { CONDITION, type Instance, type Level } from "../../graph/compile/expand.js";
import { sourceName } from "../../graph/compile/infer.js";
import { unlessAbandoned } from "../../graph/compile/scope.js";
import { isRecord } from "../../graph/format/documents.js";
import { formatValue } from "../../report/numbers.js";
import { type WholeWire, wiresOf } from "./wires.js";

/** One of the signals that a port gives: there are several if its block is repeated. */
export interface Signal {
  /** As `--probe` takes it. */
  readonly name: string;
  readonly type: SignalType;
}

export interface BlockFacts {
  /** None if `when` or `repeat` drops it. */
  readonly copies: number;
  /** Those parameters on which all copies agree. */
  readonly values: ReadonlyMap<string, string>;
  readonly outputs: ReadonlyMap<string, readonly Signal[]>;
  /** Of a composite's first copy. */
  readonly inside?: Facts;
}

export interface WireFacts {
  readonly isDropped: boolean;
  readonly signals: readonly Signal[];
}

/** Whatever a fault keeps the compiler from knowing is left out. */
export interface Facts {
  /** Of the composite's copy that these are about. */
  readonly path?: string;
  /** Parameters and `let`s. */
  readonly values: ReadonlyMap<string, string>;
  readonly blocks: ReadonlyMap<string, BlockFacts>;
  readonly wires: ReadonlyMap<string, WireFacts>;
}

const MAX_VALUE_LENGTH = 80;

/** A data file and a formula are objects, and say more as they are written. */
function shown(name: string, values: readonly unknown[]): [string, string][] {
  if (values.some((value) => value === undefined || isRecord(value))) return [];
  const texts = new Set(values.map((value) => formatValue(value as Value)));
  const shorten = (text: string): string =>
    text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
  return texts.size === 1 ? [[name, shorten([...texts][0])]] : [];
}

export function factsOf({ top, connector, nodes }: PartlyCompiled): Facts | undefined {
  const outputs = new Map(nodes.map((node) => [node.instance, node.outputs]));
  const signalsOf = (trace: () => Feed[]): Signal[] =>
    (unlessAbandoned(trace) ?? []).flatMap((feed) => {
      const type = outputs.get(feed.from)?.get(feed.port);
      return type ? { name: sourceName(feed), type } : [];
    });

  const ofBlock = (copies: readonly Instance[]): BlockFacts => {
    const first = copies.at(0);
    const leaving = (port: string): Signal[] =>
      signalsOf(() => copies.flatMap((copy) => connector.output(copy, port)));
    const valuesOf = (name: string): unknown[] => copies.map(({ params }) => params[name]);
    return {
      copies: copies.length,
      values: new Map(Object.keys(first?.params ?? {}).flatMap((name) => shown(name, valuesOf(name)))),
      outputs: new Map(Object.keys(first?.part.outputs ?? {}).map((port) => [port, leaving(port)])),
      inside: first?.inside && ofLevel(first.inside),
    };
  };

  const ofWire = (level: Level, { from, to, when }: WholeWire): WireFacts => {
    // A chain of no copies is a plain wire.
    const isGone = (id = ""): boolean =>
      level.copies.get(id)?.some(Boolean) === false && !level.scope.graph.blocks.get(id)?.repeat?.chain;
    const holds = !when || unlessAbandoned(() => level.scope.evaluate("when", when, CONDITION)) !== false;
    const isDropped = !holds || isGone(from.id) || isGone(to.id);
    return { isDropped, signals: isDropped ? [] : signalsOf(() => connector.bundle(level, from).flat()) };
  };

  const ofLevel = (level: Level): Facts => {
    const { scope, owner, copies } = level;
    const names = [...Object.keys(scope.graph.params), ...scope.graph.lets.keys()];
    return {
      path: owner?.path,
      values: new Map(names.flatMap((name) => shown(name, [unlessAbandoned(() => scope.lookup(name))]))),
      blocks: new Map(
        [...copies].map(([id, each]) => [id, ofBlock(each.filter((copy) => copy !== undefined))]),
      ),
      wires: new Map([...wiresOf(scope.graph)].map(([name, wire]) => [name, ofWire(level, wire)])),
    };
  };

  return top && ofLevel(top);
}

export function factsAt(facts: Facts | undefined, trail: readonly string[]): Facts | undefined {
  return trail.reduce((outer, id) => outer?.blocks.get(id)?.inside, facts);
}
