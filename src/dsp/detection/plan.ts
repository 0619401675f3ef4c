// Kernels do the branches' algebra in float32, and float64 code does again each position that they have doubts about.
import type { BranchTables } from "../runtime/kernels.generated.js";
import { planesOf } from "../runtime/signals.js";
import type { Step } from "../runtime/step.js";
import type { Workspace } from "../runtime/workspace.js";
import { type BranchSignals, BranchModel } from "./branches.js";
import { type Estimate, LinearReceiver, type ReceiverSettings } from "./linear-receiver.js";

function makeTables(
  workspace: Workspace,
  { in: branches, terms, rest }: BranchSignals,
  count: number,
): BranchTables {
  const origins = terms ? terms.length / branches.length : 1;
  const addresses = (signals: object) =>
    workspace.allocate<Uint32Array>(
      Uint32Array,
      planesOf(signals).map(({ byteOffset }) => byteOffset),
    );
  const points = (length: number) => workspace.allocate<Float32Array>(Float32Array, 8 * length);
  return {
    branches: branches.length,
    origins,
    signals: addresses(branches.map(({ y, h }, b) => [terms?.slice(b * origins, (b + 1) * origins) ?? h, y])),
    variances: addresses(rest ?? branches.map(({ noise }) => noise)),
    whitened: points(branches.length * (origins + 1)),
    matrix: points(((origins + 1) * (origins + 2)) / 2),
    diagonal: points(origins),
    column: points(origins + 1),
    doubts: workspace.allocate(Uint8Array, Math.ceil(count / 4)),
  };
}

function withFallback(
  { doubts }: BranchTables,
  count: number,
  kernel: () => number,
  redo: (at: number) => void,
): Step {
  return () => {
    if (kernel() === 0) return;
    for (let first = 0; first < count; first += 4)
      for (let at = first, bits = doubts[first >> 2]; bits !== 0 && at < count; at++, bits >>= 1)
        if (bits & 1) redo(at);
  };
}

/** The step that fills each of `estimates` for a batch of `trials`. */
export function planLinearReceiver(
  workspace: Workspace,
  signals: BranchSignals,
  estimates: readonly Estimate[],
  settings: ReceiverSettings,
  trials: number,
): Step {
  const { method, senders, points } = settings;
  const count = estimates[0].out.noise.length;
  const exact = new LinearReceiver(signals, estimates, settings, count / trials);
  if (method === "mrc" || estimates.some(({ weights }) => weights)) {
    return () => {
      for (let at = 0; at < count; at++) exact.receive(at);
    };
  }
  const tables = makeTables(workspace, signals, count);
  const receiver = {
    nulled: method === "zero-forcing" ? senders : 0,
    decided: method === "ordered-cancelling" ? senders : 0,
    wanted: workspace.allocate<Int32Array>(
      Int32Array,
      estimates.map(({ origin }) => origin),
    ),
    outputs: estimates.length,
    points: workspace.allocate<Float32Array>(Float32Array, points.flat()),
    pointCount: points.length,
  };
  const kernel = workspace.kernels.receiveLinear(
    tables,
    receiver,
    estimates.map(({ out }) => out),
    count,
  );
  return withFallback(tables, count, kernel, (at) => exact.receive(at));
}

/** The step that gives log2 det(I + HᴴR⁻¹H) at each position, for the first `wanted` origins. */
export function planInformation(
  workspace: Workspace,
  signals: BranchSignals,
  wanted: number,
  out: Float32Array,
): Step {
  const tables = makeTables(workspace, signals, out.length);
  const model = BranchModel.of(signals);
  let bits = 0;
  return withFallback(
    tables,
    out.length,
    workspace.kernels.mutualInformation(tables, wanted, out, out.length),
    (at) => {
      if (model.load(signals, at)) bits = model.information(wanted);
      out[at] = bits;
    },
  );
}
