import { upTo } from "../math/lists.js";
import type { Plane } from "../runtime/signals.js";
import { type Step, sequence } from "../runtime/step.js";
import type { Workspace } from "../runtime/workspace.js";

/** Pilot i of P is on subcarrier ⌊i·N/P⌋, and data fill the rest in order. */
export function combPositions(subcarriers: number, count: number): { pilots: number[]; data: number[] } {
  const pilots = Array.from({ length: count }, (_, i) => Math.floor((i * subcarriers) / count));
  const taken = new Set(pilots);
  const data = upTo(subcarriers).filter((k) => !taken.has(k));
  return { pilots, data };
}

/** The step that moves the same `positions` of every row: out of the rows of `from`, or into those of `to`. */
export function planSubcarrierMapping(
  workspace: Workspace,
  direction: "gather" | "scatter",
  from: readonly Plane[],
  to: readonly Plane[],
  positions: readonly number[],
  subcarriers: number,
): Step {
  const count = Math.min(from[0].length, to[0].length);
  const indices = workspace.allocate(Int32Array, count);
  for (let start = 0; start < count; start += positions.length) indices.set(positions, start);
  const rows = count / positions.length;
  const { kernels } = workspace;
  return sequence(
    ...from.map((plane, i) =>
      kernels[direction](plane, indices, to[i], rows, positions.length, subcarriers, plane.BYTES_PER_ELEMENT),
    ),
  );
}
