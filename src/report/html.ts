import type { Result } from "../experiment/storage/result.js";
import { distributionTables } from "./distribution-table.js";
import { formatValue } from "./numbers.js";
import { resultAssumptions, resultNotes, resultWarnings } from "./remarks.js";
import { escapeMarkup } from "./svg.js";
import { type Rows, differenceTables, resultRows, varyingParams } from "./table.js";

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 1080px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.5em; } h2 { font-size: 1.15em; margin-top: 2em; }
svg { max-width: 100%; height: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; display: block; overflow-x: auto; margin: 1em 0; }
th, td { padding: 0.2em 1.4em 0.2em 0; text-align: left; white-space: nowrap; border-bottom: 1px solid #e4e4e4; }
th { border-bottom-color: #333; }
.warnings { background: #fff6e0; border-left: 4px solid #c77700; padding: 0.8em 1em 0.8em 2em; }
pre { background: #f6f6f6; padding: 1em; overflow-x: auto; font-size: 13px; }`;

function tag(name: string, text: string): string {
  return `<${name}>${escapeMarkup(text)}</${name}>`;
}

function table([heading, ...rows]: Rows): string {
  const line = (cells: readonly string[], name: string): string =>
    `<tr>${cells.map((cell) => tag(name, cell)).join("")}</tr>`;
  return ["<table>", line(heading, "th"), ...rows.map((row) => line(row, "td")), "</table>"].join("\n");
}

function section(heading: string, items: readonly string[], style: string): string[] {
  if (items.length === 0) return [];
  return [tag("h2", heading), `<ul class="${style}">`, ...items.map((item) => tag("li", item)), "</ul>"];
}

export interface ReportParts {
  readonly plotSvg?: string;
  readonly diagramSvg: string;
  readonly crossings: readonly Rows[];
  /** The name of the result's JSON file. */
  readonly resultFile: string;
}

/** One page that needs no other file and runs no script. */
export function reportHtml(
  result: Result,
  { plotSvg = "", diagramSvg, crossings, resultFile }: ReportParts,
): string {
  const varying = [...varyingParams(result), ...(result.searched ?? []).map(({ name }) => name)];
  const fixed = Object.entries(result.points[0]?.params ?? {}).filter(([name]) => !varying.includes(name));
  const source = result.files[result.flowgraph].split(/\r?\n/).map(escapeMarkup).join("\n");
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    tag("title", result.title),
    `<style>${STYLE}\n</style>`,
    tag("h1", result.title),
    tag("p", result.description ?? ""),
    ...section("Warnings", resultWarnings(result), "warnings"),
    plotSvg,
    ...crossings.map(table),
    tag("h2", "Block diagram"),
    diagramSvg,
    tag("h2", "Results"),
    table(resultRows(result)),
    ...[...differenceTables(result), ...distributionTables(result)].map(table),
    ...resultNotes(result).map((note) => tag("p", note)),
    ...section("The receiver assumes", resultAssumptions(result), "assumptions"),
    ...(fixed.length > 0
      ? [
          tag("h2", "Fixed parameters"),
          table([["parameter", "value"], ...fixed.map(([name, value]) => [name, formatValue(value)])]),
        ]
      : []),
    tag("h2", "To run it again"),
    `<p>Made by hopflow ${escapeMarkup(result.hopflow)} with seed ${result.request.seed}: ${tag("code", `hopflow run ${resultFile}`)}</p>`,
    `<details><summary>The flowgraph</summary><pre>${source}</pre></details>`,
    "</html>\n",
  ].join("\n");
}
