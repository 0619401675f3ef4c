// The last run's warnings, each on the wires that leave the block which it is about.
import { useMemo } from "react";
import { withoutCopyNumbers } from "../../../graph/plan.js";
import type { Arrow } from "../../model/drawing.js";
import { isOutdated } from "../../model/outdated.js";
import { useRun } from "../state/run.js";
import { useEditor } from "../state/store.js";

/** By the wires' ids. They go once the flowgraph has been edited. */
export function useWarnings(): ReadonlyMap<string, string> {
  const result = useRun(({ progress }) => progress?.result);
  const { documents, drawing, trail } = useEditor();
  return useMemo(() => {
    const warnings = result?.points.flatMap((point) => point.warnings ?? []) ?? [];
    if (!result || warnings.length === 0 || isOutdated(result, documents)) return new Map();
    const marks = warnings.flatMap(({ block, message }) => {
      const steps = withoutCopyNumbers(block).split("/");
      const id = trail.every((step, depth) => steps[depth] === step) ? steps.at(trail.length) : undefined;
      const touching = (end: "source" | "target"): Arrow[] =>
        drawing.arrows.filter((arrow) => arrow[end] === id);
      const arrows = touching("source").length > 0 ? touching("source") : touching("target");
      return arrows.map((arrow) => [arrow.id, `${block}: ${message}`] as const);
    });
    return new Map(marks.reverse());
  }, [result, documents, drawing, trail]);
}
