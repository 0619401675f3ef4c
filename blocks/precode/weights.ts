import { defineBlock, plural } from "hopflow/block";
import { PRECODERS, matrixAxes, matrixShape, planPrecoder, readMatrix } from "hopflow/dsp";

export default defineBlock({
  type: "precode.weights",
  summary:
    "Finds the weights with which an array sends its streams, on each subcarrier, from the channel that it knows.",
  keywords: ["precoding", "beamforming", "MRT", "SVD", "ZF", "antenna selection", "CSIT", "MIMO"],
  formula:
    "maximum-ratio: w[s] ∝ H[s]ᴴ\nsvd: w[s] ∝ the right singular vector of the sth largest singular value\n" +
    "zero-forcing: w[s] ∝ column s of Hᴴ(HHᴴ)⁻¹\nselection: stream s takes the antenna with the sth largest gain",
  notes:
    "The powers of all weights sum to 1. Maximum ratio and zero forcing send one stream to each row of H, as to users with one antenna each. " +
    "If H is singular, zero forcing takes its pseudo-inverse, and a stream for which no direction is left is not sent.",
  params: {
    method: { enum: PRECODERS, description: "With one stream, `svd` is the best beamformer." },
    streams: { type: "integer", minimum: 1, default: 1, description: "Sent at the same time." },
    equal: {
      enum: ["power", "gain"],
      default: "power",
      description:
        "Streams are sent with equal powers, or so that they arrive with equal gains (channel inversion).",
    },
  },
  inputs: {
    in: {
      element: "complex",
      domain: "frequency",
      shape: ["...matrix"],
      variadic: true,
      description:
        "H: a true, estimated or outdated response. Those of several receivers count as rows of one.",
    },
  },
  outputs: {
    out: {
      element: "complex",
      domain: "frequency",
      shape: ["weights"],
      description: "Laid out as H is, with a row for each stream.",
    },
  },
  check({ params: { method, streams, equal }, sizes, axes }) {
    const { receiveAntennas, transmitAntennas } = readMatrix(sizes.matrix, axes.in);
    const rows = receiveAntennas * sizes.wires;
    const isForEachRow = method === "maximum-ratio" || method === "zero-forcing";
    if (equal === "gain" && !isForEachRow)
      return `equal gains need maximum-ratio or zero-forcing, not ${method}`;
    if (isForEachRow && streams !== rows)
      return `${method} sends a stream to each of the channel's ${plural(rows, "receive antenna")}, but streams is ${streams}; for fewer, use svd`;
    if (method !== "maximum-ratio" && streams > transmitAntennas)
      return `${method} needs a transmit antenna for each of ${streams} streams, and has ${transmitAntennas}`;
    return (
      method === "svd" &&
      streams > rows &&
      `a channel to ${plural(rows, "receive antenna")} has no ${streams} singular vectors`
    );
  },
  derive({ params: { streams }, sizes, axes }) {
    const { receiveAntennas: rows, transmitAntennas, rest } = readMatrix(sizes.matrix, axes.in);
    return {
      rows,
      antennas: transmitAntennas,
      weights: [...matrixShape({ receiveAntennas: streams, transmitAntennas }), ...rest],
    };
  },
  axisNames: ({ params, sizes: { antennas } }, given) => [
    ...matrixAxes({ receiveAntennas: params.streams, transmitAntennas: antennas }),
    ...given.slice(given[0] === "receive" ? 2 : 0),
  ],
  prepareBatch: ({ params, sizes, ports, trials, workspace }) =>
    planPrecoder(workspace, ports.in, ports.out, { ...params, ...sizes }, trials),
});
