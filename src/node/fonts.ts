// The typeface ships with the package, so that a machine with no fonts draws the same picture.
import { readFileSync } from "node:fs";
import { type Font, create } from "fontkit";
import { type Typeface, outlineText } from "../report/outline-text.js";
import { resolveOwn } from "./package.js";

export const FONT_FILES = {
  upright: resolveOwn("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"),
  italic: resolveOwn("@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf"),
};

let loaded: Typeface | undefined;

export function typeface(): Typeface {
  const open = (file: string): Font => create(readFileSync(file)) as Font;
  return (loaded ??= { upright: open(FONT_FILES.upright), italic: open(FONT_FILES.italic) });
}

/** An SVG that needs no font. */
export function standaloneSvg(svg: string): string {
  return outlineText(svg, typeface());
}
