import { defineBlock } from "hopflow/block";
import { matrixAxes, matrixShape, readMatrix, readReflectedPath } from "hopflow/dsp";

const taps = { element: "complex", domain: "time" } as const;

export default defineBlock({
  type: "channel.reflect",
  summary: "Gives the channel by way of a reflecting surface, whose passive elements add no noise.",
  keywords: [
    "RIS",
    "IRS",
    "reconfigurable intelligent surface",
    "cascaded channel",
    "keyhole",
    "double scattering",
  ],
  formula:
    "H = outgoing·diag(reflection)·incoming + direct, where the product of two entries is a convolution",
  notes: "Wire it to the port taps of `link.multipath`. All paths start at delay 0.",
  inputs: {
    incoming: {
      ...taps,
      shape: ["...incomingAxes"],
      description: "To the surface, whose elements are the receive antennas.",
    },
    outgoing: {
      ...taps,
      shape: ["...outgoingAxes"],
      description: "From it, where they are the transmit antennas.",
    },
    reflection: {
      element: "complex",
      shape: ["...reflectionAxes"],
      description: "A factor for each element, as from `relay.surfacePhases`.",
    },
    direct: { ...taps, shape: ["...directAxes"], optional: true, description: "A path past the surface." },
  },
  outputs: { out: { ...taps, shape: ["axes"], description: "H." } },
  derive({ sizes, axes }) {
    const path = readReflectedPath(sizes.incomingAxes, axes.incoming, sizes.outgoingAxes, axes.outgoing);
    const direct = "direct" in axes ? readMatrix(sizes.directAxes, axes.direct) : { ...path, rest: [0] };
    if (String(matrixShape(direct)) !== String(matrixShape(path)) || direct.rest.length > 1)
      throw new Error(
        `the direct path needs one set of taps for ${path.transmitAntennas} transmitAntennas and ${path.receiveAntennas} receiveAntennas`,
      );
    const [directTaps] = direct.rest;
    const L = Math.max(path.incomingTaps + path.outgoingTaps - 1, directTaps);
    return { ...path, L, directTaps, reflectionAxes: [path.elements], axes: [...matrixShape(path), L] };
  },
  axisNames: ({ sizes }) => matrixAxes(sizes),
  prepare({
    sizes: { elements, transmitAntennas, receiveAntennas, incomingTaps, outgoingTaps, directTaps, L },
  }) {
    return ({ incoming, outgoing, reflection, direct, out }) => {
      for (let from = 0; direct && from < direct.re.length; from++) {
        const to = Math.floor(from / directTaps) * L + (from % directTaps);
        out.re[to] = direct.re[from];
        out.im[to] = direct.im[from];
      }
      for (let from = 0; from < receiveAntennas * elements * outgoingTaps; from++) {
        const n = Math.floor(from / outgoingTaps) % elements;
        const row = Math.floor(from / (outgoingTaps * elements));
        const re = outgoing.re[from] * reflection.re[n] - outgoing.im[from] * reflection.im[n];
        const im = outgoing.re[from] * reflection.im[n] + outgoing.im[from] * reflection.re[n];
        for (let t = 0, at = n * transmitAntennas * incomingTaps; t < transmitAntennas; t++) {
          const first = (row * transmitAntennas + t) * L + (from % outgoingTaps);
          for (let to = first; to < first + incomingTaps; to++, at++) {
            out.re[to] += re * incoming.re[at] - im * incoming.im[at];
            out.im[to] += re * incoming.im[at] + im * incoming.re[at];
          }
        }
      }
    };
  },
});
