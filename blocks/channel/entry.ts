import { defineBlock, sequence, sizeOf } from "hopflow/block";
import { readMatrix } from "hopflow/dsp";

const antenna = { type: "integer", minimum: 0, default: 0 } as const;
const count = { type: "integer", minimum: 1, optional: true } as const;

export default defineBlock({
  type: "channel.entry",
  summary: "Picks the channel between two antennas from the channel matrix of two arrays.",
  keywords: ["MIMO", "matrix entry", "antenna"],
  notes: "It takes taps, a response or a precoder's weights.",
  params: {
    receive: { ...antenna, description: "The row, from 0." },
    transmit: { ...antenna, description: "The column, from 0." },
    transmitAntennas: { ...count, description: "If given, the matrix must have so many columns." },
    receiveAntennas: { ...count, description: "Likewise for rows." },
  },
  inputs: {
    in: { element: "any", shape: ["...matrix"], description: "With the axes receive and transmit first." },
  },
  outputs: { out: { element: "any", shape: ["entry"], description: "Without them." } },
  record: { moves: ["in"] },
  derive({ params, sizes, axes }) {
    const { receiveAntennas: rows, transmitAntennas: columns, rest } = readMatrix(sizes.matrix, axes.in);
    const { receive, transmit, receiveAntennas = rows, transmitAntennas = columns } = params;
    const isReversed = rows === transmitAntennas && columns === receiveAntennas;
    const remedy = isReversed ? "for the way back, use channel.reverse" : "give both blocks the same number";
    if (columns !== transmitAntennas)
      throw new Error(
        `the channel has ${columns} transmitAntennas, and the block that uses it ${transmitAntennas}; ${remedy}`,
      );
    if (rows !== receiveAntennas)
      throw new Error(
        `the channel has ${rows} receiveAntennas, and the block that uses it ${receiveAntennas}; ${remedy}`,
      );
    if (receive >= rows || transmit >= columns)
      throw new Error(
        `a matrix of ${rows} × ${columns} has no entry [${receive}, ${transmit}]; antennas count from 0`,
      );
    return { entry: rest, pair: receive * columns + transmit };
  },
  axisNames: ({ sizes: { matrix, entry } }, given) => given.slice(matrix.length - entry.length),
  isIdentity: ({ sizes: { matrix, entry } }) => matrix.length === entry.length,
  isArithmetic: true,
  prepareBatch: ({ sizes: { matrix, entry, pair }, ports, trials, kernels }) =>
    sequence(
      ...ports.in.map((plane, i) => {
        const [bytes, stride] = [entry, matrix].map((shape) => sizeOf(shape) * plane.BYTES_PER_ELEMENT);
        return kernels.copyRows(
          plane.subarray(pair * sizeOf(entry)),
          ports.out[i],
          trials,
          bytes,
          stride,
          bytes,
        );
      }),
    ),
});
