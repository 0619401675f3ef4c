// A channel between two antenna arrays is a matrix H of taps, with a row for each receive antenna.
import { inGroup } from "../runtime/group.js";

const antennas = { type: "integer", minimum: 1, maximum: 1024, default: 1 } as const;
const correlation = { type: "number", minimum: -1, maximum: 1, orMatrix: true, default: 0 } as const;
const angle = { type: "number", minimum: -180, maximum: 180, default: 0 } as const;

export const arrayParams = inGroup("channel", {
  transmitAntennas: { ...antennas, description: "Of a sender." },
  receiveAntennas: { ...antennas, description: "Of the receiver." },
  transmitCorrelation: {
    ...correlation,
    description:
      "ρ, for a correlation of ρ^|i − j| between the sender's antennas i and j. Or the matrix of E[hᵢ·hⱼ*], with a complex entry as [re, im].",
  },
  receiveCorrelation: { ...correlation, description: "The same for the receiver's antennas." },
});

export const lineOfSightParams = inGroup("channel", {
  departureAngle: {
    ...angle,
    description:
      "Of the line of sight, in degrees from broadside, for antennas in a line and half a wavelength apart.",
  },
  arrivalAngle: { ...angle, description: "The same at the receiver." },
});

export interface Antennas {
  readonly transmitAntennas: number;
  readonly receiveAntennas: number;
}

export interface LineOfSight extends Antennas {
  readonly departureAngle: number;
  readonly arrivalAngle: number;
}

type Names = readonly (string | null)[];

const MATRIX_AXES = ["receive", "transmit"] as const;

/** The entries of H. */
export function countPairs({ receiveAntennas, transmitAntennas }: Antennas): number {
  return receiveAntennas * transmitAntennas;
}

/** The first axes of a wire that carries H. With one antenna at each end it has none. */
export function matrixShape(ends: Antennas): number[] {
  return countPairs(ends) > 1 ? [ends.receiveAntennas, ends.transmitAntennas] : [];
}

export function matrixAxes(ends: Antennas): readonly string[] {
  return countPairs(ends) > 1 ? MATRIX_AXES : [];
}

/** The antennas of the H on a wire with this shape and these names, and the axes that follow theirs. */
export function readMatrix(
  shape: readonly number[],
  names: Names = [],
): Antennas & { rest: readonly number[] } {
  const isMatrix = MATRIX_AXES.every((name, i) => names[i] === name);
  const stray = MATRIX_AXES.find((name) => names.includes(name));
  if (stray && !isMatrix)
    throw new Error(`a channel with the axis ${stray} must have receive and transmit as its first two`);
  const [receiveAntennas, transmitAntennas] = isMatrix ? shape : [1, 1];
  return { receiveAntennas, transmitAntennas, rest: shape.slice(isMatrix ? 2 : 0) };
}

/** The phase of the line of sight at each entry of H, row by row, against that at the first. */
export function steeringPhases(settings: LineOfSight): number[] {
  const { transmitAntennas, arrivalAngle, departureAngle } = settings;
  const [arrival, departure] = [arrivalAngle, departureAngle].map(
    (degrees) => Math.PI * Math.sin((Math.PI * degrees) / 180),
  );
  return Array.from(
    { length: countPairs(settings) },
    (_, pair) => Math.floor(pair / transmitAntennas) * arrival + (pair % transmitAntennas) * departure,
  );
}

/** The sizes of the channels to and from a reflecting surface. Throws unless they fit together. */
export function readReflectedPath(
  incomingShape: readonly number[],
  incomingNames: Names | undefined,
  outgoingShape: readonly number[],
  outgoingNames: Names | undefined,
): Record<keyof Antennas | "elements" | "incomingTaps" | "outgoingTaps", number> {
  const [incoming, outgoing] = [
    readMatrix(incomingShape, incomingNames),
    readMatrix(outgoingShape, outgoingNames),
  ];
  if (incoming.rest.length > 1 || outgoing.rest.length > 1)
    throw new Error("a surface takes one set of taps a frame for each pair of antennas");
  if (incoming.receiveAntennas !== outgoing.transmitAntennas)
    throw new Error(
      `the incoming channel has ${incoming.receiveAntennas} receiveAntennas, and the outgoing one ${outgoing.transmitAntennas} transmitAntennas; both must be the number of elements`,
    );
  return {
    elements: incoming.receiveAntennas,
    transmitAntennas: incoming.transmitAntennas,
    receiveAntennas: outgoing.receiveAntennas,
    incomingTaps: incoming.rest[0],
    outgoingTaps: outgoing.rest[0],
  };
}
