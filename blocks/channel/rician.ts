import { defineBlock } from "hopflow/block";
import {
  type DelayProfile,
  blockFadingParams,
  canBias,
  countPaths,
  describeTaps,
  findProfileFault,
  framesHeld,
  isRedrawn,
  pathSpreader,
  pathVariances,
  profileKFactor,
  countPairs,
  drawnTaps,
  lineOfSightParams,
  matrixAxes,
  steeringPhases,
  SpatialCorrelation,
  tapShape,
} from "hopflow/dsp";

/** Past this ratio, the rare-event mode's variance scales lie so far apart that fades between them would be missed. */
const MOST_BIASED_RATIO = 32;

type Settings = DelayProfile & { readonly kFactor: number | undefined };

function kFactorOf({ kFactor, profile }: Settings): number {
  return kFactor ?? profileKFactor(profile);
}

function findKFactorFault({ kFactor, profile }: Settings): string | false {
  if (profileKFactor(profile) === 0)
    return kFactor === undefined && "give kFactor, or the profile tdl-d or tdl-e";
  return kFactor !== undefined && `kFactor and the ${profile} profile both set the line of sight`;
}

/** The tap that the line of sight joins, and its power ÷ that tap's scattered power. */
function lineOfSight(settings: Settings): { tap: number; ratio: number } {
  const variances = pathVariances(settings);
  const tap = variances.findIndex((variance) => variance > 0);
  const total = variances.reduce((sum, variance) => sum + variance);
  return { tap, ratio: tap < 0 ? 0 : (kFactorOf(settings) * total) / variances[tap] };
}

export default defineBlock({
  type: "channel.rician",
  summary: "Draws the taps of a Rician block-fading channel: a line of sight beside Rayleigh paths.",
  keywords: [
    "fading",
    "Rice",
    "Ricean",
    "K-factor",
    "LOS",
    "line of sight",
    "power delay profile",
    "PDP",
    "TDL-D",
    "TDL-E",
  ],
  formula:
    "h[l] ~ CN(0, v[l]/(K + 1)), and the first path gains √(g·K/(K + 1))·exp(jφ), with g = Σ v[l] = gain·distance^−pathLossExponent",
  notes:
    "K counts the scatter of all paths, so every subcarrier is Rician with factor K. φ is uniform. Taps and φ are drawn afresh for each trial, or as often as `hold` says. Between arrays, the correlation is that of the scatter, and the line of sight is one plane wave.",
  params: {
    kFactor: {
      group: "channel",
      type: "number",
      minimum: 0,
      optional: true,
      description:
        "K: line-of-sight power ÷ scattered power, linear. 0 is Rayleigh. TDL-D and TDL-E have their own.",
    },
    ...blockFadingParams,
    ...lineOfSightParams,
  },
  outputs: { out: drawnTaps },
  check: ({ params }) => findProfileFault(params) ?? findKFactorFault(params),
  derive: ({ params }) => ({ axes: tapShape(params) }),
  axisNames: ({ params }) => matrixAxes(params),
  fading: ({ params }) => ({
    ...describeTaps(params),
    isRayleigh: kFactorOf(params) === 0,
    frames: framesHeld(params.hold),
  }),
  rareDimensions: ({ params }) =>
    canBias(params) && countPairs(params) === 1 && lineOfSight(params).ratio <= MOST_BIASED_RATIO
      ? countPaths(params)
      : 0,
  prepare({ params, random, scale }) {
    const deviations = pathVariances(params).map((variance) => Math.sqrt(variance / (kFactorOf(params) + 1)));
    const [paths, direct] = [countPaths(params), lineOfSight(params)];
    const [correlation, steering] = [new SpatialCorrelation(params), steeringPhases(params)];
    const count = steering.length * deviations.length;
    const unit = { re: new Float64Array(count), im: new Float64Array(count) };
    const gains = { re: new Float32Array(count), im: new Float32Array(count) };
    const toTaps = pathSpreader(params);
    let energy = 0;
    // A scale s multiplies both the mean and the variance, which tilts the density by exp(−(1/s − 1)·energy).
    const draw = (): void => {
      const [spread, phase] = [Math.sqrt(scale() / 2), 2 * Math.PI * random.uniform()];
      for (let i = 0; i < count; i++) {
        if (deviations[i % deviations.length] === 0) continue;
        unit.re[i] = spread * random.normal();
        unit.im[i] = spread * random.normal();
      }
      correlation.apply(unit, deviations.length);
      for (let pair = 0; direct.tap >= 0 && pair < steering.length; pair++) {
        const mean = scale() * Math.sqrt(direct.ratio);
        unit.re[pair * deviations.length + direct.tap] += mean * Math.cos(phase + steering[pair]);
        unit.im[pair * deviations.length + direct.tap] += mean * Math.sin(phase + steering[pair]);
      }
      energy = 0;
      for (let i = 0; i < count; i++) {
        energy += unit.re[i] ** 2 + unit.im[i] ** 2;
        gains.re[i] = deviations[i % deviations.length] * unit.re[i];
        gains.im[i] = deviations[i % deviations.length] * unit.im[i];
      }
    };
    return {
      reset: draw,
      fire({ out }, { frame }) {
        if (isRedrawn(params.hold, frame)) draw();
        toTaps(gains, out);
      },
      logRatio: (s) => energy * (1 - 1 / s) - paths * Math.log(s) + direct.ratio * (1 - s),
    };
  },
});
