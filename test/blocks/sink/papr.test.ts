import { simulate } from "hopflow";
import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { resultCsv } from "../../../src/report/csv.js";
import { panelsOf } from "../../../src/report/figure/panels.js";
import { expectEstimate, sum } from "../../support/maths.js";

test("each row counts at the levels that it exceeds, and silence at none", () => {
  const inputs = {
    in: [
      [2, 0, 0, 0],
      [1, -1, 0, 0],
      [3, 3, 3, 3],
      [0, 0, 0, 0],
    ],
  };
  const { metric } = runBlock("sink.papr", { params: { levelsDb: [0, 3, 3.1, 6, 6.1] }, inputs });
  expect(metric).toEqual([0.5, 0.5, 0.25, 0.25, 0]);
});

test("Gaussian samples follow Fisher's distribution, and it is drawn against decibels", async () => {
  const levelsDb = [3.5, 5, 7.5];
  const flowgraph = {
    blocks: { noise: { type: "source.gaussian", count: 8 }, papr: { type: "sink.papr", levelsDb } },
    connections: ["noise -> papr"],
  };
  const result = await simulate(flowgraph, { trials: 40_000, threads: 1 });
  const [{ xLabel, yScale, series }] = panelsOf([{ result }]);
  expect([xLabel, yScale, series[0].samples.map(({ x }) => x)]).toEqual(["PAPR (dB)", "log", levelsDb]);
  expect(resultCsv(result)).toContain(",papr,7.5,");
  for (const sample of series[0].samples) {
    // The largest of 8 exponentials exceeds a share g of their sum with chance Σ ±C(8, k)·(1 − k·g)⁷.
    const share = 10 ** (sample.x / 10) / 8;
    expectEstimate(
      sample,
      sum([8, -28, 56].map((weight, i) => weight * Math.max(1 - (i + 1) * share, 0) ** 7)),
    );
  }
});
