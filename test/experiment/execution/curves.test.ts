// Comparing curves, and ending them early.
import { simulate } from "hopflow";
import { describe, expect, test } from "vitest";
import { MRC, TWO_HOPS } from "../../../bench/search-cases.js";
import { panelsOf } from "../../../src/report/figure/panels.js";
import { link, numbersOf } from "../../support/graphs.js";
import { expectEstimate, range } from "../../support/maths.js";
import { tail } from "../../support/rayleigh.js";
import { runFrom } from "../../support/saved-runs.js";

const width = ({ ci95: [low, high] }) => high - low;

describe("a comparison", () => {
  const options = { sweep: { split: [0.5, 0.52] }, set: { snrDb: 8 }, compare: "split=0.5", threads: 1 };

  test("is much tighter than two separate intervals, and leaves the points as they are", async () => {
    const result = await simulate(TWO_HOPS, { ...options, trials: 2 ** 15 });
    const [baseline, { differences, metrics }] = result.points;
    expect(baseline.differences).toBeUndefined();
    expect(differences.outage.value).toBeCloseTo(metrics.outage.value - baseline.metrics.outage.value, 12);
    expectEstimate(differences.outage, differences.theory.value);
    expect(width(differences.outage)).toBeLessThan(
      Math.hypot(width(metrics.outage), width(baseline.metrics.outage)) / 4,
    );
    const plain = await simulate(TWO_HOPS, { ...options, compare: undefined, trials: 2 ** 15 });
    expect(result.points.map(numbersOf)).toEqual(plain.points.map(numbersOf));
    expect(panelsOf([{ result }]).at(-1).yLabel).toMatch(/less that of split = 0.5/);
  });

  test("covers the truth under a stop rule, from few differing trials to many", async () => {
    const sweep = { split: [0.5, 0.505, 0.6, 0.1] };
    let misses = 0;
    for (const seed of range(50)) {
      const { points } = await simulate(TWO_HOPS, { ...options, sweep, seed, stop: { precision: 0.15 } });
      for (const {
        differences: { outage, theory },
      } of points.slice(1))
        misses += Number(theory.value < outage.ci95[0] || theory.value > outage.ci95[1]);
    }
    // At most 7.5 of 150 are expected, with a standard error of 2.7.
    expect(misses).toBeLessThanOrEqual(15);
  });

  test("takes one metric from another, where curves name them", async () => {
    const curves = [
      { label: "Theory", metric: "theory" },
      { label: "Simulated", metric: "outage" },
    ];
    const { points } = await simulate(
      { ...TWO_HOPS, curves, compare: "Theory" },
      { trials: 4096, threads: 1 },
    );
    const [{ differences, metrics }] = points;
    expect(Object.keys(differences)).toEqual(["outage"]);
    expect(differences.outage.value).toBeCloseTo(metrics.outage.value - metrics.theory.value, 12);
  });

  test("has the same bits on two threads and resumed, and starts a point again that kept no groups", async () => {
    const differences = ({ points }) => points[1].differences;
    const expected = differences(await simulate(TWO_HOPS, { ...options, trials: 9000, threads: 2 }));
    for (const compare of [options.compare, undefined]) {
      const { checkpoint } = await runFrom(undefined, TWO_HOPS, { ...options, compare, trials: 1234 });
      const { result, notices } = await runFrom(checkpoint, TWO_HOPS, { ...options, trials: 9000 });
      expect([differences(result), notices.length]).toEqual([expected, compare ? 0 : 2]);
    }
  });
});

describe("a curve ends", () => {
  const flowgraph = link({
    params: { other: 0 },
    derived: { snr: "=fromDb(snrDb)" },
    sweep: { snrDb: [4, 8, 12, 16, 20], other: [0, 1] },
  });
  const ends = async (stop, threads) =>
    (await simulate(flowgraph, { stop: { maxTrials: 20_000, precision: 0.3, ...stop }, threads })).points;

  test.each([1, 2])("after its first point below a floor, on %i threads", async (threads) => {
    expect([8, 12].map((snrDb) => tail(10 ** (snrDb / 20)) < 1e-3)).toEqual([false, true]);
    const points = await ends({ endBelow: 1e-3 }, threads);
    const curve = [true, true, true, false, false];
    expect(points.map(({ trials }) => trials > 0)).toEqual([...curve, ...curve]);
    expect([points[4].stoppedBy, Object.keys(points[4].metrics)]).toEqual(["curveEnded", ["snr"]]);
  });

  test("with no tuning for the points that it leaves out", async () => {
    const options = {
      sweep: { snrDb: [25, 30] },
      stop: { endBelow: 0.1, precision: 0.5 },
      rare: true,
      threads: 1,
    };
    expect((await simulate(MRC, options)).points.map(({ rare }) => rare !== undefined)).toEqual([
      true,
      false,
    ]);
  });

  test("after its first point with no errors", async () => {
    const points = await ends({ endAtNoErrors: true }, 1);
    expect(points.slice(2, 5).map(({ metrics }) => metrics.ber && metrics.ber.errors > 0)).toEqual([
      true,
      false,
      undefined,
    ]);
  });
});
