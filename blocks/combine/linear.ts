import { defineBlock, servedCopies } from "hopflow/block";
import { planLinearReceiver, RECEIVER_METHODS, constellationPoints, modulation } from "hopflow/dsp";

export default defineBlock({
  type: "combine.linear",
  summary:
    "Estimates one sender's symbols from several branches by LMMSE, zero forcing or successive cancellation, allowing for correlated noise and interference.",
  keywords: [
    "LMMSE",
    "MMSE",
    "optimum combining",
    "IRC",
    "interference rejection",
    "ZF",
    "zero forcing",
    "SIC",
    "V-BLAST",
    "MIMO",
    "multiuser detection",
  ],
  formula:
    "(wᴴy, 1, wᴴRw) with wᴴa = 1, for the wanted gains a and the covariance R of all else\nlmmse: w ∝ R⁻¹a\nmrc: w ∝ a/diag(R)",
  notes:
    "Repeat it for several senders, and give each copy all the branches with `[*]`; the copies then share their work. Zero forcing nulls every other sender, and needs as many branches as senders. " +
    "Ordered cancelling decides and subtracts each sender whose LMMSE SINR is better than the wanted one's, best first, symbol by symbol. A branch's SNR counts as at most 100 dB.",
  params: {
    method: {
      enum: RECEIVER_METHODS,
      default: "lmmse",
      description: "For one sender among interferers, `lmmse` is optimum combining.",
    },
    modulation: {
      ...modulation,
      optional: true,
      description: "For ordered cancelling: that of all senders, as in `modem.map`.",
    },
  },
  inputs: {
    in: {
      element: "observation",
      variadic: true,
      wantsAll: "wires",
      usesNoise: true,
      description: "The branches.",
    },
    wanted: {
      element: "observation",
      optional: true,
      description: "A wire from the wanted sender, if the branches hold several.",
    },
  },
  outputs: {
    out: { element: "observation", description: "Unbiased estimates, with all that is left on them." },
  },
  record: {
    combines: "in",
    wanted: "wanted",
    givesWeights: true,
    joint: true,
    servesAll: true,
    nullsWith: { method: ["zero-forcing"] },
    decidesWith: { method: ["ordered-cancelling"] },
  },
  assumes: ({ method }) => method === "ordered-cancelling" && "the decisions that it cancels are right",
  check({ params: { method, modulation }, sizes: { senders = 1, branches = 1 } }) {
    if (method === "ordered-cancelling" && !modulation)
      return "ordered cancelling needs the senders' modulation";
    return (
      method === "zero-forcing" &&
      senders > branches &&
      `zero forcing needs a branch for each of ${senders} senders, and has ${branches}; use lmmse`
    );
  },
  prepareBatch({ params: { method, modulation }, sizes, ports, trials, workspace }) {
    const points = modulation ? constellationPoints(modulation) : [];
    const settings = { method, senders: sizes.senders ?? 1, points };
    return planLinearReceiver(workspace, ports, servedCopies(ports, sizes), settings, trials);
  },
});
