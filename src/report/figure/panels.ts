// Results → the panels of a figure.
import { differenceName, withoutDifference } from "../../experiment/design/baseline.js";
import type { Result } from "../../experiment/storage/result.js";
import { type PlotJson, own } from "../../graph/format/documents.js";
import { withFoundAsMetrics } from "../found.js";
import { labelOf } from "./labels.js";
import { type NamedResult, type Series, alongOf, seriesOfCurve, vectorMetrics } from "./series.js";

export interface Panel extends PlotJson {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
}

/** A plot that names no metrics gets a panel for each kind of quantity, since they cannot share an axis. */
function splitByKind(result: Result, plot: PlotJson): PlotJson[] {
  if (plot.metrics) return [plot];
  const named = result.curves.flatMap(({ metric }) => metric ?? []);
  const names =
    named.length === result.curves.length
      ? [...new Set(named)]
      : Object.keys(result.metrics).filter((name) => name === withoutDifference(name));
  if (plot.yLabel !== undefined || named.length === result.curves.length)
    return [{ ...plot, metrics: names }];
  const vectors = vectorMetrics(result);
  const kindOf = (name: string): string => {
    const { axisLabel = "", label, distribution } = own(result.metrics, name) ?? {};
    return `${vectors.has(name)} ${axisLabel} ${distribution ? label : label ? "labelled" : name.endsWith("Db")}`;
  };
  return [...new Set(names.map(kindOf))].map((kind) => ({
    ...plot,
    metrics: names.filter((name) => kindOf(name) === kind),
  }));
}

/** Unless a plot says how to draw them, differences get panels after the others. */
function withDifferences({ metrics }: Result, plots: readonly PlotJson[]): readonly PlotJson[] {
  if (plots.some((plot) => plot.metrics?.some((name) => name !== withoutDifference(name)))) return plots;
  const more = plots.flatMap((plot) => {
    const names = (plot.metrics ?? []).map(differenceName).filter((name) => own(metrics, name));
    return names.length > 0
      ? {
          ...Object.fromEntries(Object.entries(plot).filter(([key]) => /^(x|where)/.test(key))),
          metrics: names,
        }
      : [];
  });
  return [...plots, ...more];
}

function normalised(series: Series): Series {
  const peak = series.samples.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0) || 1;
  const samples = series.samples.map(({ value, stdError, ci95, upperBound, ...rest }) => ({
    ...rest,
    value: value / peak,
    stdError: stdError && stdError / peak,
    ci95: ci95 && ([ci95[0] / peak, ci95[1] / peak] as const),
    upperBound: upperBound && upperBound / peak,
  }));
  return { ...series, samples };
}

/** A linear axis can show a share of 0 with its interval. A log one shows the bounds next to the shares that were seen. */
function withEmptyEntries(series: Series, isLog: boolean): Series {
  if (!series.isDistribution) return series;
  const { samples } = series;
  const isNearSeen = (i: number): boolean =>
    samples.slice(Math.max(i - 1, 0), i + 2).some(({ value }) => value > 0);
  const shown = isLog
    ? samples.filter((_, i) => isNearSeen(i) || samples.every(({ value }) => value === 0))
    : samples.map((sample) => ({ ...sample, upperBound: undefined }));
  return { ...series, samples: shown };
}

function panelOf(named: NamedResult, plot: PlotJson): Panel {
  const { result } = named;
  const metrics = plot.metrics ?? [];
  const infos = metrics.map((name) => own(result.metrics, name));
  const labels = new Set(infos.flatMap((info) => info?.label ?? []));
  const x = plot.x ?? alongOf(result, plot);
  const axis = result.sweep.find(({ name }) => name === x);
  const isVectorPanel = metrics.some((name) => vectorMetrics(result).has(name));
  const isDistribution = infos.some((info) => info?.distribution);
  const isOwnQuantity = infos.some((info) => info?.kind === "found" || info?.kind === "difference");
  const sharedLabel =
    labels.size > 1 && !isDistribution && !isOwnQuantity ? "Error rate" : [...labels].join(", ") || undefined;
  const isRate = isOwnQuantity
    ? result.searched?.some(({ name, scale }) => metrics.includes(name) && scale === "log")
    : labels.size > 0 || infos.some((info) => info?.kind === "rate");
  const yScale = plot.yScale ?? (isRate && !isDistribution ? "log" : "linear");
  const series = result.curves
    .flatMap((curve, i) => seriesOfCurve(named, plot, curve, i))
    .map((each) => withEmptyEntries(each, yScale === "log"));
  return {
    xScale: isVectorPanel ? "linear" : axis?.scale,
    yScale,
    title: result.title,
    xLabel: isVectorPanel ? (infos[0]?.axisLabel ?? "Position") : labelOf(result, x ?? ""),
    yLabel:
      sharedLabel ??
      metrics
        .slice(0, 3)
        .map((name) => labelOf(result, name))
        .join(", "),
    ...plot,
    series: plot.normalise ? series.map(normalised) : series,
  };
}

/** Panels of several results are overlaid where their axes agree, and stacked where they do not. */
export function panelsOf(results: readonly NamedResult[]): Panel[] {
  const panels = new Map<string, Panel>();
  for (const named of results.map(({ name, result }) => ({ name, result: withFoundAsMetrics(result) }))) {
    const seen = new Set<string>();
    for (const plot of withDifferences(
      named.result,
      named.result.plots.flatMap((each) => splitByKind(named.result, each)),
    )) {
      const panel = panelOf(named, plot);
      let key = `${panel.xLabel}\n${panel.yLabel}`;
      while (seen.has(key)) key += "\n";
      seen.add(key);
      const earlier = panels.get(key);
      const title = earlier && earlier.title !== panel.title ? "" : panel.title;
      panels.set(key, {
        ...(earlier ?? panel),
        title,
        series: [...(earlier?.series ?? []), ...panel.series],
      });
    }
  }
  return [...panels.values()].filter(({ series }) => series.length > 0);
}
