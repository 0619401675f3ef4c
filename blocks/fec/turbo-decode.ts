import { defineBlock } from "hopflow/block";
import {
  arithmetic,
  describeTurbo,
  factor,
  iterations,
  llrMethod,
  planTurboDecoder,
  turboCode,
  turboParams,
} from "hopflow/dsp";

export default defineBlock({
  type: "fec.turboDecode",
  summary: "Decodes the LTE turbo code by log-MAP or scaled max-log-MAP, and gives a-posteriori LLRs.",
  keywords: ["turbo", "LTE", "iterative decoding", "log-MAP", "max-log-MAP", "early stopping"],
  formula:
    "Each decoder's prior is factor·(total − channel − prior) of the other, with a factor of 1 for log-MAP",
  notes:
    "An iteration is the first decoder and then the second, whose totals are the result. Inputs are clipped to ±30, save those of known bits.",
  params: {
    ...turboParams,
    method: {
      ...llrMethod,
      description: "`max-log` keeps each sum's largest term, and is much faster.",
    },
    factor,
    iterations,
    stopAt: {
      type: "number",
      exclusiveMinimum: 0,
      maximum: 100,
      or: ["never"],
      default: 20,
      description:
        "Turbo: a word stops after an iteration that leaves every information bit with an |LLR| of at least this.",
    },
    arithmetic,
  },
  inputs: {
    in: { element: "llr", shape: ["n"], description: "As received. Punctured bits count as erasures." },
  },
  outputs: {
    info: { element: "llr", shape: ["k"], description: "Of the information bits." },
    code: { element: "llr", shape: ["n"], optional: true, description: "Of the bits that were sent." },
  },
  check: ({ params }) =>
    params.arithmetic === "fixed" && params.method === "exact" && "fixed arithmetic needs the method max-log",
  derive: ({ params, sizes }) => ({ k: turboCode(params, { codeBits: sizes.n }).infoBits }),
  code: (setup) => describeTurbo(setup),
  lanes: 8,
  prepareBatch: ({ params, sizes, ports, workspace }) =>
    planTurboDecoder(workspace, turboCode(params, { codeBits: sizes.n }), ports, params),
});
