// Intervals for a function of metrics that were measured on the same random draws, by the grouped jackknife.
import { sum } from "../../dsp/math/lists.js";
import { studentT975 } from "../../dsp/math/special.js";
import { type Estimate, type Interval, halfWidth } from "./estimate.js";
import { type RunningSums, leaveOneOutMeans } from "./running-sums.js";

/** A scalar metric, with what it takes to work it out again from part of its trials. */
export interface Measurement {
  readonly estimate: Estimate;
  /** Absent if it has no trials that could be paired. */
  readonly sums?: RunningSums;
  /** From the means of the values that `sums` holds. */
  readonly valueFrom?: (means: readonly number[]) => number;
  /** The part of half its interval that no pairing removes. */
  readonly ownError?: number;
}

export interface PairedEstimate extends Estimate {
  /** The trials that all sides share. Absent if they were too few, so that the sides' own intervals were combined. */
  readonly sharedTrials?: number;
}

/** With fewer groups, or fewer in which the sides differ, their spread says too little. */
const [FEWEST_GROUPS, FEWEST_DIFFERING] = [16, 8];

/** A paired interval may be this many times the other by chance, and always taking the narrower would flatter it. */
const WORST_PAIRING = 1.2;

export function isExact({ ci95 }: Estimate): boolean {
  return ci95 !== null && ci95[0] === ci95[1];
}

function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** A few groups that carry most of the spread give it fewer degrees of freedom, as in Satterthwaite's rule. */
function spreadOf(replicates: readonly number[]): { stdError: number; half: number } | undefined {
  const count = replicates.length;
  const [centre, median] = [mean(replicates), replicates.toSorted((a, b) => a - b)[count >> 1]];
  const squares = replicates.map((value) => (value - centre) ** 2);
  const variance = mean(squares);
  const rounding = Math.max(1e-6 * Math.sqrt(variance), 1e-13 * Math.abs(centre));
  if (!(replicates.filter((value) => Math.abs(value - median) > rounding).length >= FEWEST_DIFFERING))
    return undefined;
  const excessKurtosis = Math.max(mean(squares.map((square) => (square / variance) ** 2)) - 3, 0);
  const stdError = Math.sqrt((count - 1) * variance);
  return { stdError, half: studentT975(2 / (2 / (count - 1) + excessKurtosis / count)) * stdError };
}

/** Gives nothing if the sides cannot be paired. */
export function jackknife(
  sides: readonly Measurement[],
  statistic: (values: readonly number[]) => number,
): (PairedEstimate & { readonly ci95: Interval }) | undefined {
  const random = sides.filter(({ estimate }) => !isExact(estimate));
  const all = random.flatMap(({ sums, valueFrom }) => (sums && valueFrom ? [sums] : []));
  if (random.length === 0 || all.length < random.length) return undefined;
  const spacing = Math.max(...all.map((sums) => sums.spacing));
  const count = Math.min(...all.map((sums) => Math.floor((sums.rows.length * sums.spacing) / spacing)));
  if (count < FEWEST_GROUPS) return undefined;
  const columns = sides.map(({ estimate, sums, valueFrom }) =>
    sums && valueFrom && !isExact(estimate) ? leaveOneOutMeans(sums, spacing, count).map(valueFrom) : [],
  );
  const [value, ...replicates] = Array.from({ length: count + 1 }, (_, k) =>
    statistic(columns.map((column, i) => column[k] ?? sides[i].estimate.value)),
  );
  const spread = Number.isFinite(value) ? spreadOf(replicates) : undefined;
  if (!spread) return undefined;
  const half = Math.hypot(spread.half, ...sides.map(({ ownError = 0 }) => ownError));
  return {
    value,
    stdError: spread.stdError,
    ci95: [value - half, value + half],
    sharedTrials: spacing * count,
  };
}

/** a − b as if they were independent. Shared draws move them together, so this errs on the wide side. */
export function separateDifference(a: Estimate, b: Estimate): Estimate {
  const value = a.value - b.value;
  const stdError = a.stdError === null || b.stdError === null ? null : Math.hypot(a.stdError, b.stdError);
  if (!a.ci95 || !b.ci95) return { value, stdError, ci95: null };
  const below = Math.hypot(a.value - a.ci95[0], b.ci95[1] - b.value);
  const above = Math.hypot(a.ci95[1] - a.value, b.value - b.ci95[0]);
  return { value, stdError, ci95: [value - below, value + above] };
}

/** a − b. Pairing leaves out the trials that only one side has, which does not pay if the sides have little in common. */
export function difference(a: Measurement, b: Measurement): PairedEstimate {
  const [paired, separate] = [
    jackknife([a, b], ([x, y]) => x - y),
    separateDifference(a.estimate, b.estimate),
  ];
  return !paired || (separate.ci95 && halfWidth(paired.ci95) > WORST_PAIRING * halfWidth(separate.ci95))
    ? separate
    : paired;
}
