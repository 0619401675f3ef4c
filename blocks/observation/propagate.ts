import { defineBlock, sequence } from "hopflow/block";
import { noiseVariance } from "hopflow/dsp";

export default defineBlock({
  type: "observation.propagate",
  summary: "Updates an observation's end-to-end gain and noise variance after one more hop.",
  keywords: ["equivalent channel", "end-to-end CSI", "noise propagation"],
  formula: "(·, h, v) → (received, H·h, |H|²·v + noiseVariance)",
  params: { noiseVariance },
  inputs: {
    received: { element: "complex", domain: "frequency", reads: "values", description: "What came out." },
    sent: { element: "observation", description: "What entered the hop." },
    response: {
      element: "complex",
      domain: "frequency",
      optional: true,
      description: "The hop's gain H; else 1.",
    },
    noise: {
      element: "real",
      optional: true,
      description: "A variance that adds to noiseVariance, such as that of an estimate's error.",
    },
  },
  outputs: { out: { element: "observation", description: "The source's symbols as seen after the hop." } },
  record: { scales: "sent", by: "response", values: "received", adds: "noiseVariance", addsMore: "noise" },
  isArithmetic: true,
  copiedPlanes: 2,
  prepareBatch({
    params: { noiseVariance },
    ports: { sent, received, response, noise, out },
    kernels,
    workspace,
  }) {
    const count = out.noise.length;
    const record = response
      ? [kernels.propagate(sent, response, out, count, noiseVariance)]
      : [workspace.copy(sent.h, out.h), kernels.scaleReal(sent.noise, out.noise, count, 1, noiseVariance)];
    return sequence(
      workspace.copy(received, out.y),
      ...record,
      ...(noise ? [kernels.addReal(out.noise, noise, out.noise, count)] : []),
    );
  },
});
