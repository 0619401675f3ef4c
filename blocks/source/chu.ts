import { defineBlock } from "hopflow/block";
import { chuPhases } from "hopflow/dsp";

export default defineBlock({
  type: "source.chu",
  summary: "Gives a Zadoff–Chu sequence: a pilot of magnitude 1 both in time and on every subcarrier.",
  keywords: ["Zadoff–Chu", "ZC", "CAZAC", "preamble", "training sequence", "pilot"],
  formula: "p[t] = exp(jπ·t·(t + N mod 2)/N)",
  params: { length: { type: "integer", minimum: 1, description: "N, even or odd." } },
  outputs: {
    out: { element: "complex", domain: "time", shape: ["length"], description: "The same in every frame." },
  },
  prepare({ params: { length } }) {
    const angles = chuPhases(length);
    const [re, im] = [Float32Array.from(angles, Math.cos), Float32Array.from(angles, Math.sin)];
    return ({ out }) => {
      out.re.set(re);
      out.im.set(im);
    };
  },
});
