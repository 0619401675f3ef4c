import { runBlock, runFrames } from "hopflow/testing";
import { expect, test } from "vitest";
import { expectMean, pairsOf, power } from "../../support/maths.js";

test("source.bits fills a burst afresh in each frame", () => {
  const [first, second] = runFrames("source.bits", { params: { count: [3, 4000] }, frames: [{}, {}] });
  expect(first.out.map((row) => row.length)).toEqual([4000, 4000, 4000]);
  expectMean(first.out.flat(), 0.5);
  expectMean(
    first.out[0].map((bit, i) => bit ^ second.out[0][i]),
    0.5,
  );
});

test("source.gaussian has the variance asked for", () => {
  expectMean(
    pairsOf(runBlock("source.gaussian", { params: { count: 20_000, variance: 3 } }).out).map(power),
    3,
  );
});

test("constants come out as given", () => {
  expect(runBlock("source.constant", { params: { re: [1, 2], im: [3, 4] } }).out).toEqual({
    re: [1, 2],
    im: [3, 4],
  });
  expect(runBlock("source.real", { params: { values: 5 } }).out).toEqual([5]);
  expect(runBlock("source.real", { params: { element: "bit", values: [1, 0] } }).out).toEqual([1, 0]);
  expect(runBlock("source.indices", { params: { values: "=4 * range(3)" } }).out).toEqual([0, 4, 8]);
  expect(() => runBlock("source.constant", { params: { re: [1, 2], im: [3] } })).toThrow(
    "re has 2 values but im has 1",
  );
});

test.each([
  ["index", 2 ** 32, "from 0 to 2147483647, not 4294967296"],
  ["index", 0.5, "a whole number"],
  ["bit", 2, "from 0 to 1, not 2"],
])("source.real refuses the %s %d, which its wire cannot hold", (element, values, message) => {
  expect(() => runBlock("source.real", { params: { element, values } })).toThrow(message);
});
