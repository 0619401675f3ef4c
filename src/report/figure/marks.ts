// A panel → what is drawn on it and in its legend, in the data's own units, for any kind of file.
import { clamp } from "../../dsp/math/numbers.js";
import { formatNumber, formatValue } from "../numbers.js";
import { plainText } from "../rich-text.js";
import { type AxisSpec, xAxis, yAxis } from "./axes.js";
import type { Panel } from "./panels.js";
import type { Sample, Series } from "./series.js";
import { BOUND_MARKER, type Style, stylesOf } from "./style.js";

export interface Spot {
  readonly x: number | string;
  readonly y: number;
}

/** A line right across the plot. */
export interface Rule {
  readonly x?: number;
  readonly y?: number;
}

export interface Marks {
  readonly style: Style;
  /** Each is drawn unbroken. */
  readonly lines: readonly (readonly Spot[])[];
  readonly rules: readonly Rule[];
  readonly markers: readonly Spot[];
  /** From `y` up to `high`, and no further than the axis. */
  readonly bars: readonly (Spot & { readonly high: number })[];
  readonly bounds: readonly Spot[];
  /** Every point within the axes, in words. */
  readonly readings: readonly (Spot & { readonly text: string })[];
}

export type LegendEntry = Style & { readonly label: string };

export interface Drawing {
  readonly x: AxisSpec;
  readonly y: ReturnType<typeof yAxis>;
  readonly marks: readonly Marks[];
  readonly legend: readonly LegendEntry[];
}

const NOTHING = { lines: [], rules: [], markers: [], bars: [], bounds: [], readings: [] };
const GUIDE_DASHES = [
  [3, 2],
  [9, 3, 1, 3],
  [1, 3],
];

/** Of each run of points with no errors only the first is shown: the rest say nothing more. */
function boundsOf(samples: readonly Sample[]): Sample[] {
  return samples.filter(
    (sample, i) => sample.upperBound !== undefined && samples[i - 1]?.upperBound === undefined,
  );
}

/** The top of each bin, as a line that steps from one to the next. It drops to `floor` where a bin is below that. */
function outlineOf(samples: readonly Sample[], floor: number): Spot[] {
  return samples.flatMap(({ bin, value }, i) => {
    if (!bin) return [];
    const [left, right] = bin;
    const top = bin.map((x) => ({ x, y: Math.max(value, floor) }));
    const rise = samples[i - 1]?.bin?.[1] === left ? [] : [{ x: left, y: floor }];
    const fall = samples[i + 1]?.bin?.[0] === right ? [] : [{ x: right, y: floor }];
    return [...rise, ...top, ...fall];
  });
}

/** A line stops at a point that was dropped or cannot be drawn, and starts again after it. */
function unbrokenRuns(samples: readonly Sample[], isDrawable: (sample: Sample) => boolean): Sample[][] {
  const runs: Sample[][] = [];
  samples.forEach((sample, i) => {
    if (!isDrawable(sample)) return;
    if (i === 0 || sample.followsGap || !isDrawable(samples[i - 1])) runs.push([]);
    runs[runs.length - 1].push(sample);
  });
  return runs;
}

function readingOf(label: string, { x, value, ci95, upperBound }: Sample): string {
  const interval = ci95 ? ` [${ci95.map((end) => formatNumber(end)).join(", ")}]` : "";
  const height = upperBound === undefined ? formatNumber(value) + interval : `< ${formatNumber(upperBound)}`;
  return `${plainText(label)} at ${plainText(formatValue(x))}: ${height}`.trim();
}

