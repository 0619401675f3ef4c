import { describe, expect, test } from "vitest";
import { awgnEbN0Db, mrcSnrDb } from "../../bench/search-cases.js";
import { findCrossing } from "../../src/report/figure/crossing.js";
import { range } from "../support/maths.js";
import { mrcBer, tail } from "../support/rayleigh.js";

const PANEL = { yScale: "log" };
const at = (x, value, share = 0) => ({ x, value, ci95: [value * (1 - share), value * (1 + share)] });
const crossing = (samples, target) => findCrossing(PANEL, { samples }, target);

describe("reading a curve at a target", () => {
  test.each([
    ["noise", (db) => tail(Math.sqrt(2 * 10 ** (db / 10))), awgnEbN0Db],
    ["diversity", (db) => mrcBer(2 * 10 ** (db / 10), 4), (ber) => mrcSnrDb(ber, 4)],
  ])("allows for the bend of a curve in %s", (_, ber, inverse) => {
    for (const step of [1, 2, 4]) {
      const samples = range(12 / step + 1).map((i) => at(i * step, ber(i * step)));
      for (const target of [3e-3, 1e-3, 1e-4, 2e-5]) {
        const { interval } = crossing(samples, target);
        expect(interval[0]).toBeLessThanOrEqual(inverse(target));
        expect(interval[1]).toBeGreaterThanOrEqual(inverse(target));
        expect(interval[1] - interval[0]).toBeLessThan(0.2 * step ** 2);
      }
    }
  });

  test("has only the points' own errors on a straight line", () => {
    const { x, interval } = crossing(
      [0, 10, 20].map((db) => at(db, 10 ** (-db / 10), 0.1)),
      0.03,
    );
    const exact = -10 * Math.log10(0.03);
    expect([x, ...interval]).toEqual(
      [1, 0.9, 1.1].map((factor) => expect.closeTo(exact + 10 * Math.log10(factor), 6)),
    );
  });

  test("knows no more than the two points say, if there are no others", () => {
    expect(crossing([at(0, 0.1), at(10, 1e-4)], 1e-2).interval).toEqual([
      expect.closeTo(0),
      expect.closeTo(10),
    ]);
  });

  test("does not read across a dropped point, or up to one with no errors", () => {
    expect(crossing([at(0, 0.1), { ...at(10, 1e-4), followsGap: true }], 1e-2)).toBe(
      "in the gap from 0 to 10",
    );
    expect(crossing([at(0, 0.1), at(5, 0), at(10, 1e-4)], 1e-2)).toBe("in the gap from 0 to 5");
    expect(crossing([at(0, 0.1), at(5, 0.05)], 1e-2)).toBe("not reached");
  });
});
