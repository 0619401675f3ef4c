// Moves some of a sheet's blocks into a new inline composite, and changes no result.
import { Problem } from "../../graph/diagnostics.js";
import { own } from "../../graph/format/documents.js";
import { reservedKeysOf } from "../../graph/load/args.js";
import { type BlockUse, type End, type Wire, isComposite } from "../../graph/model.js";
import { type Addition, boxNames, freeName, namesIn } from "./blocks.js";
import { rewriteWires } from "./connections.js";
import { removeValue, setValue } from "./json-edit.js";
import { tableAt } from "./json.js";
import { type Spots, boundsAround, writeSpots } from "./layout.js";
import type { Sheet } from "./sheet.js";
import { type WholeWire, endText, wiresOf } from "./wires.js";

/** What a composite could not do for a block as the sheet does. */
function refuseUnmovable({ id, part, idle }: BlockUse): void {
  if (!part || idle) throw new Problem(`${id} is ${idle ?? "at fault"}, so it cannot go into a composite`);
  if (Object.keys(part.outputs).length === 0 || (isComposite(part) && part.metric))
    throw new Problem(`${id} is a sink, whose metric would change its name`, "leave it out of the selection");
}

/** A port would gather the wires of a block's copies, and those copies are paired by their numbers. */
function refuseCutCopies({ graph }: Sheet, { from, to }: WholeWire): void {
  const repeated = [from, to].find(({ id = "", index }) => index ?? graph.blocks.get(id)?.repeat);
  if (repeated)
    throw new Problem(
      `the wire from ${endText(from)} to ${endText(to)} joins copies of ${repeated.id}`,
      "select both its ends, or neither",
    );
}

/** The names of the sheet that the blocks and their wires use. */
function namesUsed(uses: readonly BlockUse[], wires: readonly Wire[], { graph }: Sheet): string[] {
  const written = [
    ...uses.flatMap(({ args, surplus = [], when, every, randomKey, repeat }) => [
      ...args.values(),
      ...surplus.map((each) => each.written),
      ...[when, every, randomKey, repeat?.count],
    ]),
    ...wires.flatMap(({ from, to, when }) => [when, from?.index, to.index]),
  ].filter((each) => typeof each === "object");
  const words = written.flatMap(({ formula, template, site }) =>
    template ? (String(site?.value).match(/[A-Za-z][\w.]*/g) ?? []) : [...(formula?.names ?? [])],
  );
  return [...new Set(words)].filter((name) => graph.names.has(name));
}

/** The composite declares each name as the sheet spells it, so the blocks' entries stay as they are. */
function declarationsOf(names: readonly string[], { graph }: Sheet) {
  const declare = (name: string): object => {
    const { per, description = "" } = own(graph.params, graph.names.get(name) ?? name) ?? {};
    if (per !== undefined)
      throw new Problem(`${name} has a value for each copy, which a composite cannot be handed`);
    return { ...(description && { description }), optional: true };
  };
  const plain = names.filter((name) => !name.includes("."));
  const groups = [...graph.groups].filter(([group]) => names.some((name) => name.startsWith(`${group}.`)));
  const declared = groups.map(([group, { kind, members }]) => {
    const params = [...members].map(([member, name]) => {
      const { neutral } = own(graph.params, name) ?? {};
      return [member, { ...declare(name), ...(neutral !== undefined && { default: neutral }) }] as const;
    });
    return [group, { ...(kind !== group && { as: kind }), params: Object.fromEntries(params) }] as const;
  });
  return {
    ...(plain.length > 0 && { params: Object.fromEntries(plain.map((name) => [name, declare(name)])) }),
    ...(groups.length > 0 && { groups: Object.fromEntries(declared) }),
  };
}

