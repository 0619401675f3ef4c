import { defineBlock } from "hopflow/block";

const LARGEST_INDEX = 0x7fffffff;

const isBit = (x: number): boolean => x === 0 || x === 1;
const isIndex = (x: number): boolean => Number.isInteger(x) && x >= 0 && x <= LARGEST_INDEX;
const isFloat32 = (x: number): boolean => Math.fround(x) === x;

/** What each element can hold, and what to say of a value that it cannot. */
const TARGETS = {
  bit: [isBit, "is not 0 or 1; compare it first, with math.formula"],
  index: [isIndex, `is not a whole number from 0 to ${LARGEST_INDEX}; round it first, with math.formula`],
  real: [isFloat32, "has too many digits for a float32"],
  llr: [isFloat32, "has too many digits for a float32"],
} as const;

export default defineBlock({
  type: "flow.cast",
  summary: "Converts between bits, indices, real values and LLRs.",
  keywords: ["cast", "convert", "type conversion", "integer", "boolean", "float"],
  formula: "bit → LLR: 0 → +magnitude, 1 → −magnitude. Otherwise out = in.",
  notes:
    "Nothing is rounded: a value that the target cannot hold stops the run. A bit holds 0 or 1, and an index a whole number from 0 up. To decide bits from LLRs, use `modem.harden`.",
  params: {
    to: { enum: ["bit", "index", "real", "llr"], description: "The element to give." },
    magnitude: {
      type: "number",
      exclusiveMinimum: 0,
      default: 30,
      description:
        "Of an LLR made from a bit. The default is all but certain; for bits with an error rate p, give ln((1 − p)/p).",
    },
  },
  inputs: {
    in: { element: "number", takesIntegers: true, description: "Bits, indices, real values or LLRs." },
  },
  outputs: { out: { element: "any", description: "The same values, as the element `to`." } },
  outputElement({ to }, { in: from }) {
    if (from === "complex")
      throw new Error("complex values cannot be cast; take re, im or abs first, with math.formula");
    if (from === "llr" && to === "bit") throw new Error("a cast decides nothing; use modem.harden");
    if ([from, to].includes("index") && [from, to].includes("llr"))
      throw new Error("no one rule joins indices and LLRs; cast to real first");
    return to;
  },
  prepareBatch({ params: { to, magnitude }, ports, elements }) {
    const [[x], [out]] = [ports.in, ports.out];
    if (elements.in === "bit" && to === "llr")
      return () => {
        for (let i = 0; i < out.length; i++) out[i] = x[i] ? -magnitude : magnitude;
      };
    if (elements.in === "bit" || elements.in === to) return () => out.set(x);
    const [holds, complaint] = TARGETS[to];
    return () => {
      for (let i = 0; i < out.length; i++) {
        if (!holds(x[i])) throw new Error(`${x[i]} ${complaint}`);
        out[i] = x[i];
      }
    };
  },
});
