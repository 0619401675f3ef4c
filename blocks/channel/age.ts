import { defineBlock, sequence, signalCount } from "hopflow/block";
import {
  SpatialCorrelation,
  biasGaussians,
  blockFadingParams,
  countSlots,
  gaussiansAtPlace,
  logRatiosOf,
  pathVariances,
  slotOf,
  matrixShape,
  describeTaps,
  findScatterFault,
  framesHeld,
  isRedrawn,
  planRayleigh,
  profileLength,
} from "hopflow/dsp";

function findArrayFault(
  settings: ConstructorParameters<typeof SpatialCorrelation>[0],
  parallel: readonly number[] = [],
): string | undefined {
  const shape = matrixShape(settings);
  if (!new SpatialCorrelation(settings).isNone && String(parallel.slice(-2)) !== String(shape))
    return `it correlates ${shape.join(" × ")} antennas, which the taps at its input lack; pass both blocks the same channel group`;
}

export default defineBlock({
  type: "channel.age",
  summary: "Gives a Rayleigh channel's taps some time later, with a given correlation, as for outdated CSI.",
  keywords: ["outdated CSI", "channel ageing", "aging", "feedback delay", "Gauss-Markov", "AR(1)", "fading"],
  formula: "out = ρ·in + √(1 − ρ²)·w, where w is a new draw of the same power delay profile",
  notes:
    "Pass it the `channel` group of the block that drew the taps; other settings are an error. Each row gets a w of its own. After a time τ at a Doppler shift fD, Jakes's model has ρ = J0(2π·fD·τ).",
  params: {
    correlation: { type: "number", minimum: -1, maximum: 1, description: "ρ, of the taps' amplitudes." },
    ...blockFadingParams,
  },
  inputs: { in: { element: "complex", domain: "time", shape: ["L"], description: "The taps as measured." } },
  outputs: { out: { element: "complex", domain: "time", shape: ["L"], description: "The taps later." } },
  check: ({ params, sizes: { L, parallel } }) =>
    findScatterFault(params) ??
    findArrayFault(params, parallel) ??
    (L !== profileLength(params) &&
      `its profile has a length of ${profileLength(params)}, and the taps at its input of ${L}; pass both blocks the same channel group`),
  fading: ({ params }) => ({
    ...describeTaps(params),
    isRayleigh: true,
    frames: framesHeld(params.hold),
    ages: "in",
  }),
  rareDimensions: ({ params, sizes, frames, view }) =>
    Math.abs(params.correlation) < 1 && params.delays !== "exact" && new SpatialCorrelation(params).isNone
      ? signalCount(sizes) * gaussiansAtPlace(view, countSlots({ steps: frames, hold: params.hold }), params)
      : 0,
  isArithmetic: true,
  prepareBatch({
    params,
    sizes,
    ports: { in: taps, out },
    trials,
    rows,
    frames,
    clock,
    streams,
    biases,
    workspace,
  }) {
    const { correlation, hold } = params;
    const { draws, shape } = planRayleigh(workspace, params, out);
    const antennas = new SpatialCorrelation(params);
    const perPair = draws.re.length / (trials * signalCount(sizes));
    const draw = sequence(streams.gaussian(draws, 1 - correlation ** 2), () =>
      antennas.apply(draws, perPair),
    );
    const gains = new Array<number>(rows / trials).fill(1);
    const channel = { profile: params, gains, steps: frames, hold, hasMean: true };
    const biased = biases && biasGaussians(channel, biases, (lane) => streams.lane(lane));
    const deviation = Math.sqrt(1 - correlation ** 2);
    const toMean = pathVariances(params).map(
      (variance) => variance && correlation / deviation / Math.sqrt(variance),
    );
    // Given the earlier taps, the later ones are Gaussian with a mean, and it is they that must fade.
    const bias = (): void =>
      biased?.forEach((trial, lane) => {
        const { re, im } = trial.mean;
        for (let i = 0, at = lane * re.length; i < re.length; i++, at++) {
          re[i] = toMean[i % toMean.length] * taps.re[at];
          im[i] = toMean[i % toMean.length] * taps.im[at];
        }
        trial.apply(draws, lane, slotOf(hold, clock.frame), deviation);
      });
    const renew = (): void => {
      if (isRedrawn(hold, clock.frame)) draw();
      if (clock.frame % framesHeld(hold) === 0) bias();
    };
    const addEarlier = (): void => {
      for (let i = 0; i < out.re.length; i++) {
        out.re[i] += correlation * taps.re[i];
        out.im[i] += correlation * taps.im[i];
      }
    };
    // The block may never fire, if nothing reads it in time.
    const reset = sequence(draw, () => biased?.forEach((trial) => trial.clear()));
    return { reset, fire: sequence(renew, shape, addEarlier), ...logRatiosOf(biased) };
  },
});
