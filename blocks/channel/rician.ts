import { defineBlock } from "hopflow/block";
import {
  type DelayProfile,
  blockFadingParams,
  biasGaussians,
  countSlots,
  gaussiansAtPlace,
  logRatiosOf,
  slotOf,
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
const MOST_BIASED_RATIO = 64;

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
  rareDimensions: ({ params, frames, view }) =>
    lineOfSight(params).ratio <= MOST_BIASED_RATIO && new SpatialCorrelation(params).isNone
      ? countPairs(params) * gaussiansAtPlace(view, countSlots({ steps: frames, hold: params.hold }), params)
      : 0,
  prepare({ params, frames, random, bias }) {
    const { hold } = params;
    const deviations = pathVariances(params).map((variance) => Math.sqrt(variance / (kFactorOf(params) + 1)));
    const direct = lineOfSight(params);
    const [correlation, steering] = [new SpatialCorrelation(params), steeringPhases(params)];
    const channel = { profile: params, gains: correlation.gains, steps: frames, hold, hasMean: true };
    const biased = bias && biasGaussians(channel, [bias], () => random);
    const count = steering.length * deviations.length;
    const zeros = () => ({ re: new Float64Array(count), im: new Float64Array(count) });
    const [scatter, mean] = [zeros(), biased?.[0].mean ?? zeros()];
    const gains = { re: new Float32Array(count), im: new Float32Array(count) };
    const toTaps = pathSpreader(params);
    const draw = (frame = 0): void => {
      const phase = 2 * Math.PI * random.uniform();
      for (let i = 0; i < count; i++) {
        if (deviations[i % deviations.length] === 0) continue;
        scatter.re[i] = Math.SQRT1_2 * random.normal();
        scatter.im[i] = Math.SQRT1_2 * random.normal();
      }
      for (let pair = 0; direct.tap >= 0 && pair < steering.length; pair++) {
        mean.re[pair * deviations.length + direct.tap] =
          Math.sqrt(direct.ratio) * Math.cos(phase + steering[pair]);
        mean.im[pair * deviations.length + direct.tap] =
          Math.sqrt(direct.ratio) * Math.sin(phase + steering[pair]);
      }
      biased?.[0].apply(scatter, 0, slotOf(hold, frame));
      correlation.apply(scatter, deviations.length);
      for (let i = 0; i < count; i++) {
        gains.re[i] = deviations[i % deviations.length] * (scatter.re[i] + mean.re[i]);
        gains.im[i] = deviations[i % deviations.length] * (scatter.im[i] + mean.im[i]);
      }
    };
    return {
      reset: () => draw(),
      fire({ out }, { frame }) {
        if (isRedrawn(hold, frame)) draw(frame);
        toTaps(gains, out);
      },
      ...logRatiosOf(biased),
    };
  },
});
