import { drawHold } from "../random/params.js";
import { inGroup } from "../runtime/group.js";
import { arrayParams } from "./array.js";
import { STANDARD_PROFILES } from "./standard-profiles.js";

export const noiseVariance = {
  type: "number",
  minimum: 0,
  description: "E|n|² of one complex sample: half in I, half in Q.",
} as const;

/** A fading channel's power delay profile and path loss. */
export const delayProfileParams = inGroup("channel", {
  taps: {
    type: "integer",
    minimum: 1,
    optional: true,
    alternatives: ["powers", "sampleRate"],
    description: "Number of paths; 1 is flat fading.",
  },
  profile: {
    enum: ["uniform", "exponential", ...STANDARD_PROFILES],
    default: "uniform",
    description:
      "How power falls with delay. The 3GPP profiles (TR 38.901 and TS 36.104) take sampleRate in place of taps.",
  },
  decay: {
    type: "number",
    exclusiveMinimum: 0,
    optional: true,
    description: "Exponential profile: path l has power ∝ exp(−l/decay). The default is taps/2.",
  },
  powers: {
    type: "array",
    items: { type: "number", minimum: 0 },
    minItems: 1,
    optional: true,
    alternatives: ["taps", "sampleRate"],
    description: "Relative power of each path, linear, in place of taps and profile.",
  },
  tapSpacing: { type: "integer", minimum: 1, default: 1, description: "Samples from one path to the next." },
  sampleRate: {
    type: "number",
    exclusiveMinimum: 0,
    optional: true,
    description: "3GPP profiles: in Hz.",
  },
  delaySpread: {
    type: "number",
    exclusiveMinimum: 0,
    optional: true,
    description: "TDL profiles: the RMS delay spread, in seconds.",
  },
  delays: {
    enum: ["nearest", "exact"],
    optional: true,
    description:
      "3GPP profiles: paths move to their nearest samples, or keep their exact delays, which takes 32 more taps and holds within ±0.4 of the sample rate. By default they move, with a warning if that changes the RMS delay spread by over 10%.",
  },
  gain: { type: "number", minimum: 0, default: 1, description: "Total average power gain at distance 1." },
  distance: { type: "number", exclusiveMinimum: 0, default: 1, description: "Length of the link." },
  pathLossExponent: { type: "number", minimum: 0, default: 2, description: "Power falls as distance^−this." },
});

/** A channel that stands still between draws. */
export const blockFadingParams = {
  ...delayProfileParams,
  ...arrayParams,
  hold: { group: "channel", ...drawHold, default: "trial" },
} as const;

/** A free-running oscillator. */
export const oscillatorParams = {
  linewidth: { type: "number", minimum: 0, description: "β, the full width of the line at −3 dB, in Hz." },
  sampleRate: { type: "number", exclusiveMinimum: 0, description: "1/Ts, in Hz." },
} as const;
