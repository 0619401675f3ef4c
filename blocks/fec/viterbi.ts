import { defineBlock } from "hopflow/block";
import { describeConvolutional, ConvolutionalCode, convolutionalParams, planViterbi } from "hopflow/dsp";

export default defineBlock({
  type: "fec.viterbi",
  summary:
    "Decodes a convolutional code by the soft-input Viterbi algorithm, which finds the most likely word.",
  keywords: ["convolutional decoder", "MLSE", "maximum likelihood", "soft decision", "trellis"],
  formula: "û = arg max Σ (1 − 2·c[i])·LLR[i]",
  notes:
    "It traces back over the whole word, and punctured bits count as erasures. The scale of the LLRs does not matter: " +
    "a word is decoded in 16-bit integers, and again in float32 if its best path won any comparison by as little as rounding could give. " +
    "A tail-biting word is decoded in float32, from each first state that could be the best.",
  params: convolutionalParams,
  inputs: { in: { element: "llr", shape: ["n"], description: "Of the bits that `fec.convEncode` gave." } },
  outputs: { out: { element: "bit", shape: ["k"], description: "Information bits, without the tail." } },
  derive: ({ params, sizes }) => ({ k: new ConvolutionalCode(params).infoBits(sizes.n) }),
  code: (setup) => describeConvolutional(setup),
  lanes: 8,
  prepareBatch: ({ params, ports, rows, workspace }) =>
    planViterbi(workspace, { code: new ConvolutionalCode(params), rows, from: ports.in, to: ports.out }),
});
