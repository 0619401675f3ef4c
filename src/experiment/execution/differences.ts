// Each point's differences from its baseline, once both are over.
import type { Table } from "../../graph/format/documents.js";
import type { Comparison, PointSpec } from "../design/points.js";
import type { Study } from "../design/study.js";
import { type Measurement, type PairedEstimate, difference } from "../statistics/paired.js";
import type { Point } from "../storage/result.js";
import type { OpenPoint } from "./open-point.js";

export class Differences {
  private readonly measurements = new Map<PointSpec, Map<string, Measurement | undefined>>();

  constructor(private readonly study: Study) {}

  note(spec: PointSpec, run: OpenPoint, { metrics }: Point): void {
    if (!this.study.design.baseline) return;
    // At a solved point the metrics are at their target, and it is the parameter that differs.
    const names = spec.goal?.solve ? [spec.goal.solve.range.name] : Object.keys(metrics);
    this.measurements.set(spec, new Map(names.map((name) => [name, run.measurement(name)])));
  }

  added(spec: PointSpec, point: Point): Point {
    const differences = Object.assign(
      {},
      ...spec.comparisons.map((each) => this.compare(spec, each)),
    ) as Table<PairedEstimate>;
    return Object.keys(differences).length > 0 ? { ...point, differences } : point;
  }

  /** A curve that names its metric is compared with the metric that the baseline's curve names. */
  private compare(spec: PointSpec, { curve, baseline, baselineCurve }: Comparison): Table<PairedEstimate> {
    const [own, others] = [spec, baseline].map((each) => this.measurements.get(each));
    const [metric, baselineMetric] = [curve, baselineCurve].map((i) =>
      spec.goal?.solve ? undefined : this.study.design.curves[i].metric,
    );
    const entries = [...(own ?? [])].flatMap(([name, measurement]) => {
      const other = (metric ?? name) === name && others?.get(baselineMetric ?? name);
      return measurement && other && other !== measurement
        ? [[name, difference(measurement, other)] as const]
        : [];
    });
    return Object.fromEntries(entries);
  }
}
