// Finds signals that were stacked without saying what they are, and then run into each other in time.
import { UNSTATED_AXIS } from "../../block/axes.js";
import type { Remark } from "./remark.js";
import type { Trace } from "./trace.js";

export function findUnstatedAxes({ plan, blockOf, nameOf }: Trace): Remark[] {
  return plan.nodes.flatMap((node) => {
    if (!blockOf(node).hasMemory) return [];
    const [rows = 1] = Object.values(node.outputs).flatMap((wire) => {
      const { shape, axes = [] } = plan.wires[wire];
      return shape.filter((size, i) => axes[i] === UNSTATED_AXIS && size > 1);
    });
    const message =
      `it takes ${rows} stacked signals to follow each other in time, so each runs into the next. ` +
      `Give flow.stack "axis": "antenna" if they are side by side, or "time" if this is meant; for a recording's channels, use "axes" on flow.reshape`;
    return rows > 1 ? { block: nameOf(node.path), message } : [];
  });
}
