import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { BUILT_IN_MATRICES } from "../../../src/dsp/fec/ldpc/built-in.js";
import { receive } from "../../support/convolutional.js";
import { decodePlainly, decisionsOf } from "../../support/ldpc.js";
import { range, testRandom } from "../../support/maths.js";

const matrix = "wimax-576-288";
const random = testRandom();
const decode = (params, llrs) =>
  runBlock("fec.ldpcDecode", {
    params: { matrix, algorithm: "min-sum", arithmetic: "fixed", ...params },
    inputs: { in: llrs },
  }).code;

test.each(["layered", "flooding"])(
  "%s min-sum in fixed point is exact on its grid, in any lane",
  (schedule) => {
    const words = runBlock("fec.ldpcEncode", {
      params: { matrix },
      inputs: { in: range(19).map(() => random.bits(288)) },
    }).out;
    const rows = words.map((word, i) =>
      receive(word, random, () => 0.5 + (i % 5) ** 2).map((llr) => Math.round(16 * llr) / 16),
    );
    const params = { schedule, factor: 1, iterations: 5 };
    const expected = rows.map((llrs) =>
      decodePlainly(BUILT_IN_MATRICES[matrix](), llrs, { ...params, algorithm: "min-sum" }),
    );
    // Adding 0 makes −0 into 0.
    expect(decode(params, rows)).toEqual(expected.map((llrs) => llrs.map((llr) => llr + 0)));
    expect(decisionsOf(decode({ schedule }, rows)[1])).toEqual(words[1]);
  },
);

test("sum-product has no fixed point", () => {
  expect(() => decode({ algorithm: "sum-product" }, new Array(576).fill(1))).toThrow(
    "needs the algorithm min-sum",
  );
});
