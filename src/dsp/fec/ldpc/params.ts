import { inGroup } from "../../runtime/group.js";
import { BUILT_IN_MATRICES } from "./built-in.js";

/** The ways to give an LDPC code's parity-check matrix. */
export const ldpcParams = inGroup("code", {
  matrix: {
    enum: Object.keys(BUILT_IN_MATRICES),
    optional: true,
    description:
      "A built-in matrix, as FAMILY-n-k: progressive edge growth, IEEE 802.16e at rate 1/2, or IEEE 802.11n.",
  },
  alist: {
    type: "file",
    optional: true,
    description: "A matrix in MacKay's alist format or AFF3CT's .qc format, in place of matrix.",
  },
  baseMatrix: {
    type: "array",
    items: { type: "array", items: { type: "integer", minimum: -1 }, minItems: 1 },
    minItems: 1,
    optional: true,
    description:
      "A quasi-cyclic matrix, in place of matrix: rows of right shifts, with −1 for a block of zeros.",
  },
  lifting: {
    type: "integer",
    minimum: 1,
    optional: true,
    description: "The side of each block of baseMatrix.",
  },
});
