import type { StopJson } from "../../graph/format/documents.js";
import { type Estimate, halfWidth } from "./estimate.js";

export const STOP_REASONS = [
  "precision",
  "errors",
  "trials",
  "maxTrials",
  "maxSeconds",
  "endOfInput",
  "exact",
  "tolerance",
  "notFound",
  "curveEnded",
] as const;

export type StopReason = (typeof STOP_REASONS)[number];

export const DEFAULT_PRECISION = 0.1;
const DEFAULT_MIN_TRIALS = 100;
const DEFAULT_MAX_TRIALS = 1_000_000;

/** A run that stops at its kth trial with errors reads about 1/k too high, however many errors each had. */
const MIN_ERROR_TRIALS = 40;

/**
 * Targets are tested at fixed trial counts, eight to each doubling, so that where a point stops does not depend
 * on timing. It then overshoots by 12% at most, and few checks mean little bias from stopping on a lucky run.
 */
function nextCheck(trials: number): number {
  const spacing = 2 ** Math.floor(Math.max(Math.log2(Math.max(trials, 1)) - 3, 4));
  return (Math.floor(trials / spacing) + 1) * spacing;
}

export class StopRule {
  readonly maxTrials: number;
  readonly maxSeconds: number;
  readonly atLimit: StopReason;
  private readonly precision?: number;
  private readonly errors?: number;
  private readonly floor: number;
  private readonly minTrials: number;

  /** `trials` overrides every rule, and reaching it counts as `reason`. */
  constructor(json: StopJson | undefined, trials?: number, reason: StopReason = "trials") {
    const rules = trials === undefined ? (json ?? { precision: DEFAULT_PRECISION }) : { maxTrials: trials };
    const hasLimit = rules.maxTrials !== undefined || rules.maxSeconds !== undefined;
    this.errors = rules.errors;
    this.floor = rules.floor ?? -Infinity;
    this.precision = rules.precision ?? (hasLimit || rules.errors ? undefined : DEFAULT_PRECISION);
    this.minTrials = rules.minTrials ?? DEFAULT_MIN_TRIALS;
    this.maxTrials =
      rules.maxTrials ?? (hasLimit ? Number.MAX_SAFE_INTEGER : Math.max(DEFAULT_MAX_TRIALS, this.minTrials));
    this.maxSeconds = rules.maxSeconds ?? Infinity;
    this.atLimit = trials === undefined ? "maxTrials" : reason;
  }

  get hasTarget(): boolean {
    return this.precision !== undefined || this.errors !== undefined;
  }

  get atTarget(): StopReason {
    return this.precision === undefined ? "errors" : "precision";
  }

  /** The first trial count above `trials` at which the point might stop. */
  nextCheck(trials: number): number {
    return Math.min(
      this.hasTarget ? nextCheck(Math.max(trials, this.minTrials - 1)) : Infinity,
      this.maxTrials,
    );
  }

  /** The factor by which trials must grow for all these metrics to meet the targets: 1 or less once they do. */
  shortfall(entries: readonly Estimate[]): number {
    const { precision, errors: wanted } = this;
    const factors = entries.flatMap(({ value, ci95, errors, errorTrials = 0 }) => {
      if (errors !== undefined && ci95 && ci95[1] < this.floor) return [0];
      const half = ci95 ? halfWidth(ci95) : Infinity;
      const forPrecision =
        precision === undefined ? [] : [half === 0 ? 0 : (half / Math.abs(value) / precision) ** 2];
      if (wanted === undefined || errors === undefined) return forPrecision;
      return [...forPrecision, wanted / errors, MIN_ERROR_TRIALS / errorTrials];
    });
    // A few trials in which a condition held may agree by luck.
    const forConditions = entries.map(({ countedTrials }) =>
      countedTrials ? this.minTrials / countedTrials : 0,
    );
    return factors.length > 0 ? Math.max(...factors, ...forConditions) : Infinity;
  }
}
