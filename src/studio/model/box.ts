// What a box holds, and its size. The size is known before the compiler speaks, so that nothing then shifts.
import type { Domain, Element } from "../../block/ports.js";
import { clamp, significant } from "../../dsp/math/numbers.js";
import { textWidth } from "../../report/svg.js";
import type { Sized } from "./layout.js";

export interface PortMark {
  readonly name: string;
  readonly description?: string;
  readonly isVariadic: boolean;
  readonly isOptional: boolean;
  readonly element?: Element;
  readonly domain?: Domain;
  /** Empty until it is inferred. */
  readonly shape: string;
}

export interface BoxContent {
  readonly id: string;
  readonly type: string;
  /** A `port` is one of the composite that is on show. */
  readonly kind: "block" | "composite" | "sink" | "port";
  /** "×3", for a repeated block. */
  readonly copies?: string;
  readonly inputs: readonly PortMark[];
  readonly outputs: readonly PortMark[];
  readonly settings: readonly { readonly name: string; readonly value: string }[];
}

/** In pixels. */
export const BOX = {
  heading: 38,
  portRow: 20,
  settingRow: 15,
  padding: 9,
  minWidth: 84,
  maxWidth: 210,
} as const;
export const MAX_SETTING_ROWS = 4;
const SHAPE_WIDTH = 40;
const VALUE_WIDTH = 46;
const MAX_VALUE_LENGTH = 12;
const MAX_ZOOMED_OUT_FONT_SIZE = 27;

/** A worked-out value that fits in a box. Gives nothing if it cannot, since its expression then says more. */
export function brief(value: string): string | undefined {
  const text = value.replace(/^\[([^,]+)\]$/, "$1");
  if (/^-?\d+\.\d+(e-\d+)?$/.test(text)) return String(significant(Number(text), 4));
  if (/^-?\d{1,3}0{5,}$/.test(text)) return Number(text).toExponential().replace("+", "");
  return text.length > MAX_VALUE_LENGTH ? undefined : text;
}

/** The usual names go without saying. */
export function portLabel({ id, kind }: BoxContent, { name }: PortMark): string {
  return name === "in" || name === "out" || (kind === "port" && name === id) ? "" : name;
}

export function portHeight(row: number): number {
  return BOX.heading + (row + 0.5) * BOX.portRow;
}

export function sizeOfBox(box: BoxContent): { width: number; height: number } {
  const { id, type, kind, inputs, outputs, settings } = box;
  const rows = Math.max(inputs.length, outputs.length);
  const portWidth = (port?: PortMark): number =>
    port ? textWidth(portLabel(box, port), 11) + SHAPE_WIDTH : 0;
  const widest = Math.max(
    textWidth(id, 15) + (kind === "composite" ? 18 : 0),
    textWidth(type, 11),
    ...Array.from({ length: rows }, (_, row) => portWidth(inputs.at(row)) + portWidth(outputs.at(row))),
    ...settings.slice(0, MAX_SETTING_ROWS).map(({ name }) => textWidth(name, 11) + VALUE_WIDTH),
  );
  const settingRows = Math.min(settings.length, MAX_SETTING_ROWS);
  return {
    width: 2 * Math.ceil(clamp(widest + 2 * BOX.padding, BOX.minWidth, BOX.maxWidth) / 2),
    height: BOX.heading + rows * BOX.portRow + (settingRows > 0 ? settingRows * BOX.settingRow + 7 : 2),
  };
}

/** Seen from afar, a box shows only its id: in these words, as large as its width allows. */
export function zoomedOutLabel({ id, width }: Sized): { words: string[]; fontSize: number } {
  const words = id.split(/(?<=[a-z\d_])(?=[A-Z])/);
  // Bold letters are a little wider than those measured.
  const ems = 1.12 * Math.max(...words.map((word) => textWidth(word, 1)));
  return { words, fontSize: Math.min((width - 2 * BOX.padding) / ems, MAX_ZOOMED_OUT_FONT_SIZE) };
}
