// A drawing → the contents of a file. Each converter is heavy, and is loaded only when it is needed.
import type { Contents } from "./write.js";

const PICTURE_FORMATS = ["svg", "png", "pdf"] as const;

export type PictureFormat = (typeof PICTURE_FORMATS)[number];

export function isPictureFormat(format: string): format is PictureFormat {
  return PICTURE_FORMATS.some((each) => each === format);
}

/** `inches` is the width of a PDF. */
export async function pictureOf(svg: string, format: PictureFormat, inches?: number): Promise<Contents> {
  if (format === "pdf") return (await import("./pdf.js")).svgToPdf(svg, inches);
  return format === "png"
    ? (await import("./png.js")).svgToPng(svg)
    : (await import("./fonts.js")).standaloneSvg(svg);
}
