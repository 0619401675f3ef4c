import { defineBlock } from "hopflow/block";
import { describeTurbo, planTurboEncoder, turboCode, turboParams } from "hopflow/dsp";

export default defineBlock({
  type: "fec.turboEncode",
  summary: "Encodes with the turbo code of LTE, which may be punctured.",
  keywords: ["turbo", "LTE", "TS 36.212", "PCCC", "QPP", "parallel concatenated"],
  formula: "m[i], z[i], z′[i] for each i, and then three pairs (x, z) of each encoder's tail: n = 3k + 12",
  notes:
    "k is one of the standard's 188 sizes, from 40 to 6144. The standard's own rate matching is not applied.",
  params: turboParams,
  inputs: { in: { element: "bit", shape: ["k"], description: "Information bits." } },
  outputs: { out: { element: "bit", shape: ["n"], description: "The bits to send." } },
  derive: ({ params, sizes }) => ({ n: turboCode(params, { infoBits: sizes.k }).codeBits }),
  code: (setup) => describeTurbo(setup),
  lanes: 8,
  prepareBatch: ({ params, sizes, ports, workspace }) =>
    planTurboEncoder(workspace, turboCode(params, { infoBits: sizes.k }), ports.in, ports.out),
});
