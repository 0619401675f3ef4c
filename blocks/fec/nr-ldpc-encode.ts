import { defineBlock } from "hopflow/block";
import { describeNrLdpc, nrLayout, nrLdpcParams, planNrLdpcEncoder, withLengths } from "hopflow/dsp";

export default defineBlock({
  type: "fec.nrLdpcEncode",
  summary: "Encodes a code block or a transport block with the LDPC code of 5G NR, at any rate.",
  keywords: [
    "5G",
    "NR",
    "LDPC",
    "TS 38.212",
    "rate matching",
    "redundancy version",
    "HARQ",
    "transport block",
    "segmentation",
    "PDSCH",
  ],
  notes:
    "The base graph is chosen for the rate k/n. The circular buffer is whole (no LBRM), there is one layer, and the bits are not scrambled.",
  params: nrLdpcParams,
  inputs: { in: { element: "bit", shape: ["k"], description: "Information bits." } },
  outputs: { out: { element: "bit", shape: ["n"], description: "The bits to send." } },
  derive({ params, sizes }) {
    const settings = withLengths(params, { infoBits: sizes.k });
    nrLayout(settings);
    return { n: settings.codeBits * (params.rv?.length ?? 1) };
  },
  code: (setup) => describeNrLdpc(setup),
  lanes: 32,
  prepareBatch: ({ params, sizes, ports, workspace }) =>
    planNrLdpcEncoder(workspace, withLengths(params, { infoBits: sizes.k }), ports.in, ports.out),
});
