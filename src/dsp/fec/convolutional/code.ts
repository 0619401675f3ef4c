// Convolutional codes of rate 1/n. They start in state 0 and return to it with a tail, unless they are tail-biting.
// A recursive code has the words of the feed-forward code with its generators. Only its information bits differ:
// they are what `feedback` taps.
import { nearest } from "../lengths.js";

/** A trellis has 2^(K − 1) states, and a decoder keeps them all for every step of a word. */
const MAX_CONSTRAINT_LENGTH = 16;

export interface ConvolutionalSettings {
  readonly generators: readonly number[];
  readonly feedback?: number;
  readonly tailBiting?: boolean;
  readonly puncture?: readonly (readonly number[])[];
}

function findPunctureFault({ generators, puncture }: ConvolutionalSettings): string | undefined {
  if (!puncture) return;
  if (puncture.length !== generators.length)
    return `puncture needs a row for each of the ${generators.length} generators, but has ${puncture.length}`;
  if (puncture.some((row) => row.length !== puncture[0].length)) return "puncture's rows differ in length";
  const silent = puncture[0].findIndex((_, step) => puncture.every((row) => row[step] === 0));
  if (silent >= 0) return `column ${silent + 1} of puncture sends no bit`;
}

export function parity(word: number): number {
  let odd = 0;
  for (; word !== 0; word >>= 1) odd ^= word & 1;
  return odd;
}

export class ConvolutionalCode {
  /** Each generator as a mask on the register, which holds the newest input in bit `memory`. */
  readonly taps: readonly number[];
  /** The mask that gives the information bit. */
  readonly infoTap: number;
  /** K − 1, and the steps of the tail, which are as many or none. */
  readonly memory: number;
  readonly tail: number;
  /** For each step of the puncturing period, the generators whose bits are sent. */
  private readonly sent: readonly (readonly number[])[];

  /** Throws if the settings name no code. */
  constructor(settings: ConvolutionalSettings) {
    const { generators, feedback, puncture = generators.map(() => [1]) } = settings;
    const notOctal = [...generators, feedback ?? 1].find((generator) => !/^[0-7]+$/.test(String(generator)));
    if (notOctal)
      throw new Error(`generators are written in the octal digits 0 to 7, and ${notOctal} is not`);
    this.taps = generators.map((generator) => parseInt(String(generator), 8));
    const feedbackTap = parseInt(String(feedback ?? 0), 8);
    const length = Math.max(...this.taps, feedbackTap).toString(2).length;
    if (length < 2 || length > MAX_CONSTRAINT_LENGTH)
      throw new Error(
        `the generators' constraint length is ${length}, outside 2 to ${MAX_CONSTRAINT_LENGTH}`,
      );
    const fault = findPunctureFault(settings);
    if (fault) throw new Error(fault);
    this.memory = length - 1;
    this.tail = settings.tailBiting ? 0 : this.memory;
    this.infoTap = feedbackTap || 1 << this.memory;
    if (this.infoTap >> this.memory === 0)
      throw new Error(`feedback must be as long as the longest generator, which has ${length} bits`);
    this.sent = puncture[0].map((_, step) => puncture.flatMap((row, i) => (row[step] ? [i] : [])));
  }

  /** The same code with a tail, and with every bit sent. */
  terminated(): ConvolutionalCode {
    const [feedback, ...generators] = [this.infoTap, ...this.taps].map((tap) => Number(tap.toString(8)));
    return new ConvolutionalCode({ generators, feedback });
  }

  get isRecursive(): boolean {
    return this.infoTap !== 1 << this.memory;
  }

  /**
   * For a tail-biting word of this length: its first state, by the state in which it would end if it started in 0.
   * Throws if some words have none, as when a recursive code's period divides the length.
   */
  startStates(infoBits: number): Int32Array {
    const starts = this.solveStarts(infoBits);
    if (starts) return starts;
    const allowed = [-3, -2, -1, 1, 2, 3]
      .map((step) => infoBits + step)
      .filter((k) => k > 0 && this.solveStarts(k));
    throw new Error(
      `this recursive code has no tail-biting words of ${infoBits} information bits${allowed.length > 0 ? `: ${nearest(infoBits, allowed)}` : ", or of any length near that"}`,
    );
  }

  private solveStarts(infoBits: number): Int32Array | undefined {
    const { memory, infoTap } = this;
    // With no input the last state is linear in the first, so that of each single bit says it all.
    const gaps = Array.from({ length: memory }, (_, bit) => {
      let state = 1 << bit;
      for (let step = 0; step < infoBits; step++) state = (state | (parity(state & infoTap) << memory)) >> 1;
      return state ^ (1 << bit);
    });
    const starts = new Int32Array(1 << memory).fill(-1);
    for (let state = 0; state < starts.length; state++)
      starts[gaps.reduce((sum, gap, bit) => ((state >> bit) & 1 ? sum ^ gap : sum), 0)] = state;
    return starts.includes(-1) ? undefined : starts;
  }

  /** The generators whose bits are sent at this step, in order. */
  sentAt(step: number): readonly number[] {
    return this.sent[step % this.sent.length];
  }

  /** Bits in the word that carries `infoBits`, with the tail and after puncturing. */
  codeBits(infoBits: number): number {
    const steps = infoBits + this.tail;
    const period = this.sent.length;
    return (
      Math.floor(steps / period) * this.sent.flat().length + this.sent.slice(0, steps % period).flat().length
    );
  }

  /** Gives the length back, or throws if no word has it. */
  checked(infoBits: number): number {
    if (this.tail === 0) this.startStates(infoBits);
    return infoBits;
  }

  /** The inverse of `codeBits`. Throws if no word has this length. */
  infoBits(codeBits: number): number {
    const wholePeriods = Math.floor(codeBits / this.sent.flat().length);
    let infoBits = Math.max(wholePeriods * this.sent.length - this.tail, 1);
    while (this.codeBits(infoBits) < codeBits) infoBits++;
    if (this.codeBits(infoBits) === codeBits) return this.checked(infoBits);
    const above = this.codeBits(infoBits);
    const sides = infoBits > 1 ? `nearest have ${this.codeBits(infoBits - 1)} and` : "shortest has";
    throw new Error(`this code has no word of ${codeBits} bits: the ${sides} ${above}`);
  }
}
