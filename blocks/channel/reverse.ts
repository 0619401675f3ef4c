import { defineBlock, sizeOf } from "hopflow/block";
import { matrixShape, planTranspose, readMatrix } from "hopflow/dsp";

export default defineBlock({
  type: "channel.reverse",
  summary:
    "Gives the channel between two arrays in the other direction, which by reciprocity is its transpose.",
  keywords: ["reciprocity", "transpose", "TDD", "uplink", "downlink", "MIMO", "two-way"],
  formula: "out[t, r] = in[r, t]",
  inputs: { in: { element: "complex", shape: ["...matrix"], description: "Taps or a response." } },
  outputs: { out: { element: "complex", shape: ["reversed"], description: "With the ends swapped." } },
  derive({ sizes, axes }) {
    const { receiveAntennas: rows, transmitAntennas: columns, rest } = readMatrix(sizes.matrix, axes.in);
    const reversed = [...matrixShape({ receiveAntennas: columns, transmitAntennas: rows }), ...rest];
    return { reversed, rows, columns, entry: sizeOf(rest) };
  },
  isArithmetic: true,
  prepareBatch: ({ sizes: { rows, columns, entry }, ports, workspace }) =>
    planTranspose(workspace, ports.in, ports.out, rows, columns, entry),
});
