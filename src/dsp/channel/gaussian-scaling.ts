import type { Random } from "../random/random.js";
import type { Complex } from "../runtime/signals.js";
import { NullShaping } from "./null-shaping.js";

/** The share of the scaled draws that get a null as well. */
const SHAPED_SHARE = 0.5;

interface Lane {
  readonly random: Random;
  /** Σ|z|² of the trial's draws, once scaled. */
  energy: number;
  /** What `NullShaping.measure` found. */
  readonly nullEnergies: Float64Array;
}

/** Scales the variance of each trial's unit Gaussian taps for the rare-event mode, and gives the likelihood ratios. */
export class GaussianScaling {
  private readonly dimensions: number;
  private readonly nulls?: NullShaping;
  private readonly lanes: readonly Lane[];

  /**
   * Each trial has one draw for each of `variances`. One whose variance is 0 has no effect, and does not count.
   * `isOneResponse` says that they are the taps of one pair of antennas, which can be given a null.
   */
  constructor(
    private readonly draws: Complex,
    private readonly variances: readonly number[],
    private readonly scales: Float64Array,
    randomOf: (lane: number) => Random,
    isOneResponse = true,
  ) {
    this.dimensions = variances.filter((variance) => variance > 0).length;
    this.nulls = isOneResponse ? NullShaping.of(variances) : undefined;
    this.lanes = Array.from(scales, (_, lane) => ({
      random: randomOf(lane),
      energy: 0,
      nullEnergies: new Float64Array(this.nulls?.size ?? 0),
    }));
  }

  apply(): void {
    const { draws, variances, scales, nulls } = this;
    for (let index = 0, at = 0; index < scales.length; index++, at += variances.length) {
      const lane = this.lanes[index];
      const isShaped = nulls && lane.random.uniform() < SHAPED_SHARE;
      if (isShaped) nulls.shape(draws, at, scales[index], lane.random.integer(nulls.centres));
      const gain = isShaped ? 1 : Math.sqrt(scales[index]);
      lane.energy = 0;
      for (let i = 0; i < variances.length; i++) {
        draws.re[at + i] *= gain;
        draws.im[at + i] *= gain;
        if (variances[i] > 0) lane.energy += draws.re[at + i] ** 2 + draws.im[at + i] ** 2;
      }
      nulls?.measure(draws, at, lane.nullEnergies);
    }
  }

  /** ln(s^−d·exp(E·(1 − 1/s))) for d draws of energy E, with a share of the exp(−E/s) given to the nulls. */
  logRatio(scale: number, lane: number): number {
    const { energy, nullEnergies } = this.lanes[lane];
    const common = energy - this.dimensions * Math.log(scale);
    if (!this.nulls) return common - energy / scale;
    const shaped = this.nulls.likelihood(nullEnergies, scale);
    return common + Math.log((1 - SHAPED_SHARE) * Math.exp(-energy / scale) + SHAPED_SHARE * shaped);
  }
}
