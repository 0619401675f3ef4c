import { defineBlock, sequence } from "hopflow/block";
import {
  biasGaussians,
  blockFadingParams,
  countSlots,
  gaussiansAtPlace,
  logRatiosOf,
  slotOf,
  describeTaps,
  findScatterFault,
  framesHeld,
  isRedrawn,
  pathVariances,
  planRayleigh,
  countPairs,
  drawnTaps,
  matrixAxes,
  SpatialCorrelation,
  tapShape,
} from "hopflow/dsp";

export default defineBlock({
  type: "channel.rayleigh",
  summary: "Draws the taps of a Rayleigh block-fading channel with a given power delay profile.",
  keywords: [
    "fading",
    "power delay profile",
    "PDP",
    "quasi-static",
    "path loss",
    "NLOS",
    "TDL",
    "EPA",
    "EVA",
    "ETU",
    "MIMO",
    "Kronecker",
  ],
  formula: "h[l] ~ CN(0, v[l]), with Σ v[l] = gain·distance^−pathLossExponent",
  notes: "Taps are independent, and drawn afresh for each trial, or as often as `hold` says.",
  params: blockFadingParams,
  outputs: { out: drawnTaps },
  check: ({ params }) => findScatterFault(params),
  derive: ({ params }) => ({ axes: tapShape(params) }),
  axisNames: ({ params }) => matrixAxes(params),
  fading: ({ params }) => ({
    ...describeTaps(params),
    isRayleigh: true,
    frames: framesHeld(params.hold),
  }),
  rareDimensions: ({ params, frames, view }) =>
    countPairs(params) * gaussiansAtPlace(view, countSlots({ steps: frames, hold: params.hold }), params),
  isArithmetic: true,
  prepareBatch({ params, ports: { out }, frames, clock, streams, biases, workspace }) {
    const { hold } = params;
    const { draws, shape } = planRayleigh(workspace, params, out);
    const correlation = new SpatialCorrelation(params, biases !== undefined);
    const channel = { profile: params, gains: correlation.gains, steps: frames, hold };
    const biased = biases && biasGaussians(channel, biases, (lane) => streams.lane(lane));
    const paths = pathVariances(params).length;
    const draw = sequence(
      streams.gaussian(draws, 1),
      ...(biased ?? []).map((trial, lane) => () => trial.apply(draws, lane, slotOf(hold, clock.frame))),
      ...(correlation.isNone ? [] : [() => correlation.apply(draws, paths)]),
    );
    return {
      reset: draw,
      fire: hold === "trial" ? shape : sequence(() => isRedrawn(hold, clock.frame) && draw(), shape),
      ...logRatiosOf(biased),
    };
  },
});
