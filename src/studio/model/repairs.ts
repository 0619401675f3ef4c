// The edits that may mend a wrong wire, short of removing it.
import { bridgeNamedIn } from "../../graph/compile/elements.js";
import { addBlock } from "./blocks.js";
import type { Arrow } from "./drawing.js";
import type { Facts } from "./facts.js";
import { GAP, type Spots } from "./layout.js";
import { fieldsOf, putSetting, settingAt } from "./settings.js";
import type { Sheet } from "./sheet.js";
import { splice } from "./splice.js";

export interface Repair {
  readonly label: string;
  /** Gives the file's new text. */
  readonly apply: () => string;
}

const MAX_REPAIRS = 3;
/** How far below its source a new block stands, in pixels. */
const DROP = 3 * GAP;

/** The block, and then those that feed it, nearest first. */
function upstreamOf({ graph }: Sheet, id: string): string[] {
  const found = new Set([id]);
  for (const each of found)
    for (const { from, to } of graph.wires) if (to.id === each && from?.id !== undefined) found.add(from.id);
  return [...found];
}

/** The nearest block with a modulation can take that of an earlier one, or give it its own. */
function modulationRepairs(sheet: Sheet, facts: Facts | undefined, { target }: Arrow): Repair[] {
  const [nearest, ...earlier] = upstreamOf(sheet, target).flatMap((id) => {
    const field = fieldsOf(sheet, id).find(({ name }) => name === "modulation");
    const value = facts?.blocks.get(id)?.values.get("modulation");
    return field && value !== undefined
      ? { id, value, path: field.path, written: settingAt(sheet, field.path) ?? field.passed ?? value }
      : [];
  });
  return earlier
    .filter(({ value }) => value !== nearest.value)
    .flatMap((other) => [
      [nearest, other],
      [other, nearest],
    ])
    .map(([block, model]) => ({
      label: `Set ${block.id} to ${model.value}`,
      apply: () => putSetting(sheet, block.path, model.written),
    }));
}

function bridgeRepairs(sheet: Sheet, spots: Spots, { id, source, fault }: Arrow): Repair[] {
  const type = bridgeNamedIn(fault?.hint);
  if (type === undefined) return [];
  const apply = (): string => {
    const { x, y } = spots.get(source) ?? { x: 0, y: 0 };
    const { text, ids } = addBlock(sheet, type, { x: x + GAP, y: y + DROP }, spots);
    return splice(sheet.reopen(text), id, ids[0]);
  };
  return [{ label: `Put in ${type}`, apply }];
}

export function repairsOf(sheet: Sheet, facts: Facts | undefined, spots: Spots, arrow: Arrow): Repair[] {
  const bridges = bridgeRepairs(sheet, spots, arrow);
  const all = bridges.length > 0 ? bridges : modulationRepairs(sheet, facts, arrow);
  return [...new Map(all.map((repair) => [repair.label, repair])).values()].slice(0, MAX_REPAIRS);
}
