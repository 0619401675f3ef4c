import { simulate } from "hopflow";
import { expect } from "vitest";
import { link } from "./graphs.js";

export const pointOf = async (flowgraph, options) =>
  (await simulate(flowgraph, { threads: 1, ...options })).points[0];

/** A flowgraph whose metric `y` is this formula of its parameters. */
export const closedForm = (formula, params = {}) =>
  link({ params: { x: 0.5, ...params }, derived: { y: `=${formula}` } });

/** The interval is within ± `tolerance`, and the truth within twice its reach, which is 4 standard errors. */
export function expectFound({ value, ci95: [low, high] }, exact, tolerance) {
  expect((high - low) / 2).toBeLessThanOrEqual(tolerance * (1 + 1e-6));
  expect(exact).toBeGreaterThanOrEqual(value - 2 * (value - low) - 1e-9);
  expect(exact).toBeLessThanOrEqual(value + 2 * (high - value) + 1e-9);
}
