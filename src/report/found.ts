// Searched parameters and differences from a baseline, as figures and tables show them.
import { clamp } from "../dsp/math/numbers.js";
import { differenceName } from "../experiment/design/baseline.js";
import type { Found } from "../experiment/search/goal.js";
import type { Estimate, Interval } from "../experiment/statistics/estimate.js";
import type { MetricInfo } from "../experiment/statistics/metrics.js";
import type { Point, Result } from "../experiment/storage/result.js";
import { inWords } from "./figure/labels.js";
import { formatNumber, formatValue } from "./numbers.js";

/** With two digits of the interval's width, or else four of the value. */
function formatterFor(value: number, [low, high]: Interval): (each: number) => string {
  const width = high - low || Math.abs(value) / 100;
  const isWhole = [value, low, high].every(Number.isInteger);
  const decimals = isWhole ? 0 : Math.max(1 - Math.floor(Math.log10(width)), 0);
  const digits = clamp(decimals + Math.floor(Math.log10(Math.abs(value) || width)) + 1, 2, 10);
  const isTiny = Math.max(Math.abs(low), Math.abs(high)) < 0.01;
  return (each) => (isTiny ? formatNumber(each, digits, true) : each.toFixed(Math.min(decimals, 8)));
}

export function formatFound({ value, ci95, ties = [] }: Found): string {
  if (value === null) return "none";
  if (typeof value !== "number" || !ci95) return [value, ...ties].map(formatValue).join(" or ");
  if (ci95[0] === ci95[1]) return formatValue(value);
  const format = formatterFor(value, ci95);
  return `${format(value)} [${ci95.map(format).join(", ")}]`;
}

export function formatFlat(found: Found | undefined): string {
  return found?.flat ? found.flat.map(formatterFor(Number(found.value), found.flat)).join(" to ") : "";
}

function asMetrics({ found = {}, differences = {} }: Point): Record<string, Estimate> {
  const values = Object.entries(found).flatMap(([name, { value, ci95 }]): (readonly [string, Estimate])[] =>
    typeof value === "number" ? [[name, { value, stdError: null, ci95 }] as const] : [],
  );
  const gaps = Object.entries(differences).map(
    ([name, estimate]) => [differenceName(name), estimate] as const,
  );
  return Object.fromEntries([...values, ...gaps]);
}

/** The same result, with the numbers that were found and the differences among its metrics. */
export function withFoundAsMetrics(result: Result): Result {
  const { searched = [], baseline, points, metrics } = result;
  if (searched.length === 0 && baseline === undefined) return result;
  const found = Object.fromEntries(
    searched.map(({ name, label }): [string, MetricInfo] => [name, { kind: "found", label }]),
  );
  const compared = [...new Set(points.flatMap(({ differences = {} }) => Object.keys(differences)))];
  const gaps = compared.map((name): [string, MetricInfo] => {
    const label = `${{ ...metrics, ...found }[name].label ?? inWords(name)}, less that of ${baseline}`;
    return [differenceName(name), { kind: "difference", label }];
  });
  return {
    ...result,
    metrics: { ...found, ...metrics, ...Object.fromEntries(gaps) },
    points: points.map((point) => ({ ...point, metrics: { ...point.metrics, ...asMetrics(point) } })),
  };
}
