// Ends a curve early, so that it does not spend its longest runs on rates that nobody will see.
import { own } from "../../graph/format/documents.js";
import type { PointSpec } from "../design/points.js";
import type { Study } from "../design/study.js";
import { leadingEntry } from "../statistics/estimate.js";
import type { Point } from "../storage/result.js";
import { PointModel } from "./point-model.js";

/** The point that must be over before it is known whether this one is needed. */
export function awaitedBy({ design: { stop } }: Study, spec: PointSpec): PointSpec | undefined {
  return (stop?.endBelow ?? stop?.endAtNoErrors) && !spec.goal ? spec.follows : undefined;
}

/** Whether every error rate that the stop rule watches is too low to go on. */
export function endsCurve(study: Study, spec: PointSpec, { metrics, stoppedBy }: Point): boolean {
  if (stoppedBy === "curveEnded") return true;
  const { endBelow = 0, endAtNoErrors } = study.design.stop ?? {};
  const rates = new PointModel(study, spec).watched.filter(
    (name) => study.outline.metrics[name].kind === "rate",
  );
  const isLow = (name: string): boolean => {
    const estimate = own(metrics, name);
    if (!estimate) return false;
    const { value, upperBound, isUnreliable } = leadingEntry(estimate);
    return !isUnreliable && (value < endBelow || (endAtNoErrors === true && upperBound !== undefined));
  };
  return rates.length > 0 && rates.every(isLow);
}
