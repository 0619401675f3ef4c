// The same files that `hopflow run --out` writes, as downloads.
import { Download } from "lucide-react";
import type { ReactElement } from "react";
import type { Result } from "../../../experiment/storage/result.js";
import { JSON_ENDING } from "../../../graph/text/files.js";
import { resultCsv } from "../../../report/csv.js";
import { attempt } from "../state/edits.js";
import { useRun } from "../state/run.js";
import { sharedPlotter } from "../workers/threads.js";

/** About 300 dots to the inch for a figure that is 5 inches wide on screen. */
const ZOOM = 3;

const figureOf = (result: Result): Promise<string> =>
  sharedPlotter().ask((plotter) => plotter.figure(result));

function dataUrlOf(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.readAsDataURL(blob);
  });
}

async function pngOf(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = await dataUrlOf(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode();
  const canvas = new OffscreenCanvas(ZOOM * image.width, ZOOM * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

const FORMATS: Readonly<
  Record<string, [ending: string, make: (result: Result) => BlobPart | Promise<BlobPart>]>
> = {
  SVG: [".svg", figureOf],
  PNG: [".png", (result) => figureOf(result).then(pngOf)],
  CSV: [".csv", resultCsv],
  JSON: [".result.json", (result) => `${JSON.stringify(result, null, 1)}\n`],
};

async function download(result: Result, format: string): Promise<void> {
  const [ending, make] = FORMATS[format];
  const stem = [result.flowgraph.replace(/.*\//, "").replace(JSON_ENDING, ""), result.request.experiment]
    .filter(Boolean)
    .join("-");
  const href = URL.createObjectURL(new Blob([await make(result)], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: stem + ending }).click();
  URL.revokeObjectURL(href);
}

export function Exports(): ReactElement | undefined {
  const result = useRun(({ progress }) => progress?.result);
  if (!result?.points.length) return undefined;
  return (
    <div className="exports" role="group" aria-label="Export">
      <Download size={14} />
      {Object.keys(FORMATS).map((format) => (
        <button
          key={format}
          title={`Export as ${format}`}
          onClick={() => attempt(() => download(result, format))}
        >
          {format}
        </button>
      ))}
    </div>
  );
}
