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
      domain: "time",
    },
    bits: 4096,
    peers: ["NumPy", "NumPy with np.linalg"],
  },
  // The peers run at 3 dB without charging the code's tail of 6 bits.
  {
    name: "viterbi",
    flowgraph: coded,
    set: { code: "conv", noise: "real", ebN0Db: 3 + 10 * Math.log10(1030 / 1024) },
    bits: 1024,
    peers: COMPILED,
  },
  {
    name: "ldpc",
    flowgraph: coded,
    set: { code: "ldpc", noise: "real", ebN0Db: 2 },
    bits: 288,
    peers: COMPILED,
  },
];

const standard = "basics/standard-codes";
const polar = { code: "polar", infoBits: 512, codeBits: 1024 };
const list = { ...polar, crc: "crc11", listSize: 8, ebN0Db: 1.75 };
const turbo = { code: "lte-turbo", infoBits: 6144, iterations: 6, ebN0Db: 0.7 };
const minSum = {
  code: "ldpc",
  noise: "real",
  algorithm: "min-sum",
  schedule: "layered",
  iterations: 10,
  ebN0Db: 2,
};

/** The Mbit for each CPU-second of the NumPy `ofdm` peer, on the machine where AFF3CT 3.0.2 was measured. */
export const AFF3CT_YARDSTICK = 120;

/** Decoders, with AFF3CT's Mbit for each CPU-second on that machine. */
export const DECODERS = [
  { name: "turbo", flowgraph: standard, set: { ...turbo, arithmetic: "fixed" }, bits: 6144, aff3ct: 28.6 },
  { name: "turbo-float", flowgraph: standard, set: turbo, bits: 6144, aff3ct: 28.6 },
  { name: "polar", flowgraph: standard, set: { ...polar, listSize: 1, ebN0Db: 2.5 }, bits: 512, aff3ct: 53 },
  { name: "polar-list", flowgraph: standard, set: { ...list, adaptive: true }, bits: 512, aff3ct: 20.5 },
  { name: "polar-full-list", flowgraph: standard, set: list, bits: 512, aff3ct: 4.7 },
  {
    name: "ldpc-min-sum",
    flowgraph: coded,
    set: { ...minSum, arithmetic: "fixed" },
    bits: 288,
    aff3ct: 11.9,
  },
  { name: "ldpc-min-sum-float", flowgraph: coded, set: minSum, bits: 288, aff3ct: 11.9 },
];

/** Whole systems at their defaults. `set` takes the swept parameter out of the sweep. */
export const SYSTEMS = [
  { name: "dqf", flowgraph: "dqf/link", set: { ebN0Db: 4 } },
  { name: "phase-noise", flowgraph: "phase-noise/ber", set: { snrDb: 20 } },
  { name: "sfbc", flowgraph: "sfbc/link", set: { powerPerBitDb: 18 } },
  { name: "pilot-placement", flowgraph: "pilot-placement/closed-loop", set: { snrDb: 20 } },
  { name: "anc", flowgraph: "anc/link", set: { ebN0Db: 30 } },
];
