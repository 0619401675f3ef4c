// The editor's state. The text is the truth: all that the canvas and the forms show is worked out from it here.
import { create } from "zustand";
import { DEFAULT_SEED } from "../../../experiment/design/request.js";
import type { Location } from "../../../graph/diagnostics.js";
import type { Registry } from "../../../graph/registry.js";
import { library } from "../../../library.js";
import { type Arrangement, arrange } from "../../model/arrange.js";
import type { Selection } from "../../model/blocks.js";
import type { Findings } from "../../model/check.js";
import { type Documents, filesOf, openDocuments } from "../../model/documents.js";
import { type Drawing, drawingOf } from "../../model/drawing.js";
import { type Facts, factsAt } from "../../model/facts.js";
import { diagnosticsOf } from "../../model/faults.js";
import { type Spots, placeBoxes, readSpots } from "../../model/layout.js";
import { type Sheet, openSheet } from "../../model/sheet.js";
import type { FileWrite } from "../../protocol.js";
import type { Snapshot } from "../workers/engine.js";

export type DockTab = "results" | "wire" | "probes" | "problems";

export type Question =
  | { readonly kind: "name" }
  | { readonly kind: "overwrite"; readonly target: string; readonly conflicts: readonly FileWrite[] };

interface Chosen {
  readonly registry: Registry;
  readonly documents: Documents;
  /** The ids of the composites that the user has stepped into. */
  readonly trail: readonly string[];
  readonly selection: Selection;
  readonly experiment?: string;
  readonly point?: string;
  readonly seed: number;
  readonly findings: Findings;
  /** The findings are of an earlier text. */
  readonly isChecking: boolean;
  readonly hasPalette: boolean;
  readonly side: "properties" | "study" | "plot" | "json";
  readonly dock?: DockTab;
  /** A place for the JSON view to show. */
  readonly revealed?: Location;
  /** The ids of blocks that have just been added, for the canvas to bring into view. */
  readonly added?: readonly string[];
  readonly notice?: string;
  readonly question?: Question;
}

interface Derived {
  readonly sheet?: Sheet;
  /** The text cannot be drawn, and the sheet is the last that could. */
  readonly isStale: boolean;
  readonly facts?: Facts;
  readonly drawing: Drawing;
  /** Kept through edits, so that boxes do not jump. */
  readonly arrangement?: Arrangement;
  readonly spots: Spots;
}

export type EditorState = Chosen & Derived;

export const NOTHING: Selection = { blocks: [], wires: [] };
const BLANK: Drawing = { boxes: [], arrows: [] };

export const useEditor = create<EditorState>(() => ({
  registry: library,
  documents: openDocuments("", {}),
  trail: [],
  selection: NOTHING,
  seed: DEFAULT_SEED,
  findings: { faults: [], notes: [], points: [], sliders: [], reads: [] },
  isChecking: true,
  hasPalette: true,
  side: "properties",
  isStale: false,
  drawing: BLANK,
  spots: new Map(),
}));

function derive(next: EditorState, last: EditorState): Derived {
  const { registry, documents, trail, findings } = next;
  const hasMoved = trail !== last.trail;
  const sheet = openSheet(documents.file, trail, { registry, files: filesOf(documents) });
  if (!sheet)
    return hasMoved ? { sheet, isStale: true, drawing: BLANK, spots: new Map() } : { ...next, isStale: true };

  const facts = factsAt(findings.facts, trail);
  const drawing = drawingOf(sheet, facts, findings.faults);
  const { boxes, arrows } = drawing;
  const written = readSpots(sheet.json);
  const kept = hasMoved ? undefined : next.arrangement;
  const serves = kept && (written.size > 0 || boxes.every(({ id }) => kept.spots.has(id)));
  const arrangement = serves ? kept : arrange(boxes, arrows);
  return {
    sheet,
    isStale: false,
    facts,
    drawing,
    arrangement,
    spots: placeBoxes(boxes, written, arrangement.spots),
  };
}

export function update(changes: Partial<Chosen & Pick<Derived, "arrangement">>): void {
  useEditor.setState((last) => {
    const next = { ...last, ...changes };
    // A notice lasts until the user gets on with something else.
    if (next.documents !== last.documents || next.trail !== last.trail) next.notice = undefined;
    const redraws = (["documents", "trail", "findings", "arrangement"] as const).some(
      (key) => next[key] !== last[key],
    );
    return redraws ? { ...next, ...derive(next, last) } : next;
  });
}

export function snapshotOf({ documents: { file, disk, drafts }, experiment, point }: EditorState): Snapshot {
  return { file, disk, drafts, experiment, point };
}

export function isEditable({ sheet, isStale }: EditorState): boolean {
  return sheet !== undefined && !sheet.isReadOnly && !isStale;
}

export function explanationOf(error: unknown): string {
  return diagnosticsOf(error)
    .map(({ message, hint }) => (hint ? `${message}; ${hint}` : message))
    .join("\n");
}

export function announce(error: unknown): void {
  update({ notice: explanationOf(error) });
}
