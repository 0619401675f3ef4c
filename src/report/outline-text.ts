// Draws an SVG's text as outlines, so that it looks the same whichever fonts its reader has. The text stays, unseen,
// to be searched and copied.
import type { Font } from "fontkit";
import { unescapeMarkup } from "./svg.js";

export interface Typeface {
  readonly upright: Font;
  readonly italic: Font;
}

interface Span {
  readonly text: string;
  readonly style: keyof Typeface;
  readonly size: number;
  readonly dy: number;
}

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
}

function numberIn(tag: string, name: string, otherwise = 0): number {
  return parseFloat(attribute(tag, name) ?? String(otherwise));
}

function spansOf(tag: string, inside: string): Span[] {
  return [...inside.matchAll(/<tspan([^>]*)>([^<]*)<\/tspan>|([^<]+)/g)].map(([, own = "", text, bare]) => ({
    text: unescapeMarkup(text ?? bare),
    style: attribute(own, "font-style") === "italic" ? "italic" : "upright",
    size: numberIn(own, "font-size", numberIn(tag, "font-size")),
    dy: numberIn(own, "dy"),
  }));
}

const round = (value: number): number => Number(value.toFixed(2));

/** The SVG must be one that hopflow drew: each `<text>` is one line, and gives its own size. */
export function outlineText(svg: string, typeface: Typeface): string {
  const glyphs = new Map<string, string>();
  const outlined = svg.replace(
    /<text(\s[^>]*[^/>])>(.*?)<\/text>/gs,
    (element, tag: string, inside: string) => {
      const spans = spansOf(tag, inside);
      const isKnown = ({ text, style }: Span): boolean =>
        [...text].every((char) => typeface[style].hasGlyphForCodePoint(char.codePointAt(0) ?? 0));
      if (spans.length === 0 || !spans.every(isKnown)) return element;
      let [x, y] = [0, 0];
      const groups = spans.map(({ text, style, size, dy }) => {
        const font = typeface[style];
        const scale = size / font.unitsPerEm;
        let advance = 0;
        const uses = font.glyphsForString(text).map((glyph) => {
          const [id, at] = [style[0] + glyph.id, advance];
          glyphs.set(id, glyphs.get(id) ?? glyph.path.toSVG());
          advance += glyph.advanceWidth;
          return glyphs.get(id) ? `<use xlink:href="#${id}" x="${at}"/>` : "";
        });
        const start = `translate(${round(x)},${round((y += dy))}) scale(${scale},${-scale})`;
        x += advance * scale;
        return `<g transform="${start}">${uses.join("")}</g>`;
      });
      const anchor = { middle: 0.5, end: 1 }[attribute(tag, "text-anchor") ?? ""] ?? 0;
      const place = `${attribute(tag, "transform") ?? ""} translate(${round(numberIn(tag, "x") - anchor * x)},${numberIn(tag, "y")})`;
      const shown = `<g transform="${place.trim()}" fill="${attribute(tag, "fill") ?? "black"}" opacity="${attribute(tag, "opacity") ?? 1}">${groups.join("")}</g>`;
      return `${shown}<text${tag} fill-opacity="0">${inside}</text>`;
    },
  );
  const paths = [...glyphs].map(([id, path]) => (path ? `<path id="${id}" d="${path}"/>` : ""));
  return outlined.replace(/<\/svg>\s*$/, (end) => `<defs>${paths.join("")}</defs>${end}`);
}
