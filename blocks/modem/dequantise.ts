import { defineBlock } from "hopflow/block";
import { UniformQuantiser, cellLabels, quantiserParams } from "hopflow/dsp";

export default defineBlock({
  type: "modem.dequantise",
  summary: "Turns the bits of `modem.quantise` back into levels.",
  keywords: ["dequantize", "reconstruction", "compress-and-forward", "CF", "PCM", "decompress"],
  formula: "y = Δ·(n + ½) − fullScale, with Δ = 2·fullScale/2^bits",
  notes:
    "The levels have no record. Give a receiver one with `observation.pack`: a fine quantiser that does not clip adds noise of variance Δ²/12 to each of I and Q.",
  params: {
    ...quantiserParams,
    labels: cellLabels,
    element: {
      enum: ["complex", "real", "llr"],
      default: "complex",
      description: "The element that was quantised.",
    },
  },
  inputs: { in: { element: "bit", shape: ["B"], description: "The bits of each value in turn." } },
  outputs: { out: { element: "number", shape: ["N"], noisy: true, description: "The levels." } },
  outputElement: ({ element }) => element,
  derive({ params: { bits, element }, sizes: { B } }) {
    const width = element === "complex" ? 2 * bits : bits;
    if (B % width !== 0)
      throw new Error(`${B} bits do not make whole ${element} values of ${width} bits each`);
    return { N: B / width };
  },
  prepare({ params, sizes: { N } }) {
    const quantiser = new UniformQuantiser(params);
    const isGray = params.labels === "gray";
    return ({ in: word, out: parts }) => {
      for (let i = 0, at = 0; i < N; i++) {
        for (const y of parts) {
          let cell = 0;
          for (let bit = 0; bit < params.bits; bit++)
            cell = (cell << 1) | (word[at++] ^ (isGray ? cell & 1 : 0));
          y[i] = quantiser.levelOf(cell);
        }
      }
    };
  },
});
