import { defineBlock, sequence } from "hopflow/block";
import {
  ConvolutionalCode,
  convolutionalParams,
  describeConvolutional,
  llrMethod,
  planBcjr,
} from "hopflow/dsp";

export default defineBlock({
  type: "fec.bcjr",
  summary:
    "Decodes a convolutional code by BCJR (log-MAP or max-log-MAP), and gives every bit's a-posteriori and extrinsic LLR.",
  keywords: [
    "log-MAP",
    "max-log-MAP",
    "MAP",
    "APP",
    "SISO decoder",
    "forward-backward",
    "convolutional",
    "extrinsic",
    "turbo",
    "EXIT",
  ],
  formula: "L = ln Σ_{words: bit 0} P(word) − ln Σ_{words: bit 1} P(word)",
  notes:
    "A tail-biting word is decoded by wrapping it around, which is not exact. Decisions on `code` need not form a code word. " +
    "Punctured bits count as erasures. Outputs are limited to ±10⁶, which a bit that is 0 in every word reaches.",
  params: {
    ...convolutionalParams,
    method: {
      ...llrMethod,
      description: "`max-log` keeps each sum's largest term, and so decides as `fec.viterbi` does.",
    },
    clip: {
      type: "number",
      exclusiveMinimum: 0,
      maximum: 1e6,
      default: 30,
      description: "Input LLRs are first clipped to ± this, save those of known bits.",
    },
  },
  inputs: {
    in: { element: "llr", shape: ["n"], description: "Of the bits that `fec.convEncode` gave." },
    prior: {
      element: "llr",
      shape: ["k"],
      optional: true,
      description: "A-priori LLRs of the information bits.",
    },
  },
  outputs: {
    info: { element: "llr", shape: ["k"], description: "Of the information bits, without the tail." },
    code: { element: "llr", shape: ["n"], description: "Of the code bits." },
    infoExtrinsic: {
      element: "llr",
      shape: ["k"],
      optional: true,
      description: "`info` less the prior. It keeps the channel's LLR of a systematic bit.",
    },
    codeExtrinsic: {
      element: "llr",
      shape: ["n"],
      optional: true,
      description: "`code` less the input. A known bit gets 0, in both.",
    },
  },
  derive: ({ params, sizes }) => ({ k: new ConvolutionalCode(params).infoBits(sizes.n) }),
  warn({ params, sizes }) {
    const code = new ConvolutionalCode(params);
    const least = 5 * (code.memory + 1);
    return (
      code.tail === 0 &&
      code.infoBits(sizes.n) < least &&
      `wrapping around is far from exact on a tail-biting word of under ${least} information bits; fec.viterbi is exact`
    );
  },
  code: (setup) => describeConvolutional(setup),
  prepareBatch({ params, ports, rows, kernels, workspace }) {
    const { method, clip } = params;
    const { prior, info, code, infoExtrinsic, codeExtrinsic } = ports;
    const words = { code: new ConvolutionalCode(params), rows, from: ports.in, to: { info, code } };
    const steps = [planBcjr(workspace, words, { exact: method === "exact", clip, prior })];
    if (codeExtrinsic) steps.push(kernels.extrinsicLlrs(code, ports.in, codeExtrinsic, code.length, clip));
    if (infoExtrinsic)
      steps.push(
        prior
          ? kernels.extrinsicLlrs(info, prior, infoExtrinsic, info.length, clip)
          : workspace.copy(info, infoExtrinsic),
      );
    return sequence(...steps);
  },
});
