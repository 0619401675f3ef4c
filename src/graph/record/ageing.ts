// Holds a block that ages taps to the law that they were drawn with. Any other would change their power in silence.
import type { Fading } from "../../block/fading.js";
import { significant } from "../../dsp/math/numbers.js";
import { Problem } from "../diagnostics.js";
import type { PlanNode } from "../plan.js";
import type { Remark } from "./remark.js";
import { tapSources } from "./tap-sources.js";
import type { Trace } from "./trace.js";

const SAME_GROUP = "declare the channel once as a group, and pass it to both";

function conflict(own: Fading, source: Fading, name: string): Problem | undefined {
  if (!source.isRayleigh)
    return new Problem(`the taps of ${name} are not Rayleigh, so a new Rayleigh draw would change their law`);
  if (source.correlation !== undefined && own.correlation !== source.correlation)
    return new Problem(`its antennas are correlated otherwise than those of ${name}`, SAME_GROUP);
  const tap = own.powers.findIndex((power, l) => !(Math.abs(power - source.powers[l]) <= 1e-6 * power));
  if (tap < 0) return undefined;
  const [here, there] = [own, source].map(({ powers }) => significant(powers.at(tap) ?? 0, 6));
  return new Problem(
    `tap ${tap} has a mean power of ${here} here, but of ${there} as it comes from ${name}`,
    SAME_GROUP,
  );
}

export function checkAgeing(trace: Trace): { problems: Map<PlanNode, Problem>; warnings: Remark[] } {
  const { plan, blockOf, nameOf } = trace;
  const problems = new Map<PlanNode, Problem>();
  const warnings: Remark[] = [];
  for (const node of plan.nodes) {
    const own = blockOf(node).fading?.(node);
    if (!own?.ages) continue;
    const block = nameOf(node.path);
    for (const { node: from, fading, gain, changedBy } of tapSources(trace, node.inputs[own.ages][0].wire)) {
      const name = nameOf((changedBy ?? from).path);
      if (!fading || changedBy) {
        const message = `its taps come from ${name}, so nothing shows that they have the profile which it was given. Age them straight from the block that draws them, and apply any gain afterwards`;
        warnings.push({ block, message });
        continue;
      }
      // Its own output, fed back, is new in every frame.
      const period = from === node ? node.every : fading.frames * from.every;
      const isStale = period < plan.framesPerTrial && period % (own.frames * node.every) !== 0;
      const problem = isStale
        ? new Problem(
            `the taps of ${name} change while it holds its own draw`,
            `give it "hold": ${period === node.every ? '"frame"' : period}`,
          )
        : conflict(own, { ...fading, powers: fading.powers.map((power) => gain * power) }, name);
      if (problem) problems.set(node, new Problem(`${block}: ${problem.message}`, problem.hint));
    }
  }
  return { problems, warnings };
}
