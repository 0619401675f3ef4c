// What is checked and said of a search before its first trial.
import { type Diagnostics, suggest } from "../../graph/diagnostics.js";
import { type Goal, dimensionsOf, isChoices } from "../search/goal.js";
import { Scale } from "../search/scale.js";
import type { MetricSet } from "../statistics/metrics.js";
import type { Design } from "./design.js";
import type { SweptParam } from "./outline.js";
import { type PointSpec, atCandidate } from "./points.js";

/** The third is no round number, so it shows a parameter that must be whole. */
function valuesToTry(scale: Scale): number[] {
  return [scale.low, scale.high, scale.snap(scale.low + scale.span / Math.PI)].map((place) =>
    scale.valueAt(place),
  );
}

/** Where a candidate is most likely not to compile. */
export function extremesOf(spec: PointSpec): PointSpec[] {
  return (spec.goal ? dimensionsOf(spec.goal) : []).flatMap((dimension) => {
    const values = isChoices(dimension) ? dimension.choices : valuesToTry(new Scale(dimension));
    return values.map((value) => atCandidate(spec, { [dimension.name]: value }));
  });
}

export function checkGoal({ solve, optimise }: Goal, metrics: MetricSet, diagnostics: Diagnostics): void {
  const names = [solve?.metric, optimise?.metric === solve?.range.name ? undefined : optimise?.metric];
  for (const name of names.filter((each) => each !== undefined)) {
    if (!metrics.info.has(name))
      diagnostics.add({
        message: `there is no metric "${name}" to search by`,
        hint: suggest(name, metrics.info.keys()),
      });
    else if (!metrics.isScalar(name))
      diagnostics.add({ message: `${name} is a vector, and a search needs one number` });
  }
  if (solve && metrics.info.get(solve.metric)?.kind === "rate" && !(solve.target > 0 && solve.target < 1))
    diagnostics.add({
      message: `the target of the error rate ${solve.metric} must lie between 0 and 1, not at ${solve.target}`,
    });
}

export function searchedParams({ variants }: Design): SweptParam[] {
  const all = variants.flatMap(({ goal, flowgraph }) =>
    (goal ? dimensionsOf(goal) : []).map((dimension): SweptParam => {
      const { name } = dimension;
      return {
        name,
        label: flowgraph.params[name].label,
        scale: !isChoices(dimension) && dimension.isLog ? "log" : undefined,
      };
    }),
  );
  return all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
}
