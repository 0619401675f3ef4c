import { expect, test } from "vitest";
import { besselK, erfc, studentT975 } from "../../../src/dsp/math/special.js";

// From Python's math.erfc and SciPy's stats.t.ppf.
test.each([
  [-1, 1.842700792949715],
  [0, 1],
  [0.001, 0.9988716212090307],
  [0.5, 0.4795001221869535],
  [2, 0.004677734981047265],
  [5, 1.5374597944280351e-12],
  [6.28, 6.610653977656804e-19],
  [6.29, 5.820751867247628e-19],
  [20, 5.3958656116079005e-176],
])("erfc(%f) keeps its relative accuracy", (x, expected) => {
  expect(erfc(x) / expected).toBeCloseTo(1, 12);
});

test.each([
  [1, 12.706205],
  [9, 2.262157],
  [1e9, 1.959964],
])("Student's t with %i degrees of freedom", (degrees, expected) => {
  expect(studentT975(degrees)).toBeCloseTo(expected, 3);
});

// From SciPy's special.kv.
test.each([
  [0, 1e-9, 20.839197352604824],
  [1, 1e-9, 999999999.9999999],
  [0, 0.3, 1.3724600605442976],
  [1, 2, 0.13986588181652246],
  [0.5, 7, 0.0004319659804052613],
  [-3, 0.01, 7999900.001249882],
  [12, 40, 4.90682601793547e-18],
  [100, 3, 1.1219630864949914e138],
  [1, 600, 1.3569579181128064e-262],
])("besselK(%f, %f) keeps its relative accuracy", (order, x, expected) => {
  expect(besselK(order, x) / expected).toBeCloseTo(1, 11);
});
