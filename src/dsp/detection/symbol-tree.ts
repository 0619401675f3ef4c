import type { Points } from "../modem/modulation.js";

/** This share of the trace keeps a singular matrix within float64's reach. */
const RIDGE = 1e-12;

/** G and b, for noise of unit variance. */
export interface NormalEquations {
  gram(first: number, second: number): number;
  matched(part: number): number;
}

/**
 * Writes the cost xᵀ·G·x − 2·bᵀ·x of some symbols, whose real and imaginary parts x lists, as a sum of terms ≥ 0 in
 * which level l depends only on the levels before it. It factors G + λI, which is never singular, and each level
 * makes up for that with λ·(max|x|² − |x|²). The cost is then right up to a constant.
 */
export class SymbolTree {
  /** G row by row, with b as one more column, and then its factor. */
  private readonly matrix: Float64Array;
  private readonly width: number;
  /** The symbol that each level decides. The weakest comes last. */
  readonly order: Int32Array;
  readonly size: number;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly shortfalls: Float64Array;
  private readonly isPlaced: Uint8Array;
  private ridge = NaN;

  constructor(
    readonly symbols: number,
    points: Points,
  ) {
    this.width = 2 * symbols + 1;
    this.matrix = new Float64Array(2 * symbols * this.width);
    this.order = new Int32Array(symbols);
    this.isPlaced = new Uint8Array(symbols);
    this.size = points.length;
    this.re = Float64Array.from(points, ([re]) => re);
    this.im = Float64Array.from(points, ([, im]) => im);
    const energies = this.re.map((re, i) => re * re + this.im[i] ** 2);
    const peak = Math.max(...energies);
    this.shortfalls = energies.map((energy) => peak - energy);
  }

  /** Cholesky's factorisation, with the smallest pivots first. */
  load(equations: NormalEquations): void {
    const { matrix, width, symbols, isPlaced } = this;
    let trace = 0;
    for (let i = 0; i < width - 1; i++) {
      for (let j = 0; j <= i; j++) matrix[i * width + j] = matrix[j * width + i] = equations.gram(i, j);
      matrix[(i + 1) * width - 1] = equations.matched(i);
      trace += matrix[i * width + i];
    }
    this.ridge = 1 + RIDGE * trace;
    for (let i = 0; i < width - 1; i++) matrix[i * width + i] += this.ridge;
    isPlaced.fill(0);
    for (let level = symbols - 1; level >= 0; level--) {
      let weakest = 0;
      for (let s = 0, least = Infinity; s < symbols; s++) {
        const strength = matrix[2 * s * (width + 1)] + matrix[(2 * s + 1) * (width + 1)];
        if (isPlaced[s] || strength >= least) continue;
        weakest = s;
        least = strength;
      }
      this.order[level] = weakest;
      this.eliminate(2 * weakest);
      isPlaced[weakest] = 1;
      this.eliminate(2 * weakest + 1);
    }
  }

  /** Writes from `costs[at]` on what each point would add at this level, after the points from `labels[first]` on. */
  expand(level: number, labels: Int32Array, first: number, costs: Float64Array, at: number): void {
    const { matrix, width, order, re, im, shortfalls, ridge } = this;
    const own = 2 * order[level];
    const upper = own * width;
    const lower = upper + width;
    let upperRest = matrix[upper + width - 1];
    let lowerRest = matrix[lower + width - 1];
    for (let before = 0; before < level; before++) {
      const column = 2 * order[before];
      const label = labels[first + before];
      upperRest -= matrix[upper + column] * re[label] + matrix[upper + column + 1] * im[label];
      lowerRest -= matrix[lower + column] * re[label] + matrix[lower + column + 1] * im[label];
    }
    const a = matrix[upper + own];
    const b = matrix[upper + own + 1];
    const c = matrix[lower + own + 1];
    for (let i = 0; i < re.length; i++)
      costs[at + i] =
        (upperRest - a * re[i] - b * im[i]) ** 2 + (lowerRest - c * im[i]) ** 2 + ridge * shortfalls[i];
  }

  /** Turns a row into one of the factor, and takes it out of the rows that are left. */
  private eliminate(part: number): void {
    const { matrix, width, isPlaced } = this;
    const row = part * width;
    const scale = 1 / Math.sqrt(matrix[row + part]);
    for (let j = 0; j < width; j++) matrix[row + j] *= scale;
    for (let i = 0; i < width - 1; i++) {
      if (i === part || isPlaced[i >> 1]) continue;
      const factor = matrix[row + i];
      for (let j = 0; j < width; j++) matrix[i * width + j] -= factor * matrix[row + j];
    }
  }
}
