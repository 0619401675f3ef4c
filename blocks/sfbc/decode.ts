import { defineBlock } from "hopflow/block";
import { planSfbcDecoder, sfbcCode, sfbcParams, sfbcSizes } from "hopflow/dsp";

export default defineBlock({
  type: "sfbc.decode",
  summary:
    "Estimates the symbols of a space-frequency block code, given one gain for each sender and code block.",
  keywords: [
    "Alamouti",
    "STBC",
    "OSTBC",
    "orthogonal design",
    "space-frequency",
    "space-time",
    "transmit diversity",
  ],
  formula: "x̂ = Re(Σ αⱼ*·Aⱼᴴ·y)/Σ|αⱼ|², where Aⱼ turns the symbols' real and imaginary parts into column j",
  notes:
    "Where every α is 0 the estimates are 0. They are clipped to ±10¹⁵, so a canceller that diverges stays finite. To decode what links deliver, use `sfbc.receive`.",
  params: sfbcParams,
  inputs: {
    in: { element: "complex", domain: "frequency", shape: ["M"], description: "y." },
    gains: {
      element: "complex",
      domain: "frequency",
      shape: ["blocks"],
      variadic: true,
      description: "α of each sender.",
    },
  },
  outputs: { out: { element: "complex", domain: "frequency", shape: ["S"], description: "x̂." } },
  check: ({ params: { relays }, sizes: { wires } }) =>
    wires !== relays && `${relays} relays need as many wires of gains, not ${wires}`,
  derive: ({ params, sizes }) => sfbcSizes(sfbcCode(params.relays, params.design), sizes.M),
  prepareBatch: ({ params, ports, workspace }) =>
    planSfbcDecoder(workspace, sfbcCode(params.relays, params.design), ports.in, ports.gains, ports.out),
});
