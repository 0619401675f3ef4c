import type { PointSpec } from "../design/points.js";
import type { FinishedPoint, Study } from "../design/study.js";
import { type StopReason, StopRule } from "../statistics/stop.js";
import { isSameValue } from "../storage/saved-points.js";
import type { PointModel } from "./point-model.js";

/** Where these stop a point depends on the release's statistics, or on the machine. */
const UNSTEADY: readonly (StopReason | undefined)[] = ["precision", "errors", "maxSeconds"];

/** Hopflow 0.1 biased fades in another way, and gave no effective sample size. Its weighted trials cannot be repeated. */
function isRepeatable({ rare, metrics }: FinishedPoint): boolean {
  return !rare || rare.gain === 1 || Object.values(metrics).some((metric) => "effectiveTrials" in metric);
}

/** For a point of a saved result: the rule that stops it where it stopped then, so that it gives the same numbers. */
export function repeatedRule(
  { repeats }: Study,
  { curves }: PointSpec,
  { compiled }: PointModel,
): StopRule | undefined {
  const earlier = repeats?.find(
    (point) =>
      UNSTEADY.includes(point.stoppedBy) &&
      isRepeatable(point) &&
      String(point.curves) === String(curves) &&
      Object.entries(compiled.params).every(([name, value]) => isSameValue(value, point.params[name])),
  );
  return earlier && new StopRule(undefined, earlier.trials, earlier.stoppedBy);
}
