import type { PortSpec } from "../block/ports.js";
import { linearPorts } from "../block/record.js";
import { type Composite, type End, type Part, isComposite } from "./model.js";

/** A gain, a sum or the like gives an observation if it gets one, though its port says complex. */
function innerOutput(
  composite: Composite,
  { id = "", port }: End,
  passed: readonly string[] = [],
): PortSpec | undefined {
  const part = composite.blocks.get(id)?.part;
  if (!part || passed.includes(id)) return undefined;
  const carrying = isComposite(part) ? [] : linearPorts(part.record);
  const carried = composite.wires.flatMap(({ from, to }) =>
    from && to.id === id && carrying.includes(to.port)
      ? (innerOutput(composite, from, [...passed, id]) ?? [])
      : [],
  );
  return carried.find(({ element }) => element === "observation") ?? innerPort(part, "outputs", port);
}

function innerInput({ blocks }: Composite, { id = "", port }: End): PortSpec | undefined {
  const part = blocks.get(id)?.part;
  return part && innerPort(part, "inputs", port);
}

/** What a port carries. A composite's port carries what the first block wired to it inside does. */
export function innerPort(part: Part, side: "inputs" | "outputs", name: string): PortSpec | undefined {
  if (!isComposite(part)) return part[side][name];
  const found = part.wires.flatMap(({ from, to }) => {
    const [outer, inner] = side === "inputs" ? [from, to] : [to, from];
    if (!inner || outer?.id !== undefined || outer?.port !== name) return [];
    return (side === "inputs" ? innerInput : innerOutput)(part, inner) ?? [];
  });
  return found.find(({ element }) => element !== "any" && element !== "number") ?? found.at(0);
}
