import { defineBlock, simulate } from "hopflow";
import { expect, test } from "vitest";
import { Tally } from "../../../src/engine/tally.js";
import { estimate } from "../../../src/experiment/statistics/estimators.js";
import { manyRuns } from "../../support/coverage.js";
import { link } from "../../support/graphs.js";
import { expectMean, mean, range, testRandom } from "../../support/maths.js";

const { uniform } = testRandom(7);

/** The error rates of those frames that have errors, for DPSK on `branches` combined Rayleigh branches. */
function framesWithErrors(bits, branches, snr) {
  const rates = [];
  let frames = 0;
  for (; rates.length < 4000; frames++) {
    const gain = branches === Infinity ? 1 : mean(range(branches).map(() => -Math.log(uniform())));
    const logRight = Math.log1p(-0.5 * Math.exp(-gain * snr));
    let errors = -1;
    for (let at = 0; at < bits + 1; errors++) at += Math.ceil(Math.log(uniform()) / logRight);
    if (errors > 0) rates.push(errors / bits);
  }
  return { rates, share: rates.length / frames };
}

function rateOf(trials, values, outOf) {
  const sum = values.reduce((a, b) => a + b, 0);
  const squares = values.reduce((a, b) => a + b * b, 0) - sum ** 2 / trials;
  const moments = { trials, sums: [sum], nonzero: [values.length], squares: [squares] };
  return estimate({ outOf }, moments, 0, () => true);
}

test.each([
  ["flat fading", 1024, 1, 50],
  ["flat fading, short frames", 16, 1, 25],
  ["two branches", 1024, 2, 25],
  ["four branches", 1024, 4, 15],
  ["noise alone", 1024, Infinity, 8.5],
  ["frame errors", 1, 1, 5],
])(
  "the interval covers at least 92%% at any count of errors, and ends up as wide as usual: %s",
  (_, bits, ...channel) => {
    const { rates, share } = framesWithErrors(bits, ...channel);
    const truth = share * mean(rates);
    const RUNS = 500;
    for (const errorTrials of [1, 2, 5, 10, 30, 100, 300]) {
      const trials = Math.round(errorTrials / share);
      const runs = range(RUNS).map(() => {
        const values = [];
        for (let at = 0; (at += Math.ceil(Math.log(uniform()) / Math.log1p(-share))) <= trials;)
          values.push(rates[Math.floor(uniform() * rates.length)]);
        return rateOf(trials, values, bits);
      });
      const coverage = mean(runs.map(({ ci95 }) => Number(ci95[0] <= truth && truth <= ci95[1])));
      expect(coverage, `${errorTrials} trials with errors`).toBeGreaterThanOrEqual(0.92);
      if (errorTrials < 300) continue;
      const widths = runs.map(({ ci95, stdError }) => (ci95[1] - ci95[0]) / (2 * 1.96 * stdError));
      expect(Math.max(...widths)).toBeLessThan(1.1);
      expect(Math.min(...widths)).toBeGreaterThan(0.99);
    }
  },
);

const berRuns = async (runs, request) =>
  (await manyRuns("test/faults/few-errors.json", request, runs)).map(({ ber }) => ber);

const flatBpsk = (snrDb) => (1 - Math.sqrt(1 / (1 + 10 ** (-snrDb / 10)))) / 2;

test("a few deep fades leave the truth inside the interval", async () => {
  const runs = await berRuns(100, { set: { snrDb: 25 }, trials: 300 });
  const covered = runs.filter(({ ci95 }) => ci95[0] <= flatBpsk(25) && flatBpsk(25) <= ci95[1]);
  expect(covered.length).toBeGreaterThanOrEqual(92);
});

test("one deep fade does not meet an error rule", async () => {
  const runs = await berRuns(100, { set: { snrDb: 18 }, stop: { errors: 100, minTrials: 1 } });
  expect(Math.min(...runs.map(({ errorTrials }) => errorTrials))).toBeGreaterThanOrEqual(40);
  // Stopping at the kth trial with errors reads k/(k − 1) times the truth at most.
  expectMean(
    runs.map(({ value }) => value),
    (40 / 39) * flatBpsk(18),
  );
});

