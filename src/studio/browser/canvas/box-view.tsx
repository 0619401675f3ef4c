import { Handle, type NodeProps, Position, useConnection } from "@xyflow/react";
import { CornerRightDown } from "lucide-react";
import type { ReactElement } from "react";
import {
  BOX,
  MAX_SETTING_ROWS,
  type PortMark,
  portHeight,
  portLabel,
  zoomedOutLabel,
} from "../../model/box.js";
import type { Box } from "../../model/drawing.js";
import { mismatchOf } from "../../model/mismatch.js";
import { classes } from "../controls.js";
import { useEditor } from "../state/store.js";
import { type BoxNode, PORT_SIZE, colourOf, terminalOf } from "./elements.js";

const IDLE_TITLES = { disabled: "Disabled", bypassed: "Bypassed", spare: "Not wired, and so left out" };

interface PortProps {
  readonly box: Box;
  readonly port: PortMark;
  readonly row: number;
  readonly type: "source" | "target";
  readonly isConnectable: boolean;
}

/** Whether the wire that is being drawn would be wrong at this port. */
function useRefusal({ box, port, type }: PortProps): boolean {
  const start = useConnection(({ fromHandle }) => fromHandle);
  const { sheet, facts } = useEditor.getState();
  if (!start || !sheet) return false;
  if (start.type === type) return start.nodeId !== box.id || start.id !== port.name;
  const ends = [terminalOf({ sheet }, start.nodeId, start.id), terminalOf({ sheet }, box.id, port.name)];
  const [from, to] = type === "target" ? ends : ends.reverse();
  const inferred = facts?.blocks
    .get(from.id ?? "")
    ?.outputs.get(from.port)
    ?.at(0)?.type;
  return mismatchOf(sheet.graph, from, to, inferred) !== undefined;
}

function Port(props: PortProps): ReactElement {
  const { box, port, row, type, isConnectable } = props;
  const { name, description, element, domain, shape, isVariadic, isOptional } = port;
  const carries = [element ?? "any", element === "complex" && domain, shape && `[${shape}]`]
    .filter(Boolean)
    .join(" ");
  const role = [isOptional && "optional", isVariadic && "takes several wires"].filter(Boolean);
  const title = [[`${name}: ${carries}`, ...role].join(", "), description].filter(Boolean).join("\n");
  const className = classes(
    useRefusal(props) && "refuses",
    isVariadic && "variadic",
    isOptional && "optional",
  );
  const [top, color] = [portHeight(row), colourOf(element)];
  return (
    <>
      <Handle
        id={name}
        type={type}
        position={type === "source" ? Position.Right : Position.Left}
        isConnectable={isConnectable}
        className={className}
        style={{ top, color, width: PORT_SIZE, height: PORT_SIZE }}
        title={title}
      />
      <span className={`port-label ${type}`} title={title}>
        {portLabel(box, port)} <i style={{ color }}>{shape}</i>
      </span>
    </>
  );
}

export function BoxView({ data: { box }, isConnectable }: NodeProps<BoxNode>): ReactElement {
  const { id, type, kind, copies, inputs, outputs, settings, isDropped, idle, faults } = box;
  const shown = settings.length > MAX_SETTING_ROWS ? settings.slice(0, MAX_SETTING_ROWS - 1) : settings;
  const className = classes(
    "box",
    kind,
    copies && "stack",
    isDropped && "dropped",
    idle,
    faults.length > 0 && "faulty",
  );
  const { words, fontSize } = zoomedOutLabel(box);
  const common = { box, isConnectable };
  return (
    <div className={className} title={isDropped ? "Left out at this point" : idle && IDLE_TITLES[idle]}>
      <header style={{ height: BOX.heading }}>
        <b>{id}</b>
        {kind === "composite" && <CornerRightDown size={13} aria-label="Double-click to step in" />}
        <small>{type}</small>
      </header>
      {Array.from({ length: Math.max(inputs.length, outputs.length) }, (_, row) => (
        <div key={row} className="port-row" style={{ height: BOX.portRow }}>
          {inputs[row] && <Port {...common} port={inputs[row]} row={row} type="target" />}
          {outputs[row] && <Port {...common} port={outputs[row]} row={row} type="source" />}
        </div>
      ))}
      {settings.length > 0 && (
        <ul style={{ lineHeight: `${BOX.settingRow}px` }}>
          {shown.map(({ name, value }) => (
            <li key={name} title={`${name}: ${value}`}>
              {name} <span>{value}</span>
            </li>
          ))}
          {shown.length < settings.length && <li>and {settings.length - shown.length} more</li>}
        </ul>
      )}
      <div className="zoomed-out-label" style={{ fontSize }} aria-hidden>
        {words.map((word, i) => (
          <span key={i}>{word}</span>
        ))}
      </div>
      {copies && <span className="copies">{copies}</span>}
      {faults.length > 0 && (
        <span className="alarm" title={faults.map(({ message }) => message).join("\n")}>
          !
        </span>
      )}
    </div>
  );
}
