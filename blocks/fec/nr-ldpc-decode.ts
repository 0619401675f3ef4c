import { defineBlock } from "hopflow/block";
import {
  describeNrLdpc,
  findLdpcDecoderFault,
  ldpcDecoderParams,
  nrLayout,
  nrLdpcParams,
  planNrLdpcDecoder,
  withLengths,
} from "hopflow/dsp";

export default defineBlock({
  type: "fec.nrLdpcDecode",
  summary: "Decodes what `fec.nrLdpcEncode` sent, by belief propagation, and gives a-posteriori LLRs.",
  keywords: [
    "5G",
    "NR",
    "LDPC",
    "rate recovery",
    "soft combining",
    "incremental redundancy",
    "HARQ",
    "transport block",
  ],
  notes:
    "The LLRs of repeated bits add, and unsent bits are erasures. So for HARQ, list all redundancy versions and give 0 for those that are still to come. It decodes as `fec.ldpcDecode` does.",
  params: { ...nrLdpcParams, ...ldpcDecoderParams },
  inputs: { in: { element: "llr", shape: ["n"], description: "As received." } },
  outputs: {
    info: { element: "llr", shape: ["k"], description: "Of the information bits." },
    code: { element: "llr", shape: ["n"], optional: true, description: "Of the bits that were sent." },
    passed: {
      element: "real",
      shape: [1],
      description: "0 if a CRC of a transport block fails or a bit of it is undecided, else 1.",
    },
  },
  check: ({ params }) => findLdpcDecoderFault(params),
  derive({ params, sizes: { n } }) {
    const versions = params.rv?.length ?? 1;
    if (n % versions !== 0)
      throw new Error(`${n} LLRs do not part evenly among ${versions} redundancy versions`);
    const settings = withLengths(params, { codeBits: n / versions });
    nrLayout(settings);
    return { k: settings.infoBits, codeBits: settings.codeBits };
  },
  code: (setup) => describeNrLdpc(setup),
  lanes: 32,
  prepareBatch: ({ params, sizes, ports, workspace }) =>
    planNrLdpcDecoder(workspace, withLengths(params, { codeBits: sizes.codeBits }), ports),
});
