import { Resvg } from "@resvg/resvg-js";
import { FONT_FILES } from "./fonts.js";

/** About 300 dots to the inch for a figure that is 5 inches wide on screen. */
const ZOOM = 3;
const MAX_PIXELS = 60e6;

export function svgToPng(svg: string): Uint8Array {
  // Scanning the system's fonts is slow, and only scripts beyond Latin, Greek and Cyrillic need them.
  const font = {
    fontFiles: Object.values(FONT_FILES),
    loadSystemFonts: /[\u0530-\u1fff\u2300-\uffff]/.test(svg),
    defaultFontFamily: "Arimo",
  };
  const { width, height } = new Resvg(svg, { font: { loadSystemFonts: false } });
  const value = Math.min(ZOOM, Math.sqrt(MAX_PIXELS / (width * height)));
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value } }).render().asPng();
}
