// Rare events whose chances are known exactly. Each has a flowgraph, a metric, and either trials or a stop rule.

const sum = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b, 0);
const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);
const choose = (n, k) => factorial(n) / factorial(k) / factorial(n - k);

/** The chance that `count` unit exponentials sum to less than x. */
const erlang = (count, x) => sum(80, (k) => (Math.exp(-x) * x ** (count + k)) / factorial(count + k));

/** The BER of BPSK with maximum-ratio combining of Rayleigh branches. */
function combinedBer(branches, snr) {
  const low = 1 / (2 * (1 + snr) * (1 + Math.sqrt(snr / (1 + snr))));
  return low ** branches * sum(branches, (k) => choose(branches - 1 + k, k) * (1 - low) ** k);
}

/** The chance that exponentials of these means sum to less than x, as a mixture of Erlang laws (Moschopoulos, 1985). */
function unequalErlang(means, x) {
  const least = Math.min(...means);
  const weights = [means.reduce((product, mean) => (product * least) / mean, 1)];
  const powerSum = (i) => sum(means.length, (j) => (1 - least / means[j]) ** i);
  for (let k = 1; k < 40; k++) weights.push(sum(k, (i) => powerSum(i + 1) * weights[k - 1 - i]) / k);
  return sum(40, (k) => weights[k] * erlang(means.length + k, x / least));
}

/** The chance that a Rician gain of unit power is below x. */
const rician = (kFactor, x) =>
  sum(60, (k) => ((Math.exp(-kFactor) * kFactor ** k) / factorial(k)) * erlang(k + 1, (kFactor + 1) * x));

/** The chance that two Rayleigh gains with the correlation ρ are both below x. */
const bothBelow = (rho, x) =>
  sum(40, (k) => (1 - rho ** 2) * rho ** (2 * k) * erlang(k + 1, x / (1 - rho ** 2)) ** 2);

/** BPSK over `branches` links with these channels. */
const combining = (branches, snrDb, channel, more = {}) => ({
  blocks: {
    bits: { type: "source.bits", count: 16 },
    map: { type: "modem.map", modulation: "bpsk" },
    fading: { ...channel, repeat: branches },
    link: { type: "link.multipath", cyclicPrefix: 3, noiseVariance: 10 ** (-snrDb / 10), repeat: branches },
    mrc: { type: "combine.mrc" },
    decide: { type: "modem.decide", modulation: "bpsk" },
    ber: { type: "sink.ber" },
  },
  connections: [
    "bits -> map -> link -> mrc -> decide -> ber.received",
    "fading -> link.taps",
    "bits -> ber.sent",
  ],
  ...more,
});

/** The share of subcarriers on which the powers of these channels sum to less than `limit`. */
const outage = (channel, limit, subcarriers = 1, more = {}) => ({
  blocks: {
    fading: channel,
    response: { type: "channel.response", subcarriers, repeat: channel.repeat ?? 1 },
    power: { type: "math.power", repeat: channel.repeat ?? 1 },
    total: { type: "math.add" },
    outage: { type: "sink.outage", limit },
  },
  connections: ["fading -> response -> power -> total -> outage"],
  ...more,
});

const rayleigh = { type: "channel.rayleigh", taps: 1 };
const toTenth = { stop: { precision: 0.1 } };

export const RARE_CASES = [
  {
    name: "BER of three flat branches",
    flowgraph: combining(3, 25, rayleigh),
    exact: { ber: combinedBer(3, 10 ** 2.5) },
    options: toTenth,
  },
  {
    name: "BER of two AF relays, 16 subcarriers, 4 taps",
    flowgraph: "basics/af-relay",
    // By numerical integration. Each subcarrier fades as a flat channel does.
    exact: { berCombined: 2.1003e-8 },
    options: { set: { modulation: "qpsk", snrDb: 28, relays: 2, subcarriers: 16, taps: 4 }, trials: 30_000 },
  },
  {
    name: "Outage of a surface of 16 elements",
    flowgraph: "antennas/surface",
    // From the Laplace transform of a sum of products of Rayleigh amplitudes.
    exact: { outage: 3.1669e-5 },
    options: { set: { snrDb: -14, elements: 16 }, trials: 100_000 },
  },
  {
    name: "Outage of 32 fading blocks",
    flowgraph: outage({ ...rayleigh, repeat: 32 }, 10),
    exact: { outage: erlang(32, 10) },
    options: { trials: 4000 },
  },
  {
    name: "Outage of Alamouti 2 × 2, correlation 0.8",
    flowgraph: "antennas/diversity",
    exact: { outage: unequalErlang([1.8 * 1.8, 1.8 * 0.2, 0.2 * 1.8, 0.2 * 0.2], 6 / 10 ** 2.5) },
    options: {
      set: { snrDb: 25, rate: 2, scheme: "alamouti", correlation: 0.8 },
      stop: { precision: 0.1, metrics: ["outage"] },
    },
  },
  {
    name: "BER of two branches of 4 taps, redrawn in each of 4 frames",
    flowgraph: combining(2, 35, { ...rayleigh, taps: 4, hold: "frame" }, { framesPerTrial: 4 }),
    exact: { ber: combinedBer(2, 10 ** 3.5) },
    options: { stop: { precision: 0.15 } },
  },
  {
    name: "Outage of two Jakes channels over 14 slots",
    flowgraph: outage({ type: "channel.jakes", taps: 1, doppler: 0.05, slots: 14, repeat: 2 }, 1e-4),
    exact: { outage: erlang(2, 1e-4) },
    options: { trials: 4000 },
  },
  {
    name: "Outage of a channel and its aged copy",
    flowgraph: {
      blocks: {
        early: rayleigh,
        late: { type: "channel.age", taps: 1, correlation: 0.9 },
        greater: { type: "math.formula", formula: "max(abs2(a), abs2(b))" },
        outage: { type: "sink.outage", limit: 1e-4 },
      },
      connections: ["early -> late -> greater.b -> outage", "early -> greater.a"],
    },
    exact: { outage: bothBelow(0.9, 1e-4) },
    options: toTenth,
  },
  {
    name: "Outage of a Rician subcarrier, K = 8, 4 taps",
    flowgraph: outage({ type: "channel.rician", kFactor: 8, taps: 4 }, 1e-4, 32),
    exact: { outage: rician(8, 1e-4) },
    options: { trials: 4000 },
  },
  {
    name: "Outage of Nakagami fading, m = 3, redrawn in each of 4 frames",
    flowgraph: outage({ type: "channel.nakagami", m: 3, taps: 1, hold: "frame" }, 1e-3, 1, {
      framesPerTrial: 4,
    }),
    exact: { outage: erlang(3, 3e-3) },
    options: toTenth,
  },
];
