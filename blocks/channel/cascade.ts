import { defineBlock } from "hopflow/block";

export default defineBlock({
  type: "channel.cascade",
  summary: "Convolves the impulse responses of two channels in a row, which gives that of the cascade.",
  keywords: ["convolution", "cascaded channel", "impulse response", "two-hop"],
  formula: "h[l] = Σ first[m]·second[l − m]",
  inputs: {
    first: { element: "complex", domain: "time", shape: ["A"], description: "Taps." },
    second: { element: "complex", domain: "time", shape: ["B"], description: "Taps." },
  },
  outputs: { out: { element: "complex", domain: "time", shape: ["A + B - 1"], description: "All of h." } },
  check: ({ axes }) =>
    [axes.first, axes.second].every((names) => names?.includes("transmit")) &&
    "it would multiply two channel matrices entry by entry; for their matrix product, use channel.reflect",
  prepare({ sizes: { A, B } }) {
    return ({ first, second, out }) => {
      for (let a = 0; a < A; a++) {
        for (let b = 0; b < B; b++) {
          out.re[a + b] += first.re[a] * second.re[b] - first.im[a] * second.im[b];
          out.im[a + b] += first.re[a] * second.im[b] + first.im[a] * second.re[b];
        }
      }
    };
  },
});
