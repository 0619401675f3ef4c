// The LTE turbo code (TS 36.212, 5.1.3.2). Its word is m, z, z′ for each bit, and then each encoder's three tail pairs.
import { upTo } from "../../math/lists.js";
import { inGroup } from "../../runtime/group.js";
import { convolutionalParams } from "../convolutional/params.js";
import { type Lengths, lengthParams, nearest } from "../lengths.js";
import type { RateMatching } from "../rate-matching.js";
import { qppPermutation, turboSizes } from "./qpp.js";

const TAIL_BITS = 12;

export const turboParams = {
  ...inGroup("code", {
    standard: { enum: ["lte-turbo"], default: "lte-turbo", description: "That of TS 36.212." },
  }),
  ...lengthParams,
  puncture: {
    ...convolutionalParams.puncture,
    description:
      "A row each for the message and the two parities, and a column for each step: 1 sends the bit. The tail is always sent. [[1, 1], [1, 0], [0, 1]] gives n = 2k + 12.",
  },
} as const;

export interface TurboSettings extends Partial<Lengths> {
  readonly puncture?: readonly (readonly number[])[];
}

export interface TurboCode extends RateMatching, Lengths {
  readonly permutation: Int32Array;
}

function countSent(k: number, puncture: readonly (readonly number[])[] = [[1], [1], [1]]): number {
  const period = puncture[0].length;
  const sentIn = (row: readonly number[]): number =>
    row.reduce((count, mark, step) => count + mark * Math.ceil((k - step) / period), 0);
  return puncture.reduce((count, row) => count + sentIn(row), TAIL_BITS);
}

/** From either length, as a wire has it. Throws if the standard has no such word, or a parameter says otherwise. */
export function turboCode(settings: TurboSettings, wired: Partial<Lengths>): TurboCode {
  const { puncture } = settings;
  if (puncture && (puncture.length !== 3 || puncture.some((row) => row.length !== puncture[0].length)))
    throw new Error("puncture needs three rows of equal length: for the message, and for each parity");
  const k =
    wired.infoBits ??
    settings.infoBits ??
    turboSizes().find((size) => countSent(size, puncture) === wired.codeBits);
  if (k === undefined) {
    const allowed = turboSizes().map((size) => countSent(size, puncture));
    throw new Error(
      `this turbo code has no word of ${wired.codeBits} bits: ${nearest(wired.codeBits ?? 0, allowed)}`,
    );
  }
  const [permutation, codeBits, n] = [qppPermutation(k), countSent(k, puncture), 3 * k + TAIL_BITS];
  if (k !== (settings.infoBits ?? k))
    throw new Error(`infoBits is ${settings.infoBits}, but the words at its input have ${k}`);
  const other = [wired.codeBits, settings.codeBits].find((each) => (each ?? codeBits) !== codeBits);
  if (other)
    throw new Error(
      `this turbo code gives ${k} information bits a word of ${codeBits}, not ${other}; puncture changes that`,
    );
  const sentColumns =
    puncture && upTo(n).filter((i) => i >= 3 * k || puncture[i % 3][Math.floor(i / 3) % puncture[0].length]);
  return { infoBits: k, codeBits, n, sentColumns, permutation };
}
