// Searches whose answers have closed forms.
import jStat from "jstat";

const toDb = (power) => 10 * Math.log10(power);

/** Two Rayleigh hops with a DF relay, which is out if either hop's SNR is below 1. The hops share the power. */
export const TWO_HOPS = {
  params: {
    snrDb: { default: 20 },
    split: { default: 0.5, exclusiveMinimum: 0, exclusiveMaximum: 1 },
    position: { default: 0.6, exclusiveMinimum: 0, exclusiveMaximum: 1 },
  },
  blocks: {
    first: { type: "source.gaussian", count: 1 },
    second: { type: "source.gaussian", count: 1 },
    weaker: {
      type: "math.formula",
      formula: "fromDb(snrDb) * min(split * abs2(f) / position^3, (1 - split) * abs2(g) / (1 - position)^3)",
    },
    outage: { type: "sink.outage", limit: 1 },
  },
  connections: ["first -> weaker.f", "second -> weaker.g", "weaker -> outage"],
  derived: { theory: "=1 - exp(-(position^3 / split + (1 - position)^3 / (1 - split)) / fromDb(snrDb))" },
};

/** The outage is 1 − exp(−load/SNR). */
export const load = (split, position) => position ** 3 / split + (1 - position) ** 3 / (1 - split);
export const bestSplit = (position) => 1 / (1 + (1 / position - 1) ** 1.5);
export const snrDbFor = (outage, split, position) => toDb(load(split, position) / -Math.log1p(-outage));

/** BPSK in flat Rayleigh fading, with maximum-ratio combining. */
export const MRC = {
  params: { snrDb: { default: 10 }, branches: { default: 1, type: "integer", minimum: 1 } },
  blocks: {
    bits: { type: "source.bits", count: 16 },
    map: { type: "modem.map", modulation: "bpsk" },
    link: {
      type: "link.ofdm",
      domain: "frequency",
      repeat: "=branches",
      taps: 1,
      noiseVariance: "=fromDb(-snrDb)",
    },
    mrc: { type: "combine.mrc" },
    decide: { type: "modem.decide", modulation: "bpsk" },
    ber: { type: "sink.ber" },
  },
  connections: ["bits -> map -> link -> mrc -> decide -> ber.received", "bits -> ber.sent"],
};

function mrcBer(snr, branches) {
  const p = (1 - Math.sqrt(snr / (1 + snr))) / 2;
  const terms = Array.from(
    { length: branches },
    (_, k) => jStat.combination(branches - 1 + k, k) * (1 - p) ** k,
  );
  return p ** branches * terms.reduce((a, b) => a + b);
}

export function mrcSnrDb(ber, branches) {
  let [low, high] = [-20, 80];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (mrcBer(10 ** (middle / 10), branches) > ber) low = middle;
    else high = middle;
  }
  return low;
}

export const awgnEbN0Db = (ber) => toDb(jStat.normal.inv(ber, 0, 1) ** 2 / 2);

const solve = (metric, target) => ({ solve: { snrDb: { from: 0, to: 40 } }, target: { [metric]: target } });
const SHARE = { from: 0.05, to: 0.95 };

export const SEARCH_CASES = [
  {
    name: "QPSK in noise, BER 1e-4",
    flowgraph: "basics/awgn",
    options: { solve: { ebN0Db: { from: 0, to: 40 } }, target: { ber: 1e-4 } },
    exact: { ebN0Db: awgnEbN0Db(1e-4) },
  },
  {
    name: "Rayleigh, BER 1e-2",
    flowgraph: MRC,
    options: solve("ber", 1e-2),
    exact: { snrDb: mrcSnrDb(1e-2, 1) },
  },
  {
    name: "MRC of 3, BER 1e-3",
    flowgraph: MRC,
    options: { ...solve("ber", 1e-3), set: { branches: 3 } },
    exact: { snrDb: mrcSnrDb(1e-3, 3) },
  },
  {
    name: "MRC of 2, BER 1e-7, rare events",
    flowgraph: MRC,
    options: { ...solve("ber", 1e-7), set: { branches: 2 }, rare: true },
    exact: { snrDb: mrcSnrDb(1e-7, 2) },
  },
  {
    name: "Two hops, outage 1e-2",
    flowgraph: TWO_HOPS,
    options: solve("outage", 1e-2),
    exact: { snrDb: snrDbFor(1e-2, 0.5, 0.6) },
  },
  {
    name: "Two hops, best split",
    flowgraph: TWO_HOPS,
    options: { optimise: { split: SHARE }, minimise: "outage", set: { snrDb: 12 } },
    exact: { split: bestSplit(0.6) },
  },
  {
    name: "Two hops, best split and position",
    flowgraph: TWO_HOPS,
    options: {
      optimise: { split: SHARE, position: { from: 0.1, to: 0.8 } },
      minimise: "outage",
      set: { snrDb: 10 },
    },
    exact: { split: 0.5, position: 0.5 },
  },
  {
    name: "Two hops, outage 5e-2 at the best split",
    flowgraph: TWO_HOPS,
    options: {
      ...solve("outage", 5e-2),
      optimise: { split: SHARE },
      minimise: "snrDb",
      set: { position: 0.7 },
    },
    exact: { snrDb: snrDbFor(5e-2, bestSplit(0.7), 0.7), split: bestSplit(0.7) },
  },
];
