import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { valuesOf } from "../../support/graphs.js";
import {
  conj,
  expectClose,
  minus,
  over,
  phasor,
  planar,
  power,
  range,
  scaled,
  testRandom,
  times,
} from "../../support/maths.js";

const [x, y] = [1, 2].map((seed) => testRandom(seed).complex(5));
const [a, b] = [3, 4].map((seed) => testRandom(seed).normals(5));
const signals = { x: planar(x), y: planar(y), a, b };

function compute(formula) {
  const inputs = Object.fromEntries(
    Object.entries(signals).filter(([name]) => new RegExp(`\\b${name}\\b`).test(formula)),
  );
  return runBlock("math.formula", { params: { formula }, inputs }).out;
}

test.each([
  ["a * b / (a ^ 2 + 1)", (i) => (a[i] * b[i]) / (a[i] ** 2 + 1)],
  ["=a < b ? -a : max(a, 0.5)", (i) => (a[i] < b[i] ? -a[i] : Math.max(a[i], 0.5))],
  [
    "abs2(x) + abs(y) * arg(x) - im(y)",
    (i) => power(x[i]) + Math.hypot(...y[i]) * Math.atan2(x[i][1], x[i][0]) - y[i][1],
  ],
  ["x / y - a", (i) => minus(over(x[i], y[i]), [a[i], 0])],
  ["conj(x) * exp(j * a) / 2", (i) => scaled(times(conj(x[i]), phasor(a[i])), 0.5)],
  ["x ^ 2", (i) => times(x[i], x[i])],
])("%s", (formula, expected) => {
  const values = range(5).map(expected);
  expectClose(compute(formula), typeof values[0] === "number" ? values : planar(values));
});

test("parameters, lets and the index are constants in it", async () => {
  const blocks = {
    one: { type: "source.real", values: 1 },
    scale: { type: "math.formula", formula: "gains[index] * u + (mode == 'on' ? offset : 0)", repeat: 2 },
    result: { type: "sink.mean" },
  };
  const flowgraph = {
    params: { gains: [2, 3], mode: "on" },
    let: { offset: 10 },
    blocks,
    connections: ["one -> scale", "scale[1] -> result"],
  };
  expect(await valuesOf(flowgraph)).toEqual({ result: 13 });
});

test.each([
  ["log(x)", "log needs real values"],
  ["mean(a)", "mean does not apply to signals"],
  ["besselk(a)", 'unknown function "besselk"'],
  ["a + c", "nothing is wired to block.c"],
  ["a / 0", "its output out is"],
  ["a.constructor", "only a group has members"],
])("%s is refused", (formula, message) => {
  expect(() => compute(formula)).toThrow(message);
});

test.each([
  ["min(a, b, 0.1) + max(a, 0, b)", (i) => Math.min(a[i], b[i], 0.1) + Math.max(a[i], 0, b[i])],
  ["tanh(3 * a)", (i) => Math.tanh(3 * a[i])],
  ["erfcinv(erfc(a))", (i) => a[i]],
  ["erfcinv(erfc(20 + a))", (i) => 20 + a[i]],
])("%s is right", (formula, expected) => {
  expectClose(compute(formula), range(5).map(expected), 1e-5);
});
