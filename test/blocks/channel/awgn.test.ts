import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { expectMean, planar, range, testRandom } from "../../support/maths.js";

test("zeros plus a noise variance of 2 have variance 1 in I and in Q", () => {
  const { out } = runBlock("channel.awgn", {
    params: { noiseVariance: 2 },
    inputs: { in: range(50_001).fill(0) },
  });
  expectMean(
    out.re.map((x) => x * x),
    1,
  );
  expectMean(
    out.im.map((x) => x * x),
    1,
  );
});

test("no noise leaves the signal as it is", () => {
  const x = planar(testRandom().complex(7));
  expect(runBlock("channel.awgn", { params: { noiseVariance: 0 }, inputs: { in: x } }).out).toEqual(x);
});

test("a variance on a wire adds to the fixed one, value by value", () => {
  const variance = range(20_000).map((i) => 3 * (i % 2));
  const { out } = runBlock("channel.awgn", { params: { noiseVariance: 1 }, inputs: { in: [0], variance } });
  for (const added of [0, 3]) {
    const powers = out.re.map((re, i) => re ** 2 + out.im[i] ** 2);
    expectMean(
      powers.filter((_, i) => variance[i] === added),
      1 + added,
    );
  }
  const inputs = { in: [0], variance: [-0.5] };
  expect(() => runBlock("channel.awgn", { params: { noiseVariance: 1 }, inputs })).toThrow(
    "cannot be negative",
  );
});
