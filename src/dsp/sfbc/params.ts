import { inGroup } from "../runtime/group.js";

/** A space-frequency block code. */
export const sfbcParams = inGroup("code", {
  relays: {
    type: "integer",
    minimum: 1,
    description: "Relays or antennas, one a column. It picks G2 for 2, G4 for 3 or 4, and G8 for 5 to 8.",
  },
  design: {
    type: "array",
    items: { type: "array", items: { type: "string" }, minItems: 1 },
    minItems: 1,
    optional: true,
    description:
      'Another orthogonal design, a row for each subcarrier, such as `[["a", "b"], ["-b*", "a*"]]`.',
  },
});

export const codeAxis = {
  type: "integer",
  minimum: -2,
  maximum: -1,
  or: ["time"],
  isAxis: true,
  default: -1,
  description: "A code block takes adjacent subcarriers (−1), or with `time` (−2), consecutive rows.",
} as const;
