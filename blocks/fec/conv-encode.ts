import { defineBlock } from "hopflow/block";
import {
  describeConvolutional,
  ConvolutionalCode,
  convolutionalParams,
  planConvolutionalEncoder,
} from "hopflow/dsp";

export default defineBlock({
  type: "fec.convEncode",
  summary: "Encodes with a convolutional code of rate 1/n, which may be recursive, tail-biting or punctured.",
  keywords: [
    "convolutional encoder",
    "puncturing",
    "zero tail",
    "RSC",
    "recursive systematic",
    "TBCC",
    "tail-biting",
    "channel coding",
  ],
  formula: "c_j[t] = ⊕ g_j[i]·u[t − i], where g_j[0] is the top bit of K",
  notes:
    "Each row is a word. Unless it is tail-biting, it starts in state 0 and takes K − 1 more steps to return there, and each step gives its bits in the order of the generators. " +
    "So [171, 133] makes 26 bits of 7, and Eb/N0 should be charged that rate of 7/26, not 1/2.",
  params: convolutionalParams,
  inputs: { in: { element: "bit", shape: ["k"], description: "Information bits." } },
  outputs: { out: { element: "bit", shape: ["n"], description: "The code word, with its tail." } },
  derive({ params, sizes }) {
    const code = new ConvolutionalCode(params);
    return { n: code.codeBits(code.checked(sizes.k)) };
  },
  code: (setup) => describeConvolutional(setup),
  prepareBatch: ({ params, ports, rows, workspace }) =>
    planConvolutionalEncoder(workspace, {
      code: new ConvolutionalCode(params),
      rows,
      from: ports.in,
      to: ports.out,
    }),
});
