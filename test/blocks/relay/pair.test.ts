import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { expectClose } from "../../support/maths.js";

test.each([
  ["none", [1, 2, 3], [0, 1, 3]],
  ["inverse", [2, 3, 1], [1, 3, 0]],
  ["ordered", [2, 3, 1], [0, 3, 1]],
])("pairing %s", (pairing, ...expected) => {
  const inputs = { first: [0, 9, 1, 5], second: [2, 8, 7, 3], pilots: [[0], [2]] };
  expect(runBlock("relay.pair", { params: { pairing }, inputs }).out).toEqual(expected);
});

test("with no pilots, every subcarrier is paired", () => {
  const inputs = { first: [0, 9, 1, 5], second: [2, 8, 7, 3] };
  expect(runBlock("relay.pair", { params: { pairing: "ordered" }, inputs }).out).toEqual([
    [0, 2, 3, 1],
    [0, 3, 2, 1],
  ]);
});

test.each([
  ["exact", [1.5, 0]],
  ["harmonic", [0.5 + 6 / 5, 0]],
])("the %s cascade of two hops, beside a direct link", (cascade, expected) => {
  const inputs = { first: [2, 0], second: [3, 0], direct: [0.5, 0] };
  expectClose(runBlock("relay.cascadeSnr", { params: { cascade }, inputs }).out, expected);
});
