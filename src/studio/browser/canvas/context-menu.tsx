import { type ReactElement, useEffect, useRef } from "react";
import type { Spot } from "../../model/layout.js";
import {
  attempt,
  deleteSelected,
  groupSelected,
  rearrange,
  selectAll,
  switchSelected,
} from "../state/edits.js";
import { isEditable, update, useEditor } from "../state/store.js";

type Item = readonly [label: string, keys: string, action: () => void];

const DELETE: Item = ["Delete", "Del", deleteSelected];
const OF_BLOCKS: readonly Item[] = [
  ["Disable", "D", () => switchSelected("disabled")],
  ["Enable", "E", () => switchSelected(undefined)],
  ["Bypass", "B", () => switchSelected("bypassed")],
  ["Make a composite", "C", groupSelected],
  DELETE,
];
const WATCH: Item = ["Watch", "", () => update({ dock: "wire" })];
const OF_WIRES: readonly Item[] = [WATCH, DELETE];
const SELECT_ALL: Item = ["Select all", "Ctrl+A", selectAll];
const OF_CANVAS: readonly Item[] = [SELECT_ALL, ["Arrange", "", rearrange]];

/** In pixels, enough for the longest menu. */
const ROOM = { x: 210, y: 160 };

/** What can be done to the selection. `at` is in the window. */
export function ContextMenu({
  at,
  onClose,
}: {
  readonly at: Spot;
  readonly onClose: () => void;
}): ReactElement {
  const state = useEditor();
  const menu = useRef<HTMLDivElement>(null);
  useEffect(() => menu.current?.focus(), [at]);
  const { blocks, wires } = state.selection;
  const items = blocks.length > 0 ? OF_BLOCKS : wires.length > 0 ? OF_WIRES : OF_CANVAS;
  return (
    <div
      ref={menu}
      className="menu"
      role="menu"
      tabIndex={-1}
      style={{ left: Math.min(at.x, innerWidth - ROOM.x), top: Math.min(at.y, innerHeight - ROOM.y) }}
      onClick={onClose}
      onKeyUp={({ key }) => key !== "Tab" && key !== "Shift" && onClose()}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || onClose()}
    >
      {items.map((item) => {
        const [label, keys, action] = item;
        return (
          <button
            key={label}
            role="menuitem"
            disabled={!isEditable(state) && item !== WATCH && item !== SELECT_ALL}
            onClick={() => attempt(action)}
          >
            {label} <kbd aria-hidden>{keys}</kbd>
          </button>
        );
      })}
    </div>
  );
}
