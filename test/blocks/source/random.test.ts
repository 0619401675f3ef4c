import { runBlock, runFrames, runTrials } from "hopflow/testing";
import { expect, test } from "vitest";
import { poissonSlots } from "../../../src/dsp/channel/geometry.js";
import { expectClose, expectMean, pairsOf, range, sum } from "../../support/maths.js";

const draw = (params) => runBlock("source.random", { params: { count: 20_000, ...params } }).out;
const below = (values, level) => values.map((value) => Number(value <= level));

/** ln P(k), with ln k! summed directly. */
const logPoisson = (mean, k) => k * Math.log(mean) - mean - sum(range(k).map((i) => Math.log(i + 1)));
const poissonMass = (mean, first, count) =>
  sum(range(count).map((i) => Math.exp(logPoisson(mean, first + i))));
const PHI_OF_1 = 0.841345;

test.each([
  [{ distribution: "uniform", low: -1, high: 3 }, 1, 0, 0.25],
  [{ distribution: "normal", mean: 2, deviation: 3 }, 2, 5, PHI_OF_1],
  [
    { distribution: "log-normal", meanDb: 10, deviationDb: 4 },
    10 * Math.exp((0.4 * Math.LN10) ** 2 / 2),
    10 ** 1.4,
    PHI_OF_1,
  ],
  [{ distribution: "exponential", mean: 4 }, 4, 2, 1 - Math.exp(-0.5)],
  [{ distribution: "poisson", mean: 0.3 }, 0.3, 0, Math.exp(-0.3)],
  [{ distribution: "poisson", mean: 900 }, 900, 870, poissonMass(900, 600, 271)],
])("%j has its mean and its CDF", (params, mean, level, share) => {
  const values = draw(params);
  expectMean(values, mean);
  expectMean(below(values, level), share);
});

test("a draw lasts as long as hold says", () => {
  const draws = (type, params) => {
    const frames = runFrames(type, { params, frames: range(6).map(() => ({})) });
    return new Set(frames.map(({ out }) => JSON.stringify(out))).size;
  };
  const holds = [{}, { hold: "frame" }, { hold: 2 }, { hold: "trial" }];
  expect(holds.map((hold) => draws("source.random", { distribution: "normal", ...hold }))).toEqual([
    6, 6, 3, 1,
  ]);
  expect(holds.map((hold) => draws("source.points", { radius: 1, ...hold }))).toEqual([1, 6, 3, 1]);
});

test.each([
  ["source.random", { distribution: "normal", deviationDb: 8 }, "takes mean and deviation, not deviationDb"],
  ["source.random", { distribution: "log-normal" }, "needs deviationDb"],
  ["source.random", { distribution: "uniform", low: 2 }, "above high"],
  ["source.random", { distribution: "poisson", mean: -1 }, "cannot have a mean of -1"],
  ["source.random", { distribution: "poisson", mean: 1e8 }, "exactly"],
  ["source.points", { radius: 1, innerRadius: 0.5 }, "takes radius, not innerRadius"],
  ["source.points", { region: "ring", radius: 1, innerRadius: 2 }, "above radius"],
  ["source.points", { region: "rectangle", width: 1 }, "needs height"],
  ["source.points", { radius: 1, count: 2, meanCount: 2 }, "not both"],
])("%s refuses %j", (type, params, message) => {
  expect(() => runBlock(type, { params })).toThrow(message);
});

const place = (params) => pairsOf(runBlock("source.points", { params: { count: 10_000, ...params } }).out);

test("points fill a ring evenly", () => {
  const points = place({ region: "ring", innerRadius: 1, radius: 3, centre: [5, -2] });
  const distances = points.map(([x, y]) => Math.hypot(x - 5, y + 2));
  expect(distances.every((distance) => distance > 0.9999 && distance < 3.0001)).toBe(true);
  expectMean(below(distances, 2), (4 - 1) / (9 - 1));
  expectMean(
    points.map(([x, y]) => Number(y < -2 && x - 5 < y + 2)),
    1 / 8,
  );
});

test("points fill a rectangle evenly", () => {
  const points = place({ region: "rectangle", width: 4, height: 2, centre: [2, 1] });
  expect(points.every(([x, y]) => x >= 0 && x <= 4 && y >= 0 && y <= 2)).toBe(true);
  expectMean(
    points.map(([x, y]) => Number(x < 1 && y < 1.5)),
    (1 / 4) * (3 / 4),
  );
});

test("a Poisson number of points is present, and the other slots are far away", () => {
  const trials = runTrials("source.points", { params: { radius: 1, meanCount: 2 }, trials: 2000 }).flat();
  const counts = trials.map(({ present }) => sum(present));
  expectMean(counts, 2);
  expectMean(below(counts, 0), Math.exp(-2));
  for (const { out, present } of trials.slice(0, 20))
    expect(out.re.map((x) => Number(x <= 1))).toEqual(present);
});

test.each([0.01, 5, 1000])(
  "a mean of %s gets the fewest slots that overflow less than once in 10¹⁵",
  (mean) => {
    expect(poissonMass(mean, poissonSlots(mean) + 1, 200)).toBeLessThan(1e-15);
    expect(poissonMass(mean, poissonSlots(mean), 200)).toBeGreaterThan(1e-15);
  },
);

test("path gain falls with distance, and is 0 for an empty slot", () => {
  const gainsTo = (to, params) =>
    runBlock("channel.pathGain", { params, inputs: { from: { re: [1], im: [1] }, to } });
  const to = { re: [4, 1, 2 ** 60], im: [5, 1, 0] };
  const { power, amplitude } = gainsTo(to, { gain: 2, pathLossExponent: 3, minimumDistance: 0.5 });
  expectClose(power, [2 / 125, 16, 0], 1e-7);
  expectClose(amplitude, [Math.sqrt(2 / 125), 4, 0], 1e-7);
  expect(gainsTo(to, { pathLossExponent: 0 }).power).toEqual([1, 1, 0]);
  expect(() => gainsTo(to, {})).toThrow("set minimumDistance");
});
