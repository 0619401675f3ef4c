import { defineBlock, sequence } from "hopflow/block";
import {
  GaussianScaling,
  blockFadingParams,
  canBias,
  countPaths,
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
  rareDimensions: ({ params }) => (canBias(params) ? countPaths(params) * countPairs(params) : 0),
  isArithmetic: true,
  prepareBatch({ params, ports: { out }, clock, streams, scales, workspace }) {
    const { draws, shape } = planRayleigh(workspace, params, out);
    const draw = streams.gaussian(draws, 1);
    const pairs = countPairs(params);
    const variances = new Array<number[]>(pairs).fill(pathVariances(params)).flat();
    const scaling =
      scales && new GaussianScaling(draws, variances, scales, (lane) => streams.lane(lane), pairs === 1);
    const correlation = new SpatialCorrelation(params);
    const reset = sequence(
      draw,
      ...(scaling ? [() => scaling.apply()] : []),
      ...(correlation.isNone ? [] : [() => correlation.apply(draws, variances.length / pairs)]),
    );
    return {
      reset,
      fire:
        params.hold === "trial"
          ? shape
          : sequence(() => isRedrawn(params.hold, clock.frame) && reset(), shape),
      logRatio: (scale, lane) => scaling?.logRatio(scale, lane) ?? 0,
    };
  },
});
