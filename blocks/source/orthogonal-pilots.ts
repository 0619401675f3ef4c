import { defineBlock } from "hopflow/block";
import { chuPhases } from "hopflow/dsp";

export default defineBlock({
  type: "source.orthogonalPilots",
  summary:
    "Gives one antenna's pilot symbols, which on every subcarrier are orthogonal in time to those of the other antennas.",
  keywords: ["MIMO training", "orthogonal cover code", "OCC", "DFT pilots", "preamble", "sounding"],
  formula: "p[i, k] = c[k]·exp(−j2π·antenna·i/symbols), where c is a Zadoff–Chu sequence",
  params: {
    antenna: { type: "integer", minimum: 0, description: "From 0: `=index` in a repeat." },
    symbols: {
      type: "integer",
      minimum: 1,
      description: "OFDM symbols of pilots: at least one for each antenna.",
    },
    subcarriers: { type: "integer", minimum: 1, description: "N." },
  },
  outputs: {
    out: {
      element: "complex",
      domain: "frequency",
      shape: ["symbols", "subcarriers"],
      description: "The same in every frame.",
    },
  },
  record: { sends: "symbols" },
  check: ({ params: { antenna, symbols } }) =>
    antenna >= symbols &&
    `orthogonal pilots for ${antenna + 1} antennas need as many symbols, not ${symbols}`,
  prepare({ params: { antenna, symbols, subcarriers } }) {
    const angles = Array.from({ length: symbols }, (_, i) =>
      chuPhases(subcarriers).map((phase) => phase - (2 * Math.PI * antenna * i) / symbols),
    ).flat();
    const [re, im] = [Float32Array.from(angles, Math.cos), Float32Array.from(angles, Math.sin)];
    return ({ out }) => {
      out.re.set(re);
      out.im.set(im);
    };
  },
});
