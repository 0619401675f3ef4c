// A metric's measured value, with its standard error and its interval.

export type Interval = readonly [number, number];

export interface Estimate {
  readonly value: number;
  /** Null after a single trial, which has no spread. */
  readonly stdError: number | null;
  /** Also null while all trials of a random metric with no known range have given one value. */
  readonly ci95: Interval | null;
  /** For an error rate: the errors counted, and the trials that had any. */
  readonly errors?: number;
  readonly errorTrials?: number;
  /** For an error rate that saw no error: it is below this, with 95% confidence. */
  readonly upperBound?: number;
  /** For a metric with a condition: the trials in which that held. */
  readonly countedTrials?: number;
  /** In the rare-event mode: how many plain trials each of these was worth. */
  readonly gain?: number;
  /** In the rare-event mode: (Σz)²/Σz² of the weighted values z, and the Pareto shape of the largest of them. */
  readonly effectiveTrials?: number;
  readonly tailShape?: number;
  /** In the rare-event mode: the weights are too uneven for the value to be trusted, and there is no interval. */
  readonly isUnreliable?: boolean;
}

export interface VectorEstimate {
  readonly value: readonly number[];
  readonly stdError: readonly (number | null)[];
  readonly ci95: readonly (Interval | null)[];
  readonly errors?: readonly number[];
  readonly errorTrials?: readonly number[];
  /** Where the entries stand, if not at 0, 1, 2, … */
  readonly positions?: readonly number[];
  /** For a histogram: the edges of its bins. */
  readonly edges?: readonly number[];
  readonly countedTrials?: number;
}

export function isVector(estimate: Estimate | VectorEstimate): estimate is VectorEstimate {
  return typeof estimate.value !== "number";
}

/** Any metric as a list of estimates: one, or one for each position of a vector. */
export function entriesOf(estimate: Estimate | VectorEstimate): Estimate[] {
  if (!isVector(estimate)) return [estimate];
  const { countedTrials } = estimate;
  return estimate.value.map((value, i) => {
    const [stdError, ci95] = [estimate.stdError[i], estimate.ci95[i]];
    const counts = estimate.errors && { errors: estimate.errors[i], errorTrials: estimate.errorTrials?.[i] };
    const entry = { value, stdError, ci95, ...counts, ...(countedTrials && { countedTrials }) };
    // Only uneven weights leave a spread with no interval, and only unseen errors an interval with no spread.
    if (stdError && !ci95) return { ...entry, isUnreliable: true };
    return value === 0 && !stdError && ci95 && ci95[1] > 0 ? { ...entry, upperBound: ci95[1] } : entry;
  });
}

/** The entry that stands for a metric: a vector is judged by its largest. */
export function leadingEntry(estimate: Estimate | VectorEstimate): Estimate {
  return entriesOf(estimate).reduce((a, b) => (Math.abs(b.value) > Math.abs(a.value) ? b : a));
}

/** Where a vector's `index`th entry stands. */
export function positionAt({ positions }: VectorEstimate, index: number): number {
  return positions?.[index] ?? index;
}

export function halfWidth([low, high]: Interval): number {
  return (high - low) / 2;
}
