import { simulate } from "hopflow";
import { expect, test } from "vitest";
import { entriesOf } from "../../../src/experiment/statistics/estimate.js";
import { panelsOf } from "../../../src/report/figure/panels.js";
import { link, numbersOf } from "../../support/graphs.js";
import { expectEstimate, mean, range } from "../../support/maths.js";
import { simulatePoint } from "../../support/reference.js";

const FLAT = { subcarriers: 8, cyclicPrefix: 0, taps: 1, modulation: "qpsk" };
const RELAYED = { snrDb: 14, relays: 2, subcarriers: 8, taps: 1 };
const rarePoint = (flowgraph, set, trials, options) =>
  simulatePoint(flowgraph, set, trials, { rare: true, ...options });

test("it agrees with plain simulation, and its gain is the ratio of the two variances", async () => {
  const [plain, rare] = [
    await simulatePoint("basics/af-relay", RELAYED, 1e6),
    await rarePoint("basics/af-relay", RELAYED, 1e5),
  ];
  for (const name of ["berDirect", "berCombined"]) {
    const [a, b] = [plain.metrics[name], rare.metrics[name]];
    expectEstimate({ value: b.value, stdError: Math.hypot(a.stdError, b.stdError) }, a.value, name);
    expect(b.gain / (10 * (a.stdError / b.stdError) ** 2)).toBeCloseTo(1, 0.5);
  }
  expect(rare).toMatchObject({
    trials: 1e5,
    rare: { pilotTrials: rare.rare.tuningTrials, gain: rare.metrics.berCombined.gain },
  });
});

test("means and derived metrics stay unbiased, with gaps between the taps too", async () => {
  const flowgraph = {
    rare: true,
    blocks: {
      taps: { type: "channel.rayleigh", taps: 2, tapSpacing: 3 },
      each: { type: "math.power" },
      energy: { type: "math.reduce", to: "sum" },
      isLow: { type: "math.formula", formula: "x < 1e-4" },
      outage: { type: "sink.mean" },
      power: { type: "sink.mean" },
    },
    connections: ["taps -> each -> energy -> isLow -> outage", "energy -> power"],
    derived: { ratio: "=outage / power" },
  };
  const { metrics } = await simulatePoint(flowgraph, {}, 50_000);
  const outage = -Math.expm1(-2e-4) - 2e-4 * Math.exp(-2e-4); // Erlang's distribution with two stages
  expectEstimate(metrics.power, 1);
  expectEstimate(metrics.outage, outage);
  expectEstimate(metrics.ratio, outage);
  expect(metrics.outage.stdError).toBeLessThan(outage / 20);
});

test("stop rules work, and any number of threads gives the same bits", async () => {
  const runs = [];
  for (const threads of [1, 3]) {
    const options = {
      set: { ...FLAT },
      sweep: { snrDb: [5, 50] },
      stop: { precision: 0.03 },
      rare: true,
      threads,
    };
    runs.push((await simulate("basics/ofdm-rayleigh", options)).points.map(numbersOf));
  }
  expect(runs[1]).toEqual(runs[0]);
  expect(runs[0].map(({ stoppedBy }) => stoppedBy)).toEqual(["precision", "precision"]);
});

test("a rate below the floor needs no precision", async () => {
  const options = {
    set: { ...FLAT, snrDb: 60 },
    stop: { precision: 1e-3, floor: 1e-5 },
    rare: true,
    threads: 1,
  };
  expect((await simulate("basics/ofdm-rayleigh", options)).points[0].trials).toBeLessThan(1000);
});

test("replayed trials are the run's own, weights included", async () => {
  const set = { ...FLAT, snrDb: 40 };
  const replays = await Promise.all(
    range(4).map((trial) => rarePoint("basics/ofdm-rayleigh", set, 2, { trial: 2 * trial })),
  );
  const { value } = (await rarePoint("basics/ofdm-rayleigh", set, 8)).metrics.ber;
  expect(mean(replays.map(({ metrics }) => metrics.ber.value)) / value).toBeCloseTo(1, 12);
});

test.each([
  [link(), {}, "no block here has fading to bias"],
  ["basics/ofdm-rayleigh", { snrDb: 10 }, "its errors are not rare"],
])("case %# is simulated plainly, and says why", async (flowgraph, set, reason) => {
  const point = await rarePoint(flowgraph, set, 100);
  expect(point.metrics).toEqual((await simulatePoint(flowgraph, set, 100)).metrics);
  expect(point.notes).toEqual([`simulated plainly, since ${reason}`]);
});

