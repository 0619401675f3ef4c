import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import { InputError } from "../graph/diagnostics.js";
import { unescapeMarkup } from "../report/svg.js";
import { FONT_FILES, typeface } from "./fonts.js";

const POINTS_PER_INCH = 72;

/** One page that is the figure, with its fonts embedded. Without `inches`, a pixel is 1/96 inch. */
export function svgToPdf(svg: string, inches?: number): Promise<Uint8Array> {
  const text = unescapeMarkup(svg.replace(/<[^>]*>|\s/g, ""));
  const missing = [...text].find(
    (char) => !typeface().upright.hasGlyphForCodePoint(char.codePointAt(0) ?? 0),
  );
  if (missing)
    throw new InputError({ message: `the PDF's font has no "${missing}"`, hint: "write .svg, .png or .tex" });
  const [across, down] = (/viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? []).slice(1).map(Number);
  const width = POINTS_PER_INCH * (inches ?? across / 96);
  const height = (width * down) / across;
  // A fixed date makes the same figure the same file.
  const info = { Creator: "hopflow", CreationDate: new Date(0) };
  const document = new PDFDocument({ size: [width, height], margin: 0, font: FONT_FILES.upright, info });
  document.scale(width / across);
  drawSvg(document, svg, 0, 0, {
    width: across,
    height: down,
    assumePt: true,
    fontCallback: (_family, _isBold, isItalic) => FONT_FILES[isItalic ? "italic" : "upright"],
  });
  document.end();
  return buffer(document);
}
