import { defineBlock, sequence } from "hopflow/block";

export default defineBlock({
  type: "math.gain",
  summary: "Scales a signal, and may add a constant.",
  keywords: ["scale", "attenuate", "amplify", "offset", "fixed-gain relay"],
  formula: "out = gain·x + offset",
  params: {
    gain: { type: "number", default: 1, description: "Factor on the amplitude, not on the power." },
    offset: { type: "number", default: 0, description: "A real number to add." },
  },
  inputs: { in: { element: "number", description: "x." } },
  outputs: { out: { element: "number", description: "The scaled signal." } },
  record: { scales: "in", by: "gain", offset: "offset" },
  isIdentity: ({ params }) => params.gain === 1 && params.offset === 0,
  isArithmetic: true,
  prepareBatch: ({ params: { gain, offset }, ports, kernels }) =>
    sequence(
      ...ports.out.map((out, i) => kernels.scaleReal(ports.in[i], out, out.length, gain, i ? 0 : offset)),
    ),
});
