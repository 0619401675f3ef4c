// Cyclic redundancy checks of any degree, on bits in the order in which they are sent.

/** The powers of D in each generator polynomial: 3GPP TS 38.212 §5.1, TS 36.212 for crc8, and IEEE 802.3. */
const POLYNOMIALS = {
  crc6: [6, 5, 0],
  crc8: [8, 7, 4, 3, 1, 0],
  crc11: [11, 10, 9, 5, 0],
  crc16: [16, 12, 5, 0],
  crc24a: [24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0],
  crc24b: [24, 23, 6, 5, 1, 0],
  crc24c: [24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0],
  crc32: [32, 26, 23, 22, 16, 12, 11, 10, 8, 7, 5, 4, 2, 1, 0],
} as const;

type Name = keyof typeof POLYNOMIALS;

export const CRC_NAMES = Object.keys(POLYNOMIALS) as readonly Name[];

export interface CrcSettings {
  readonly crc?: Name;
  readonly polynomial?: readonly number[];
  readonly preset?: boolean;
  readonly invert?: boolean;
}

function powersOf({ crc, polynomial }: CrcSettings): readonly number[] {
  if (crc && polynomial) throw new Error("give crc or polynomial, not both");
  if (crc) return POLYNOMIALS[crc];
  if (!polynomial) throw new Error("give crc, such as crc16, or a polynomial");
  if (new Set(polynomial).size < polynomial.length || polynomial.length < 2 || !polynomial.includes(0))
    throw new Error("polynomial lists powers of D, each once, from its degree down to 0: such as [3, 1, 0]");
  return polynomial;
}

export class Crc {
  /** The number of check bits. */
  readonly degree: number;
  /** Each holds the coefficient of D^(degree − 1) in the top bit of its first word. */
  private readonly feedback: Int32Array;
  private readonly register: Int32Array;
  private readonly start: Int32Array;
  private readonly inversion: number;

  /** Throws if the settings name no CRC. */
  constructor(settings: CrcSettings) {
    const powers = powersOf(settings);
    const { preset = settings.crc === "crc32", invert = settings.crc === "crc32" } = settings;
    this.degree = Math.max(...powers);
    this.feedback = this.pack((power) => powers.includes(power));
    this.start = this.pack(() => preset);
    this.register = this.start.slice();
    this.inversion = Number(invert);
  }

  /** Writes the check bits of the first `count` of `bits` after them. */
  append(bits: Uint8Array, count: number): void {
    this.divide(bits, count);
    for (let i = 0; i < this.degree; i++) bits[count + i] = this.checkBit(i);
  }

  /** Whether the first `count` of `bits` are followed by their check bits. */
  holds(bits: Uint8Array, count: number): boolean {
    this.divide(bits, count);
    for (let i = 0; i < this.degree; i++) if (bits[count + i] !== this.checkBit(i)) return false;
    return true;
  }

  /** Works out the check bits of the first `count` of `bits`. */
  divide(bits: Uint8Array, count: number): void {
    const { register, feedback } = this;
    const last = register.length - 1;
    register.set(this.start);
    for (let i = 0; i < count; i++) {
      const mask = (register[0] >> 31) ^ -bits[i];
      for (let word = 0; word < last; word++)
        register[word] = ((register[word] << 1) | (register[word + 1] >>> 31)) ^ (feedback[word] & mask);
      register[last] = (register[last] << 1) ^ (feedback[last] & mask);
    }
  }

  /** Check bit `i` of the last division, the highest power first. */
  checkBit(i: number): number {
    return ((this.register[i >> 5] >>> (31 - (i & 31))) & 1) ^ this.inversion;
  }

  private pack(hasPower: (power: number) => boolean): Int32Array {
    const words = new Int32Array(Math.ceil(this.degree / 32));
    for (let i = 0; i < this.degree; i++)
      if (hasPower(this.degree - 1 - i)) words[i >> 5] |= 1 << (31 - (i & 31));
    return words;
  }
}
