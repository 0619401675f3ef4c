import { axisNames, defineBlock, frameShape } from "hopflow/block";

export default defineBlock({
  type: "source.gaussian",
  summary: "Draws independent circular complex Gaussian values.",
  keywords: [
    "normal",
    "white noise",
    "random",
    "Gaussian codebook",
    "interferer",
    "jamming",
    "artificial noise",
  ],
  params: {
    count: { ...frameShape, description: "Values in a frame, or its shape." },
    variance: { type: "number", minimum: 0, default: 1, description: "E|x|² of one value." },
    axes: axisNames,
  },
  outputs: {
    out: { element: "complex", shape: ["count"], noisy: true, description: "Fresh in every frame." },
  },
  record: { sends: "gaussian", energy: "variance" },
  axisNames: ({ params }) => params.axes,
  prepareBatch: ({ params, ports, streams }) => streams.gaussian(ports.out, params.variance),
});