test("an error rule stops on a vector of rates", async () => {
  const flowgraph = link({
    blocks: { ber: { type: "sink.errorProfile", modulation: "qpsk", subcarriers: 4 } },
    stop: { errors: 500 },
  });
  const [{ stoppedBy, metrics }] = (await simulate(flowgraph, { threads: 1 })).points;
  expect(stoppedBy).toBe("errors");
  expect(Math.max(...metrics.ber.errors)).toBeGreaterThanOrEqual(500);
  expect(Math.max(...metrics.ber.errors)).toBeLessThan(650);
});

test("a throughput of 0 so far is a bound, not a precise value", async () => {
  const options = { stop: { maxTrials: 2000 }, threads: 1 };
  const [{ stoppedBy, metrics }] = (await simulate("test/faults/false-convergence.json", options)).points;
  expect(stoppedBy).toBe("maxTrials");
  expect(metrics.throughput.ci95[0]).toBeLessThan(0.038);
  expect(metrics.throughput.ci95[1]).toBeGreaterThan(0.038);
});

const spike = defineBlock({
  type: "test.spike",
  summary: "Gives `usual`, and with this chance `rare`.",
  params: Object.fromEntries(
    ["usual", "rare", "chance"].map((name) => [name, { type: "number", description: "" }]),
  ),
  outputs: { out: { element: "real", description: "" } },
  prepare:
    ({ params, random }) =>
    ({ out }) =>
      (out[0] = random.uniform() < params.chance ? params.rare : params.usual),
});
const meanOf = async (source, options, derived) => {
  const flowgraph = {
    blocks: { source, mean: { type: "sink.mean" } },
    connections: ["source -> mean"],
    derived,
  };
  return (await simulate(flowgraph, { ...options, blocks: [spike] })).points[0];
};

test.each([0, 0.1, -3])("a random metric that has always been %s is not precise", async (usual) => {
  const source = { type: "test.spike", usual, rare: 1e9, chance: 1e-9 };
  const stop = { precision: 0.1, maxTrials: 1000 };
  const point = await meanOf(source, { stop });
  expect(point).toMatchObject({ stoppedBy: "maxTrials", metrics: { mean: { ci95: null } } });
  expect(point.notes).toEqual([expect.stringContaining("mean has no interval")]);
  const derived = await meanOf(source, { stop: { ...stop, metrics: ["more"] } }, { more: "=mean + 1" });
  expect(derived).toMatchObject({ stoppedBy: "maxTrials", metrics: { more: { ci95: null } } });
});

test("a metric that rests on nothing random is precise at once", async () => {
  const point = await meanOf({ type: "source.real", values: 3 }, {});
  expect(point).toMatchObject({ stoppedBy: "precision", trials: 112, metrics: { mean: { ci95: [3, 3] } } });
});

test.each([0.02, 0.98])("a mean of zeros and ones near %s has an interval within 0 to 1", async (chance) => {
  const { metrics } = await meanOf({ type: "test.spike", usual: 0, rare: 1, chance }, { trials: 150 });
  const [low, high] = metrics.mean.ci95;
  expect([0, low, chance, high, 1].toSorted((a, b) => a - b)).toEqual([0, low, chance, high, 1]);
});

test("a tally saved without its extremes carries on", () => {
  const tally = new Tally(1, []);
  tally.append([[0, 2, 3, 2, 0.5]]);
  tally.add(Float64Array.of(6), 0);
  expect(tally.moments()).toMatchObject({
    trials: 3,
    sums: Float64Array.of(9),
    squares: Float64Array.of(14),
  });
  expect(tally.moments().least[0]).toBeLessThan(0);
});

test("metrics that only some points have get the same columns whichever way the sweep runs", async () => {
  for (const level of [
    [0.5, 1.5],
    [1.5, 0.5],
  ]) {
    const { metrics } = await simulate("test/faults/vanishing-metric.json", { sweep: { level }, threads: 1 });
    expect(Object.keys(metrics)).toEqual(["meter/always", "meter/sometimes"]);
    const sinks = {
      high: { type: "sink.mean", when: "=level > 1" },
      low: { type: "sink.mean", when: "=level < 1" },
    };
    const either = {
      params: { level: 0 },
      blocks: { one: { type: "source.real", values: 1 }, ...sinks },
      connections: ["one -> high, low"],
    };
    expect(Object.keys((await simulate(either, { sweep: { level }, threads: 1 })).metrics)).toEqual([
      "high",
      "low",
    ]);
  }
});
