import { defineBlock, signalCount } from "hopflow/block";
import { planFir } from "hopflow/dsp";

export default defineBlock({
  type: "channel.multipath",
  summary: "Convolves time samples with a channel's impulse response, as a tapped delay line.",
  keywords: [
    "FIR filter",
    "tapped delay line",
    "TDL",
    "convolution",
    "frequency-selective",
    "ISI",
    "time-varying",
  ],
  formula: "y[n] = Σ h[l]·x[n − l]",
  notes:
    "A trial starts from silence. Its rows and frames follow each other in time, so each one's echo runs into the next. Signals on a named axis, such as antennas, stay apart.",
  inputs: {
    in: { element: "complex", domain: "time", shape: ["M"], description: "Samples as sent." },
    taps: {
      element: "complex",
      domain: "time",
      shape: ["L"],
      optional: true,
      description: "For all rows, or a set for each.",
    },
    perSample: {
      element: "complex",
      domain: "time",
      shape: ["M", "L"],
      optional: true,
      description: "In place of `taps`: a set for each sample n.",
    },
  },
  outputs: { out: { element: "complex", domain: "time", shape: ["M"], description: "Samples as received." } },
  check: ({ elements }) =>
    "taps" in elements === "perSample" in elements && "wire exactly one of its inputs taps and perSample",
  hasMemory: true,
  echo: ({ sizes }) => sizes.L - 1,
  isArithmetic: true,
  prepareBatch({ sizes, ports: { in: x, taps, perSample, out }, trials, rows, workspace }) {
    const layout = { streams: trials * signalCount(sizes), rows, isVarying: !taps };
    return planFir(workspace, x, (taps ?? perSample) as NonNullable<typeof taps>, out, layout);
  },
});
