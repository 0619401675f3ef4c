import { defineBlock } from "hopflow/block";
import { planInformation } from "hopflow/dsp";

export default defineBlock({
  type: "observation.information",
  summary: "Gives the mutual information between the wanted senders and any branches, for Gaussian symbols.",
  keywords: [
    "capacity",
    "ergodic capacity",
    "achievable rate",
    "Shannon",
    "spectral efficiency",
    "outage",
    "secrecy rate",
    "log det",
  ],
  formula: "log2 det(I + HᴴR⁻¹H), for the wanted senders' gains H and the covariance R of all else",
  notes:
    "For one sender on one branch it is log2(1 + SINR), and its mean over fading is the ergodic capacity. Divide it by the number of time slots that the protocol uses. A branch's SNR is capped at 100 dB.",
  inputs: {
    in: {
      element: "observation",
      variadic: true,
      usesNoise: true,
      reads: "record",
      description: "The branches.",
    },
    wanted: {
      element: "observation",
      variadic: true,
      optional: true,
      description: "A wire from each wanted sender, if the branches hold several. The others count as noise.",
    },
  },
  outputs: { out: { element: "real", description: "Bits for each position." } },
  record: { combines: "in", wanted: "wanted", joint: true },
  prepareBatch: ({ sizes: { wanted = 1 }, ports, workspace }) =>
    planInformation(workspace, ports, wanted, ports.out),
});
