/** What a receiver assumes of a link and its pilots. */
export interface Training {
  /** E|h[l]|² of each tap. */
  readonly prior: readonly number[];
  readonly noiseVariance: number;
  readonly pilotPower: number;
}

/** The error variance that `count` pilots leave on every subcarrier, if their rows are orthogonal. */
export function flatErrorVariance({ prior, noiseVariance, pilotPower }: Training, count: number): number {
  return prior.reduce((sum, v) => sum + v / (1 + (v * count * pilotPower) / noiseVariance), 0);
}

/** Throws unless the `count` pilots from `at` on are distinct subcarriers. `isPilot` then marks them. */
export function markPilots(pilots: Int32Array, at: number, count: number, isPilot: Uint8Array): void {
  isPilot.fill(0);
  for (let i = at; i < at + count; i++) {
    const k = pilots[i];
    if (k < 0 || k >= isPilot.length) throw new Error(`pilot ${k} lies outside 0 to ${isPilot.length - 1}`);
    if (isPilot[k]) throw new Error(`subcarrier ${k} is a pilot twice`);
    isPilot[k] = 1;
  }
}

/** The phases of the Zadoff–Chu sequence of this length. */
export function chuPhases(N: number): number[] {
  return Array.from({ length: N }, (_, t) => (Math.PI * ((t * (t + (N % 2))) % (2 * N))) / N);
}
