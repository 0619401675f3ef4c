import { MODULATIONS } from "./modulation.js";

export const modulation = {
  type: "array",
  items: { type: "array", items: { type: "number" } },
  minItems: 2,
  or: MODULATIONS,
  description:
    "A Gray-labelled constellation by name (QAM as in 3GPP TS 38.211), or points [I, Q] in the order of their labels, first bit highest. Either is scaled to unit average energy.",
} as const;

/** For a block that rests on a closed form, which a list of points has not. */
export const namedModulation = { enum: MODULATIONS, description: "As in `modem.map`, by name." } as const;

/** How a sum of likelihoods is taken. */
export const llrMethod = { enum: ["exact", "max-log"], default: "exact" } as const;

/** Keeps LLRs finite where there is no noise. */
export const GREATEST_LLR = 1e6;
