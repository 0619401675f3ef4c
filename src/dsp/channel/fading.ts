// What all blocks that draw channel taps share.
import { matrixShape } from "./array.js";
import { type DelayProfile, profileLength } from "./delay-profile.js";
import { tapLag, tapVariances } from "./paths.js";
import { type ArraySettings, SpatialCorrelation } from "./spatial-correlation.js";
import { isStandardProfile, roundingDoubt } from "./standard-profiles.js";

type Settings = DelayProfile & ArraySettings;

export const drawnTaps = {
  element: "complex",
  domain: "time",
  shape: ["axes"],
  description: "One tap a sample of delay. With several antennas, the axes receive and transmit come first.",
} as const;

/** The shape of the taps: any antennas, then these axes of time, then delay. Throws if a correlation is unsound. */
export function tapShape(settings: Settings, ...times: readonly (number | undefined)[]): number[] {
  new SpatialCorrelation(settings);
  return [...matrixShape(settings), ...times.filter((size) => size !== undefined), profileLength(settings)];
}

/** What such a block tells the compiler. */
export function describeTaps(settings: Settings): {
  powers: number[];
  lag: number;
  correlation: string;
  doubt?: string;
} {
  const { profile, delays, sampleRate, delaySpread } = settings;
  const isRounded = isStandardProfile(profile) && !delays;
  return {
    powers: tapVariances(settings),
    lag: tapLag(delays),
    correlation: new SpatialCorrelation(settings).key,
    doubt: isRounded ? roundingDoubt(profile, sampleRate, delaySpread) : undefined,
  };
}
