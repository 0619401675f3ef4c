import { inGroup } from "../../runtime/group.js";

/** A convolutional code, alike in its encoder and its decoders. */
export const convolutionalParams = inGroup("code", {
  generators: {
    type: "array",
    items: { type: "integer", minimum: 1 },
    minItems: 1,
    default: [133, 171],
    description:
      "One for each code bit of a step, in octal digits. The longest sets the constraint length K, and its top bit taps the newest input.",
  },
  feedback: {
    type: "integer",
    minimum: 1,
    optional: true,
    description:
      "Makes the code recursive, in octal digits as a generator is. A generator equal to it sends the information bit: 13 with [13, 15] is the systematic code of LTE.",
  },
  tailBiting: {
    type: "boolean",
    default: false,
    description: "The word has no tail, and starts in the state in which it ends.",
  },
  puncture: {
    type: "array",
    items: { type: "array", items: { type: "integer", minimum: 0, maximum: 1 }, minItems: 1 },
    minItems: 1,
    optional: true,
    description:
      "A row for each generator and a column for each step, repeated through the tail: 1 sends the bit. [[1, 1, 0], [1, 0, 1]] makes rate 1/2 into 3/4.",
  },
});
