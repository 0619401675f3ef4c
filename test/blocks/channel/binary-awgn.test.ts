import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { expectMean, range, testRandom } from "../../support/maths.js";

const bits = testRandom().bits(20_003);
const llrsAt = (noiseVariance) =>
  runBlock("channel.binaryAwgn", { params: { noiseVariance }, inputs: { in: bits } }).out;

test("its LLRs are independent, with a mean of ±4/N0 and twice that variance", () => {
  const noise = llrsAt(0.5).map((llr, i) => llr - 8 * (1 - 2 * bits[i]));
  expectMean(noise, 0);
  expectMean(
    noise.map((value) => value ** 2),
    16,
  );
  for (const lag of [1, 4])
    expectMean(
      range(20_000 - lag).map((i) => noise[i] * noise[i + lag]),
      0,
    );
});

test("with no noise they stay finite", () => {
  expect(llrsAt(0).map((llr) => (Math.abs(llr) < 2e6 ? Number(llr < 0) : NaN))).toEqual(bits);
});

test("with the information bits wired, the code's rate is charged", () => {
  const inputs = { in: bits.slice(0, 12_000), info: bits.slice(0, 4000) };
  const { out } = runBlock("channel.binaryAwgn", { params: { noiseVariance: 0.5 }, inputs });
  expectMean(
    out.map((llr, i) => llr * (1 - 2 * bits[i])),
    8 / 3,
  );
});
