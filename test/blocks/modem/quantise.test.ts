import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { expectClose, planar, range, testRandom } from "../../support/maths.js";

const run = (type, params, x) => runBlock(type, { params, inputs: { in: x } }).out;
const bitsOf = (text) => [...text.replaceAll(" ", "")].map(Number);

test.each([
  ["binary", "000 001 010 011 100 101 110 111"],
  ["gray", "000 001 011 010 110 111 101 100"],
])("%s labels count up from the lowest level", (labels, text) => {
  const params = { bits: 3, fullScale: 4, labels };
  expect(run("modem.quantise", params, [-9, -3, -1.1, -0.1, 0, 1.9, 2, 4])).toEqual(bitsOf(text));
  expect(run("modem.dequantise", { ...params, element: "real" }, bitsOf(text))).toEqual(
    range(8).map((n) => n - 3.5),
  );
});

test("a complex value gives I and then Q, row by row", () => {
  const x = {
    re: [
      [-2, 0.5],
      [1.5, 1.5],
    ],
    im: [
      [1, -0.5],
      [-2, 0],
    ],
  };
  expect(run("modem.quantise", { bits: 2, fullScale: 2 }, x)).toEqual(
    ["00 11 10 01", "11 00 11 10"].map(bitsOf),
  );
});

test.each([
  [1, "binary"],
  [5, "gray"],
  [24, "gray"],
])("through %i %s bits and back, a value is clipped and moves by at most half a step", (bits, labels) => {
  const params = { bits, fullScale: 2, labels };
  const x = planar(testRandom().complex(200));
  const y = run("modem.dequantise", params, run("modem.quantise", params, x));
  const errors = ["re", "im"].flatMap((part) =>
    x[part].map((value, i) => Math.abs(y[part][i] - Math.max(-2, Math.min(value, 2)))),
  );
  expect(Math.max(...errors)).toBe(2 / 2 ** bits);
  expectClose(y, run("channel.quantise", { bits, fullScale: 2 }, x), 0);
});

test("bits that do not make whole values are refused", () => {
  expect(() => run("modem.dequantise", { bits: 3, fullScale: 1 }, [0, 1, 1])).toThrow(
    "3 bits do not make whole complex values of 6 bits each",
  );
});
