// Parameters and ports that the blocks of pilot placement share.
import { noiseVariance } from "../channel/params.js";
import { findPriorFault, trainingParams } from "../estimation/params.js";
import { CRITERIA } from "./criteria.js";
import { CASCADES, PAIRINGS } from "./relay.js";

/** What a receiver assumes of the links through and past a relay. */
export const relayTrainingParams = {
  priors: {
    type: "array",
    items: { type: "array", items: { type: "number", minimum: 0 }, minItems: 1 },
    minItems: 2,
    description: "Each link's tap variances: the first hop's, the second's, and perhaps the direct link's.",
  },
  noiseVariance: { type: "number", exclusiveMinimum: 0, description: noiseVariance.description },
  pilotPower: trainingParams.pilotPower,
} as const;

export const pairing = {
  enum: PAIRINGS,
  default: "none",
  description:
    "The ith weakest subcarrier of the first hop goes on the ith strongest (`inverse`) or weakest (`ordered`) of the second. With `none` each keeps its place, and the nodes share one set of pilots.",
} as const;

export const criterion = {
  enum: CRITERIA,
  default: "minSnr",
  description:
    "What a move must improve, over the data subcarriers: the least effective SNR, the mean SNR, the mean of log₂(1 + SNR), or the mean BER of QPSK.",
} as const;

export const cascade = {
  enum: CASCADES,
  default: "exact",
  description: "Two hops give g₁g₂/(g₁ + g₂ + 1); `harmonic` leaves out the 1, as at high SNR.",
} as const;

export const pilots = {
  type: "integer",
  minimum: 1,
  description: "Np: pilots in each node's symbol.",
} as const;

export const fixedPilots = { type: "integer", minimum: 0, or: ["best"] } as const;

export const linkEstimates = {
  element: "complex",
  domain: "frequency",
  variadic: true,
  shape: ["N"],
  description: "Ĥ of each link, in the order of `priors`.",
} as const;

/** Says what is wrong with the sizes of a placement, if anything. */
export function findPlacementFault(sizes: {
  readonly N: number;
  readonly Np: number;
  readonly fixedPilots?: number | "best";
  readonly priors?: readonly (readonly number[])[];
  readonly wires?: number;
}): string | undefined {
  const { N, Np, fixedPilots: fixed, priors = [], wires = priors.length } = sizes;
  if (Np >= N) return `${Np} pilots leave no data among ${N} subcarriers`;
  if (typeof fixed === "number" && fixed > Np)
    return `fixedPilots is ${fixed}, but there are only ${Np} pilots`;
  if (priors.length > 3)
    return `priors has ${priors.length} links, but there are only two hops and a direct link`;
  if (wires !== priors.length)
    return `priors has ${priors.length} links, but the estimates wired in number ${wires}`;
  return priors.map((prior) => findPriorFault(prior, N)).find(Boolean);
}
