import { defineBlock, sequence } from "hopflow/block";
import {
  biasGaussians,
  countPairs,
  delayProfileParams,
  gaussiansAtPlace,
  logRatiosOf,
  toneAngles,
  describeTaps,
  findProfileFault,
  pathVariances,
  planJakes,
  planLineOfSight,
  planPaths,
  profileKFactor,
  SpatialCorrelation,
  arrayParams,
  lineOfSightParams,
  matrixAxes,
  steeringPhases,
  tapShape,
} from "hopflow/dsp";

export default defineBlock({
  type: "channel.jakes",
  summary: "Draws the taps of a time-varying Rayleigh fading channel, with Jakes's Doppler spectrum.",
  keywords: [
    "Doppler",
    "Clarke",
    "time-varying",
    "fast fading",
    "mobility",
    "ICI",
    "power delay profile",
    "PDP",
  ],
  formula: "E h[l](s + Δ)·h*[l](s) = v[l]·J0(2π·doppler·Δ)",
  notes:
    "Taps are independent Gaussian processes that run through a trial's rows and frames, and start afresh with each trial. They hold through a slot, which causes no interference between subcarriers, unless `samples` is given. The line of sight of TDL-D and TDL-E turns at 0.7 of the greatest shift.",
  params: {
    ...delayProfileParams,
    ...arrayParams,
    ...lineOfSightParams,
    doppler: {
      type: "number",
      minimum: 0,
      maximum: 2,
      description: "Greatest Doppler shift × the length of a slot.",
    },
    slots: {
      type: "integer",
      minimum: 1,
      optional: true,
      description: "Rows in a frame, one a slot; else a frame is one slot.",
    },
    samples: {
      type: "integer",
      minimum: 1,
      optional: true,
      description: "Samples in a slot, prefix included. Each then has taps of its own, on one more axis.",
    },
    stepwise: {
      type: "boolean",
      default: false,
      description:
        "The taps are meant to hold through a slot, so no warning says that this leaves out interference.",
    },
  },
  outputs: {
    out: {
      element: "complex",
      domain: "time",
      shape: ["axes"],
      description:
        "The taps, in a row for each slot, or for each sample of each slot. With several antennas, the axes receive and transmit come first.",
    },
  },
  check: ({ params }) =>
    findProfileFault(params) ??
    (params.stepwise &&
      params.samples !== undefined &&
      "stepwise holds the taps through a slot, and samples varies them"),
  derive: ({ params }) => ({ axes: tapShape(params, params.slots, params.samples) }),
  axisNames: ({ params }) => matrixAxes(params),
  fading: ({ params }) => ({
    ...describeTaps(params),
    isRayleigh: profileKFactor(params.profile) === 0,
    frames: 1,
    doppler: (params.samples ?? 1) > 1 || params.stepwise ? 0 : params.doppler,
    samples: params.samples,
    slots: params.slots,
  }),
  rareDimensions({ params, frames, view }) {
    const { doppler, slots = 1 } = params;
    const inTime = slots * frames > 1 ? toneAngles({ doppler, slots, frames }).length : 1;
    return profileKFactor(params.profile) > 0
      ? 0
      : countPairs(params) * gaussiansAtPlace(view, inTime, params);
  },
  isArithmetic: true,
  prepareBatch({ params, ports: { out }, trials, frames, streams, biases, workspace }) {
    const { slots = 1, samples = 1 } = params;
    const kFactor = profileKFactor(params.profile);
    const variances = pathVariances(params).map((variance) => variance / (kFactor + 1));
    const [correlation, steering] = [
      new SpatialCorrelation(params, biases !== undefined),
      steeringPhases(params),
    ];
    const timing = { doppler: params.doppler / samples, slots: slots * samples, frames };
    const tones = toneAngles(timing).map((angle) => angle * samples);
    const channel = { profile: params, gains: correlation.gains, steps: slots * frames, hold: 1, tones };
    const biased = biases && biasGaussians(channel, biases, (lane) => streams.lane(lane));
    const options = { ...timing, variances, trials, correlation, steering, biased };
    const { paths, spread } = planPaths(workspace, params, out);
    const parts = [planJakes(workspace, streams, paths, options)];
    if (kFactor > 0) parts.push(planLineOfSight(streams, paths, kFactor, options));
    return {
      reset: sequence(...parts.map(({ reset }) => reset)),
      fire: sequence(...parts.map(({ fire }) => fire), ...spread),
      ...logRatiosOf(biased),
    };
  },
});
