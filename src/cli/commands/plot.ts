import { basename, extname } from "node:path";
import type { Result } from "../../experiment/storage/result.js";
import { InputError, plural, suggest } from "../../graph/diagnostics.js";
import { openResult } from "../../node/open.js";
import { svgToPng } from "../../node/png.js";
import { writeNamed, writeUnderFreeStem } from "../../node/write.js";
import { crossingRows } from "../../report/crossing.js";
import { withFoundAsMetrics } from "../../report/found.js";
import { formatValue } from "../../report/numbers.js";
import { plotSpec } from "../../report/plot-spec.js";
import { renderSvg } from "../../report/render.js";
import { panelsOf } from "../../report/series.js";
import { formatRows, varyingParams } from "../../report/table.js";
import { FlagReader } from "../flags.js";
import type { Flags } from "../options.js";

/** Results are told apart by the fixed parameters in which they differ, or failing that by their files. */
function namesOf(results: readonly Result[], files: readonly string[]): string[] {
  const fixed = results.map((result) => {
    const varying = varyingParams(result);
    const params = Object.entries(result.points[0]?.params ?? {}).filter(([name]) => !varying.includes(name));
    return params.map(([name, value]) => `${name} = ${formatValue(value)}`);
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

function write(svg: string, { out, force = false }: Flags<"plot">): string[] {
  if (out === undefined) {
    const base = writeUnderFreeStem(".", "plot", [".svg", ".png"], svg);
    writeNamed(`${base}.png`, svgToPng(svg), false);
    return [`${base}.svg`, `${base}.png`];
  }
  const ending = extname(out).toLowerCase();
  if (ending !== ".svg" && ending !== ".png")
    throw new InputError({ message: "--out must end in .svg or .png" });
  writeNamed(out, ending === ".svg" ? svg : svgToPng(svg), force);
  return [out];
}

export async function plotCommand(files: readonly string[], flags: Flags<"plot">): Promise<void> {
  const read = new FlagReader();
  const targets = read.finish(read.numbers("at", flags.at));
  if (flags.label && flags.label.length !== files.length) {
    throw new InputError({
      message: `${plural(flags.label.length, "label")} for ${plural(files.length, "result")}`,
    });
  }
  const saved = files.map(openResult);
  const results = flags.metric ? keepMetrics(saved, flags.metric) : saved;
  const names = flags.label ?? (files.length > 1 ? namesOf(results, files) : []);
  const panels = panelsOf(results.map((result, i) => ({ name: names.at(i), result })));
  if (panels.length === 0) throw new InputError({ message: "these results have nothing to draw" });

  const svg = await renderSvg(
    plotSpec(panels.map((panel) => ({ ...panel, title: flags.title ?? panel.title }))),
  );
  for (const path of write(svg, flags)) console.error(`wrote ${path}`);
  for (const target of targets)
    for (const panel of panels) console.log(`${formatRows(crossingRows(panel, target))}\n`);
}
