/** Past any of these, input is refused at once. The manual lists them. */
export const LIMITS = {
  fileBytes: 32 << 20,
  /** Brackets within brackets, in JSON. */
  jsonDepth: 100,
  expressionLength: 2000,
  listLength: 1 << 20,
  /** Composites within composites. */
  nesting: 32,
  /** After composites and `repeat` are expanded. */
  blocks: 20_000,
  /** Blocks one after another. */
  chain: 2500,
  points: 20_000,
  /** Parameters that one search optimises, and the combinations of their choices. */
  optimised: 4,
  choices: 1000,
  framesPerTrial: 1_000_000,
  /** All wires of one frame together. */
  frameBytes: 512 << 20,
  /** Rows in one frame of a wire. */
  rows: 1 << 16,
} as const;

/** A count as messages and tables write it: 20,000. */
export function withCommas(count: number): string {
  return Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ",") : String(count);
}
