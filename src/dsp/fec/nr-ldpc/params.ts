import { inGroup } from "../../runtime/group.js";
import { lengthParams } from "../lengths.js";

export const nrLdpcParams = {
  ...inGroup("code", {
    standard: {
      enum: ["nr-ldpc", "nr-transport"],
      default: "nr-ldpc",
      description:
        "One code block with no CRC, or a transport block with its CRCs and as many code blocks as it needs.",
    },
  }),
  ...lengthParams,
  ...inGroup("code", {
    rv: {
      type: "array",
      items: { type: "integer", minimum: 0, maximum: 3 },
      minItems: 1,
      optional: true,
      description:
        "NR LDPC: the redundancy version, else 0. With several, a word is codeBits of each in turn, and they are decoded together.",
    },
    modulationOrder: {
      enum: [1, 2, 4, 6, 8],
      optional: true,
      description:
        "NR LDPC: Qm, the bits of a symbol, for the bit interleaver. The default of 1 changes no order.",
    },
    baseGraph: {
      enum: [1, 2],
      optional: true,
      description: "NR LDPC: in place of the one that k and k/n choose.",
    },
  }),
} as const;
