import type { Complex, Observation } from "../runtime/signals.js";
import { type Modulation, type Points, type Qam, axisLevels, bitsPerSymbol, isQam } from "./modulation.js";

/** Gray labelled: the point at k·45° has the label k xor (k >> 1). */
const EIGHT_PSK: Points = [0, 1, 3, 2, 7, 6, 4, 5].map((k) => [
  Math.cos((k * Math.PI) / 4),
  Math.sin((k * Math.PI) / 4),
]);

/** The points of any constellation at unit average energy. They are in the order of their labels. */
export function constellationPoints(modulation: Modulation): Points {
  if (isQam(modulation)) {
    const bits = bitsPerSymbol(modulation);
    const levels = axisLevels(bits);
    return Array.from({ length: 1 << bits }, (_, label) => {
      // Even bits choose I and odd bits Q.
      const axes = [0, 0];
      for (let bit = 0; bit < bits; bit++) axes[bit & 1] |= ((label >> (bits - 1 - bit)) & 1) << (bit >> 1);
      return [levels[axes[0]], bits > 1 ? levels[axes[1]] : 0];
    });
  }
  const points = modulation === "8psk" ? EIGHT_PSK : modulation;
  const rms = Math.sqrt(points.reduce((sum, [re, im]) => sum + re * re + im * im, 0) / points.length);
  return points.map(([re, im]) => [re / rms, im / rms]);
}

/** As in the kernels. */
const clipPrior = (llr: number): number => Math.max(-100, Math.min(llr, 100));

/** Any points, scaled to unit average energy. Each operation visits them all, in float64. */
export class Constellation {
  private readonly bits: number;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly energies: Float64Array;
  /** Scratch, with a value for each label. */
  private readonly scores: Float64Array;

  constructor(modulation: Exclude<Modulation, Qam>) {
    const points = constellationPoints(modulation);
    this.bits = bitsPerSymbol(points);
    this.re = Float64Array.from(points, ([re]) => re);
    this.im = Float64Array.from(points, ([, im]) => im);
    this.energies = this.re.map((re, label) => re ** 2 + this.im[label] ** 2);
    this.scores = new Float64Array(points.length);
  }

  map(source: Uint8Array, out: Complex): void {
    for (let symbol = 0, at = 0; symbol < out.re.length; symbol++) {
      let label = 0;
      for (let bit = 0; bit < this.bits; bit++) label = 2 * label + source[at++];
      out.re[symbol] = this.re[label];
      out.im[symbol] = this.im[label];
    }
  }

  /** A tie goes to the lowest label. */
  decide(seen: Observation, out: Uint8Array): void {
    const { scores } = this;
    for (let symbol = 0, at = 0; symbol < seen.noise.length; symbol++) {
      this.score(seen, symbol, 1);
      let best = 0;
      for (let label = 1; label < scores.length; label++) if (scores[label] > scores[best]) best = label;
      for (let bit = this.bits - 1; bit >= 0; bit--) out[at++] = (best >> bit) & 1;
    }
  }

  llrs(seen: Observation, out: Float32Array, isExact: boolean, limit: number, prior?: Float32Array): void {
    for (let symbol = 0, at = 0; symbol < seen.noise.length; symbol++) {
      // As in the kernels, an SNR counts as at most 300 dB.
      const gain = seen.h.re[symbol] ** 2 + seen.h.im[symbol] ** 2;
      this.score(seen, symbol, Math.max(seen.noise[symbol], 1e-30 * gain, 1e-37));
      if (prior) this.weigh(prior, at);
      for (let mask = 1 << (this.bits - 1); mask > 0; mask >>= 1) {
        const own = prior ? clipPrior(prior[at]) : 0;
        const llr = this.logSum(mask, 0, isExact) - this.logSum(mask, mask, isExact) - own;
        out[at++] = Math.max(-limit, Math.min(llr, limit));
      }
    }
  }

  /** Adds to `means` and `energies` those of each symbol, when its bits are independent with these LLRs. */
  soften(llrs: Float32Array, means: Complex, energies: Float32Array): void {
    const chances = this.scores;
    for (let symbol = 0, at = 0; symbol < energies.length; symbol++) {
      // Each bit splits the chance of every label so far in two.
      chances[0] = 1;
      for (let known = 1; known < chances.length; known *= 2) {
        const chanceOfOne = 1 / (1 + Math.exp(llrs[at++]));
        for (let label = known - 1; label >= 0; label--) {
          chances[2 * label + 1] = chances[label] * chanceOfOne;
          chances[2 * label] = chances[label] * (1 - chanceOfOne);
        }
      }
      for (let label = 0; label < chances.length; label++) {
        means.re[symbol] += chances[label] * this.re[label];
        means.im[symbol] += chances[label] * this.im[label];
        energies[symbol] += chances[label] * this.energies[label];
      }
    }
  }

  /** Gives each point x its log-likelihood, (|y|² − |y − h·x|²)/noise. */
  private score({ y, h }: Observation, symbol: number, noise: number): void {
    const { re, im, energies, scores } = this;
    const matchedRe = (y.re[symbol] * h.re[symbol] + y.im[symbol] * h.im[symbol]) / noise;
    const matchedIm = (y.im[symbol] * h.re[symbol] - y.re[symbol] * h.im[symbol]) / noise;
    const snr = (h.re[symbol] ** 2 + h.im[symbol] ** 2) / noise;
    for (let label = 0; label < scores.length; label++)
      scores[label] = 2 * (matchedRe * re[label] + matchedIm * im[label]) - snr * energies[label];
  }

  /** Takes each bit's prior from the scores of the labels in which it is 1. */
  private weigh(prior: Float32Array, at: number): void {
    for (let mask = 1 << (this.bits - 1); mask > 0; mask >>= 1, at++)
      for (let label = mask; label < this.scores.length; label = (label + 1) | mask)
        this.scores[label] -= clipPrior(prior[at]);
  }

  /** ln Σ e^score over the labels that have `value` under `mask`, or else the largest term. */
  private logSum(mask: number, value: number, isExact: boolean): number {
    const { scores } = this;
    let best = -Infinity;
    for (let label = 0; label < scores.length; label++)
      if ((label & mask) === value) best = Math.max(best, scores[label]);
    if (!isExact) return best;
    let sum = 0;
    for (let label = 0; label < scores.length; label++)
      if ((label & mask) === value) sum += Math.exp(scores[label] - best);
    return best + Math.log(sum);
  }
}
