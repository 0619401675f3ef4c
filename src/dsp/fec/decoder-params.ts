// The settings of iterative decoders. `fec.decode` hands the same ones to every kind of code.

export const iterations = {
  type: "integer",
  minimum: 1,
  maximum: 100_000,
  default: 50,
  description: "The most that a word gets.",
} as const;

export const factor = {
  type: "number",
  exclusiveMinimum: 0,
  maximum: 1,
  default: 0.75,
  description:
    "Scales the messages of min-sum, or a turbo decoder's max-log extrinsic LLRs. 1 leaves them as they are.",
} as const;

export const arithmetic = {
  enum: ["float", "fixed"],
  default: "float",
  description:
    "`fixed` runs min-sum or max-log in 16-bit integers with 4 bits of fraction, which is faster. It clips known bits too.",
} as const;

export const ldpcDecoderParams = {
  algorithm: {
    enum: ["sum-product", "min-sum"],
    default: "sum-product",
    description: "The rule at a check.",
  },
  factor,
  schedule: {
    enum: ["flooding", "layered"],
    default: "flooding",
    description:
      "`layered` updates the bits after each row of the matrix, and needs about half the iterations.",
  },
  iterations,
  arithmetic,
} as const;

export function findLdpcDecoderFault(settings: {
  readonly algorithm: string;
  readonly arithmetic: string;
}): string | false {
  return (
    settings.arithmetic === "fixed" &&
    settings.algorithm !== "min-sum" &&
    "fixed arithmetic needs the algorithm min-sum"
  );
}
