// Finds blocks that wait for a next frame in a trial that has none.
import { readsPreviousFrame } from "../../block/define.js";
import type { Remark } from "./remark.js";
import type { Trace } from "./trace.js";

export function findIdleDelays({ plan, blockOf, nameOf }: Trace): Remark[] {
  if (plan.framesPerTrial > 1) return [];
  const message =
    `a trial has one frame, so it only gives the value that it starts with. ` +
    `Set "framesPerTrial", and "warmupFrames" for the steady state`;
  return plan.nodes.flatMap((node) =>
    readsPreviousFrame(blockOf(node)) ? { block: nameOf(node.path), message } : [],
  );
}
