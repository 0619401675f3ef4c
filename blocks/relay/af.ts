import { defineBlock, sequence } from "hopflow/block";

export default defineBlock({
  type: "relay.af",
  summary:
    "An amplify-and-forward (AF) relay with variable gain: it scales what it received, noise included, to a given power.",
  keywords: ["amplify", "amplify-and-forward", "variable gain", "non-regenerative", "repeater", "MIMO relay"],
  formula: "(y, h, v) → (β·y, β·h, β²·v), with β² = power/(|h|² + v)",
  notes:
    "For a fixed gain, use `math.gain`: √(power/(g + noiseVariance)) sends that power on average, after a hop of mean gain g.",
  params: {
    power: { type: "number", minimum: 0, default: 1, description: "Average energy sent on a subcarrier." },
    gainPer: {
      enum: ["subcarrier", "symbol"],
      default: "subcarrier",
      description: "With `symbol`, one β serves all subcarriers, from the mean of |h|² + v.",
    },
  },
  inputs: {
    in: { element: "observation", shape: ["N"], usesNoise: true, description: "What the relay heard." },
    array: {
      element: "observation",
      shape: ["N"],
      variadic: true,
      wantsAll: "copies",
      optional: true,
      usesNoise: true,
      description:
        "For a relay with a copy for each antenna: what all of them heard. One β then serves them all, and `power` is their total.",
    },
  },
  outputs: { out: { element: "observation", shape: ["N"], description: "What it sends." } },
  record: { scales: "in" },
  prepareBatch({ params, sizes: { N }, ports, rows, kernels, workspace }) {
    const count = rows * N;
    const received = workspace.allocate(Float32Array, count);
    const [first = ports.in, ...others] = ports.array;
    const signal = workspace.allocate(Float32Array, others.length && count);
    const means = workspace.allocate(Float64Array, rows);
    const spreadMeans = () => {
      for (let row = 0; row < rows; row++) received.fill(means[row], row * N, (row + 1) * N);
    };
    return sequence(
      kernels.squaredMagnitude(first.h, received, count),
      kernels.addReal(received, first.noise, received, count),
      ...others.flatMap(({ h, noise }) => [
        kernels.squaredMagnitude(h, signal, count),
        kernels.addReal(received, signal, received, count),
        kernels.addReal(received, noise, received, count),
      ]),
      ...(params.gainPer === "symbol" ? [kernels.meanOfRows(received, means, rows, N), spreadMeans] : []),
      kernels.amplify(ports.in, received, ports.out, count, params.power),
    );
  },
});
