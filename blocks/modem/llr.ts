import { defineBlock } from "hopflow/block";
import {
  Constellation,
  GREATEST_LLR,
  axisLevels,
  bitsPerSymbol,
  isQam,
  llrMethod,
  modulation,
} from "hopflow/dsp";

export default defineBlock({
  type: "modem.llr",
  summary: "Demaps symbols to the log-likelihood ratios (LLRs) of their bits.",
  keywords: [
    "soft demapper",
    "demodulator",
    "log-likelihood ratio",
    "soft decision",
    "max-log",
    "log-MAP",
    "BICM",
    "BICM-ID",
    "extrinsic",
  ],
  formula: "LLR = ln Σ_{x: bit 0} exp(−|y − h·x|²/v) − ln Σ_{x: bit 1} exp(−|y − h·x|²/v)",
  notes:
    "LLRs are clipped to ±10⁶, so zero noise gives finite values. With a prior, each term is weighted by the a-priori chances of the symbol's other bits, so the output is extrinsic. Priors are clipped to ±100.",
  params: {
    modulation,
    method: {
      ...llrMethod,
      description: "`max-log` keeps each sum's largest term.",
    },
  },
  inputs: {
    in: { element: "observation", shape: ["N"], usesNoise: true, description: "Symbols as received." },
    prior: {
      element: "llr",
      shape: ["N * bitsPerSymbol(modulation)"],
      optional: true,
      description: "A-priori LLRs, as from a decoder.",
    },
  },
  outputs: {
    out: { element: "llr", shape: ["N * bitsPerSymbol(modulation)"], description: "Positive for bit 0." },
  },
  prepareBatch({ params, ports, kernels, workspace }) {
    const isExact = params.method === "exact";
    if (!isQam(params.modulation)) {
      const constellation = new Constellation(params.modulation);
      return () => constellation.llrs(ports.in, ports.out, isExact, GREATEST_LLR, ports.prior);
    }
    const bits = bitsPerSymbol(params.modulation);
    const levels = workspace.allocate(Float32Array, axisLevels(bits));
    const count = ports.in.noise.length;
    // With one bit on an axis, the others say nothing about it.
    if (ports.prior && bits > 2)
      return kernels.qamExtrinsic(
        ports.in,
        ports.prior,
        ports.out,
        count,
        bits,
        levels,
        isExact,
        GREATEST_LLR,
      );
    return kernels.qamLlr(ports.in, ports.out, count, bits, levels, isExact, GREATEST_LLR);
  },
});
