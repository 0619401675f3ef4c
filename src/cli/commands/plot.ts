import { basename, extname } from "node:path";
import type { Result } from "../../experiment/storage/result.js";
import { InputError, plural, suggest } from "../../graph/diagnostics.js";
import { disk } from "../../node/disk.js";
import { openResult } from "../../node/open.js";
import { isPictureFormat, pictureOf } from "../../node/pictures.js";
import { writeNamed, writeUnderFreeStem } from "../../node/write.js";
import { crossingRows } from "../../report/figure/crossing.js";
import { withFoundAsMetrics } from "../../report/found.js";
import { plotSpec } from "../../report/figure/spec.js";
import { renderSvg } from "../../report/figure/render.js";
import { settingLabel } from "../../report/figure/labels.js";
import { type Panel, panelsOf } from "../../report/figure/panels.js";
import { pgfplotsSource } from "../../report/figure/pgfplots.js";
import { type Restyling, restyle } from "../../report/figure/restyle.js";
import { COLUMN_INCHES, SCREEN, printLayout } from "../../report/figure/style.js";
import { formatRows, varyingParams } from "../../report/table.js";
import { printNote } from "../exit.js";
import { FlagReader } from "../flags.js";
import type { Flags } from "../options.js";

/** Results are told apart by the fixed parameters in which they differ, or failing that by their files. */
function namesOf(results: readonly Result[], files: readonly string[]): string[] {
  const fixed = results.map((result) => {
    const varying = varyingParams(result);
    const params = Object.entries(result.points[0]?.params ?? {}).filter(([name]) => !varying.includes(name));
    return params.map(([name, value]) => settingLabel(result, name, value));
  });
  const telling = fixed.map((own) =>
    own.filter((setting) => !fixed.every((other) => other.includes(setting))),
  );
  const byParams = telling.every(({ length }) => length > 0 && length <= 2)
    ? telling.map((own) => own.join(", "))
    : [];
  const stems = files.map((file) => basename(file).replace(/(\.result)?\.json$/i, ""));
  return [byParams, stems].find((names) => new Set(names).size === files.length) ?? [...files];
}

function keepMetrics(results: readonly Result[], metrics: readonly string[]): Result[] {
  const known = new Set(results.flatMap((result) => Object.keys(withFoundAsMetrics(result).metrics)));
  const unknown = metrics.find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new InputError({ message: `there is no metric "${unknown}"`, hint: suggest(unknown, known) });
  return results.map((result) => {
    const plot = result.plots.find((each) => each.metrics?.includes(metrics[0]) ?? true);
    const isOwn = metrics.some((name) => !Object.hasOwn(result.metrics, name));
    const isDrawn =
      isOwn || result.curves.some(({ metric }) => metric === undefined || metrics.includes(metric));
    const curves = isDrawn
      ? result.curves
      : result.curves.map((curve) => ({ set: curve.set, flowgraph: curve.flowgraph }));
    return { ...result, curves, plots: [{ ...plot, metrics }] };
  });
}

function restylingOf(flags: Flags<"plot">, read: FlagReader): Restyling {
  const [[xMin, xMax], [yMin, yMax]] = (["x-range", "y-range"] as const).map((flag) =>
    read.ends(flag, flags[flag]),
  );
  const {
    title,
    "x-label": xLabel,
    "y-label": yLabel,
    "x-scale": xScale,
    "y-scale": yScale,
    overlay = [],
  } = flags;
  const overlays = overlay.flatMap(
    (file) =>
      read.attempt(() => ({ file, text: disk.read(file, printNote), name: basename(file, extname(file)) })) ??
      [],
  );
  return {
    keys: { title, xLabel, yLabel, xScale, yScale, xMin, xMax, yMin, yMax },
    panel: read.number("panel", flags.panel, { type: "integer", minimum: 1 }),
    renames: flags.rename,
    hidden: flags.hide,
    overlays,
  };
}

async function write(
  panels: readonly Panel[],
  { out, force = false, legend }: Flags<"plot">,
  width?: number,
): Promise<string[]> {
  const format = out === undefined ? "svg" : extname(out).slice(1).toLowerCase();
  if (format !== "tex" && !isPictureFormat(format))
    throw new InputError({ message: "--out must end in .svg, .png, .pdf or .tex" });
  const inches = width ?? COLUMN_INCHES;
  const usual = width !== undefined || format === "pdf" || format === "tex" ? printLayout(inches) : SCREEN;
  const layout = { ...usual, legend: legend ?? usual.legend };
  const svg = format === "tex" ? "" : await renderSvg(plotSpec(panels, layout));
  const contents =
    format === "tex" ? pgfplotsSource(panels, layout, inches) : await pictureOf(svg, format, inches);
  if (out !== undefined) {
    writeNamed(out, contents, force);
    return [out];
  }
  const base = writeUnderFreeStem(".", "plot", [".svg", ".png"], contents);
  writeNamed(`${base}.png`, await pictureOf(svg, "png"), false);
  return [`${base}.svg`, `${base}.png`];
}

export async function plotCommand(files: readonly string[], flags: Flags<"plot">): Promise<void> {
  const read = new FlagReader();
  const targets = read.numbers("at", flags.at);
  const width = read.number("width", flags.width, { type: "number", minimum: 2, maximum: 20 });
  const restyling = read.finish(restylingOf(flags, read));
  if (flags.label && flags.label.length !== files.length) {
    throw new InputError({
      message: `${plural(flags.label.length, "label")} for ${plural(files.length, "result")}`,
    });
  }
  const saved = files.map(openResult);
  const results = flags.metric ? keepMetrics(saved, flags.metric) : saved;
  const names = flags.label ?? (files.length > 1 ? namesOf(results, files) : []);
  const panels = restyle(panelsOf(results.map((result, i) => ({ name: names.at(i), result }))), restyling);
  if (panels.length === 0) throw new InputError({ message: "these results have nothing to draw" });

  for (const path of await write(panels, flags, width)) console.error(`wrote ${path}`);
  for (const target of targets)
    for (const panel of panels) console.log(`${formatRows(crossingRows(panel, target))}\n`);
}
