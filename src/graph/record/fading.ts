// All that is checked of channel taps before a run.
import type { Problem } from "../diagnostics.js";
import type { PlanNode } from "../plan.js";
import { checkAgeing } from "./ageing.js";
import { checkDoppler } from "./doppler.js";
import type { Remark } from "./remark.js";
import { findUncorrectedLags } from "./tap-lag.js";
import { findTapsOnSubcarriers } from "./tap-positions.js";
import { findUnevenSums } from "./tap-sums.js";
import type { Trace } from "./trace.js";

export function checkFading(trace: Trace): { problems: Map<PlanNode, Problem>; warnings: Remark[] } {
  const doubts = trace.plan.nodes.flatMap((node) => {
    const { doubt, ages } = trace.blockOf(node).fading?.(node) ?? {};
    return doubt && !ages ? { block: trace.nameOf(node.path), message: doubt } : [];
  });
  const [ageing, doppler] = [checkAgeing(trace), checkDoppler(trace)];
  return {
    problems: new Map([...ageing.problems, ...doppler.problems]),
    warnings: [
      ...doubts,
      ...ageing.warnings,
      ...doppler.warnings,
      ...findUncorrectedLags(trace),
      ...findUnevenSums(trace),
      ...findTapsOnSubcarriers(trace),
    ],
  };
}
