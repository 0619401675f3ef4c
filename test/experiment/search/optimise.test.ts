import { simulate } from "hopflow";
import { describe, expect, test } from "vitest";
import { TWO_HOPS, bestSplit, load, snrDbFor } from "../../../bench/search-cases.js";
import { expectEstimate } from "../../support/maths.js";
import { closedForm, expectFound, pointOf } from "../../support/searches.js";

const SHARE = { from: 0.05, to: 0.95 };
const UNIT = { from: 0, to: 1 };
const outageAt = (snrDb, split, position) => -Math.expm1(-load(split, position) / 10 ** (snrDb / 10));

describe("optimising", () => {
  test("finds a split, says how flat it is, and measures it as a plain run would", async () => {
    const { found, params, metrics } = await pointOf(TWO_HOPS, {
      optimise: { split: SHARE },
      minimise: "outage",
      set: { snrDb: 10 },
    });
    const least = outageAt(10, bestSplit(0.6), 0.6);
    expectFound(found.split, bestSplit(0.6), 0.15);
    expect(metrics.theory.value / least).toBeLessThan(1.02);
    expectEstimate(metrics.outage, metrics.theory.value);
    for (const edge of found.split.flat)
      expect(Math.abs(outageAt(10, edge, 0.6) / least - 1.05)).toBeLessThan(0.03);
    const plain = { ...TWO_HOPS, stop: { metrics: ["outage"] } };
    expect(metrics).toEqual((await pointOf(plain, { set: params })).metrics);
  });

  test("is exact on a closed form, in either spelling", async () => {
    const { found, search } = await pointOf(
      { ...TWO_HOPS, optimize: { split: SHARE }, minimize: "theory" },
      { trials: 2 },
    );
    expectFound(found.split, bestSplit(0.6), 1e-4);
    expect(search.trials).toBe(0);
    const least = outageAt(20, bestSplit(0.6), 0.6);
    for (const edge of found.split.flat) expect(outageAt(20, edge, 0.6) / least).toBeCloseTo(1.05, 2);
  });

  test("follows a narrow valley that lies across the axes", async () => {
    const flowgraph = closedForm("1 + 400 * (z - 0.1 - 0.6 * x)^2 + (x - 0.71)^2", { z: 0.5 });
    const { found } = await pointOf(flowgraph, { optimise: { x: UNIT, z: UNIT }, minimise: "y", trials: 2 });
    expectFound(found.x, 0.71, 1e-3);
    expectFound(found.z, 0.526, 1e-3);
  });

  test("takes a range, a whole number and a choice at once, where each has its own best value of the others", async () => {
    const params = {
      count: { type: "integer", default: 1 },
      kind: { enum: ["near", "far"], default: "near" },
    };
    const flowgraph = closedForm(
      "(kind == 'far' ? 3 : 2.9) - 50 * (x - count / 7)^2 - (count - 4)^2 / 100",
      params,
    );
    const optimise = { x: UNIT, count: { from: 1, to: 6 }, kind: ["near", "far"] };
    const { found } = await pointOf(flowgraph, {
      optimise,
      maximise: "y",
      trials: 2,
      tolerance: { x: 0.01 },
    });
    expectFound(found.x, 4 / 7, 0.01);
    expect([found.count, found.kind]).toEqual([
      { value: 4, ci95: [4, 4] },
      { value: "far", ci95: null },
    ]);
  });

  test("finds a whole number in a long range, and a kink", async () => {
    const flowgraph = closedForm("abs(count - 613) + abs(x - 0.3)", {
      count: { type: "integer", default: 1 },
    });
    const { found } = await pointOf(flowgraph, {
      optimise: { count: { from: 1, to: 1000 }, x: UNIT },
      minimise: "y",
      trials: 2,
    });
    expect(found.count.ci95).toEqual([613, 613]);
    expectFound(found.x, 0.3, 1e-4);
  });

  test("names the choices that it cannot tell from the best", async () => {
    const optimise = { split: [0.1, 0.4, 0.6] };
    const { found } = await pointOf(TWO_HOPS, {
      optimise,
      minimise: "outage",
      set: { position: 0.5, snrDb: 5 },
    });
    expect([found.split.ci95, found.split.ties.length]).toEqual([[0.4, 0.6], 1]);
  });

  test("gives no value on the edge of a range, unless the parameter ends there", async () => {
    const edge = await pointOf(TWO_HOPS, {
      optimise: { split: { from: 0.05, to: 0.4 } },
      minimise: "outage",
      set: { snrDb: 10 },
    });
    const reason = "outage is least at split = 0.4, the edge of the range, so the optimum may lie beyond it";
    expect(edge.found.split).toEqual({ value: null, ci95: null, reason });
    const limit = await pointOf(closedForm("x", { x: { default: 0.5, maximum: 1 } }), {
      optimise: { x: UNIT },
      maximise: "y",
      trials: 2,
    });
    expect(limit.found.x.value).toBe(1);
  });

  test("takes the last step of a range as its edge, where that falls short of its end", async () => {
    const { found } = await pointOf(closedForm("(x - 20) ^ 2"), {
      optimise: { x: { from: 0, to: 10, step: 3 } },
      minimise: "y",
      trials: 2,
    });
    expect([found.x.value, found.x.reason]).toEqual([null, expect.stringContaining("x = 9, the edge")]);
  });

  test("gives no value for a parameter that makes no difference", async () => {
    const { found } = await pointOf(closedForm("2"), { optimise: { x: UNIT }, minimise: "ber" });
    expect([found.x.value, found.x.reason]).toEqual([
      null,
      expect.stringMatching(/^no value of x from 0 to 1/),
    ]);
  });
});

describe("solving at the optimum", () => {
  const both = { solve: { snrDb: { from: 0, to: 40 } }, optimise: { split: SHARE } };

  test("gives the SNR needed at the best split against the position, beside an equal split", async () => {
    const curves = [{ label: "Best" }, { label: "Equal", set: { split: 0.5 } }];
    const flowgraph = {
      ...TWO_HOPS,
      ...both,
      target: { outage: 0.2 },
      minimise: "snrDb",
      sweep: { position: [0.3, 0.8] },
      curves,
    };
    const { points } = await simulate(flowgraph, { threads: 1, compare: "Equal" });
    for (const {
      params: { position },
      found,
      differences,
    } of points.slice(0, 2)) {
      const [best, equal] = [bestSplit(position), 0.5].map((split) => snrDbFor(0.2, split, position));
      expectFound(found.snrDb, best, 0.1);
      expectFound(found.split, bestSplit(position), 0.15);
      expectFound(differences.snrDb, best - equal, 0.15);
    }
    expect(points.slice(2).map(({ found }) => Object.keys(found))).toEqual([["snrDb"], ["snrDb"]]);
  });

  test("reaches a target that the middle of the range does not", async () => {
    const exact = snrDbFor(1e-3, bestSplit(0.8), 0.8);
    const solve = { snrDb: { from: 0, to: exact + 0.5 } };
    const { found } = await pointOf(TWO_HOPS, {
      ...both,
      solve,
      target: { theory: 1e-3 },
      minimise: "theory",
      set: { position: 0.8 },
      trials: 2,
    });
    expectFound(found.snrDb, exact, 1e-4);
  });
});
