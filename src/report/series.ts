// Results → the panels and lines of a figure, apart from how they are drawn.
import {
  type Estimate,
  type VectorEstimate,
  entriesOf,
  isVector,
  positionAt,
} from "../experiment/statistics/estimate.js";
import { differenceName, withoutDifference } from "../experiment/design/baseline.js";
import type { Point, Result } from "../experiment/storage/result.js";
import { type CurveJson, type PlotJson, own } from "../graph/format/documents.js";
import { withFoundAsMetrics } from "./found.js";
import { formatValue } from "./numbers.js";

export interface Sample extends Estimate {
  /** Absent on a curve that does not depend on the swept parameter, which is drawn level. */
  readonly x?: number | string;
  /** For a histogram: the edges of its bin. */
  readonly bin?: readonly [number, number];
  /** The point before it was run but has no value to trust, so no line joins it to the one before that. */
  readonly followsGap?: boolean;
}

export interface Series {
  readonly label: string;
  readonly isClosedForm: boolean;
  /** It is a CDF or a histogram. */
  readonly isDistribution?: boolean;
  /** Series of one family come from the same points, as a simulation and its theory do. */
  readonly family: string;
  readonly samples: readonly Sample[];
}

export interface Panel extends PlotJson {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
}

/** A result, and what to call it beside others. */
export interface NamedResult {
  readonly name?: string;
  readonly result: Result;
}

/** A name that ends in Db is in decibels. */
function withUnit(name: string): string {
  return /[a-z0-9]Db$/.test(name) ? `${name.slice(0, -2)} (dB)` : name;
}

function vectorMetrics({ points }: Result): Set<string> {
  return new Set(
    points.flatMap(({ metrics }) => Object.keys(metrics).filter((name) => isVector(metrics[name]))),
  );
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

function positionOf(point: Point, x: string | undefined): number | string | undefined {
  const metric = own(point.metrics, x ?? "");
  const value = metric && !isVector(metric) ? metric.value : own(point.params, x ?? "");
  return typeof value === "number" || value === undefined ? value : formatValue(value);
}

/** The swept parameter that a panel's curves run along. */
function alongOf({ sweep, points }: Result, { x }: PlotJson): string | undefined {
  if (sweep.some(({ name }) => name === x)) return x;
  const varying = sweep.filter(
    ({ name }) => new Set(points.map(({ params }) => formatValue(params[name]))).size > 1,
  );
  return (varying.at(0) ?? sweep.at(0))?.name;
}

function belongsIn({ where = {} }: PlotJson, { params }: Point): boolean {
  return Object.entries(where).every(
    ([name, value]) => JSON.stringify(own(params, name)) === JSON.stringify(value),
  );
}

function samplesOf(estimate: VectorEstimate): Sample[] {
  const { edges } = estimate;
  return entriesOf(estimate).map((entry, i) => ({
    ...entry,
    x: positionAt(estimate, i),
    ...(edges && { bin: [edges[i], edges[i + 1]] as const }),
  }));
}

/** Stands for a point at which a metric has no value. */
const MISSING: Estimate = { value: NaN, stdError: null, ci95: null, isUnreliable: true };

function withGaps(samples: readonly Sample[]): Sample[] {
  return samples.flatMap((sample, i) =>
    sample.isUnreliable ? [] : samples[i - 1]?.isUnreliable ? { ...sample, followsGap: true } : sample,
  );
}

/** A curve that names a metric also draws its difference from the baseline, and what was found by it. */
function draws(
  { metrics, curves }: Result,
  curve: CurveJson,
  metric: string,
  points: readonly Point[],
): boolean {
  const name = withoutDifference(metric);
  if (curve.metric === undefined || curve.metric === name) return true;
  const isOthers = ({ curves: sharing, search }: Point): boolean =>
    search?.metric !== curve.metric && sharing.some((i) => curves[i].metric === search?.metric);
  return own(metrics, name)?.kind === "found" && !points.some(isOthers);
}

function seriesOfCurve(
  { name, result }: NamedResult,
  plot: PlotJson,
  curve: CurveJson,
  index: number,
): Series[] {
  const along = alongOf(result, plot);
  const points = result.points.filter((point) => point.curves.includes(index) && belongsIn(plot, point));
  const wanted = plot.metrics ?? [];
  const metrics = wanted.filter(
    (metric) => draws(result, curve, metric, points) && points.some((point) => own(point.metrics, metric)),
  );
  const isPinned = along !== undefined && own(curve.set, along) !== undefined;
  const describe = (point: Point, param: string): string => {
    const value = point.params[param];
    return typeof value === "string" ? value : `${param} = ${formatValue(value)}`;
  };
  const varying = result.sweep
    .map((axis) => axis.name)
    .filter((param) => new Set(points.map(({ params }) => formatValue(params[param]))).size > 1);
  const vectors = vectorMetrics(result);
  const lines = new Map<string, Series & { samples: Sample[] }>();
  for (const point of points) {
    for (const metric of metrics) {
      const estimate = own(point.metrics, metric) ?? MISSING;
      if (estimate === MISSING && vectors.has(metric)) continue;
      const others = varying
        .filter((param) => isVector(estimate) || param !== along)
        .map((param) => describe(point, param));
      const setting =
        curve.label ??
        Object.keys(curve.set ?? {})
          .map((param) => describe(point, param))
          .join(", ");
      const namesMetric =
        metrics.length > 1 ||
        (curve.label === undefined && wanted.length > 1) ||
        !(name ?? (setting || others.length));
      const label = [name, setting, ...others, namesMetric && metric].filter(Boolean).join(", ");
      const family = JSON.stringify([name, curve.flowgraph, curve.set, others]);
      const line = lines.get(label) ?? {
        label,
        family,
        isClosedForm: own(result.metrics, metric)?.kind === "closedForm",
        isDistribution: own(result.metrics, metric)?.distribution !== undefined,
        samples: [],
      };
      lines.set(label, line);
      if (isVector(estimate)) line.samples.push(...samplesOf(estimate));
      else line.samples.push({ ...estimate, x: isPinned ? undefined : positionOf(point, plot.x ?? along) });
    }
  }
  const byX = (a: Sample, b: Sample): number =>
    typeof a.x === "number" && typeof b.x === "number" ? a.x - b.x : 0;
  return [...lines.values()]
    .map((line) => ({ ...line, samples: withGaps(line.samples.toSorted(byX)) }))
    .filter(({ samples }) => samples.length > 0);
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
    xLabel: isVectorPanel ? (infos[0]?.axisLabel ?? "Position") : (axis?.label ?? withUnit(x ?? "")),
    yLabel: sharedLabel ?? metrics.slice(0, 3).map(withUnit).join(", "),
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
