import { simulate } from "hopflow";
import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { resultCsv } from "../../../src/report/csv.js";
import { distributionTables } from "../../../src/report/distribution-table.js";
import { panelsOf } from "../../../src/report/figure/panels.js";
import { coverageOf, manyRuns } from "../../support/coverage.js";
import { expectClose, expectEstimate } from "../../support/maths.js";

const metricOf = (type, params, values) => runBlock(type, { params, inputs: { in: values } }).metric;

test("a CDF counts the values at or below each level", () => {
  const values = [
    [0, 0.1, 0.5],
    [2, 10, 11],
  ];
  expectClose(metricOf("sink.cdf", { levels: [-1, 0.1, 3] }, values), [0, 2 / 6, 4 / 6]);
  expectClose(metricOf("sink.cdf", { levelsDb: [-20, 0, 10], complementary: true }, values), [
    5 / 6,
    3 / 6,
    1 / 6,
  ]);
});

test("a bin holds its lower edge, and values outside count in none", () => {
  expectClose(metricOf("sink.histogram", { edges: [0, 0.7, 2] }, [-1, 0, 0.7, 1.9, 2]), [1 / 5, 2 / 5]);
  expectClose(metricOf("sink.histogram", { edgesDb: [0, 10, 20] }, [0, 5, 6, 50]), [2 / 4, 1 / 4]);
});

test.each([
  ["sink.cdf", {}, "give either levels or levelsDb"],
  ["sink.cdf", { levels: [1], levelsDb: [1] }, "give either"],
  ["sink.cdf", { levels: [1, 3, 2] }, "2 follows 3"],
  ["sink.histogram", { edges: [1] }, "2 or more edges"],
])("%s refuses %j", (type, params, message) => {
  expect(() => metricOf(type, params, [1])).toThrow(message);
});

const LEVELS_DB = [-90, -20, -10, 0, 5];
const EDGES = [0, 0.5, 1, 3];
const cdfAt = (x) => 1 - Math.exp(-x);
const CDF = LEVELS_DB.map((level) => cdfAt(10 ** (level / 10)));
const PDF = EDGES.slice(1).map((high, i) => (cdfAt(high) - cdfAt(EDGES[i])) / (high - EDGES[i]));

/** A trial's 8 frames are equal, so an interval that took them as independent would be far too narrow. */
const EXPONENTIAL = {
  framesPerTrial: 8,
  blocks: {
    x: { type: "source.random", distribution: "exponential", hold: "trial" },
    cdf: { type: "sink.cdf", levelsDb: LEVELS_DB, quantity: "SNR" },
    pdf: { type: "sink.histogram", edges: EDGES, density: true },
  },
  connections: ["x -> cdf, pdf"],
};

test("every entry's interval covers the truth in at least 92 of 100 runs", async () => {
  const runs = await manyRuns(EXPONENTIAL, { trials: 100 }, 300);
  for (const [name, truths] of Object.entries({ cdf: CDF, pdf: PDF })) {
    truths.forEach((truth, i) => {
      const { covered, given } = coverageOf(
        runs.map((metrics) => metrics[name].ci95[i]),
        truth,
      );
      expect(covered * given).toBeGreaterThanOrEqual(0.92);
    });
  }
});

test("a precision rule holds for every level of a CDF that was seen", async () => {
  const [{ stoppedBy, metrics }] = (await simulate(EXPONENTIAL, { threads: 1, stop: { precision: 0.2 } }))
    .points;
  const { value, stdError, ci95 } = metrics.cdf;
  expect(stoppedBy).toBe("precision");
  expectEstimate({ value: value[1], stdError: stdError[1] }, CDF[1]);
  expect((ci95[1][1] - ci95[1][0]) / 2).toBeLessThanOrEqual(0.2 * value[1]);
});

test("the table, the CSV and the figure run along the values", async () => {
  const result = await simulate(EXPONENTIAL, { threads: 1, trials: 1000 });
  const [cdfRows, pdfRows] = distributionTables(result);
  expect(cdfRows.map(([place]) => place)).toEqual(["SNR (dB)", "-90", "-20", "-10", "0", "5"]);
  expect(cdfRows[1][1]).toBe("< 3.0e-3 (none seen)");
  expect(pdfRows.map(([place]) => place)).toEqual(["Value", "0 to 0.5", "0.5 to 1", "1 to 3"]);
  expect(resultCsv(result)).toMatch(/,binLow,binHigh\n[^]*,pdf,2,.*,1,3\n/);
  const [cdf, pdf] = panelsOf([{ result }]);
  expect(cdf).toMatchObject({ xLabel: "SNR (dB)", yLabel: "CDF", yScale: "linear" });
  expect(cdf.series[0].samples.map(({ x }) => x)).toEqual(LEVELS_DB);
  expect(pdf.series[0].samples.at(-1)).toMatchObject({ x: 2, bin: [1, 3] });
});
