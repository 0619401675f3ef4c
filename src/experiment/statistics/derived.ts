// Metrics that are formulas of other metrics.
import type { Value } from "../../block/params.js";
import { Abandoned } from "../../graph/compile/scope.js";
import { Problem } from "../../graph/diagnostics.js";
import { toNumber } from "../../graph/expression/functions.js";
import { type Estimate } from "./estimate.js";
import { exactly } from "./estimators.js";
import { propagate } from "./propagate.js";

export interface Derived {
  /** The names of the simulated metrics that it rests on. */
  readonly inputs: readonly string[];
  readonly evaluate: (valueOf: (input: string) => number) => Value;
}

export interface Measurements {
  readonly trials: number;
  /** Throws if the metric has no single value. */
  readonly estimateOf: (input: string) => Estimate;
  readonly correlation: (a: string, b: string) => number;
}

export function isFormulaFault(error: unknown): error is Problem | Abandoned {
  return error instanceof Problem || error instanceof Abandoned;
}

export function valueOrNaN({ evaluate }: Derived, valueOf: (input: string) => number): number {
  try {
    return toNumber(evaluate(valueOf));
  } catch (error) {
    if (isFormulaFault(error)) return NaN;
    throw error;
  }
}

/** Throws a `Problem` if it has no value, and gives a `reason` if it has no interval. */
export function estimateDerived(
  { inputs, evaluate }: Derived,
  { trials, estimateOf, correlation }: Measurements,
): { found: Estimate; reason?: string } {
  const valueAt = (values: readonly number[]): number =>
    toNumber(evaluate((name) => values[inputs.indexOf(name)]));
  if (inputs.length === 0) return { found: exactly(valueAt([])) };
  const formula = (values: readonly number[]): number =>
    valueOrNaN({ inputs, evaluate }, (name) => values[inputs.indexOf(name)]);
  const estimates = inputs.map(estimateOf);
  const named = (test: (estimate: Estimate) => unknown): string | undefined =>
    inputs.find((_, i) => test(estimates[i]));
  const unreliable = named(({ isUnreliable }) => isUnreliable);
  if (unreliable) throw new Problem(`${unreliable} is not to be trusted`);

  const values = estimates.map(({ value }) => value);
  const counts = estimates.flatMap(({ countedTrials }) => countedTrials ?? []);
  const countedTrials = Math.min(trials, ...counts);
  const correlations = inputs.map((a) => inputs.map((b) => (a === b ? 1 : correlation(a, b))));
  const { stdError, ci95, reason } = propagate(formula, estimates, correlations, countedTrials);
  // A rate that saw no errors is only a bound. That does for 1 − outage, but a multiple of it would read as 0.
  const unseen = named(({ upperBound }) => upperBound !== undefined);
  if (unseen && !(ci95 && formula(values))) throw new Problem(`${unseen} saw no errors`);
  const unvaried = named((each) => each.stdError !== null && !each.ci95);
  return {
    found: { value: valueAt(values), stdError, ci95, ...(counts.length > 0 && { countedTrials }) },
    reason: unvaried ? `all trials of ${unvaried} gave one value` : reason,
  };
}
