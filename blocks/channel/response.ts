import { defineBlock } from "hopflow/block";
import { planFft, prefixLengths } from "hopflow/dsp";

export default defineBlock({
  type: "channel.response",
  summary: "Gives a channel's frequency response, its gain on each subcarrier, from its taps.",
  keywords: ["frequency response", "CFR", "transfer function", "perfect CSI"],
  formula: "H[k] = Σ h[l]·exp(−j2πkl/N)",
  params: {
    subcarriers: { type: "integer", minimum: 1, optional: true, description: "N, unless `like` is wired." },
    cyclicPrefix: {
      ...prefixLengths,
      optional: true,
      description:
        "If given, it must cover the taps, since only then is a subcarrier's output H times its input.",
    },
  },
  inputs: {
    in: { element: "complex", domain: "time", shape: ["L"], description: "Taps." },
    like: {
      element: "any",
      shape: ["...rows", "subcarriers"],
      optional: true,
      description: "Its last axis sets N.",
    },
  },
  outputs: { out: { element: "complex", domain: "frequency", shape: ["subcarriers"], description: "H." } },
  check({ params, sizes: { L, subcarriers = params.subcarriers } }) {
    if (!subcarriers) return "give subcarriers, or wire a signal of that length to its port like";
    const prefix = Math.min(...[params.cyclicPrefix ?? Infinity].flat());
    if (prefix < L - 1)
      return `a cyclic prefix of ${prefix} does not cover ${L} taps; make it ${L - 1} or more, or simulate the link in the time domain`;
    return L > subcarriers && `a channel of ${L} taps is longer than the symbol of ${subcarriers} samples`;
  },
  isArithmetic: true,
  prepareBatch: ({ ports, rows, workspace }) =>
    planFft(workspace, ports.in, ports.out, { length: ports.out.re.length / rows, gain: 1 }),
});
