import type { Complex } from "./signals.js";
import { type Step, sequence } from "./step.js";
import type { Workspace } from "./workspace.js";

/** The step that transposes each of the matrices in `x`, whose entries are runs of `run` values. */
export function planTranspose(
  workspace: Workspace,
  x: Complex,
  out: Complex,
  rows: number,
  columns: number,
  run = 1,
): Step {
  const [entries, bytes] = [rows * columns, 4 * run];
  const starts = Array.from(
    { length: entries },
    (_, i) => bytes * ((i % rows) * columns + Math.floor(i / rows)),
  );
  const offsets = workspace.allocate(Int32Array, starts);
  const matrices = x.re.length / (entries * run);
  return sequence(
    ...(["re", "im"] as const).map((part) =>
      workspace.kernels.gatherRuns(x[part], out[part], offsets, entries, bytes, matrices, entries * bytes),
    ),
  );
}
