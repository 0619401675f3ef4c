// The energies of one trial's draws at each place of each view, which are all that its likelihood ratios depend on.
import { type Hold, framesHeld } from "../hold.js";
import type { Bias, LogRatios, View } from "./view.js";

/** A trial has `steps` of equal length, and the channel changes as often as `hold` says. A slot lies between changes. */
export interface Timing {
  readonly steps: number;
  readonly hold: Hold;
}

export function slotOf(hold: Hold, step: number): number {
  return Math.floor(step / framesHeld(hold));
}

export function countSlots({ steps, hold }: Timing): number {
  return slotOf(hold, steps - 1) + 1;
}

/** One view as one block sees it. The arrays have a row for each slot, or one in all. */
export interface Sums {
  readonly subcarriers: number;
  /** It has a row for each slot. */
  readonly isByTime: boolean;
  /** Σ gain·|z|², for the unit Gaussians z. */
  readonly energy: Float64Array;
  /** Σ |E z|² */
  readonly meanEnergy: Float64Array;
  /** For each row, the Gaussians that each pair of antennas has in its sums. */
  readonly counts: Float64Array;
}

/**
 * At scale s, a Gaussian's density is multiplied by exp(−(1/s − 1)·gain·|z|²). With a gain of 1, that multiplies both
 * its variance and its mean by s. Only such Gaussians may have a mean.
 */
export class Energies implements Required<LogRatios> {
  readonly sums: readonly Sums[];
  private readonly whole = new Float64Array(1);
  private readonly hasUnitGains: boolean;

  /** `gains` has an entry for each pair of antennas. A channel that is not selective is weakened across the band. */
  constructor(
    private readonly bias: Bias,
    private readonly timing: Timing,
    private readonly gains: readonly number[],
    isSelective: boolean,
  ) {
    this.hasUnitGains = gains.every((gain) => gain === 1);
    this.sums = bias.views.map((view) => {
      const subcarriers = isSelective ? view.subcarriers : 1;
      const slots = view.times > 1 ? countSlots(timing) : 1;
      const [energy, meanEnergy] = [0, 1].map(() => new Float64Array(slots * subcarriers));
      return {
        subcarriers,
        isByTime: slots === countSlots(timing),
        energy,
        meanEnergy,
        counts: new Float64Array(slots),
      };
    });
  }

  /** The slot that the running trial weakens, or nothing if it weakens them all. */
  get chosenSlot(): number | undefined {
    const { views, view, place } = this.bias;
    if (this.sums[view].isByTime)
      return this.slotAt(views[view], Math.floor(place / views[view].subcarriers));
  }

  /** The factor on the variance of this slot's draw. */
  scaleAt(slot: number): number {
    return (this.chosenSlot ?? slot) === slot ? this.bias.scale : 1;
  }

  /** Counts a draw of a channel that is not selective. Slot 0 starts a trial. */
  addWhole(slot: number, energy: number, gaussians: number): void {
    if (slot === 0) this.clear();
    for (const sums of this.sums) {
      sums.energy[sums.isByTime ? slot : 0] += energy;
      sums.counts[sums.isByTime ? slot : 0] += gaussians;
    }
  }

  clear(): void {
    for (const { energy, meanEnergy, counts } of this.sums) {
      energy.fill(0);
      meanEnergy.fill(0);
      counts.fill(0);
    }
  }

  logRatio(scale: number): number {
    this.whole[0] = 0;
    this.addLogRatios(scale, 0, 0, this.whole);
    return this.whole[0];
  }

  addLogRatios(scale: number, _lane: number, index: number, out: Float64Array): void {
    const view = this.bias.views[index];
    const { subcarriers, isByTime, energy, meanEnergy, counts } = this.sums[index];
    const [tilt, stride] = [1 / scale - 1, subcarriers > 1 ? 1 : 0];
    const logVolume = this.logVolumeAt(scale);
    for (let time = 0, place = 0; time < view.times; time++) {
      const row = isByTime ? this.slotAt(view, time) : 0;
      const constant = counts[row] * logVolume;
      for (let k = 0, at = row * subcarriers; k < view.subcarriers; k++, at += stride)
        out[place++] += constant - tilt * energy[at] + (1 - scale) * meanEnergy[at];
    }
  }

  private slotAt({ times }: View, time: number): number {
    return slotOf(this.timing.hold, Math.floor((time * this.timing.steps) / times));
  }

  /** −ln of the product of the pairs' variances. */
  private logVolumeAt(scale: number): number {
    const { gains } = this;
    if (this.hasUnitGains) return -gains.length * Math.log(scale);
    return gains.reduce((sum, gain) => sum + Math.log1p(gain * (1 / scale - 1)), 0);
  }
}
