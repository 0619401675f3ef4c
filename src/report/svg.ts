import { sum } from "../dsp/math/lists.js";
import { runsOf } from "./rich-text.js";

export const FONT = "Arimo, Helvetica, Arial, sans-serif";

/** Makes any text safe inside an element or an attribute, in HTML and in XML. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[\p{Cc}\ufffe\uffff]/gu, " ")
    .replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function unescapeMarkup(text: string): string {
  const names: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };
  return text.replace(/&(?:#(\d+)|(amp|lt|gt|quot));/g, (_, code: string | undefined, name: string) =>
    code ? String.fromCodePoint(Number(code)) : names[name],
  );
}

/** Of a script: its size, and how far up a superscript and down a subscript lie, in ems. */
const [SCRIPT_SIZE, RISE, DROP] = [0.75, 0.4, 0.22];

/** The widths of Helvetica's and Arimo's characters from the space to the tilde, in hundredths of an em. */
// prettier-ignore
const WIDTHS = [
  28, 28, 35, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
  56, 56, 28, 28, 58, 58, 58, 56, 102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78,
  67, 78, 72, 67, 61, 72, 67, 94, 67, 67, 61, 28, 28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28, 56,
  56, 22, 22, 50, 22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50, 50, 33, 26, 33, 58,
];

export function textWidth(label: string, fontSize: number): number {
  const widthOf = (char: string): number =>
    WIDTHS[char.charCodeAt(0) - 32] ??
    (/[\u2e80-\uffff→—…‰]/.test(char) ? 100 : /\p{Lu}/u.test(char) ? 80 : 62);
  const widths = runsOf(label).flatMap(({ text, level }) =>
    [...text].map((char) => widthOf(char) * (level ? SCRIPT_SIZE : 1)),
  );
  return (sum(widths) * fontSize) / 100;
}

/** The inside of a `<text>` element. */
export function textMarkup(label: string, fontSize: number): string {
  let height = 0;
  const spans = runsOf(label).map(({ text, level, isItalic }) => {
    const before = height;
    height = fontSize * (level > 0 ? RISE : level * DROP);
    const attributes = [
      height !== before && ` dy="${Number((before - height).toFixed(2))}"`,
      level !== 0 && ` font-size="${SCRIPT_SIZE * fontSize}px"`,
      isItalic && ' font-style="italic"',
    ].filter(Boolean);
    const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
    return attributes.length > 0 ? `<tspan${attributes.join("")}>${escaped}</tspan>` : escaped;
  });
  return spans.join("");
}

/** Breaks at spaces, into lines that fit if their words do. */
export function wrapped(label: string, fontSize: number, width: number): string[] {
  const lines: string[] = [];
  for (const word of label.match(/(?:\$[^$]*\$|\S)+/g) ?? []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, fontSize) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
