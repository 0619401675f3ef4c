import { defineBlock } from "hopflow/block";
import { describePolar, planPolarEncoder, polarCode, polarParams, withLengths } from "hopflow/dsp";

export default defineBlock({
  type: "fec.polarEncode",
  summary:
    "Encodes with a polar code on the reliability sequence of 5G NR, plain or with the uplink's rate matching.",
  keywords: ["polar", "5G", "NR", "TS 38.212", "PUCCH", "UCI", "CA-polar", "Arıkan"],
  formula:
    "d[j] = Σ u[i] over all i with (i AND j) = j, where the most reliable places of u hold the message and its CRC",
  notes:
    "It is not systematic, and has no bit reversal. The plain code has n ≤ 1024. The uplink's takes k from 20 to 1012 and n up to 8192, but n below 1088 from k = 360 on.",
  params: polarParams,
  inputs: { in: { element: "bit", shape: ["k"], description: "Information bits." } },
  outputs: { out: { element: "bit", shape: ["n"], description: "The bits to send." } },
  derive({ params, sizes }) {
    const { n, sentColumns } = polarCode(withLengths(params, { infoBits: sizes.k }));
    return { n: sentColumns?.length ?? n };
  },
  code: (setup) => describePolar(setup),
  prepareBatch: ({ params, sizes, ports, workspace }) =>
    planPolarEncoder(workspace, polarCode(withLengths(params, { infoBits: sizes.k })), ports.in, ports.out),
});
