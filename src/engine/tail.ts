/** Enough to fit the shape of a tail to about ±0.15. */
export const TAIL_LENGTH = 128;

/** The largest magnitudes that each of a trial's first values has had. They do not depend on the order of the trials. */
export class Tails {
  /** For each value, in falling order, and filled up with zeros. */
  readonly largest: Float64Array;

  constructor(readonly count: number) {
    this.largest = new Float64Array(count * TAIL_LENGTH);
  }

  add(index: number, value: number): void {
    const { largest } = this;
    const first = index * TAIL_LENGTH;
    let at = first + TAIL_LENGTH - 1;
    if (Math.abs(value) <= largest[at]) return;
    for (; at > first && largest[at - 1] < Math.abs(value); at--) largest[at] = largest[at - 1];
    largest[at] = Math.abs(value);
  }
}
