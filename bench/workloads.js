import { readFileSync } from "node:fs";

const coded = "basics/coded-awgn";
const COMPILED = ["IT++", "GNU Radio"];
const ALL = ["NumPy", ...COMPILED];

/** `antennas/multiplexing` without its capacity, which the peer does not work out. */
function multiplexing() {
  const flowgraph = JSON.parse(readFileSync("flowgraphs/antennas/multiplexing.json", "utf8"));
  delete flowgraph.blocks.capacity;
  return { ...flowgraph, connections: flowgraph.connections.filter((wire) => !wire.includes("capacity")) };
}

/** Links that the peers run too. `bits` is the information bits in a trial. */
export const LINKS = [
  {
    name: "awgn",
    flowgraph: "basics/awgn",
    set: { modulation: "16qam", ebN0Db: 10 },
    bits: 4096,
    peers: ALL,
  },
  { name: "ofdm", flowgraph: "basics/ofdm-rayleigh", set: { snrDb: 20 }, bits: 1024, peers: ALL },
  {
    name: "mimo",
    flowgraph: multiplexing(),
    set: {
      snrDb: 20,
      modulation: "16qam",
      detector: "lmmse",
      transmit: 4,
      receive: 4,
      taps: 8,
      subcarriers: 256,
    },
    bits: 4096,
    peers: ["NumPy", "NumPy with np.linalg"],
  },
  // The peers run at 3 dB without charging the code's tail of 6 bits.
  {
    name: "viterbi",
    flowgraph: coded,
    set: { code: "conv", ebN0Db: 3 + 10 * Math.log10(1030 / 1024) },
    bits: 1024,
    peers: COMPILED,
  },
  { name: "ldpc", flowgraph: coded, set: { code: "ldpc", ebN0Db: 2 }, bits: 288, peers: COMPILED },
];

/** Whole systems at their defaults. `set` takes the swept parameter out of the sweep. */
export const SYSTEMS = [
  { name: "dqf", flowgraph: "dqf/link", set: { ebN0Db: 4 } },
  { name: "phase-noise", flowgraph: "phase-noise/ber", set: { snrDb: 20 } },
  { name: "sfbc", flowgraph: "sfbc/link", set: { powerPerBitDb: 18 } },
  { name: "pilot-placement", flowgraph: "pilot-placement/closed-loop", set: { snrDb: 20 } },
  { name: "anc", flowgraph: "anc/link", set: { ebN0Db: 30 } },
];
