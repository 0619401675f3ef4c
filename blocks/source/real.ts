import { defineBlock } from "hopflow/block";

const GREATEST = { bit: 1, index: 2 ** 31 - 1 };

export default defineBlock({
  type: "source.real",
  summary: "Gives the same real values, indices, bits or LLRs in every frame.",
  keywords: ["constant", "scalar", "vector", "positions", "pilot pattern", "fixed bits"],
  notes: "For complex values, use `source.constant`.",
  params: {
    values: {
      type: "array",
      items: { type: "number" },
      minItems: 1,
      description: "Such as `=8 * range(4)`.",
    },
    element: { enum: ["real", "index", "bit", "llr"], default: "real", description: "What the values are." },
  },
  outputs: {
    out: { element: "any", shape: ["length(values)"], description: "One value broadcasts to any shape." },
  },
  outputElement: ({ element }) => element,
  check({ params: { values, element } }) {
    if (element !== "bit" && element !== "index") return undefined;
    const stray = values.find((value) => !Number.isInteger(value) || value < 0 || value > GREATEST[element]);
    return (
      stray !== undefined &&
      `each ${element} must be a whole number from 0 to ${GREATEST[element]}, not ${stray}`
    );
  },
  prepareBatch({ params: { values }, ports }) {
    const [out] = ports.out;
    const repeated = out.map((_, i) => values[i % values.length]);
    return () => out.set(repeated);
  },
});
