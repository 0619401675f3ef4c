import type { Complex } from "../runtime/signals.js";
import type { Step } from "../runtime/step.js";
import type { Workspace } from "../runtime/workspace.js";

export const PRECODERS = ["maximum-ratio", "svd", "zero-forcing", "selection"] as const;

export interface PrecoderSettings {
  readonly method: (typeof PRECODERS)[number];
  readonly equal: "power" | "gain";
  readonly streams: number;
  /** The rows and columns of each wire's matrix. */
  readonly rows: number;
  readonly antennas: number;
}

/** The step that gives a row of weights for each stream, from the channels' matrices one below another. */
export function planPrecoder(
  workspace: Workspace,
  channels: readonly Complex[],
  out: Complex,
  { method, equal, streams, rows: rowsPerWire, antennas }: PrecoderSettings,
  trials: number,
): Step {
  const rows = rowsPerWire * channels.length;
  const vectors = (count: number) => workspace.allocate<Float32Array>(Float32Array, 4 * count);
  const tables = {
    ...{ method: PRECODERS.indexOf(method), evensGains: Number(equal === "gain") },
    ...{ rows, rowsPerWire, antennas, streams },
    columns: vectors(2 * rows * (antennas + rows)),
    scales: vectors(rows),
    scores: vectors(Math.max(rows, antennas)),
    beams: vectors(2 * streams * antennas),
  };
  return workspace.kernels.precode(
    tables,
    channels,
    out,
    trials,
    out.re.length / (trials * streams * antennas),
  );
}
