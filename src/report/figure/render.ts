import * as vega from "vega";
import { type TopLevelSpec, compile } from "vega-lite";
import type { Spec } from "./spec.js";
import { textMarkup, textWidth, unescapeMarkup } from "../svg.js";

interface TextMetrics {
  width(item: { fontSize?: number }, text: string): number;
}

/** With no canvas to measure on, Vega takes every letter as 0.8 em wide, which leaves wide empty margins. */
(vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = ({ fontSize = 11 }, text) =>
  textWidth(String(text), fontSize);

/** Vega knows neither scripts nor italics. */
function setMathematics(svg: string): string {
  return svg.replace(
    /(<text [^>]*font-size="([\d.]+)px"[^>]*>)([^<]*)</g,
    (_, tag: string, size: string, text: string) =>
      `${tag}${textMarkup(unescapeMarkup(text), Number(size))}<`,
  );
}

/** Vega counts clip paths on from one drawing to the next, so the same figure would not give the same file. */
function renumberClips(svg: string): string {
  const numbers = [...svg.matchAll(/<clipPath id="clip(\d+)"/g)].map(([, number]) => number);
  return svg.replace(
    /(<clipPath id="clip|<g [^>]*clip-path="url\(#clip)(\d+)/g,
    (_, start: string, number: string) => `${start}${numbers.indexOf(number) + 1}`,
  );
}

/** Logarithms differ in their last bits between Node and browsers, and the same figure should give the same file. */
function roundCoordinates(svg: string): string {
  return svg.replace(/<[^>]*>/g, (tag) =>
    tag.replace(/-?\d+\.\d{7,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(6)))),
  );
}

export async function renderSvg(spec: Spec): Promise<string> {
  const view = new vega.View(
    vega.parse(compile(spec as unknown as TopLevelSpec, { config: { aria: false } }).spec),
    { renderer: "none" },
  );
  const svg = await view.toSVG();
  view.finalize();
  // XML cannot hold control characters, even escaped.
  return setMathematics(roundCoordinates(renumberClips(svg))).replace(/\p{Cc}/gu, " ");
}