test("errors of a nearly singular matrix, which no fade explains, never get a confident wrong value", async () => {
  // Each stream of 2 × 2 zero forcing is one Rayleigh branch. With half the power and two bits, Eb/N0 is SNR/4.
  const exact = (1 - Math.sqrt(1 / (1 + 4e-6))) / 2;
  const notes = [];
  for (const seed of range(6)) {
    const options = { seed, stop: { metrics: ["ber"] } };
    const set = { snrDb: 60, detector: "zf", modulation: "qpsk" };
    const point = await rarePoint("antennas/multiplexing", set, 4000, options);
    expect(point.metrics.ber.ci95?.[1] ?? Infinity).toBeGreaterThan(exact);
    notes.push(...point.notes);
  }
  expect(notes).toContain(
    "simulated plainly, since tuning found no pattern of fades that explains its errors",
  );
});

test("a value that a few trials carry is marked and not drawn", async () => {
  const result = await simulate("basics/ofdm-rayleigh", {
    set: { snrDb: 70, taps: 2, subcarriers: 32 },
    trials: 20,
    rare: true,
    threads: 1,
  });
  expect(result.points[0].metrics.ber).toMatchObject({ isUnreliable: true, ci95: null });
  expect(panelsOf([{ result }])[0].series.map(({ label }) => label)).toEqual(["BER theory"]);
});

test("an error rate that the stop rule does not watch still counts in the tuning", async () => {
  const set = { snrDb: 17.5, relays: 1 };
  const options = { stop: { metrics: ["outage"] } };
  const [plain, rare] = [
    (await simulatePoint("topologies/best-relay", set, 200_000)).metrics.ber,
    (await rarePoint("topologies/best-relay", set, 20_000, options)).metrics.ber,
  ];
  expectEstimate({ value: rare.value, stdError: Math.hypot(plain.stdError, rare.stdError) }, plain.value);
  expect(rare.gain).toBeGreaterThan(5);
});

test("a vector's entries say when they are bounds, or not to be trusted", () => {
  const vector = { value: [0, 1e-6, 0.5], stdError: [0, 1e-6, 0.1], ci95: [[0, 0.03], null, [0.3, 0.7]] };
  expect(entriesOf(vector).map(({ upperBound, isUnreliable }) => [upperBound, isUnreliable])).toEqual([
    [0.03, undefined],
    [undefined, true],
    [undefined, undefined],
  ]);
});

test.each([
  { taps: 5 },
  { powers: [1, 0, 0.5, 0, 0, 0, 0.1] },
  { taps: 16, profile: "exponential", decay: 0.1 },
])("the fades drawn in %j leave a subcarrier's law as it is", async (profile) => {
  const flowgraph = {
    blocks: {
      taps: { type: "channel.rayleigh", ...profile },
      response: { type: "channel.response", subcarriers: 37 },
      each: { type: "math.power" },
      outage: { type: "sink.outage", limit: 1e-4 },
      power: { type: "sink.mean" },
    },
    connections: ["taps -> response -> each -> outage, power"],
  };
  const { metrics, rare } = await rarePoint(flowgraph, {}, 20_000);
  expect(rare.gain).toBeGreaterThan(100);
  expectEstimate(metrics.outage, -Math.expm1(-1e-4));
  expectEstimate(metrics.power, 1);
});

test("a capacity outage, a fifth of which comes from wide nulls, has its full value", async () => {
  const flowgraph = {
    blocks: {
      taps: { type: "channel.rayleigh", taps: 5 },
      response: { type: "channel.response", subcarriers: 64 },
      bits: { type: "math.formula", formula: "min(log2(1 + 160 * abs2(h)), 4)" },
      capacity: { type: "math.reduce", to: "mean" },
      outage: { type: "sink.outage", limit: 2.3 },
    },
    connections: ["taps -> response -> bits -> capacity -> outage"],
  };
  // By conditioning, in NumPy: the Erlang chance of too little energy, averaged over 2·10⁶ directions of the taps.
  const wanted = { value: 2.568e-6, stdError: 3.9e-8 };
  const { value, stdError } = (await rarePoint(flowgraph, {}, 80_000)).metrics.outage;
  expectEstimate({ value, stdError: Math.hypot(stdError, wanted.stdError) }, wanted.value);
  expect(stdError).toBeLessThan(0.04 * wanted.value);
});
