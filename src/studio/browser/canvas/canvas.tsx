import {
  Background,
  type Connection,
  ControlButton,
  Controls,
  type EdgeChange,
  type NodeChange,
  ReactFlow,
  useViewportStore,
} from "@xyflow/react";
import { Maximize } from "lucide-react";
import { type ReactElement, useRef, useState } from "react";
import type { Selection } from "../../model/blocks.js";
import type { Spot, Spots } from "../../model/layout.js";
import { classes } from "../controls.js";
import { attempt, connect, move, select, stepInto } from "../state/edits.js";
import { NOTHING, isEditable, update, useEditor } from "../state/store.js";
import { ArrowView } from "./arrow-view.js";
import { BoxView } from "./box-view.js";
import { ContextMenu } from "./context-menu.js";
import { type ArrowEdge, type BoxNode, edgesOf, nodeOf, terminalOf } from "./elements.js";
import { MIN_ZOOM, useFitting } from "./fitting.js";
import { Advice, ColourKey } from "./overlays.js";
import { usePlacing, wireAt } from "./placing.js";
import { useWarnings } from "./warnings.js";

const NODE_TYPES = { box: BoxView };
const EDGE_TYPES = { arrow: ArrowView };
/** Below this, a box's small print cannot be read. */
const READABLE_ZOOM = 0.47;
const AT_REST: Spots = new Map();

function noteSelection(kind: keyof Selection, changes: readonly (NodeChange | EdgeChange)[]): void {
  const choices = changes.filter((change) => change.type === "select");
  if (choices.length === 0) return;
  const { selection, drawing } = useEditor.getState();
  const chosen = new Map(choices.map(({ id, selected }) => [id, selected]));
  const all = (kind === "blocks" ? drawing.boxes : drawing.arrows).map(({ id }) => id);
  select({ ...selection, [kind]: all.filter((id) => chosen.get(id) ?? selection[kind].includes(id)) });
}

function onConnect({ source, sourceHandle, target, targetHandle }: Connection): void {
  const state = useEditor.getState();
  attempt(() => connect(terminalOf(state, source, sourceHandle), terminalOf(state, target, targetHandle)));
}

export function Canvas(): ReactElement {
  const state = useEditor();
  const { drawing, spots, selection, isStale } = state;
  const canvas = useRef<HTMLDivElement>(null);
  const { fit, letGo } = useFitting(canvas);
  const { placeDropped } = usePlacing();
  // The text hears of a drag only when it ends, so that it is one step to undo.
  const [dragged, setDragged] = useState(AT_REST);
  const shown = new Map([...spots, ...dragged]);
  const spotOf = (id: string): Spot => shown.get(id) as Spot;
  const isFar = useViewportStore(({ transform: [, , zoom] }) => zoom < READABLE_ZOOM);

  const warnings = useWarnings();
  const pointer = useRef<Spot>({ x: 0, y: 0 });
  const [menu, setMenu] = useState<Spot>();

  /** What is clicked becomes the selection, unless it is part of it. */
  const openMenu = (
    event: Pick<MouseEvent, "clientX" | "clientY" | "preventDefault">,
    kind?: keyof Selection,
    id = "",
  ): void => {
    event.preventDefault();
    if (!kind || (id && !selection[kind].includes(id))) select({ ...NOTHING, ...(kind && { [kind]: [id] }) });
    setMenu({ x: event.clientX, y: event.clientY });
  };

  const onNodesChange = (changes: readonly NodeChange[]): void => {
    noteSelection("blocks", changes);
    const moves = changes.filter((change) => change.type === "position");
    if (moves.length === 0) return;
    const moved = new Map(moves.map(({ id, position }) => [id, position ?? spotOf(id)]));
    const hasEnded = moves.every(({ dragging }) => !dragging);
    setDragged(hasEnded ? AT_REST : moved);
    if (hasEnded)
      attempt(() => move(moved, dragged.size > 0 ? wireAt(pointer.current.x, pointer.current.y) : undefined));
  };

  return (
    <div
      ref={canvas}
      className={classes("canvas", isStale && "stale", isFar && "far")}
      tabIndex={-1}
      // A field must give up its text before the selection changes under it.
      onPointerDownCapture={({ target }) => (target as Element).closest(".menu") ?? canvas.current?.focus()}
      onPointerMoveCapture={({ clientX: x, clientY: y }) => (pointer.current = { x, y })}
      onDragOver={(event) => event.preventDefault()}
      onDrop={placeDropped}
    >
      <ReactFlow<BoxNode, ArrowEdge>
        nodes={drawing.boxes.map((box) => nodeOf(box, spotOf(box.id), selection.blocks.includes(box.id)))}
        edges={edgesOf(state, shown, warnings)}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={(changes) => onNodesChange(changes.toArray())}
        onEdgesChange={(changes) => noteSelection("wires", changes.toArray())}
        onConnect={onConnect}
        onNodeDoubleClick={(_, { id }) => stepInto(id)}
        onEdgeClick={(_, { data }) => data?.arrow.fault ?? update({ dock: "wire" })}
        onNodeContextMenu={(event, { id }) => openMenu(event, "blocks", id)}
        onSelectionContextMenu={(event) => openMenu(event, "blocks")}
        onEdgeContextMenu={(event, { id }) => openMenu(event, "wires", id)}
        onPaneContextMenu={(event) => openMenu(event)}
        onMove={(event) => event && letGo()}
        nodesDraggable={isEditable(state)}
        nodesConnectable={isEditable(state)}
        deleteKeyCode={null}
        nodeDragThreshold={4}
        zoomOnDoubleClick={false}
        minZoom={MIN_ZOOM}
        forceColorMode="light"
        attributionPosition="top-right"
      >
        <Background gap={20} />
        <Controls
          showFitView={false}
          showInteractive={false}
          orientation="horizontal"
          onZoomIn={letGo}
          onZoomOut={letGo}
        >
          <ControlButton title="Fit to view" aria-label="Fit to view" onClick={fit}>
            <Maximize />
          </ControlButton>
        </Controls>
        <ColourKey />
      </ReactFlow>
      <Advice warnings={warnings} />
      {menu && <ContextMenu at={menu} onClose={() => setMenu(undefined)} />}
    </div>
  );
}
