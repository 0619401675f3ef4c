import { defineBlock, sequence } from "hopflow/block";
import { planFft } from "hopflow/dsp";

export default defineBlock({
  type: "estimate.delayWindow",
  summary:
    "Denoises a channel estimate by the DFT method: it keeps a window of delays, and moves that to delay 0.",
  keywords: ["DFT-based channel estimation", "denoising", "CSI", "cyclic shift"],
  formula: "g = IFFT(R); w[t] = g[(t + offset) mod N] for t < length, else 0; out = FFT(w)",
  notes:
    "White noise falls to length/N of its power. Whatever of the channel lies outside the window is lost. For pilots on a comb, use `estimate.combDft`.",
  params: {
    length: { type: "integer", minimum: 1, description: "Delays kept, in samples." },
    offset: {
      type: "integer",
      minimum: 0,
      default: 0,
      description: "The first of them: a pilot's cyclic shift.",
    },
  },
  inputs: {
    in: { element: "complex", domain: "frequency", shape: ["N"], description: "R, on every subcarrier." },
  },
  outputs: { out: { element: "complex", domain: "frequency", shape: ["N"], description: "The response." } },
  check: ({ params: { length }, sizes: { N } }) =>
    length > N && `a window of ${length} samples is longer than the symbol of ${N}`,
  isArithmetic: true,
  prepareBatch({ params: { length, offset }, sizes: { N }, ports, rows, kernels, workspace }) {
    const [delays, kept] = [workspace.allocateComplex(rows * N), workspace.allocateComplex(rows * length)];
    const starts = Array.from({ length }, (_, t) => 4 * ((t + offset) % N));
    const offsets = workspace.allocate(Int32Array, starts);
    return sequence(
      planFft(workspace, ports.in, delays, { length: N, inverse: true }),
      kernels.gatherRuns(delays.re, kept.re, offsets, length, 4, rows, 4 * N),
      kernels.gatherRuns(delays.im, kept.im, offsets, length, 4, rows, 4 * N),
      planFft(workspace, kept, ports.out, { length: N }),
    );
  },
});
