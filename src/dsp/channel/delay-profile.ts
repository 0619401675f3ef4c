import { ALL_PASS_REACH } from "../filter/all-pass-delay.js";
import { sum } from "../math/lists.js";
import { pow } from "../math/pow.js";
import {
  type StandardProfile,
  fadingPaths,
  isStandardProfile,
  profileKFactor,
  profilePowers,
  sharesBySample,
} from "./standard-profiles.js";

/** The settings that describe a channel's average power against delay. */
export interface DelayProfile {
  readonly taps: number | undefined;
  readonly profile: "uniform" | "exponential" | StandardProfile;
  readonly decay: number | undefined;
  readonly powers: readonly number[] | undefined;
  readonly tapSpacing: number;
  readonly sampleRate: number | undefined;
  readonly delaySpread: number | undefined;
  readonly delays?: "nearest" | "exact" | undefined;
  readonly gain: number;
  readonly distance: number;
  readonly pathLossExponent: number;
}

/** Says which settings conflict, if any do. */
export function findProfileFault(settings: DelayProfile): string | undefined {
  const { taps, profile, decay, powers, tapSpacing, sampleRate, delaySpread } = settings;
  if (powers && profile !== "uniform") return `powers and the ${profile} profile both set the taps' powers`;
  if (decay && profile !== "exponential") return `decay needs the exponential profile, not ${profile}`;
  if (isStandardProfile(profile))
    return taps || tapSpacing > 1
      ? `${taps ? "taps" : "tapSpacing"} and the ${profile} profile both set the delays`
      : undefined;
  if (sampleRate ?? delaySpread)
    return `${sampleRate ? "sampleRate" : "delaySpread"} needs a 3GPP profile, not ${profile}`;
  if (settings.delays === "exact") return `exact delays need a 3GPP profile, not ${profile}`;
  if (!taps && !powers) return "give either taps or powers, or a 3GPP profile";
  if (powers && taps && taps !== powers.length)
    return `taps is ${taps} but powers has ${powers.length} values`;
  if (powers?.every((power) => power === 0)) return "powers are all zero; for no channel, set gain to 0";
}

/** The same, for a block that draws no line of sight. */
export function findScatterFault(settings: DelayProfile): string | undefined {
  return profileKFactor(settings.profile) > 0
    ? `${settings.profile} has a line of sight, which only channel.rician and channel.jakes draw`
    : findProfileFault(settings);
}

/** The settings that the delays depend on. */
type Delays = Omit<DelayProfile, "decay" | "gain" | "distance" | "pathLossExponent">;

/** Each path's delay in samples, if the paths do not lie one on each tap. */
export function exactDelays({
  profile,
  delays,
  sampleRate,
  delaySpread,
}: Delays): readonly number[] | undefined {
  if (delays !== "exact" || !isStandardProfile(profile)) return undefined;
  return fadingPaths(profile, sampleRate, delaySpread).delays;
}

/** Samples from the first tap to the last, both included. */
export function profileLength(settings: Delays): number {
  const { taps, profile, powers, tapSpacing, sampleRate, delaySpread, delays } = settings;
  if (!isStandardProfile(profile)) return ((powers?.length ?? taps ?? 1) - 1) * tapSpacing + 1;
  return (
    profilePowers(profile, sampleRate, delaySpread).length + (delays === "exact" ? 2 * ALL_PASS_REACH : 0)
  );
}

function relativePowers(settings: DelayProfile): readonly number[] {
  const { taps = 1, profile, decay = taps / 2, powers, sampleRate, delaySpread } = settings;
  if (!isStandardProfile(profile))
    return (
      powers ?? Array.from({ length: taps }, (_, l) => (profile === "uniform" ? 1 : Math.exp(-l / decay)))
    );
  const paths = fadingPaths(profile, sampleRate, delaySpread);
  return settings.delays === "exact" ? paths.shares : sharesBySample(paths);
}

/**
 * The variance of each independent draw: one for each tap, or with exact delays for each path. They sum to
 * gain·distance^−pathLossExponent, so a block that adds a line of sight scales them down.
 */
export function pathVariances(settings: DelayProfile): number[] {
  const { tapSpacing } = settings;
  const powers = relativePowers(settings);
  const total = settings.gain * pow(settings.distance, -settings.pathLossExponent);
  const scale = total / sum(powers);
  return Array.from({ length: (powers.length - 1) * tapSpacing + 1 }, (_, l) =>
    l % tapSpacing ? 0 : scale * powers[l / tapSpacing],
  );
}

/** The draws that have any power. */
export function countPaths(settings: DelayProfile): number {
  return pathVariances(settings).filter((variance) => variance > 0).length;
}