function marksOf({ label, samples }: Series, style: Style, { x, y }: Pick<Drawing, "x" | "y">): Marks {
  const [bottom, top] = y.domain;
  const isOrdinal = x.type === "ordinal";
  const isInside = (spot: Spot): boolean =>
    spot.y >= bottom && spot.y <= top && (isOrdinal || (spot.x >= x.domain[0] && spot.x <= x.domain[1]));
  const spotOf = (sample: Sample): Spot => ({ x: sample.x ?? "", y: sample.upperBound ?? sample.value });
  const runs = unbrokenRuns(
    samples,
    ({ value, upperBound }) => upperBound === undefined && (!y.isLog || value > 0),
  );
  if (!isOrdinal && samples.every((sample) => sample.x === undefined))
    return { ...NOTHING, style, rules: runs.flat().map(({ value }) => ({ y: value })) };

  const outline = outlineOf(samples, Math.max(bottom, 0));
  const hasLine = style.dash && !isOrdinal;
  const marked = runs.filter((run) => style.marker ?? (!hasLine || run.length === 1)).flat();
  return {
    style,
    rules: [],
    lines: outline.length > 0 ? [outline] : hasLine ? runs.map((run) => run.map(spotOf)) : [],
    markers: outline.length > 0 ? [] : marked.map(spotOf).filter(isInside),
    bars: runs.flat().flatMap((sample) => {
      const { ci95 } = sample;
      return ci95 && style.marker && isInside(spotOf(sample))
        ? [{ ...spotOf(sample), y: clamp(ci95[0], bottom, top), high: clamp(ci95[1], bottom, top) }]
        : [];
    }),
    bounds: boundsOf(samples).map(spotOf).filter(isInside),
    readings: samples
      .map((sample) => ({ ...spotOf(sample), text: readingOf(label, sample) }))
      .filter(isInside),
  };
}

/** A simulation and its theory that have one label share an entry. A series with no label has none. */
function legendOf(series: readonly Series[], styles: readonly Style[]): LegendEntry[] {
  const entries = new Map<string, LegendEntry>();
  series.forEach(({ label, family, samples }, i) => {
    const { colour, marker, dash, isFilled } = styles[i];
    const key = [label, family, colour].join("\n");
    const earlier = entries.get(key);
    if (label)
      entries.set(key, {
        label,
        colour,
        isFilled,
        dash: dash ?? earlier?.dash,
        marker: samples[0]?.bin ? undefined : (marker ?? earlier?.marker),
      });
  });
  return [...entries.values()];
}

/** With nothing swept, each series has a place of its own along the axis. */
function spreadOut(panel: Panel): Panel {
  if (panel.series.some(({ samples }) => samples.some(({ x }) => x !== undefined))) return panel;
  const series = panel.series.map((each) => ({
    ...each,
    samples: each.samples.map((sample) => ({ ...sample, x: each.label })),
  }));
  return { ...panel, series, xLabel: "" };
}

export function drawingOf(given: Panel): Drawing & Pick<Panel, "xLabel" | "yLabel"> {
  const panel = spreadOut(given);
  const { series, guides = [], xLabel, yLabel } = panel;
  const axes = { x: xAxis(panel), y: yAxis(panel) };
  const styles = stylesOf(series);
  const marks = series.map((each, i) => marksOf(each, styles[i], axes));
  const guideStyles = guides.map((_, i) => ({
    colour: "#555555",
    dash: GUIDE_DASHES[i % GUIDE_DASHES.length],
  }));
  const guideMarks = guides.map(({ x, y }, i) => {
    const rules = [
      ...(x === undefined || axes.x.type === "ordinal" ? [] : [{ x }]),
      ...(y === undefined ? [] : [{ y }]),
    ];
    return { ...NOTHING, style: guideStyles[i], rules };
  });
  const unseen = series.some(({ isDistribution }) => isDistribution) ? "None seen" : "No errors";
  const legend = [
    ...legendOf(series, styles),
    ...guides.flatMap(({ label }, i) => (label ? [{ label, ...guideStyles[i] }] : [])),
    ...(marks.some(({ bounds }) => bounds.length > 0)
      ? [{ label: `${unseen}: 95% upper bound`, colour: "#555555", marker: BOUND_MARKER }]
      : []),
  ];
  return { ...axes, xLabel, yLabel, marks: [...guideMarks, ...marks], legend };
}
