import { defineBlock, simulate } from "hopflow";
import { expect, test } from "vitest";
import { coverageOf, manyRuns } from "../../support/coverage.js";
import { link } from "../../support/graphs.js";
import { expectClose, expectEstimate } from "../../support/maths.js";

const RUNS = 600;

test.each([
  ["AWGN", "basics/awgn", { set: { ebN0Db: 8, symbols: 256 }, trials: 300 }],
  ["16 taps", "basics/ofdm-rayleigh", { set: { snrDb: 20, subcarriers: 32 }, trials: 200 }],
  [
    "flat fading",
    "basics/ofdm-rayleigh",
    { set: { snrDb: 10, subcarriers: 32, taps: 1, modulation: "qpsk" }, trials: 300 },
  ],
  [
    "rare flat fades",
    "basics/ofdm-rayleigh",
    { set: { snrDb: 25, subcarriers: 32, taps: 1, modulation: "qpsk" }, trials: 2000 },
    // With some 25 trials that have errors, the interval allows for deeper fades than it has seen.
    0.995,
  ],
  [
    "a precision rule",
    "basics/ofdm-rayleigh",
    { set: { snrDb: 15, subcarriers: 32, taps: 1, modulation: "qpsk" }, stop: { precision: 0.2 } },
  ],
])(
  "the interval covers the closed form in at least 92 of 100 runs, and not in all: %s",
  async (_, flowgraph, request, most = 0.98) => {
    const runs = await manyRuns(flowgraph, request, RUNS);
    const { given, covered } = coverageOf(
      runs.map(({ ber }) => ber.ci95),
      runs[0].berTheory.value,
    );
    expect(given).toBe(1);
    expect(covered).toBeGreaterThanOrEqual(0.92);
    expect(covered).toBeLessThanOrEqual(most);
  },
);

const real = { element: "real", description: "" };
const pair = defineBlock({
  type: "test.pair",
  summary: "x ~ N(4, 1), and y = x + N(4, 1).",
  outputs: { x: real, y: real },
  prepare:
    ({ random }) =>
    ({ x, y }) =>
      (y[0] = (x[0] = 4 + random.normal()) + 4 + random.normal()),
});
const correlated = {
  params: { scale: 10 },
  blocks: { pair: { type: "test.pair" }, x: { type: "sink.mean" }, y: { type: "sink.mean" } },
  connections: ["pair.x -> x", "pair.y -> y"],
  derived: {
    gap: "=y - x",
    ratio: "=y / x",
    scaled: "=scale * gap",
    exact: "=scale ^ 2",
    undefinedOne: "=log(-x)",
  },
};

test("a derived metric's standard error counts the correlation of its parts", async () => {
  const { metrics, notes } = (await simulate(correlated, { trials: 40_000, blocks: [pair] })).points[0];
  const spreads = ["y", "gap", "ratio", "scaled"].map((name) => metrics[name].stdError * Math.sqrt(40_000));
  expectClose(spreads, [Math.SQRT2, 1, Math.SQRT2 / 4, 10], 4.5 / Math.sqrt(2 * 40_000));
  expectEstimate(metrics.ratio, 2);
  expect(metrics.exact).toEqual({ value: 100, stdError: 0, ci95: [100, 100] });
  expect(notes).toEqual([expect.stringMatching(/^undefinedOne has no value: log/)]);
});

test("one trial has no spread to report", async () => {
  const { points } = await simulate(link(), { trials: 1, threads: 1 });
  expect(points[0].metrics.ber).toMatchObject({ stdError: null, ci95: null });
});

test("nothing is derived from a rate that saw no errors", async () => {
  const [point] = (
    await simulate(link({ derived: { twice: "=2 * ber" } }), { set: { snrDb: 40 }, trials: 10, threads: 1 })
  ).points;
  expect(point.metrics.twice).toBeUndefined();
  expect(point.notes).toEqual(["twice has no value: ber saw no errors"]);
});