export function makeComposite(sheet: Sheet, chosen: readonly string[], spots: Spots): Addition {
  const { graph, path, json } = sheet;
  if (path.length > 0 || Object.keys(graph.outputs).length > 0)
    throw new Problem("a composite is made from the blocks of the flowgraph itself", "step out first");
  const uses = [...graph.blocks.values()].filter(({ id }) => chosen.includes(id));
  const ids = uses.map(({ id }) => id);
  const wires = [...wiresOf(graph).values()];
  uses.forEach(refuseUnmovable);
  const isInside = ({ id = "" }: End): boolean => ids.includes(id);
  const id = freeName("part", [...boxNames(sheet), ...namesIn(sheet, "composites")]);

  // One port for each end that feeds across the boundary.
  const ports = { inputs: new Map<string, string>(), outputs: new Map<string, string>() };
  const portFor = (side: keyof typeof ports, from: End): string => {
    const name =
      ports[side].get(endText(from)) ??
      freeName(side === "inputs" ? "in" : "out", [...ids, ...ports[side].values()]);
    ports[side].set(endText(from), name);
    return name;
  };
  const outer = (port: string): string => (port === "in" || port === "out" ? id : `${id}.${port}`);
  const connections: unknown[] = [];
  const outside = new Map<WholeWire, string[]>();
  for (const wire of wires.filter(({ from, to }) => isInside(from) || isInside(to))) {
    const { from, to, when } = wire;
    const side = !isInside(from) ? "inputs" : !isInside(to) ? "outputs" : undefined;
    if (side) refuseCutCopies(sheet, wire);
    const isNew = side && !ports[side].has(endText(from));
    const port = side && portFor(side, from);
    if (port && side === "outputs") {
      if (isNew) connections.push(`${endText(from)} -> ${port}`);
      outside.set(wire, [`${outer(port)} -> ${endText(to)}`]);
      continue;
    }
    const chain = `${port ?? endText(from)} -> ${endText(to)}`;
    connections.push(when ? { wire: chain, when: when.site?.value } : chain);
    if (port && when)
      throw new Problem(
        `the wire from ${endText(from)} to ${endText(to)} has a condition`,
        "select both its ends",
      );
    outside.set(wire, port && isNew ? [`${endText(from)} -> ${outer(port)}`] : []);
  }

  const names = namesUsed(
    uses,
    wires.filter(({ to }) => isInside(to)),
    sheet,
  );
  const declared = declarationsOf(names, sheet);
  const clash = names.find((name) => reservedKeysOf(undefined).includes(name));
  if (clash) throw new Problem(`a composite cannot have a parameter called ${clash}`, "rename it");
  const portsOf = (side: keyof typeof ports, spec: object) =>
    Object.fromEntries([...ports[side].values()].map((name) => [name, spec]));
  // A block's random numbers go by its key, which is its path unless it says otherwise.
  const blocks = ids.map(
    (each) =>
      [
        each,
        { ...tableAt(json, "blocks", each), randomKey: tableAt(json, "blocks", each).randomKey ?? each },
      ] as const,
  );
  const composite = {
    ...declared,
    inputs: portsOf("inputs", { variadic: true, optional: true }),
    outputs: portsOf("outputs", {}),
    blocks: Object.fromEntries(blocks),
    connections,
  };
  const pass = [...Object.keys(declared.params ?? {}), ...Object.keys(declared.groups ?? {})];

  let text = rewriteWires(
    sheet,
    (wire) => [...outside].find(([{ from, to }]) => from === wire.from && to === wire.to)?.[1],
  );
  text = setValue(text, ["blocks", id], { type: id, ...(pass.length > 0 && { pass }) });
  text = setValue(text, ["composites", id], composite);
  text = ids
    .flatMap((each) => [
      ["blocks", each],
      ["layout", each],
    ])
    .reduce(removeValue, text);
  const { x, y, width, height } = boundsAround(ids.flatMap((each) => spots.get(each) ?? []));
  const kept = [...spots].filter(([each]) => !ids.includes(each));
  return {
    text: writeSpots({ ...sheet, text }, new Map([...kept, [id, { x: x + width / 2, y: y + height / 2 }]])),
    ids: [id],
  };
}
