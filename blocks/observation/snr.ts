import { defineBlock } from "hopflow/block";
import { BranchModel, Combiner, sinr } from "hopflow/dsp";

export default defineBlock({
  type: "observation.snr",
  summary:
    "Gives each symbol's SINR on a wire, from the receiver's gains and noise variances, after MRC of any branches.",
  keywords: ["SINR", "instantaneous SNR", "post-combining SNR", "MRC"],
  formula: "Σ |h|²/v",
  notes:
    "If branches share noise or an interferer, it is the SINR that the MRC weights actually achieve. A branch's SNR is capped at 300 dB. For the mean of one branch as a metric, use `sink.snr`.",
  inputs: {
    in: {
      element: "observation",
      variadic: true,
      usesNoise: true,
      reads: "record",
      description: "The branches.",
    },
  },
  outputs: { out: { element: "real", description: "Linear, for symbols of unit energy." } },
  record: { combines: "in", joint: true },
  prepareBatch({ sizes: { wires, origins }, ports, kernels }) {
    if (origins === undefined) return kernels.sumSnrs(ports.in, wires, ports.out, ports.out.length);
    const [model, combiner] = [BranchModel.of(ports), new Combiner(wires)];
    return () => {
      for (let at = 0; at < ports.out.length; at++) {
        if (model.load(ports, at)) model.maximumRatio(0, combiner);
        ports.out[at] = sinr(combiner.gain, 0, combiner.noise);
      }
    };
  },
});
