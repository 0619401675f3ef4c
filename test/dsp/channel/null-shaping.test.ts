import { expect, test } from "vitest";
import { NullShaping } from "../../../src/dsp/channel/bias/null-shaping.js";
import { phasor, power, range, scaled, sum, testRandom, times, total } from "../../support/maths.js";

const VARIANCES = [0.4, 0.3, 0, 0.2, 0.1];

test.each([0, 7, 39])("at scale 1/8 the response at centre %i is cut to 1/64 of its power", (centre) => {
  const [nulls, random] = [NullShaping.of(VARIANCES), testRandom()];
  const count = 4000;
  const powers = range(count).map(() => {
    const [re, im] = [0, 1].map(() => Float32Array.from(random.normals(5), (x) => x * Math.SQRT1_2));
    nulls.shape({ re, im }, 1 / 8, centre);
    const terms = VARIANCES.map((variance, l) =>
      times(scaled([re[l], im[l]], Math.sqrt(variance)), phasor((-2 * Math.PI * centre * l) / nulls.centres)),
    );
    return power(total(terms));
  });
  expect(Math.abs((64 * sum(powers)) / count - 1)).toBeLessThan(4.5 / Math.sqrt(count));
});

test("a flat channel has no nulls, and a long one is left alone", () => {
  expect([[0, 1], range(17).map(() => 1)].map(NullShaping.of)).toEqual([undefined, undefined]);
});
