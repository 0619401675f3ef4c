import type { End, Graph, Wire } from "../../graph/model.js";

/** A wire with both its ends known. */
export interface WholeWire extends Wire {
  readonly from: End;
}

/** A block's port, or with no `id` a port of the composite itself. */
export type Terminal = Pick<End, "id" | "port">;

/** On the canvas, a composite's own ports are boxes too. */
export function boxOf({ id, port }: Terminal): string {
  return id ?? port;
}

export function isSameTerminal(a: Terminal, b: Terminal): boolean {
  return a.id === b.id && a.port === b.port;
}

/** An end as a connection writes it. */
export function terminalText({ id, port }: Terminal): string {
  return id === undefined ? port : port === "in" || port === "out" ? id : `${id}.${port}`;
}

/** The brackets of an end such as `relay[0]`, if it has any. */
export function copyText({ site }: End): string {
  const { offset, length } = site.span;
  return /\[.*\]/.exec(site.source.text.slice(offset, offset + length))?.[0] ?? "";
}

/** An end as a connection writes it, with its brackets. */
export function endText(end: End): string {
  return terminalText(end).replace(/^\w+/, (id) => id + copyText(end));
}

/** A graph's wires, by names that hold while other wires come and go. */
export function wiresOf({ wires }: Graph): Map<string, WholeWire> {
  const named = new Map<string, WholeWire>();
  for (const { from, to, when } of wires) {
    if (!from) continue;
    let name = `${endText(from)} → ${endText(to)}`;
    while (named.has(name)) name += "′";
    named.set(name, { from, to, when });
  }
  return named;
}
