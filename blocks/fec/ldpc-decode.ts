import { defineBlock } from "hopflow/block";
import {
  ldpcCode,
  findLdpcDecoderFault,
  ldpcDecoderParams,
  ldpcParams,
  ldpcSizes,
  planLdpcDecoder,
  tallMatrixNote,
} from "hopflow/dsp";

export default defineBlock({
  type: "fec.ldpcDecode",
  summary: "Decodes an LDPC code by belief propagation, and gives a-posteriori LLRs.",
  keywords: [
    "LDPC",
    "belief propagation",
    "BP",
    "sum-product",
    "SPA",
    "min-sum",
    "layered decoder",
    "message passing",
  ],
  formula:
    "A check sends 2·atanh Π tanh(q/2), or for min-sum factor·Π sign(q)·min |q|, over its other bits' q",
  notes:
    "Inputs and the checks' messages are clipped to ±30, but a known bit (an infinite LLR in a file) stays known. A word stops after the first iteration whose decisions satisfy every check.",
  params: {
    ...ldpcParams,
    ...ldpcDecoderParams,
  },
  inputs: {
    in: {
      element: "llr",
      shape: ["n"],
      description: "One word, as received. Punctured bits count as erasures.",
    },
  },
  outputs: {
    info: { element: "llr", shape: ["k"], description: "A-posteriori LLRs of the information bits." },
    code: { element: "llr", shape: ["n"], description: "The same for all bits that were sent." },
  },
  check: ({ params }) => findLdpcDecoderFault(params),
  derive: ldpcSizes,
  warn: tallMatrixNote,
  // Lanes stand idle while a batch's last words finish, which matters less in a long batch.
  lanes: 64,
  prepareBatch: ({ params, ports, workspace }) => planLdpcDecoder(workspace, ldpcCode(params), ports, params),
});
