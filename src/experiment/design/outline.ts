import type { CurveJson, PlotJson, Table } from "../../graph/format/documents.js";
import type { MetricInfo } from "../statistics/metrics.js";

export interface SweptParam {
  readonly name: string;
  readonly label?: string;
  readonly scale?: "linear" | "log";
}

/** All of a result that is known before its first trial. */
export interface Outline {
  readonly title: string;
  readonly description?: string;
  readonly sweep: readonly SweptParam[];
  /** The parameters that are solved for or optimised, if any. */
  readonly searched?: readonly SweptParam[];
  /** What the points' differences are taken from. */
  readonly baseline?: string;
  readonly curves: readonly CurveJson[];
  readonly plots: readonly PlotJson[];
  /** What figures call metrics, parameters and choices. */
  readonly labels?: Table<string>;
  readonly metrics: Table<MetricInfo>;
}
