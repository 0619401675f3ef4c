// From a profile's paths to taps. Paths on whole samples are the taps themselves, and others spread over many.
import { ALL_PASS_REACH, allPassDelay } from "../filter/all-pass-delay.js";
import type { Complex } from "../runtime/signals.js";
import type { Step } from "../runtime/step.js";
import type { Workspace } from "../runtime/workspace.js";
import { type DelayProfile, exactDelays, pathVariances, profileLength } from "./delay-profile.js";

/** Samples by which the taps lag the paths, so that the filters of the first are causal. */
export function tapLag(delays: DelayProfile["delays"]): number {
  return delays === "exact" ? ALL_PASS_REACH : 0;
}

/** E|h[l]|² at each delay l. They sum to gain·distance^−pathLossExponent. */
export function tapVariances(profile: DelayProfile): number[] {
  const variances = pathVariances(profile);
  const filters = exactDelays(profile)?.map(allPassDelay);
  if (!filters) return variances;
  const sums = new Array<number>(profileLength(profile)).fill(0);
  filters.forEach(({ firstLag, taps }, path) =>
    taps.forEach((tap, i) => (sums[ALL_PASS_REACH + firstLag + i] += variances[path] * tap ** 2)),
  );
  return sums;
}

/** Gives the function that turns rows of the paths' gains into rows of taps. */
export function pathSpreader(profile: DelayProfile): (paths: Complex, out: Complex) => void {
  const filters = exactDelays(profile)?.map(allPassDelay);
  const length = profileLength(profile);
  const spread = (gains: Float32Array, out: Float32Array): void => {
    if (!filters) return out.set(gains);
    out.fill(0);
    for (let at = 0; at < gains.length; at++) {
      const { firstLag, taps } = filters[at % filters.length];
      const first = Math.floor(at / filters.length) * length + ALL_PASS_REACH + firstLag;
      for (let i = 0; i < taps.length; i++) out[first + i] += gains[at] * taps[i];
    }
  };
  return (paths, out) => {
    spread(paths.re, out.re);
    spread(paths.im, out.im);
  };
}

/** For a batch: where to write the paths' gains, and the steps that then fill `out`, if that is elsewhere. */
export function planPaths(
  workspace: Workspace,
  profile: DelayProfile,
  out: Complex,
): { paths: Complex; spread: Step[] } {
  const delays = exactDelays(profile);
  if (!delays) return { paths: out, spread: [] };
  const paths = workspace.allocateComplex((out.re.length / profileLength(profile)) * delays.length);
  const spread = pathSpreader(profile);
  return { paths, spread: [() => spread(paths, out)] };
}
