// Weakens the Gaussian draws of a fading channel for the rare-event mode, and gives the likelihood ratios.
import type { Random } from "../../random/random.js";
import type { Complex } from "../../runtime/signals.js";
import { type DelayProfile, countPaths, pathVariances } from "../delay-profile.js";
import {
  type Directions,
  type Values,
  moveAlong,
  project,
  subcarrierDirections,
  timeDirections,
  zeros,
} from "./directions.js";
import { Energies, type Sums, type Timing, countSlots } from "./energies.js";
import { NullShaping } from "./null-shaping.js";
import type { Bias, LogRatios, View } from "./view.js";

/** The share of the draws of a whole channel that get a null as well. */
const SHAPED_SHARE = 0.5;

/** A draw has a unit Gaussian for each path, of each tone, of each pair of antennas. */
export interface GaussianChannel extends Timing {
  readonly profile: DelayProfile;
  /** The share that each pair's Gaussians have in the received energy, with a mean of 1. */
  readonly gains: readonly number[];
  /** For a channel that is drawn once as a sum of tones: the angle by which each turns in a step. */
  readonly tones?: readonly number[];
  /** Something is added to the draws, as a line of sight is. All gains must then be 1, and there are no tones. */
  readonly hasMean?: boolean;
}

/** The Gaussians that a scale acts on, of those that a pair of antennas has in time and over the paths. */
export function gaussiansAtPlace(
  { subcarriers, times }: View,
  inTime: number,
  profile: DelayProfile,
): number {
  return (times > 1 ? 1 : inTime) * (subcarriers > 1 ? 1 : countPaths(profile));
}

interface Tables {
  /** For each view, if it has subcarriers and the channel is selective. */
  readonly directions: readonly (Directions | undefined)[];
  /** For a sum of tones, if some view has a row for each slot. */
  readonly times?: Directions;
  readonly nulls?: NullShaping;
}

/** One for each trial of a batch. They share their tables. */
export function biasGaussians(
  channel: GaussianChannel,
  biases: readonly Bias[],
  randomOf: (lane: number) => Random,
): GaussianBias[] {
  const { profile, gains, tones, hasMean } = channel;
  const isSelective = countPaths(profile) > 1;
  const directions = biases[0].views.map(({ subcarriers }) =>
    isSelective && subcarriers > 1 ? subcarrierDirections(profile, subcarriers) : undefined,
  );
  const isByTime = channel.steps === 1 || biases[0].views.some((view) => view.times > 1);
  const times = tones && isByTime ? timeDirections(tones, channel.steps) : undefined;
  const isOneResponse = gains.length === 1 && countSlots(channel) === 1 && profile.delays !== "exact";
  const nulls = isOneResponse && !tones && !hasMean ? NullShaping.of(pathVariances(profile)) : undefined;
  return biases.map(
    (bias, lane) => new GaussianBias(channel, bias, { directions, times, nulls }, randomOf(lane)),
  );
}

export class GaussianBias implements Required<LogRatios> {
  /** With `hasMean`, the caller writes here what it will add to the next draw, in the draw's units. */
  readonly mean: Values;
  private readonly energies: Energies;
  private readonly variances: readonly number[];
  private readonly toneCount: number;
  private readonly draw: Values;
  /** The paths at one time, and the response at one subcarrier with its mean. */
  private readonly atTime: Values;
  private readonly response = zeros(2);
  private readonly nullEnergies: Float64Array;
  private hasNullEnergies = false;

  constructor(
    private readonly channel: GaussianChannel,
    private readonly bias: Bias,
    private readonly tables: Tables,
    private readonly random: Random,
  ) {
    this.energies = new Energies(bias, channel, channel.gains, countPaths(channel.profile) > 1);
    this.variances = pathVariances(channel.profile);
    this.toneCount = channel.tones?.length ?? 1;
    const size = channel.gains.length * this.toneCount * this.variances.length;
    [this.draw, this.mean, this.atTime] = [zeros(size), zeros(size), zeros(2 * this.variances.length)];
    this.nullEnergies = new Float64Array(tables.nulls?.size ?? 0);
  }

  clear(): void {
    this.energies.clear();
  }

  /** Biases this slot's draw in place. It is the `index`th in `draws`, and has a mean of 0 and this deviation. Slot 0 starts a trial. */
  apply(draws: Complex | Values, index: number, slot: number, deviation = 1): void {
    const { draw, mean, bias, random } = this;
    const { nulls, directions } = this.tables;
    const size = draw.re.length;
    if (slot === 0) this.clear();
    this.hasNullEnergies = false;
    for (let i = 0, at = index * size; i < size; i++, at++) {
      draw.re[i] = draws.re[at] / deviation + mean.re[i];
      draw.im[i] = draws.im[at] / deviation + mean.im[i];
    }
    if (nulls && bias.view === 0 && random.uniform() < SHAPED_SHARE)
      nulls.shape(draw, bias.scale, random.integer(nulls.centres));
    else if (bias.scale !== 1) this.weaken(slot);
    this.energies.sums.forEach((sums, view) => this.measure(sums, directions[view], slot));
    for (let i = 0, at = index * size; i < size; i++, at++) {
      draws.re[at] = (draw.re[i] - mean.re[i]) * deviation;
      draws.im[at] = (draw.im[i] - mean.im[i]) * deviation;
    }
  }

