import { pow } from "../math/pow.js";

/** BPSK and square QAM, whose axes are independent. They have kernels of their own. */
export const QAM_BITS = { bpsk: 1, qpsk: 2, "16qam": 4, "64qam": 6, "256qam": 8 } as const;

export type Qam = keyof typeof QAM_BITS;

/** Pairs [I, Q] in the order of their labels. A symbol's first bit is its label's highest. */
export type Points = readonly (readonly number[])[];

export type NamedModulation = Qam | "8psk";

export type Modulation = NamedModulation | Points;

const QAMS = Object.keys(QAM_BITS) as readonly Qam[];

export const MODULATIONS: readonly NamedModulation[] = [...QAMS, "8psk"];

export function isQam(modulation: Modulation): modulation is Qam {
  return QAMS.some((name) => name === modulation);
}

/** Refuses points that are no constellation. */
export function bitsPerSymbol(modulation: Modulation): number {
  if (typeof modulation === "string") return modulation === "8psk" ? 3 : QAM_BITS[modulation];
  const bits = Math.log2(modulation.length);
  if (!Number.isInteger(bits) || bits < 1)
    throw new Error(`a constellation needs 2, 4, 8, … points, not ${modulation.length}`);
  const seen = new Set<string>();
  for (const point of modulation) {
    const written = JSON.stringify(point);
    if (point.length !== 2) throw new Error(`the constellation's point ${written} is not a pair [I, Q]`);
    if (seen.has(written)) throw new Error(`the constellation has the point ${written} twice`);
    seen.add(written);
  }
  return bits;
}

/** The smallest level of an axis, at unit average symbol energy. */
export function smallestLevel(bits: number): number {
  return bits === 1 ? 1 : Math.sqrt(1.5 / (pow(2, bits) - 1));
}

/** The levels of one axis (3GPP TS 38.211 §5.1), by label. The axis's first bit is the label's lowest. */
export function axisLevels(bits: number): number[] {
  const axisBits = Math.ceil(bits / 2);
  return Array.from({ length: pow(2, axisBits) }, (_, label) => {
    let level = 0;
    for (let bit = axisBits - 1; bit >= 0; bit--) {
      level = (1 - 2 * ((label >> bit) & 1)) * (pow(2, axisBits - 1 - bit) - level);
    }
    return level * smallestLevel(bits);
  });
}
