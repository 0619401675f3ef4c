import { defineBlock } from "hopflow/block";
import { sinr } from "hopflow/dsp";

export default defineBlock({
  type: "combine.selection",
  summary: "Keeps, for each symbol, the branch with the highest SNR: selection combining.",
  keywords: ["SC", "selection combining", "diversity", "best branch"],
  formula: "(y, h, v) of the branch with the greatest |h|²/v",
  notes:
    "Each subcarrier chooses for itself. An SNR counts as at most 300 dB, and a tie goes to the first wire. To choose by another score, use `flow.select`.",
  inputs: { in: { element: "observation", variadic: true, usesNoise: true, description: "The branches." } },
  outputs: { out: { element: "observation", description: "The chosen branch, unchanged." } },
  record: { combines: "in", chooses: true, givesWeights: true },
  prepare() {
    return ({ in: branches, out, weights }) => {
      for (let i = 0; i < out.noise.length; i++) {
        let best = branches[0];
        let bestSnr = 0;
        for (const branch of branches) {
          const snr = sinr(branch.h.re[i] ** 2 + branch.h.im[i] ** 2, 0, branch.noise[i]);
          if (snr <= bestSnr) continue;
          best = branch;
          bestSnr = snr;
        }
        out.y.re[i] = best.y.re[i];
        out.y.im[i] = best.y.im[i];
        out.h.re[i] = best.h.re[i];
        out.h.im[i] = best.h.im[i];
        out.noise[i] = best.noise[i];
        if (weights) weights.re[branches.indexOf(best) * out.noise.length + i] = 1;
      }
    };
  },
});