  logRatio(scale: number): number {
    const { nullEnergies, energies } = this;
    const { nulls } = this.tables;
    const { energy, counts } = energies.sums[0];
    if (!nulls) return energies.logRatio(scale);
    if (!this.hasNullEnergies) nulls.measure(this.draw, nullEnergies);
    this.hasNullEnergies = true;
    // Both kinds of draw have the same determinant.
    const shaped = nulls.likelihood(nullEnergies, scale);
    const density = (1 - SHAPED_SHARE) * Math.exp(-energy[0] / scale) + SHAPED_SHARE * shaped;
    return energy[0] - counts[0] * Math.log(scale) + Math.log(density);
  }

  addLogRatios(scale: number, lane: number, view: number, out: Float64Array): void {
    this.energies.addLogRatios(scale, lane, view, out);
  }

  private weaken(slot: number): void {
    const { draw, atTime, toneCount, channel, bias } = this;
    const [chosen, paths] = [this.energies.chosenSlot, this.variances.length];
    const { times } = this.tables;
    if (!times && chosen !== undefined && chosen !== slot) return;
    channel.gains.forEach((gain, pair) => {
      const variance = 1 / (1 + gain * (1 / bias.scale - 1));
      const first = pair * toneCount * paths;
      if (!times || chosen === undefined) {
        for (let tone = 0; tone < toneCount; tone++) this.weakenPaths(draw, first + tone * paths, variance);
        return;
      }
      this.readTime(times, chosen, first);
      atTime.re.copyWithin(paths, 0, paths);
      atTime.im.copyWithin(paths, 0, paths);
      this.weakenPaths(atTime, 0, variance);
      for (let l = 0; l < paths; l++) {
        const [re, im] = [atTime.re[l] - atTime.re[paths + l], atTime.im[l] - atTime.im[paths + l]];
        moveAlong(times, chosen, draw, first + l, paths, re, im);
      }
    });
  }

  /** z = m + w becomes variance·m + √variance·w, at the chosen subcarrier or on every path. */
  private weakenPaths(x: Values, from: number, variance: number): void {
    const { mean, response, bias } = this;
    const directions = this.tables.directions[bias.view];
    const root = Math.sqrt(variance);
    if (!directions) {
      for (let at = from; at < from + this.variances.length; at++) {
        x.re[at] = root * x.re[at] + (variance - root) * mean.re[at];
        x.im[at] = root * x.im[at] + (variance - root) * mean.im[at];
      }
      return;
    }
    const k = bias.place % bias.views[bias.view].subcarriers;
    project(directions, k, x, from, 1, response, 0);
    project(directions, k, mean, from, 1, response, 1);
    const [re, im] = [response.re, response.im].map(([z, m]) => (root - 1) * z + (variance - root) * m);
    moveAlong(directions, k, x, from, 1, re, im);
  }

  private readTime(times: Directions, slot: number, first: number): void {
    const paths = this.variances.length;
    for (let l = 0; l < paths; l++) project(times, slot, this.draw, first + l, paths, this.atTime, l);
  }

  private measure(sums: Sums, directions: Directions | undefined, slot: number): void {
    const { gains } = this.channel;
    const { times } = this.tables;
    const paths = this.variances.length;
    const isSummed = times && sums.isByTime;
    for (let i = 0; i < (isSummed ? sums.counts.length : this.toneCount); i++) {
      const row = isSummed ? i : sums.isByTime ? slot : 0;
      for (let pair = 0; pair < gains.length; pair++) {
        const first = pair * this.toneCount * paths;
        if (isSummed) this.readTime(times, row, first);
        const x = isSummed ? this.atTime : this.draw;
        const from = isSummed ? 0 : first + i * paths;
        const count = this.addEnergy(sums.energy, row, directions, x, from, gains[pair]);
        if (this.channel.hasMean) this.addEnergy(sums.meanEnergy, row, directions, this.mean, from, 1);
        if (pair === 0) sums.counts[row] += count;
      }
    }
  }

  /** Adds to one row of sums, and gives the number of Gaussians that each of them gained. */
  private addEnergy(
    sums: Float64Array,
    row: number,
    directions: Directions | undefined,
    x: Values,
    from: number,
    gain: number,
  ): number {
    const { variances, response } = this;
    if (directions) {
      const subcarriers = directions.re.length / directions.length;
      for (let k = 0; k < subcarriers; k++) {
        project(directions, k, x, from, 1, response, 0);
        sums[row * subcarriers + k] += gain * (response.re[0] ** 2 + response.im[0] ** 2);
      }
      return 1;
    }
    let count = 0;
    for (let l = 0; l < variances.length; l++) {
      if (variances[l] === 0) continue;
      sums[row] += gain * (x.re[from + l] ** 2 + x.im[from + l] ** 2);
      count++;
    }
    return count;
  }
}
