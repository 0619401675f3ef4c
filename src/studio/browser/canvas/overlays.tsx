// What lies over the canvas, and stays put while that pans.
import { Panel } from "@xyflow/react";
import type { ReactElement } from "react";
import { WIRE_COLOURS } from "../../../report/diagram.js";
import { repairsOf } from "../../model/repairs.js";
import { FaultText } from "../controls.js";
import { attempt, change, remove } from "../state/edits.js";
import { useEditor } from "../state/store.js";

export function ColourKey(): ReactElement {
  return (
    <Panel position="bottom-right" className="key">
      {Object.entries(WIRE_COLOURS).map(([element, color]) => (
        <span key={element} style={{ color }}>
          {element}
        </span>
      ))}
    </Panel>
  );
}

/** The one thing that the user most needs to hear about the graph on show. */
export function Advice({
  warnings,
}: {
  readonly warnings: ReadonlyMap<string, string>;
}): ReactElement | undefined {
  const { sheet, facts, spots, drawing, selection, isStale } = useEditor();
  if (isStale) {
    return (
      <p className="banner warning" role="alert">
        The text cannot be drawn as it stands. Mend it in the JSON view, or undo.
      </p>
    );
  }
  if (drawing.boxes.length === 0) {
    return (
      <p className="empty">
        Drag blocks here from the palette, then drag from an output to an input to wire them.
        <br />A link usually starts with source.bits and ends in sink.ber.
      </p>
    );
  }
  const wrong = drawing.arrows.filter(({ fault }) => fault);
  const arrow = wrong.find(({ id }) => selection.wires.includes(id)) ?? wrong.at(-1);
  const warning = warnings.get(selection.wires.at(0) ?? "");
  if (!arrow?.fault || !sheet)
    return warning ? (
      <p className="callout warning" role="alert">
        {warning}
      </p>
    ) : undefined;
  return (
    <div className="callout" role="alert">
      <FaultText fault={arrow.fault} />
      {repairsOf(sheet, facts, spots, arrow).map(({ label, apply }) => (
        <button key={label} onClick={() => attempt(() => change(apply))}>
          {label}
        </button>
      ))}
      <button onClick={() => attempt(() => remove({ blocks: [], wires: [arrow.id] }))}>
        Remove the wire
      </button>
    </div>
  );
}
