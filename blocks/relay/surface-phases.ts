import { type Complex, defineBlock, pow } from "hopflow/block";
import { readMatrix, readReflectedPath } from "hopflow/dsp";

const channel = { element: "complex" } as const;

/** The phase of the sum of some taps. */
function phaseOf({ re, im }: Complex, first: number, count: number): number {
  let sumRe = 0;
  let sumIm = 0;
  for (let i = first; i < first + count; i++) {
    sumRe += re[i];
    sumIm += im[i];
  }
  return Math.atan2(sumIm, sumRe);
}

export default defineBlock({
  type: "relay.surfacePhases",
  summary:
    "Sets the phases of a reflecting surface's elements, so that their paths add in phase at the receiver.",
  keywords: ["RIS", "IRS", "reconfigurable intelligent surface", "passive beamforming", "phase quantisation"],
  formula: "φ[n] = arg direct − arg incoming[n] − arg outgoing[n], rounded to a multiple of 2π/2^phaseBits",
  notes:
    "Give it true, estimated or outdated channels, and wire its output to `channel.reflect`. With several taps it aligns the paths on subcarrier 0, and with arrays at the ends, those between their first antennas.",
  params: {
    phaseBits: {
      type: "integer",
      minimum: 0,
      maximum: 16,
      default: 0,
      description: "Of each element's phase. 0 means any phase.",
    },
  },
  inputs: {
    incoming: {
      ...channel,
      shape: ["...incomingAxes"],
      description: "Taps to the surface, whose elements are the receive antennas.",
    },
    outgoing: {
      ...channel,
      shape: ["...outgoingAxes"],
      description: "Taps from it, where they are the transmit antennas.",
    },
    direct: {
      ...channel,
      shape: ["...directAxes"],
      optional: true,
      description: "Taps of a path past it, which the others then join in phase.",
    },
  },
  outputs: { out: { element: "complex", shape: ["elements"], description: "exp(jφ)." } },
  derive: ({ sizes, axes }) => ({
    ...readReflectedPath(sizes.incomingAxes, axes.incoming, sizes.outgoingAxes, axes.outgoing),
    directTaps: "direct" in axes ? (readMatrix(sizes.directAxes, axes.direct).rest.at(-1) ?? 1) : 0,
  }),
  axisNames: () => [],
  prepare({
    params: { phaseBits },
    sizes: { elements, transmitAntennas, incomingTaps, outgoingTaps, directTaps },
  }) {
    const step = (2 * Math.PI) / pow(2, phaseBits);
    return ({ incoming, outgoing, direct, out }) => {
      const target = direct ? phaseOf(direct, 0, directTaps) : 0;
      for (let n = 0; n < elements; n++) {
        const path =
          phaseOf(incoming, n * transmitAntennas * incomingTaps, incomingTaps) +
          phaseOf(outgoing, n * outgoingTaps, outgoingTaps);
        const phase = phaseBits > 0 ? step * Math.round((target - path) / step) : target - path;
        out.re[n] = Math.cos(phase);
        out.im[n] = Math.sin(phase);
      }
    };
  },
});
