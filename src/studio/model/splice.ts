// Edits that take out wires as they add others. Each gives the file's new text.
import { Problem } from "../../graph/diagnostics.js";
import type { CompositePort } from "../../graph/format/documents.js";
import { mainPort } from "../../graph/load/bypass.js";
import { addWire, removeWires, rewriteWires } from "./connections.js";
import type { Sheet } from "./sheet.js";
import { type Terminal, type WholeWire, endText, isSameTerminal, terminalText, wiresOf } from "./wires.js";

/** An input that takes one wire gives up the one that it has. Wires that `when` or a copy's number tells apart stay. */
export function plugIn(sheet: Sheet, from: Terminal, to: Terminal): string {
  const { graph, parts } = sheet;
  const port: CompositePort | undefined = to.id === undefined ? undefined : parts.get(to.id)?.inputs[to.port];
  const isConditional = ({ id = "" }: Terminal): boolean => {
    const use = graph.blocks.get(id);
    return use?.when !== undefined && use.idle !== "spare";
  };
  const taken = [...wiresOf(graph).values()].filter(
    (wire) => isSameTerminal(wire.to, to) && !wire.when && !wire.to.index && !isConditional(wire.from),
  );
  const keeps =
    !port ||
    Boolean(port.variadic) ||
    isConditional(from) ||
    taken.some((wire) => isSameTerminal(wire.from, from));
  return addWire(keeps ? sheet : sheet.reopen(removeWires(sheet, taken, [])), from, to);
}

/** Whether a block has both sides, and no wires yet. */
export function canSplice({ graph, parts }: Sheet, id: string): boolean {
  const part = parts.get(id);
  const isWired = graph.wires.some(({ from, to }) => from?.id === id || to.id === id);
  return !isWired && part !== undefined && Boolean(mainPort(part, "inputs") && mainPort(part, "outputs"));
}

/** Leads a wire through a block. */
export function splice(sheet: Sheet, name: string, id: string): string {
  const [wire, part] = [wiresOf(sheet.graph).get(name) as WholeWire, sheet.parts.get(id)];
  if (!part || !canSplice(sheet, id)) throw new Problem(`${id} cannot go on a wire`);
  const [input, output] = (["inputs", "outputs"] as const).map((side) =>
    terminalText({ id, port: mainPort(part, side) as string }),
  );
  const [from, to] = [wire.from, wire.to].map(endText);
  const chains =
    input === id || output === id
      ? [`${from} -> ${input === id ? output : input} -> ${to}`]
      : [`${from} -> ${input}`, `${output} -> ${to}`];
  return rewriteWires(sheet, (each) => (each.from === wire.from && each.to === wire.to ? chains : undefined));
}
