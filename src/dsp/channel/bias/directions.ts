// A channel's response at one subcarrier, or at one time, is the projection of its unit Gaussians on one direction.
import { type DelayProfile, pathVariances, profileLength } from "../delay-profile.js";
import { pathSpreader } from "../paths.js";

export interface Values {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function zeros(length: number): Values {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** Rows of unit length, one after another. */
export interface Directions extends Values {
  readonly length: number;
}

/** Row k gives H[k] from the draws of the profile's paths. */
export function subcarrierDirections(profile: DelayProfile, subcarriers: number): Directions {
  const deviations = pathVariances(profile).map(Math.sqrt);
  const [length, spread] = [deviations.length, pathSpreader(profile)];
  const { re, im } = zeros(subcarriers * length);
  const floats = (count: number) => ({ re: new Float32Array(count), im: new Float32Array(count) });
  const [path, taps] = [floats(length), floats(profileLength(profile))];
  deviations.forEach((deviation, l) => {
    path.re.fill(0)[l] = 1;
    spread(path, taps);
    taps.re.forEach((tap, delay) => {
      for (let k = 0; tap !== 0 && k < subcarriers; k++) {
        const angle = (-2 * Math.PI * k * delay) / subcarriers;
        re[k * length + l] += deviation * tap * Math.cos(angle);
        im[k * length + l] += deviation * tap * Math.sin(angle);
      }
    });
  });
  for (let start = 0; start < re.length; start += length) {
    let energy = 0;
    for (let i = start; i < start + length; i++) energy += re[i] ** 2 + im[i] ** 2;
    for (let i = start; i < start + length; i++) {
      re[i] /= Math.sqrt(energy);
      im[i] /= Math.sqrt(energy);
    }
  }
  return { re, im, length };
}

/** Row s gives the sum, at step s, of tones that each turn by an angle in a step. */
export function timeDirections(angles: readonly number[], steps: number): Directions {
  const { length } = angles;
  const parts = (part: (angle: number) => number): Float64Array =>
    Float64Array.from(
      { length: steps * length },
      (_, i) => part(angles[i % length] * Math.floor(i / length)) / Math.sqrt(length),
    );
  return { re: parts(Math.cos), im: parts(Math.sin), length };
}

/** out[to] = Σ direction[i]·x[from + i·stride] */
export function project(
  { re, im, length }: Directions,
  row: number,
  x: Values,
  from: number,
  stride: number,
  out: Values,
  to: number,
): void {
  let sumRe = 0;
  let sumIm = 0;
  for (let i = row * length, end = i + length, at = from; i < end; i++, at += stride) {
    sumRe += re[i] * x.re[at] - im[i] * x.im[at];
    sumIm += re[i] * x.im[at] + im[i] * x.re[at];
  }
  out.re[to] = sumRe;
  out.im[to] = sumIm;
}

/** Changes that projection by `changeRe` + j·`changeIm`, and leaves all that is orthogonal to it. */
export function moveAlong(
  { re, im, length }: Directions,
  row: number,
  x: Values,
  from: number,
  stride: number,
  changeRe: number,
  changeIm: number,
): void {
  for (let i = row * length, end = i + length, at = from; i < end; i++, at += stride) {
    x.re[at] += re[i] * changeRe + im[i] * changeIm;
    x.im[at] += re[i] * changeIm - im[i] * changeRe;
  }
}
