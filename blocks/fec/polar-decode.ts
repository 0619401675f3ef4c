import { defineBlock } from "hopflow/block";
import { describePolar, planPolarDecoder, polarCode, polarParams, withLengths } from "hopflow/dsp";

export default defineBlock({
  type: "fec.polarDecode",
  summary: "Decodes a polar code by successive cancellation (SC), or with a list of paths and a CRC.",
  keywords: ["polar", "SC", "SCL", "CA-SCL", "list decoding", "successive cancellation", "5G", "NR"],
  formula:
    "Left: sign(a)·sign(b)·min(|a|, |b|). Right: b + (1 − 2v)·a. A path pays |LLR| for each bit that contradicts its LLR.",
  notes:
    "It gives the cheapest path whose CRC holds, or else the cheapest. These decoders only decide, so every output LLR is ±30.",
  params: {
    ...polarParams,
    listSize: {
      type: "integer",
      minimum: 1,
      maximum: 1024,
      default: 8,
      description: "Polar: the paths that are kept. 1 is SC.",
    },
    adaptive: {
      type: "boolean",
      default: false,
      description:
        "Polar: start with SC, and double the list only while no CRC holds. That is faster, but lets more wrong words pass a short CRC.",
    },
  },
  inputs: { in: { element: "llr", shape: ["n"], description: "As received." } },
  outputs: {
    info: { element: "llr", shape: ["k"], description: "Decisions on the information bits." },
    code: { element: "llr", shape: ["n"], optional: true, description: "Those on the bits that were sent." },
    passed: {
      element: "real",
      shape: [1],
      optional: true,
      description: "0 if the CRC fails or too few bits were heard, else 1.",
    },
  },
  derive: ({ params, sizes }) => ({ k: polarCode(withLengths(params, { codeBits: sizes.n })).k }),
  code: (setup) => describePolar(setup),
  prepareBatch: ({ params, sizes, ports, workspace }) =>
    planPolarDecoder(workspace, polarCode(withLengths(params, { codeBits: sizes.n })), ports, params),
});
