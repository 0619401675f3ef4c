import { sum } from "../math/lists.js";
import type { RandomStreams } from "../random/random.js";
import type { Complex } from "../runtime/signals.js";
import { type Step, sequence } from "../runtime/step.js";
import type { Workspace } from "../runtime/workspace.js";
import type { GaussianBias } from "./bias/gaussian.js";
import type { SpatialCorrelation } from "./spatial-correlation.js";

export interface JakesOptions {
  /** E|h[l]|² of each process. */
  readonly variances: readonly number[];
  /** In cycles a slot. */
  readonly doppler: number;
  /** Slots in a frame, and frames in a trial. */
  readonly slots: number;
  readonly frames: number;
  readonly trials: number;
  /** The phase of a line of sight for each pair of antennas. Each pair has processes of its own. */
  readonly steering?: readonly number[];
  readonly correlation?: SpatialCorrelation;
  /** In the rare-event mode: one for each trial. */
  readonly biased?: readonly GaussianBias[];
}

/** The angle by which each tone turns in a slot. */
export function toneAngles({
  doppler,
  slots,
  frames,
}: Pick<JakesOptions, "doppler" | "slots" | "frames">): number[] {
  const omega = 2 * Math.PI * doppler;
  const tones = Math.ceil(omega * slots * frames) + 8;
  return Array.from({ length: tones }, (_, m) => omega * Math.cos((Math.PI * (m + 0.5)) / tones));
}

/**
 * Gaussian processes with Jakes's spectrum, as sums of M tones: h(s) = Σ a[m]·exp(jωs·cos(π(m + ½)/M)).
 * With independent Gaussian a[m], the autocorrelation is a quadrature of J0(ωΔ), and 8 tones beyond ωΔ make it exact.
 */
export function planJakes(
  workspace: Workspace,
  streams: RandomStreams,
  out: Complex,
  { variances, doppler, slots, frames, trials, steering = [0], correlation, biased }: JakesOptions,
): { fire: Step; reset: Step } {
  const angles = toneAngles({ doppler, slots, frames });
  const tones = angles.length;
  const channels = trials * steering.length;
  const amplitudes = workspace.allocateComplex(channels * tones * variances.length);
  const gains = workspace.allocate(Float32Array, variances.map(Math.sqrt));
  const phasors = workspace.allocate(Float64Array, 2 * channels * tones);
  const turns = workspace.allocate(
    Float64Array,
    angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]),
  );
  const restart = (): void => {
    biased?.forEach((trial, lane) => trial.apply(amplitudes, lane, 0, Math.sqrt(1 / tones)));
    correlation?.apply(amplitudes, tones * variances.length);
    for (let i = 0; i < phasors.length; i++) phasors[i] = 1 - (i % 2);
  };
  return {
    reset: sequence(streams.gaussian(amplitudes, 1 / tones), restart),
    fire: workspace.kernels.sumTones(
      amplitudes,
      phasors,
      turns,
      gains,
      out,
      channels,
      slots,
      tones,
      gains.length,
    ),
  };
}

/** The Doppler shift of a TDL profile's line of sight ÷ the greatest, from §7.7.2 of TR 38.901. */
const LINE_OF_SIGHT_SHIFT = 0.7;

/** Adds one tone of uniform phase to the first process, with `kFactor` times the power of them all. */
export function planLineOfSight(
  streams: RandomStreams,
  out: Complex,
  kFactor: number,
  { variances, doppler, slots, trials, steering = [0] }: JakesOptions,
): { fire: Step; reset: Step } {
  const amplitude = Math.sqrt(kFactor * sum(variances));
  const randoms = Array.from({ length: trials }, (_, lane) => streams.lane(lane));
  const phases = new Float64Array(trials * steering.length);
  return {
    reset() {
      for (let lane = 0; lane < trials; lane++) {
        const phase = 2 * Math.PI * randoms[lane].uniform();
        for (let pair = 0; pair < steering.length; pair++)
          phases[lane * steering.length + pair] = phase + steering[pair];
      }
    },
    fire() {
      for (let row = 0; row < phases.length * slots; row++) {
        const channel = Math.floor(row / slots);
        out.re[row * variances.length] += amplitude * Math.cos(phases[channel]);
        out.im[row * variances.length] += amplitude * Math.sin(phases[channel]);
        phases[channel] += 2 * Math.PI * LINE_OF_SIGHT_SHIFT * doppler;
      }
    },
  };
}
