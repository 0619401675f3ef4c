// What `--out` writes. Plotting code is heavy, so this module is loaded only then.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { ProbeFrame } from "../engine/replay.js";
import { type Study, compilePoint } from "../experiment/design/study.js";
import type { Result } from "../experiment/storage/result.js";
import { crossingRows } from "../report/figure/crossing.js";
import { resultArrays } from "../report/arrays/grid.js";
import { matFile } from "../report/arrays/mat.js";
import { npzFile } from "../report/arrays/npz.js";
import { resultCsv } from "../report/csv.js";
import { diagramSvg } from "../report/diagram-svg.js";
import { networkDiagram } from "../report/network-diagram.js";
import { reportHtml } from "../report/html.js";
import { probeNpy, probeStem } from "../report/npy.js";
import { plotSpec } from "../report/figure/spec.js";
import { type View, defaultView, probeSpec } from "../report/figure/probe.js";
import { renderSvg } from "../report/figure/render.js";
import { panelsOf } from "../report/figure/panels.js";
import { RESULT, RUN_ENDINGS, stemOf } from "./checkpoints.js";
import { standaloneSvg } from "./fonts.js";
import { svgToPng } from "./png.js";
import { type Contents, writeNamed, writeUnderFreeStem } from "./write.js";

/** By their endings. */
type FileSet = Readonly<Record<string, Contents | undefined>>;

function writeAll(base: string, files: FileSet, replace = false): string[] {
  return Object.entries(files).flatMap(([ending, contents]) => {
    if (contents === undefined) return [];
    writeNamed(base + ending, contents, replace);
    return [base + ending];
  });
}

async function saveViews(
  base: string,
  study: Study,
  result: Result,
  targets: readonly number[],
  write: (files: FileSet) => string[],
): Promise<string[]> {
  if (result.request.shard) return [];
  const arrays = resultArrays(result);
  const paths = write({ ".csv": resultCsv(result), ".npz": npzFile(arrays), ".mat": matFile(arrays) });

  const panels = panelsOf([{ result }]);
  const plotSvg = panels.length > 0 ? await renderSvg(plotSpec(panels)) : undefined;
  const drawn = study.points.findLast(({ flowgraph }) => flowgraph === study.flowgraph) ?? study.points[0];
  const standalonePlot = plotSvg && standaloneSvg(plotSvg);
  const html = reportHtml(result, {
    plotSvg: standalonePlot,
    diagramSvg: standaloneSvg(
      diagramSvg(
        networkDiagram(
          compilePoint(study.design, drawn).compiled,
          drawn.flowgraph.json.diagram,
          drawn.name && `At ${drawn.name}`,
        ),
      ),
    ),
    crossings: targets.flatMap((target) => panels.map((panel) => crossingRows(panel, target))),
    resultFile: basename(base + RESULT),
  });
  return [
    ...paths,
    ...write({
      ".svg": standalonePlot,
      ".png": plotSvg && svgToPng(plotSvg),
      ".html": html,
    }),
  ];
}

/** Only a result that says it is unfinished may be replaced, by the run that carries it on. */
function mayReplace(path: string): boolean {
  return !existsSync(path) || /^ "isComplete": false,$/m.test(readFileSync(path, "utf8"));
}

/**
 * Writes a result's files at `wanted` plus their endings, or under a numbered name if that is taken. `isOwn`
 * says that the run's checkpoint holds that name. The numbers go first, so that no trouble with a picture
 * can lose them. Returns the paths.
 */
export async function saveResult(
  wanted: string,
  isOwn: boolean,
  study: Study,
  result: Result,
  targets: readonly number[],
): Promise<string[]> {
  const json = `${JSON.stringify(result, null, 1)}\n`;
  const replace = isOwn && mayReplace(wanted + RESULT);
  const endings = [RESULT, ...RUN_ENDINGS];
  const base = replace ? wanted : writeUnderFreeStem(dirname(wanted), stemOf(study), endings, json);
  if (replace) writeNamed(base + RESULT, json, true);
  return [
    base + RESULT,
    ...(await saveViews(base, study, result, targets, (files) => writeAll(base, files, replace))),
  ];
}

/** Writes those of a saved result's tables and pictures that are missing, as they are if its run was killed at the end. */
export function restoreViews(
  path: string,
  study: Study,
  result: Result,
  targets: readonly number[],
): Promise<string[]> {
  const base = path.slice(0, -RESULT.length);
  return saveViews(base, study, result, targets, (files) =>
    writeAll(
      base,
      Object.fromEntries(Object.entries(files).filter(([ending]) => !existsSync(base + ending))),
    ),
  );
}

async function saveProbe(
  folder: string,
  frames: readonly ProbeFrame[],
  asked: readonly View[],
): Promise<string[]> {
  const views = asked.length > 0 ? [...new Set(asked)] : [defaultView(frames[0])];
  const endings = [".npy", ...views.flatMap((view) => [`.${view}.svg`, `.${view}.png`])];
  const base = writeUnderFreeStem(folder, probeStem(frames[0].probe), endings, probeNpy(frames));
  const paths = [base + endings[0]];
  for (const view of views) {
    const svg = await renderSvg(probeSpec(frames, view));
    paths.push(...writeAll(base, { [`.${view}.svg`]: standaloneSvg(svg), [`.${view}.png`]: svgToPng(svg) }));
  }
  return paths;
}

/** Writes each probe's values and pictures. Returns the paths. */
export async function saveProbes(
  folder: string,
  frames: readonly ProbeFrame[],
  views: readonly View[],
): Promise<string[]> {
  const paths = [];
  for (const name of new Set(frames.map(({ probe }) => probe))) {
    paths.push(
      ...(await saveProbe(
        folder,
        frames.filter(({ probe }) => probe === name),
        views,
      )),
    );
  }
  return paths;
}
