// Finds values that are not finite, before a decision or a count can hide them.
import type { Block } from "../block/define.js";
import type { Step } from "../dsp/runtime/step.js";
import { type Plan, inputWires } from "../graph/plan.js";
import type { Batch, Placement } from "./prepare.js";

/**
 * The wires to check. Between blocks of plain arithmetic a NaN travels on to a wire that is checked, so a batch
 * skips those. A batch that fails is run again a trial at a time, with every wire checked, to find the origin.
 */
export function guardedWires(plan: Plan, blocks: readonly Block[], trials: number): Set<number> {
  const touched = plan.nodes.flatMap((node, i) =>
    trials > 1 && blocks[i].isArithmetic ? [] : [...Object.values(node.outputs), ...inputWires(node)],
  );
  return new Set(touched);
}

function refuseNonFinite(values: Float32Array | Float64Array, what: string): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw new Error(`${what} is ${values[i]} at position ${i}`);
  }
}

/** The checks that follow a block's firing. */
export function guards(
  { node, planes, metric }: Placement,
  { workspace }: Batch,
  guarded: ReadonlySet<number>,
): Step[] {
  const ports = Object.keys(node.outputs).filter((port) => guarded.has(node.outputs[port]));
  const outputs = ports.flatMap((port) =>
    (planes.get(port)?.flat() ?? [])
      .filter((plane) => plane instanceof Float32Array)
      .map((plane) => {
        const sumIsFinite = workspace.kernels.sumIsFinite(plane, plane.length);
        return () => void (sumIsFinite() || refuseNonFinite(plane, `its output ${port}`));
      }),
  );
  return metric ? [...outputs, () => refuseNonFinite(metric, "its metric")] : outputs;
}
