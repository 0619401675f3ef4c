// The drawing, in React Flow's terms.
import { type Edge, type Node, Position } from "@xyflow/react";
import type { Element } from "../../../block/ports.js";
import { WIRE_COLOURS } from "../../../report/diagram.js";
import { type Lane, asMoved } from "../../model/arrange.js";
import { type PortMark, portHeight } from "../../model/box.js";
import type { Arrow, Box } from "../../model/drawing.js";
import type { Spot, Spots } from "../../model/layout.js";
import type { Terminal } from "../../model/wires.js";
import type { EditorState } from "../state/store.js";

export type BoxNode = Node<{ box: Box }, "box">;
export type ArrowEdge = Edge<{ arrow: Arrow; lanes: readonly Lane[]; warning?: string }, "arrow">;

export const PORT_SIZE = 12;

/** Grey is for a port that takes whatever is wired to it. */
export function colourOf(element: Element | undefined): string {
  return element ? WIRE_COLOURS[element] : "#a3adb8";
}

export function terminalOf(
  { sheet }: Pick<EditorState, "sheet">,
  box: string,
  port: string | null | undefined,
): Terminal {
  return sheet?.graph.blocks.has(box) ? { id: box, port: port ?? "" } : { port: box };
}

/** Sizes and ports are stated, so that React Flow need not measure them after each edit. */
export function nodeOf(box: Box, position: Spot, selected: boolean): BoxNode {
  const { id, width, height, inputs, outputs } = box;
  const handles = (ports: readonly PortMark[], type: "source" | "target") =>
    ports.map(({ name }, row) => ({
      id: name,
      type,
      position: type === "source" ? Position.Right : Position.Left,
      x: (type === "source" ? width : 0) - PORT_SIZE / 2,
      y: portHeight(row) - PORT_SIZE / 2,
      width: PORT_SIZE,
      height: PORT_SIZE,
    }));
  return {
    id,
    type: "box",
    data: { box },
    position,
    selected,
    width,
    height,
    measured: { width, height },
    handles: [...handles(inputs, "target"), ...handles(outputs, "source")],
    ariaLabel: id,
  };
}

export function edgesOf(
  { drawing, arrangement, selection }: EditorState,
  spots: Spots,
  warnings: ReadonlyMap<string, string>,
): ArrowEdge[] {
  const lanes = arrangement && asMoved(arrangement, drawing.arrows, spots).lanes;
  return drawing.arrows.map((arrow) => {
    const { id, source, target, wire } = arrow;
    return {
      id,
      type: "arrow",
      data: { arrow, lanes: lanes?.get(id) ?? [], warning: warnings.get(id) },
      source,
      target,
      sourceHandle: wire.from.port,
      targetHandle: wire.to.port,
      selected: selection.wires.includes(id),
      ariaLabel: id,
    };
  });
}
