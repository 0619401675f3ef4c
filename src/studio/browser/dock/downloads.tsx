import { Download } from "lucide-react";
import type { ReactElement } from "react";
import { attempt } from "../state/edits.js";
import { sharedPlotter } from "../workers/threads.js";

/** By the names on their buttons. */
export type Formats = Readonly<Record<string, [ending: string, make: () => BlobPart | Promise<BlobPart>]>>;

/** About 300 dots to the inch for a figure that is 5 inches wide on screen. */
const ZOOM = 3;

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

export function pictureFormats(draw: () => Promise<string>): Formats {
  const svg = (): Promise<string> =>
    draw().then((drawn) => sharedPlotter().ask((plotter) => plotter.standalone(drawn)));
  return { SVG: [".svg", svg], PNG: [".png", () => svg().then(pngOf)] };
}

async function download(stem: string, [ending, make]: Formats[string]): Promise<void> {
  const href = URL.createObjectURL(new Blob([await make()], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: stem + ending }).click();
  URL.revokeObjectURL(href);
}

export function Downloads({
  stem,
  formats,
}: {
  readonly stem: string;
  readonly formats: Formats;
}): ReactElement {
  return (
    <div className="exports" role="group" aria-label="Export">
      <Download size={14} />
      {Object.entries(formats).map(([name, format]) => (
        <button key={name} title={`Export as ${name}`} onClick={() => attempt(() => download(stem, format))}>
          {name}
        </button>
      ))}
    </div>
  );
}
