// Single wires are drawn and deleted, but they are written in chains: "a -> b -> c, d".
import { Problem } from "../../graph/diagnostics.js";
import { isRecord } from "../../graph/format/documents.js";
import { type EndSyntax, parseConnection } from "../../graph/format/wires.js";
import { replaceItem, setValue } from "./json-edit.js";
import { type JsonPath, listAt, stringAt } from "./json.js";
import type { Sheet } from "./sheet.js";
import { type Terminal, type WholeWire, endText, isSameTerminal, terminalText, wiresOf } from "./wires.js";

type Stage = readonly EndSyntax[];

export interface Connection {
  readonly index: number;
  readonly chain: string;
  readonly stages: readonly Stage[];
  /** The entry that has another chain under the same condition. */
  readonly withChain: (chain: string) => unknown;
  readonly isConditional: boolean;
}

/** Those of a graph's connections that can be read. */
export function connectionsOf(json: unknown): Connection[] {
  return listAt(json, "connections").flatMap((entry, index) => {
    const chain = stringAt(entry) ?? stringAt(entry, "wire") ?? "";
    const withChain = (wire: string): unknown => (isRecord(entry) ? { ...entry, wire } : wire);
    try {
      return { index, chain, stages: parseConnection(chain), withChain, isConditional: isRecord(entry) };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return [];
    }
  });
}

function chainPath({ path }: Sheet, { index, isConditional }: Connection): JsonPath {
  return [...path, "connections", index, ...(isConditional ? ["wire"] : [])];
}

function lastConnectionInto({ graph, path }: Sheet, target: Terminal): number {
  const last = graph.wires.findLast(({ to }) => isSameTerminal(to, target));
  return last ? Number(last.to.site.path[path.length + 1]) : 0;
}

/** A wire that leaves the end of a chain carries that chain on. */
export function addWire(sheet: Sheet, from: Terminal, to: Terminal): string {
  const [source, target] = [from, to].map(terminalText);
  if (wiresOf(sheet.graph).has(`${source} → ${target}`)) return sheet.text;
  // A variadic input takes its wires as they are written, so the new one must come last.
  const open = connectionsOf(sheet.json)
    .filter(({ index }) => index >= lastConnectionInto(sheet, to))
    .find(
      ({ chain, isConditional }) => !isConditional && source === from.id && chain.endsWith(`-> ${source}`),
    );
  return open
    ? setValue(sheet.text, chainPath(sheet, open), `${open.chain} -> ${target}`)
    : setValue(sheet.text, [...sheet.path, "connections", Infinity], `${source} -> ${target}`);
}

type Keeps = (from: EndSyntax, to: EndSyntax) => boolean;

/** The fewest chains that hold the kept wires in their order. */
function splitChain(stages: readonly Stage[], keeps: Keeps): Stage[][] {
  const isSame = (a: Stage, b: Stage): boolean => a.length === b.length && a.every((end, i) => end === b[i]);
  const chains: Stage[][] = [];
  stages.slice(1).forEach((stage, i) => {
    const hops: { sources: EndSyntax[]; targets: Stage }[] = [];
    for (const from of stages[i]) {
      const targets = stage.filter((to) => keeps(from, to));
      // Only neighbours are joined, since the order of wires into a variadic input matters.
      const last = hops.at(-1);
      if (last && isSame(last.targets, targets)) last.sources.push(from);
      else if (targets.length > 0) hops.push({ sources: [from], targets });
    }
    for (const { sources, targets } of hops) {
      const last = chains.at(-1);
      if (last && isSame(last[last.length - 1], sources)) last.push(targets);
      else chains.push([sources, targets]);
    }
  });
  return chains;
}

/** The chains that are left of a connection when only some of its wires are kept. */
export function keepWires({ parts }: Sheet, { stages }: Connection, keeps: Keeps): string[] {
  const middle = new Set(stages.slice(1, -1).flat());
  const write = (end: EndSyntax, isFirst: boolean, isLast: boolean): string => {
    const { id, index, port } = end;
    // In mid-chain a port's name is for whichever side has it, and a chain cut there keeps only one side.
    const isOutput = port !== undefined && Object.hasOwn(parts.get(id)?.outputs ?? {}, port);
    const isNamed = port !== undefined && !(middle.has(end) && (isOutput ? isLast : isFirst));
    return id + (index === undefined ? "" : `[${index}]`) + (isNamed ? `.${port}` : "");
  };
  return splitChain(stages, keeps).map((chain) =>
    chain
      .map((stage, i) => stage.map((end) => write(end, i === 0, i === chain.length - 1)).join(", "))
      .join(" -> "),
  );
}

/** Removes these wires, and every wire that touches one of these blocks. */
export function removeWires(sheet: Sheet, wires: readonly WholeWire[], blocks: readonly string[]): string {
  return connectionsOf(sheet.json).reduceRight((text, connection) => {
    const { index, stages, withChain } = connection;
    const start = sheet.graph.site.at("connections", index, "wire").span.offset + 1;
    const keeps: Keeps = (from, to) =>
      !blocks.includes(from.id) &&
      !blocks.includes(to.id) &&
      !wires.some(
        (wire) =>
          wire.from.site.span.offset === start + from.offset &&
          wire.to.site.span.offset === start + to.offset,
      );
    const isWhole = stages
      .slice(1)
      .every((stage, i) => stage.every((to) => stages[i].every((from) => keeps(from, to))));
    if (isWhole) return text;
    return replaceItem(
      text,
      [...sheet.path, "connections", index],
      keepWires(sheet, connection, keeps).map(withChain),
    );
  }, sheet.text);
}

/**
 * Puts in each wire's place the chains that `replace` gives, if it gives any. The other wires of that connection are
 * written out in their order, which a variadic input goes by, and joined again where one carries on from the last.
 */
export function rewriteWires(
  sheet: Sheet,
  replace: (wire: WholeWire) => readonly string[] | undefined,
): string {
  const wires = [...wiresOf(sheet.graph).values()];
  return connectionsOf(sheet.json).reduceRight((text, { index, withChain }) => {
    const own = wires.filter(({ to }) => to.site.path[sheet.path.length + 1] === index);
    if (!own.some(replace)) return text;
    const chains: string[] = [];
    for (const chain of own.flatMap(
      (wire) => replace(wire) ?? `${endText(wire.from)} -> ${endText(wire.to)}`,
    )) {
      const [start] = chain.split(" -> ");
      const carriesOn = /^\w+$/.test(start) && chains.at(-1)?.endsWith(` -> ${start}`);
      chains.push(carriesOn ? `${chains.pop()}${chain.slice(start.length)}` : chain);
    }
    return replaceItem(text, [...sheet.path, "connections", index], chains.map(withChain));
  }, sheet.text);
}

export function renameEnds({ chain, stages }: Connection, names: ReadonlyMap<string, string>): string {
  return stages
    .flat()
    .reduceRight(
      (text, { id, offset }) =>
        text.slice(0, offset) + (names.get(id) ?? id) + text.slice(offset + id.length),
      chain,
    );
}

export function renameInWires(sheet: Sheet, id: string, name: string): string {
  return connectionsOf(sheet.json).reduce((text, connection) => {
    const chain = renameEnds(connection, new Map([[id, name]]));
    return chain === connection.chain ? text : setValue(text, chainPath(sheet, connection), chain);
  }, sheet.text);
}
