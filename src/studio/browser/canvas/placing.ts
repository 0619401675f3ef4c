import { useReactFlow } from "@xyflow/react";
import type { DragEvent } from "react";
import { BOX } from "../../model/box.js";
import { freeSpot } from "../../model/layout.js";
import { attempt, place } from "../state/edits.js";
import { useEditor } from "../state/store.js";

/** The media type under which a block's type is dragged from the palette. */
export const DRAGGED_TYPE = "application/x-hopflow-block";

interface Placing {
  /** At the first free spot of what the canvas shows. */
  readonly placeInView: (type: string) => void;
  readonly placeDropped: (event: DragEvent) => void;
}

/** The wire at a place in the window, even under a box. */
export function wireAt(x: number, y: number): string | undefined {
  const wires = document
    .elementsFromPoint(x, y)
    .map((element) => element.closest<SVGElement>(".react-flow__edge"));
  return wires.find(Boolean)?.dataset.id;
}

export function usePlacing(): Placing {
  const { screenToFlowPosition } = useReactFlow();
  return {
    placeInView(type) {
      const { left, top, right } = (document.querySelector(".canvas") as HTMLElement).getBoundingClientRect();
      const [start, end] = [left, right].map((x) => screenToFlowPosition({ x, y: top }));
      const { drawing, spots } = useEditor.getState();
      attempt(() => place(type, freeSpot(drawing.boxes, spots, start, end.x - start.x)));
    },
    placeDropped(event) {
      // A dropped file would otherwise replace the page.
      event.preventDefault();
      const type = event.dataTransfer.getData(DRAGGED_TYPE);
      const { x, y } = screenToFlowPosition({ x: event.clientX, y: event.clientY });
      if (type)
        attempt(() =>
          place(
            type,
            { x: x - BOX.minWidth / 2, y: y - BOX.heading / 2 },
            wireAt(event.clientX, event.clientY),
          ),
        );
    },
  };
}
