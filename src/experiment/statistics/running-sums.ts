// A range of trials as 32 to 64 equal groups, from which two ranges on the same draws get their covariance.

/** Plain data. Row k holds the sums of some of a trial's values over the first (k + 1)·spacing trials. */
export interface RunningSums {
  readonly spacing: number;
  readonly rows: readonly (readonly number[])[];
}

export const NO_SUMS: RunningSums = { spacing: 1, rows: [] };

const MOST_ROWS = 64;

/** The trial count at which the next row is due. */
export function nextRowAt({ spacing, rows }: RunningSums): number {
  return (rows.length + 1) * spacing;
}

/** The first count above `trials` at which a row is due. It is the same for every range, so their groups line up. */
export function nextGroupEnd(trials: number): number {
  let spacing = 1;
  while (trials >= MOST_ROWS * spacing) spacing *= 2;
  return (Math.floor(trials / spacing) + 1) * spacing;
}

export function withRow({ spacing, rows }: RunningSums, row: readonly number[]): RunningSums {
  const all = [...rows, row];
  return all.length < MOST_ROWS
    ? { spacing, rows: all }
    : { spacing: 2 * spacing, rows: all.filter((_, k) => k % 2 === 1) };
}

/** The means over the first `count` groups of `spacing` trials: of them all, and then with each left out in turn. */
export function leaveOneOutMeans(sums: RunningSums, spacing: number, count: number): number[][] {
  const upTo = (k: number): readonly number[] | undefined => sums.rows[(k * spacing) / sums.spacing - 1];
  const total = upTo(count) ?? [];
  const without = (k: number): number[] =>
    total.map((sum, i) => (sum - (upTo(k + 1)?.[i] ?? 0) + (upTo(k)?.[i] ?? 0)) / (spacing * (count - 1)));
  return [
    total.map((sum) => sum / (spacing * count)),
    ...Array.from({ length: count }, (_, k) => without(k)),
  ];
}
