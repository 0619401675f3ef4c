// Matches the metrics that plots, curves and the stop rule name to those that a study's points turn out to have.
import { suggest } from "../../graph/diagnostics.js";
import { withoutCopyNumbers } from "../../graph/plan.js";
import { dimensionsOf } from "../search/goal.js";
import { withoutDifference } from "./baseline.js";
import type { Design } from "./design.js";

/** A name with no copy numbers stands for all copies of a repeated sink. A list of absent names stands for every metric. */
export function matchDrawnMetrics(design: Design, metrics: readonly string[]): Design {
  const searched = design.variants.flatMap(({ goal }) => (goal ? dimensionsOf(goal) : []));
  const known = [...metrics, ...searched.map(({ name }) => name)];
  const isKnown = (name: string): boolean => known.includes(withoutDifference(name));
  const copiesOf = (name: string): string[] => {
    const metric = withoutDifference(name);
    const copies = isKnown(name) ? [] : metrics.filter((each) => withoutCopyNumbers(each) === metric);
    return copies.map((copy) => copy + name.slice(metric.length));
  };
  const noteAbsence = (name: string): void =>
    void design.notes.add(
      [`no point has the metric "${name}"`, suggest(name, metrics) ?? []].flat().join("; "),
    );
  const matched = (names?: readonly string[]): string[] | undefined => {
    const all = names?.flatMap((name) => (copiesOf(name).length > 0 ? copiesOf(name) : name));
    if (!all || all.length === 0 || all.some(isKnown)) return all;
    all.forEach(noteAbsence);
    return undefined;
  };
  for (const { metric } of design.curves) {
    if (metric === undefined || isKnown(metric)) continue;
    const [copy] = copiesOf(metric);
    if (!copy) noteAbsence(metric);
    else
      design.notes.add(
        `a curve draws one metric, and "${metric}" has one for each copy; name one, such as "${copy}"`,
      );
  }
  return {
    ...design,
    stop: design.stop?.metrics ? { ...design.stop, metrics: matched(design.stop.metrics) } : design.stop,
    plots: design.plots.map((plot) => (plot.metrics ? { ...plot, metrics: matched(plot.metrics) } : plot)),
  };
}
