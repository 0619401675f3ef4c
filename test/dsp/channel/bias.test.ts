import { expect, test } from "vitest";
import { biasGaussians } from "../../../src/dsp/channel/bias/gaussian.js";
import { SpatialCorrelation } from "../../../src/dsp/channel/spatial-correlation.js";
import { expectClose, expectMean, range, testRandom } from "../../support/maths.js";

test("the chance of a wide null is unbiased", () => {
  const { uniform, normals } = testRandom();
  const profile = { profile: "uniform", taps: 5, tapSpacing: 1, gain: 1, distance: 1, pathLossExponent: 2 };
  const bias = { views: [{ subcarriers: 1, times: 1 }], view: 0, place: 0, scale: 1 };
  const random = { uniform, integer: (count) => Math.floor(uniform() * count) };
  const [trial] = biasGaussians({ profile, gains: [1], steps: 1, hold: "trial" }, [bias], () => random);
  const weighted = range(40_000).map((i) => {
    const [re, im] = range(2).map(() => Float64Array.from(normals(5), (x) => Math.SQRT1_2 * x));
    bias.scale = i % 4 === 0 ? 1 : 0.25;
    trial.apply({ re, im }, 0, 0);
    // |H(0)|² + |H′(0)|², normalised, is the sum of two unit exponentials.
    const energyOf = (part) =>
      part.reduce((sum, x) => sum + x, 0) ** 2 / 5 +
      part.reduce((sum, x, l) => sum + (l - 2) * x, 0) ** 2 / 10;
    return Number(energyOf(re) + energyOf(im) < 0.2) / (0.25 + 0.75 * Math.exp(trial.logRatio(0.25)));
  });
  expectMean(weighted, -Math.expm1(-0.2) - 0.2 * Math.exp(-0.2));
});

test("eigenmodes have the eigenvalues as their gains, and give the same correlation", () => {
  // A circulant matrix with the first row (1, 0.4j, −0.4j), whose eigenvalues are 1 and 1 ± 0.4·√3.
  const entry = (i, j) =>
    [
      [1, 0],
      [0, 0.4],
      [0, -0.4],
    ][(j - i + 3) % 3];
  const receiveCorrelation = range(3).map((i) => range(3).map((j) => entry(i, j)));
  const settings = { receiveAntennas: 3, transmitAntennas: 1, receiveCorrelation, transmitCorrelation: 0 };
  const modes = new SpatialCorrelation(settings, true);
  expectClose(modes.gains.sort(), [1 - 0.4 * Math.sqrt(3), 1, 1 + 0.4 * Math.sqrt(3)], 1e-9);
  const root = { re: Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1), im: new Float64Array(9) };
  modes.apply(root, 3);
  for (const [i, j] of range(9).map((at) => [Math.floor(at / 3), at % 3])) {
    const sum = (term) => range(3).reduce((total, k) => total + term(3 * i + k, 3 * j + k), 0);
    expect(sum((a, b) => root.re[a] * root.re[b] + root.im[a] * root.im[b])).toBeCloseTo(entry(i, j)[0], 9);
    expect(sum((a, b) => root.im[a] * root.re[b] - root.re[a] * root.im[b])).toBeCloseTo(entry(i, j)[1], 9);
  }
});
