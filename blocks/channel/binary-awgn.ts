import { defineBlock, sequence, sizeOf } from "hopflow/block";
import { GREATEST_LLR, noiseVariance } from "hopflow/dsp";

export default defineBlock({
  type: "channel.binaryAwgn",
  summary:
    "Sends bits by BPSK through white Gaussian noise, and gives their LLRs: the binary-input AWGN channel.",
  keywords: ["BI-AWGN", "BIAWGN", "BPSK", "AWGN", "LLR", "coding"],
  formula: "LLR = 4·Re(1 − 2·bit + n)/noiseVariance, n ~ CN(0, noiseVariance)",
  notes:
    "Its LLRs have the law of those from `modem.map`, `link.awgn` and `modem.llr`. It is faster, since it draws only Re(n).",
  params: {
    noiseVariance: {
      ...noiseVariance,
      description: "N0 ÷ the energy of one sent bit, or of one information bit if `info` is wired.",
    },
  },
  inputs: {
    in: { element: "bit", shape: ["...code"], description: "Code bits." },
    info: {
      element: "bit",
      shape: ["...bits"],
      optional: true,
      description: "The bits that they carry, which are only counted, as by `modem.perBit`.",
    },
  },
  outputs: { out: { element: "llr", shape: ["code"], description: "Positive for bit 0." } },
  isArithmetic: true,
  prepareBatch({ params, sizes, ports: { in: bits, info, out }, trials, streams, kernels, workspace }) {
    const energy = info ? sizeOf(sizes.bits) / sizeOf(sizes.code) : 1;
    const mean = Math.min((4 * energy) / params.noiseVariance, GREATEST_LLR);
    const count = bits.length / trials;
    // Each complex draw serves two bits.
    const draws = workspace.allocateComplex(trials * 4 * Math.ceil(count / 8));
    return sequence(
      streams.gaussian(draws, 4 * mean),
      kernels.binaryLlrs(bits, draws, out, trials, count, mean),
    );
  },
});
