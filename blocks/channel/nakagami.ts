import { defineBlock } from "hopflow/block";
import {
  blockFadingParams,
  canBias,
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
  // A tap's power is distributed as that of m complex Gaussians.
  rareDimensions: ({ params }) =>
    canBias(params) && countPairs(params) === 1 ? params.m * countPaths(params) : 0,
  prepare({ params, random, scale }) {
    const { m } = params;
    const [variances, dimensions] = [pathVariances(params), m * countPaths(params)];
    const count = countPairs(params) * variances.length;
    const [re, im] = [new Float32Array(count), new Float32Array(count)];
    const [gains, toTaps, correlation] = [{ re, im }, pathSpreader(params), new SpatialCorrelation(params)];
    let energy = 0;
    const setTap = (i: number, power: number, phase: number): void => {
      const magnitude = Math.sqrt((power * variances[i % variances.length]) / m);
      energy += power;
      re[i] = magnitude * Math.cos(phase);
      im[i] = magnitude * Math.sin(phase);
    };
    const drawIndependent = (): void => {
      energy = 0;
      for (let i = 0; i < count; i++)
        if (variances[i % variances.length] > 0)
          setTap(i, scale() * random.gamma(m), 2 * Math.PI * random.uniform());
    };
    const drawCorrelated = (): void => {
      for (let i = 0; i < count; i++) {
        re[i] = Math.SQRT1_2 * random.normal();
        im[i] = Math.SQRT1_2 * random.normal();
      }
      correlation.apply(gains, variances.length);
      for (let i = 0; i < count; i++)
        setTap(i, gammaQuantile(-Math.expm1(-(re[i] ** 2 + im[i] ** 2)), m), Math.atan2(im[i], re[i]));
    };
    const draw = correlation.isNone ? drawIndependent : drawCorrelated;
    return {
      reset: draw,
      fire({ out }, { frame }) {
        if (isRedrawn(params.hold, frame)) draw();
        toTaps(gains, out);
      },
      logRatio: (s) => energy * (1 - 1 / s) - dimensions * Math.log(s),
    };
  },
});
