import { pow } from "../../dsp/math/pow.js";
import { SUPERSCRIPTS } from "../rich-text.js";
import type { Panel } from "./panels.js";
import type { Series } from "./series.js";

/** 10⁻³ at each `every`th power of ten, and nothing at the ticks between. */
function powerLabel(every: number): string {
  const exponent = "round(log(datum.value) / LN10)";
  const digit = (value: string): string => `slice('${SUPERSCRIPTS}', ${value}, ${value} + 1)`;
  const size = `abs(${exponent})`;
  const digits = `(${size} > 9 ? ${digit(`floor(${size} / 10)`)} : '') + ${digit(`${size} % 10`)}`;
  return `${IS_POWER} && ${exponent} % ${every} == 0 ? '10' + (${exponent} < 0 ? '⁻' : '') + ${digits} : ''`;
}

/** The least room between two ticks' labels, in pixels. */
const LABEL_GAP = 6;
const IS_POWER = "abs(log(datum.value) / LN10 - round(log(datum.value) / LN10)) < 1e-6";

export interface AxisSpec {
  readonly type: "quantitative" | "ordinal";
  readonly scale: object;
  readonly axis: object;
  /** Its two ends, or its places if it is ordinal. */
  readonly domain: readonly (number | string)[];
  readonly isLog?: boolean;
}

function logAxis(title: string, low: number, high: number): AxisSpec {
  const [first, last] = [Math.floor(Math.log10(low) + 1e-9), Math.ceil(Math.log10(high) - 1e-9)];
  const steps = last - first > 9 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const decades = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const values = decades.flatMap((power) => steps.map((step) => Number(`${step}e${power}`)));
  const byRank = (major: number | string, minor: number | string) => ({
    condition: { test: IS_POWER, value: major },
    value: minor,
  });
  const labelExpr = powerLabel(Math.ceil((last - first) / 12) || 1);
  return {
    type: "quantitative",
    domain: [low, high],
    isLog: true,
    scale: { type: "log", domain: [low, high], nice: false },
    axis: {
      title,
      values,
      labelExpr,
      labelOverlap: false,
      gridColor: byRank("#c8c8c8", "#f0f0f0"),
      tickSize: byRank(5, 2.5),
    },
  };
}

function extent(values: readonly number[]): [number, number] {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

function wholeDecades([low, high]: readonly number[]): [number, number] {
  if (!(low <= high)) return [0.1, 1];
  const top = Math.ceil(Math.log10(high) - 1e-9);
  return [pow(10, Math.min(Math.floor(Math.log10(low) + 1e-9), top - 1)), pow(10, top)];
}

function positive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 ? value : undefined;
}

export function xAxis({ series, xLabel: title, xScale, xMin, xMax }: Panel): AxisSpec {
  const xs = series.flatMap(({ samples }) =>
    samples.flatMap(({ x, bin }): readonly (number | string)[] => bin ?? (x === undefined ? [] : [x])),
  );
  if (xs.some((x) => typeof x === "string")) {
    return {
      type: "ordinal",
      domain: [...new Set(xs)],
      scale: { type: "point", domain: [...new Set(xs)], padding: 0.5 },
      axis: { title, labelAngle: new Set(xs).size > 5 ? -35 : 0, grid: true },
    };
  }
  const [low, high] = extent(xs as number[]);
  if (xScale === "log" && low > 0) {
    const [left, right] = wholeDecades([low, high]);
    return logAxis(title, positive(xMin) ?? left, positive(xMax) ?? right);
  }
  const tickMinStep = xs.every(Number.isInteger) ? 1 : undefined;
  const domain = [xMin ?? (low < high ? low : low - 1), xMax ?? (low < high ? high : high + 1)];
  return {
    type: "quantitative",
    domain,
    scale: { domain, zero: false, nice: false, padding: (xMin ?? xMax) === undefined ? 10 : 0 },
    axis: { title, tickMinStep, labelSeparation: LABEL_GAP },
  };
}

/** Closed forms can fall for ever, so on a log axis they get at most this many decades. */
const MAX_DECADES = 8;

export function yAxis({
  series,
  yLabel: title,
  yScale,
  yMin,
  yMax,
  guides = [],
}: Panel): AxisSpec & { readonly domain: readonly number[] } {
  const heights = (lines: readonly Series[]): number[] =>
    lines
      .flatMap(({ samples }) => samples.map(({ value, upperBound }) => upperBound ?? value))
      .filter((y) => yScale !== "log" || y > 0);
  const [low, high] = extent([
    ...heights(series),
    ...guides.flatMap(({ y }) => (yScale === "log" ? positive(y) : y) ?? []),
  ]);
  if (yScale === "log") {
    const [measuredLow] = extent(heights(series.filter(({ isTheory }) => !isTheory)));
    const [bottom, top] = wholeDecades([
      Number.isFinite(measuredLow) ? measuredLow : Math.max(low, high / pow(10, MAX_DECADES)),
      high,
    ]);
    const domain = [positive(yMin) ?? bottom, positive(yMax) ?? top] as const;
    return { ...logAxis(title, ...domain), domain };
  }
  const [lowest, highest] = extent([
    low,
    high,
    ...series.flatMap(({ samples }) => samples.flatMap(({ ci95 }) => ci95 ?? [])),
  ]);
  const margin = (highest - lowest) / 20 || Math.abs(highest) / 20 || 1;
  const domain = [yMin ?? lowest - margin, yMax ?? highest + margin];
  return { type: "quantitative", scale: { domain, zero: false, nice: false }, axis: { title }, domain };
}
