// Finds sums of channels in which broadcasting copies one channel to further delays or antennas.
import { showAxes } from "../compile/axes.js";
import type { Remark } from "./remark.js";
import { tapSources } from "./tap-sources.js";
import type { Trace } from "./trace.js";

export function findUnevenSums(trace: Trace): Remark[] {
  const { plan, blockOf, nameOf } = trace;
  return plan.nodes.flatMap((node) => {
    const wires = Object.keys(blockOf(node).record?.sums ?? {}).flatMap((port) =>
      node.inputs[port].map(({ wire }) => wire),
    );
    const extents = wires.map((wire) => {
      const { shape, axes = [] } = plan.wires[wire];
      return axes[0] === "receive"
        ? showAxes({ shape: [shape[0], shape[1], ...shape.slice(-1)], axes })
        : String(shape.at(-1));
    });
    const isTaps = (wire: number): boolean =>
      plan.wires[wire].domain === "time" && tapSources(trace, wire).every(({ fading }) => fading);
    if (new Set(extents).size < 2 || !wires.every(isTaps)) return [];
    const message =
      `it adds channels of ${[...new Set(extents)].join(" and ")} taps, so the smaller is copied to every delay or antenna. ` +
      `Give them the same antennas, and pad the shorter with zeros, as in "powers": [1, 0, 0]`;
    return [{ block: nameOf(node.path), message }];
  });
}
