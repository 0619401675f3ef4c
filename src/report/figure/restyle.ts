// Changes how saved results are drawn.
import { InputError, didYouMean, plural } from "../../graph/diagnostics.js";
import type { PlotJson } from "../../graph/format/documents.js";
import type { Source } from "../../graph/text/json.js";
import { plainText } from "../rich-text.js";
import { xAxis, yAxis } from "./axes.js";
import { readOverlay } from "./overlay.js";
import type { Panel } from "./panels.js";

export interface Restyling {
  /** Replace those of every panel. */
  readonly keys: Pick<
    PlotJson,
    "title" | "xLabel" | "yLabel" | "xScale" | "yScale" | "xMin" | "xMax" | "yMin" | "yMax"
  >;
  /** The only panel to draw, counted from 1. */
  readonly panel?: number;
  /** Each is `OLD=NEW`. A curve is named by its label or by its place in the legend. */
  readonly renames?: readonly string[];
  readonly hidden?: readonly string[];
  /** CSV files, whose points go on the first panel. */
  readonly overlays?: readonly (Source & { readonly name: string })[];
}

function labelNamed(name: string, labels: readonly string[]): string | undefined {
  const wanted = name.trim();
  return (
    labels.find((label) => label === wanted || plainText(label) === wanted) ??
    (/^\d+$/.test(wanted) ? labels[Number(wanted) - 1] : undefined)
  );
}

function refuseUnknown(name: string, labels: readonly string[]): never {
  const guess = didYouMean(name, labels.map(plainText));
  throw new InputError({
    message: `the legend has no "${name}"`,
    hint: guess ?? "name a curve by its label, or by its place from 1",
  });
}

/** A label may itself hold "=", so the old one is the longest start that the legend has. */
function readRename(text: string, labels: readonly string[]): [string, string] {
  const splits = [...text.matchAll(/=/g)].map(({ index }) => index).reverse();
  if (splits.length === 0) throw new InputError({ message: `--rename wants OLD=NEW, not "${text}"` });
  for (const at of splits) {
    const label = labelNamed(text.slice(0, at), labels);
    if (label !== undefined) return [label, text.slice(at + 1).trim()];
  }
  refuseUnknown(text.slice(0, splits[0]), labels);
}

function checkAxes(panel: Panel): Panel {
  for (const [
    name,
    {
      type,
      domain: [low, high],
    },
  ] of [
    ["x", xAxis(panel)],
    ["y", yAxis(panel)],
  ] as const) {
    if (type !== "ordinal" && low >= high)
      throw new InputError({
        message: `the ${name} axis would run from ${low} down to ${high}`,
        hint: "give both of its ends",
      });
    if (panel[`${name}Scale`] === "log" && Math.min(panel[`${name}Min`] ?? 1, panel[`${name}Max`] ?? 1) <= 0)
      throw new InputError({ message: `the ${name} axis is logarithmic, so its ends must be above 0` });
  }
  return panel;
}

export function restyle(
  all: readonly Panel[],
  { keys, panel, renames = [], hidden = [], overlays = [] }: Restyling,
): Panel[] {
  if (panel !== undefined && panel > all.length)
    throw new InputError({
      message: `there is no panel ${panel}: the figure has ${plural(all.length, "panel")}`,
    });
  const panels = (panel === undefined ? all : [all[panel - 1]]).map((each, i) =>
    i === 0
      ? {
          ...each,
          series: [
            ...each.series,
            ...overlays.flatMap((source) => readOverlay(source, source.name, plainText(each.xLabel))),
          ],
        }
      : each,
  );
  const labels = [...new Set(panels.flatMap(({ series }) => series.map(({ label }) => label)))];
  const names = new Map(renames.map((text) => readRename(text, labels)));
  const left = hidden.map((name) => labelNamed(name, labels) ?? refuseUnknown(name, labels));
  const given = Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
  const isRescaled = ["xScale", "yScale", "xMin", "xMax", "yMin", "yMax"].some((key) => key in given);
  return panels
    .map((each) => {
      const series = each.series
        .filter(({ label }) => !left.includes(label))
        .map((line) => ({ ...line, label: names.get(line.label) ?? line.label }));
      return { ...each, ...given, series };
    })
    .filter(({ series }) => series.length > 0)
    .map((each) => (isRescaled ? checkAxes(each) : each));
}
