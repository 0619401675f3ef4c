// What the editor hears from the window: keys, the clipboard, and the user's coming and going.
import { refreshFiles } from "./state/checking.js";
import {
  attempt,
  copySelected,
  deleteSelected,
  groupSelected,
  paste,
  redoEdit,
  selectAll,
  switchSelected,
  undoEdit,
} from "./state/edits.js";
import { hasUnsavedWork, save } from "./state/files.js";
import { isKeepingRuns } from "./state/kept-runs.js";
import { startRun, stopRun, useRun } from "./state/run.js";
import { update, useEditor } from "./state/store.js";

type Actions = Readonly<Partial<Record<string, () => void | Promise<void>>>>;

/** A field gives up its text when it loses the focus. */
function commitField(): void {
  const field = document.activeElement;
  if (!(field instanceof HTMLInputElement)) return;
  field.blur();
  field.focus();
}

const ANYWHERE: Actions = {
  "mod+s": save,
  "mod+shift+s": () => update({ question: { kind: "name" } }),
  "mod+enter": startRun,
  "mod+.": stopRun,
};

/** The JSON view shares the canvas's history, but a field that is being typed in has its own. */
const HISTORY: Actions = { "mod+z": undoEdit, "mod+shift+z": redoEdit, "mod+y": redoEdit };

const ON_CANVAS: Actions = {
  delete: deleteSelected,
  backspace: deleteSelected,
  "mod+a": selectAll,
  d: () => switchSelected("disabled"),
  e: () => switchSelected(undefined),
  b: () => switchSelected("bypassed"),
  c: groupSelected,
  "/": () => {
    update({ hasPalette: true });
    requestAnimationFrame(() => document.querySelector<HTMLInputElement>(".palette input")?.select());
  },
};

function isIn({ target }: Event, selector: string): boolean {
  return target instanceof Element && target.closest(selector) !== null;
}

const isTyping = (event: Event): boolean => isIn(event, "input, select, .cm-editor, dialog");

function onKey(event: KeyboardEvent): void {
  const hasModifier = event.ctrlKey || event.metaKey;
  const key = (hasModifier ? `mod+${event.shiftKey ? "shift+" : ""}` : "") + event.key.toLowerCase();
  const actions = {
    ...ANYWHERE,
    ...(!isIn(event, "input:not(.settled)") && HISTORY),
    ...(!isTyping(event) && ON_CANVAS),
  };
  const action = actions[key];
  if (!action || useEditor.getState().question) return;
  event.preventDefault();
  event.stopPropagation();
  commitField();
  attempt(action);
}

function onCopy(event: ClipboardEvent): void {
  const text = isTyping(event) || getSelection()?.toString() ? undefined : copySelected();
  if (text === undefined) return;
  event.preventDefault();
  event.clipboardData?.setData("text/plain", text);
  if (event.type === "cut") attempt(deleteSelected);
}

function onPaste(event: ClipboardEvent): void {
  if (!isTyping(event)) attempt(() => paste(event.clipboardData?.getData("text/plain") ?? ""));
}

function onLeaving(event: BeforeUnloadEvent): void {
  commitField();
  if (hasUnsavedWork() || useRun.getState().threads || isKeepingRuns()) event.preventDefault();
}

/** Gives the function that stops listening. */
export function listenToWindow(): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  addEventListener("keydown", onKey, { signal, capture: true });
  addEventListener("copy", onCopy, { signal });
  addEventListener("cut", onCopy, { signal });
  addEventListener("paste", onPaste, { signal });
  addEventListener("beforeunload", onLeaving, { signal });
  // The user may be back from editing a file elsewhere.
  addEventListener("focus", () => attempt(refreshFiles), { signal });
  return () => listening.abort();
}
