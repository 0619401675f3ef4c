// A result's curve → its lines, apart from how they are drawn.
import {
  type Estimate,
  type VectorEstimate,
  entriesOf,
  isVector,
  positionAt,
} from "../../experiment/statistics/estimate.js";
import { withoutDifference } from "../../experiment/design/baseline.js";
import type { Point, Result } from "../../experiment/storage/result.js";
import { type CurveJson, type PlotJson, own } from "../../graph/format/documents.js";
import { formatValue } from "../numbers.js";
import { labelOf, settingLabel } from "./labels.js";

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
  readonly isTheory: boolean;
  /** Its points are from a file, and no line joins them. */
  readonly isOverlay?: boolean;
  /** It is a CDF or a histogram. */
  readonly isDistribution?: boolean;
  /** Series of one family come from the same points, as a simulation and its theory do. */
  readonly family: string;
  readonly samples: readonly Sample[];
}

/** A result, and what to call it beside others. */
export interface NamedResult {
  readonly name?: string;
  readonly result: Result;
}

export function vectorMetrics({ points }: Result): Set<string> {
  return new Set(
    points.flatMap(({ metrics }) => Object.keys(metrics).filter((name) => isVector(metrics[name]))),
  );
}

function positionOf(point: Point, x: string | undefined): number | string | undefined {
  const metric = own(point.metrics, x ?? "");
  const value = metric && !isVector(metric) ? metric.value : own(point.params, x ?? "");
  return typeof value === "number" || value === undefined ? value : formatValue(value);
}

/** The swept parameter that a panel's curves run along. */
export function alongOf({ sweep, points }: Result, { x }: PlotJson): string | undefined {
  if (sweep.some(({ name }) => name === x)) return x;
  const varying = sweep.filter(
    ({ name }) => new Set(points.map(({ params }) => formatValue(params[name]))).size > 1,
  );
  return (varying.at(0) ?? sweep.at(0))?.name;
}

/** A baseline that lacks the parameter belongs in every panel. */
function belongsIn({ where = {} }: PlotJson, { params }: Point): boolean {
  return Object.entries(where).every(
    ([name, value]) => JSON.stringify(own(params, name) ?? value) === JSON.stringify(value),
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

export function seriesOfCurve(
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
  const describe = (point: Point, param: string): string => settingLabel(result, param, point.params[param]);
  const varying = result.sweep
    .map((axis) => axis.name)
    .filter((param) => new Set(points.map(({ params }) => formatValue(params[param]))).size > 1);
  const vectors = vectorMetrics(result);
  const hasNamesake = result.curves.some((other) => other !== curve && other.label === curve.label);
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
      const label = [name, setting, ...others, namesMetric && labelOf(result, metric)]
        .filter(Boolean)
        .join(", ");
      const family = JSON.stringify([name, curve.flowgraph, curve.set, others, hasNamesake && curve.label]);
      const key = JSON.stringify([
        metric,
        varying.map((param) => (isVector(estimate) || param !== along) && point.params[param]),
      ]);
      const line = lines.get(key) ?? {
        label,
        family,
        isTheory: curve.isTheory ?? own(result.metrics, metric)?.kind === "closedForm",
        isDistribution: own(result.metrics, metric)?.distribution !== undefined,
        samples: [],
      };
      lines.set(key, line);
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
