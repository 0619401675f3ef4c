// Channel matrices as lists of rows of pairs [re, im], and plain float64 algebra on them.
import { runBlock } from "hopflow/testing";
import { conj, minus, over, planar, power, range, times, total } from "./maths.js";
import { network } from "./networks.js";

export const adjoint = (a) => a[0].map((_, j) => a.map((row) => conj(row[j])));
export const product = (a, b) =>
  a.map((row) => b[0].map((_, j) => total(row.map((entry, k) => times(entry, b[k][j])))));
export const identity = (size, diagonal = 1) =>
  range(size).map((i) => range(size).map((j) => [i === j ? diagonal : 0, 0]));

/** By Gauss–Jordan elimination, for a positive definite matrix. */
export function inverse(a) {
  const rows = a.map((row, i) => [...row, ...identity(a.length)[i]]);
  for (const k of range(a.length)) {
    rows[k] = rows[k].map((entry) => over(entry, rows[k][k]));
    for (const i of range(a.length).filter((each) => each !== k))
      rows[i] = rows[i].map((entry, j) => minus(entry, times(rows[i][k], rows[k][j])));
  }
  return rows.map((row) => row.slice(a.length));
}

export const energy = (a) => a.flat().reduce((sum, entry) => sum + power(entry), 0);

/** The blocks `ID` and `IDValues` of `network`, where `ID` gives this matrix, each entry a pair or a list of pairs. */
export function fixedChannel(id, matrix) {
  const values = matrix.flat(Array.isArray(matrix[0][0][0]) ? 2 : 1);
  const shape = [matrix.length, matrix[0].length, values.length / (matrix.length * matrix[0].length)];
  return {
    [`${id}Values`]: ["source.constant", planar(values)],
    [id]: ["flow.reshape", { shape, axes: ["receive", "transmit"] }],
  };
}

export const antennasOf = (matrix) => ({
  receiveAntennas: matrix.length,
  transmitAntennas: matrix[0].length,
});

/** One frame of these wires of a `network`, by the names that `outputs` gives them. */
export function signalsOf(blocks, connections, outputs, options) {
  const wires = Object.entries(outputs).map(([name, wire]) => `${wire} -> ${name}`);
  const ports = Object.fromEntries(Object.keys(outputs).map((name) => [name, {}]));
  return runBlock({ ...network(blocks, [...connections, ...wires], options), outputs: ports });
}
