import { defineBlock } from "hopflow/block";
import {
  blockFadingParams,
  type ArraySettings,
  type DelayProfile,
  Energies,
  countSlots,
  logRatiosOf,
  slotOf,
  countPaths,
  describeTaps,
  findScatterFault,
  framesHeld,
  isRedrawn,
  pathSpreader,
  pathVariances,
  countPairs,
  drawnTaps,
  gammaQuantile,
  matrixAxes,
  SpatialCorrelation,
  tapShape,
} from "hopflow/dsp";

/** A tap's power is distributed as that of m complex Gaussians. A correlated one is made from a single Gaussian. */
function gaussiansInDraw(settings: DelayProfile & ArraySettings & { readonly m: number }): number {
  return (
    (new SpatialCorrelation(settings).isNone ? settings.m : 1) * countPairs(settings) * countPaths(settings)
  );
}

export default defineBlock({
  type: "channel.nakagami",
  summary: "Draws the taps of a Nakagami-m block-fading channel.",
  keywords: ["fading", "quasi-static", "power delay profile", "PDP", "path loss"],
  formula: "|h[l]|² ~ Gamma(m, v[l]/m), with a uniform phase and Σ v[l] = gain·distance^−pathLossExponent",
  notes:
    "Taps are independent, and drawn afresh for each trial, or as often as `hold` says. A subcarrier is Nakagami-m only if there is one tap: the sum of several is nearer to Rayleigh. " +
    "Correlated antennas start as Rayleigh taps with the given correlation, and each power is then moved to the same quantile of the gamma law (a Gaussian copula).",
  params: {
    m: {
      group: "channel",
      type: "number",
      minimum: 0.5,
      description: "Shape of each tap's fading. 1 is Rayleigh, and more is milder.",
    },
    ...blockFadingParams,
  },
  outputs: { out: drawnTaps },
  check: ({ params }) => findScatterFault(params),
  derive: ({ params }) => ({ axes: tapShape(params) }),
  axisNames: ({ params }) => matrixAxes(params),
  fading: ({ params }) => ({
    ...describeTaps(params),
    isRayleigh: params.m === 1,
    frames: framesHeld(params.hold),
  }),
  rareDimensions: ({ params, frames, view }) =>
    gaussiansInDraw(params) * (view.times > 1 ? 1 : countSlots({ steps: frames, hold: params.hold })),
  prepare({ params, frames, random, bias }) {
    const { m, hold } = params;
    const [variances, gaussians] = [pathVariances(params), gaussiansInDraw(params)];
    const count = countPairs(params) * variances.length;
    const [re, im] = [new Float32Array(count), new Float32Array(count)];
    const [gains, toTaps, correlation] = [{ re, im }, pathSpreader(params), new SpatialCorrelation(params)];
    const energies = bias && new Energies(bias, { steps: frames, hold }, [1], false);
    const hasPower = (i: number): boolean => variances[i % variances.length] > 0;
    let energy = 0;
    const setTap = (i: number, power: number, phase: number): void => {
      const magnitude = Math.sqrt((power * variances[i % variances.length]) / m);
      re[i] = magnitude * Math.cos(phase);
      im[i] = magnitude * Math.sin(phase);
    };
    const drawIndependent = (scale: number): void => {
      for (let i = 0; i < count; i++) {
        if (!hasPower(i)) continue;
        const power = scale * random.gamma(m);
        energy += power;
        setTap(i, power, 2 * Math.PI * random.uniform());
      }
    };
    const drawCorrelated = (scale: number): void => {
      for (let i = 0; i < count; i++) {
        re[i] = Math.sqrt(scale / 2) * random.normal();
        im[i] = Math.sqrt(scale / 2) * random.normal();
        if (hasPower(i)) energy += re[i] ** 2 + im[i] ** 2;
      }
      correlation.apply(gains, variances.length);
      for (let i = 0; i < count; i++)
        setTap(i, gammaQuantile(-Math.expm1(-(re[i] ** 2 + im[i] ** 2)), m), Math.atan2(im[i], re[i]));
    };
    const draw = (slot: number): void => {
      energy = 0;
      (correlation.isNone ? drawIndependent : drawCorrelated)(energies?.scaleAt(slot) ?? 1);
      energies?.addWhole(slot, energy, gaussians);
    };
    return {
      reset: () => draw(0),
      fire({ out }, { frame }) {
        if (isRedrawn(hold, frame)) draw(slotOf(hold, frame));
        toTaps(gains, out);
      },
      ...logRatiosOf(energies && [energies]),
    };
  },
});
