// The branches of one receiver at one position: y = G·s + n, with origins s of unit energy, and noise n that is
// independent from branch to branch. All algebra is on the K × K matrix P + GᴴD⁻¹G, where D is n's covariance and
// P holds the origins' precisions, so B branches cost B·K² + K³.
import { Cholesky } from "../math/cholesky.js";
import type { Complex, Observation } from "../runtime/signals.js";
import type { Combiner } from "./combiner.js";

/** To keep that matrix well within float64, a branch's own noise counts as at least this share of its power. */
const LEAST_NOISE = 1e-10;
/** Zero forcing takes a sender to be this much stronger than it is, so that one which no branch hears does no harm. */
const NULLED_PRECISION = 1e-13;

/** Without `terms`, each branch's own h and v say it all. */
export interface BranchSignals {
  readonly in: readonly Observation[];
  readonly terms?: readonly Complex[];
  readonly rest?: readonly Float32Array[];
}

/** Complex numbers are interleaved (re, im), in float64. */
export class BranchModel {
  /** y, less any origins that have been removed. */
  readonly received: Float64Array;
  /** G, branch by branch, and D. */
  readonly gains: Float64Array;
  private readonly variances: Float64Array;
  /** D⁻¹, or 0 for a branch that hears no origin. */
  readonly precisions: Float64Array;
  private readonly solver: Cholesky;
  private readonly column: Float64Array;
  private readonly isRemoved: Uint8Array;

  constructor(
    readonly count: number,
    readonly origins: number,
  ) {
    this.received = new Float64Array(2 * count);
    this.gains = new Float64Array(2 * count * origins).fill(NaN);
    this.variances = new Float64Array(count);
    this.precisions = new Float64Array(count);
    this.solver = new Cholesky(this.origins);
    this.column = new Float64Array(2 * this.origins);
    this.isRemoved = new Uint8Array(this.origins);
  }

  static of({ in: branches, terms = [] }: BranchSignals): BranchModel {
    return new BranchModel(branches.length, terms.length / branches.length || 1);
  }

  /** Says whether G or D differs from the position before, which in flat fading it does not. */
  load({ in: branches, terms, rest }: BranchSignals, at: number): boolean {
    const { gains, variances, origins } = this;
    let isNew = false;
    for (let b = 0, i = 0; b < this.count; b++) {
      const variance = rest ? rest[b][at] : branches[b].noise[at];
      let power = 0;
      for (let k = 0; k < origins; k++, i += 2) {
        const term = terms ? terms[b * origins + k] : branches[b].h;
        const re = term.re[at];
        const im = term.im[at];
        if (re !== gains[i] || im !== gains[i + 1]) isNew = true;
        gains[i] = re;
        gains[i + 1] = im;
        power += re * re + im * im;
      }
      if (variance !== variances[b]) isNew = true;
      variances[b] = variance;
      this.received[2 * b] = branches[b].y.re[at];
      this.received[2 * b + 1] = branches[b].y.im[at];
      this.precisions[b] = power > 0 ? 1 / Math.max(variance, LEAST_NOISE * power) : 0;
    }
    this.isRemoved.fill(0);
    return isNew;
  }

  /** Each branch by its conjugate gain ÷ all else on it, as if the branches shared nothing. */
  maximumRatio(origin: number, combiner: Combiner): void {
    const { gains, origins } = this;
    const { weights } = combiner;
    for (let b = 0; b < this.count; b++) {
      const row = 2 * b * origins;
      const own = row + 2 * origin;
      let others = this.precisions[b] > 0 ? 1 / this.precisions[b] : Infinity;
      for (let i = row; i < row + 2 * origins; i += 2)
        if (i !== own) others += gains[i] ** 2 + gains[i + 1] ** 2;
      weights[2 * b] = gains[own] / others;
      weights[2 * b + 1] = -gains[own + 1] / others;
    }
    this.measure(origin, combiner);
  }

  /** Prepares for `estimate` and `errorOf`. The first `nulled` origins are forced to zero, and the others weighed. */
  factor(nulled = 0): void {
    this.fill(nulled, false);
  }

  /** The weights that give this origin the best SINR, under the last `factor`. */
  estimate(origin: number, combiner: Combiner): void {
    const { gains, column, origins } = this;
    const { weights } = combiner;
    this.errorOf(origin);
    for (let b = 0; b < this.count; b++) {
      let re = 0;
      let im = 0;
      for (let k = 0, i = 2 * b * origins; k < 2 * origins; k += 2, i += 2) {
        re += gains[i] * column[k] - gains[i + 1] * column[k + 1];
        im += gains[i] * column[k + 1] + gains[i + 1] * column[k];
      }
      weights[2 * b] = re * this.precisions[b];
      weights[2 * b + 1] = -im * this.precisions[b];
    }
    this.measure(origin, combiner);
  }

  /** The mean squared error of an origin's LMMSE estimate: 1/(1 + SINR). */
  errorOf(origin: number): number {
    this.column.fill(0)[2 * origin] = 1;
    this.solver.solve(this.column);
    return this.column[2 * origin];
  }

  /** Takes an origin whose value is known out of `received`, and out of the model until the next `load`. */
  remove(origin: number, re: number, im: number): void {
    const { gains, origins, received } = this;
    for (let b = 0, i = 2 * origin; b < this.count; b++, i += 2 * origins) {
      received[2 * b] -= gains[i] * re - gains[i + 1] * im;
      received[2 * b + 1] -= gains[i] * im + gains[i + 1] * re;
    }
    this.isRemoved[origin] = 1;
  }

  has(origin: number): boolean {
    return !this.isRemoved[origin];
  }

  /** log2 det(I + HᴴR⁻¹H), for the first `wanted` origins. With those last in the matrix, it is the log of their pivots. */
  information(wanted: number): number {
    const { origins, solver } = this;
    this.fill(0, true);
    let bits = 0;
    for (let k = origins - wanted; k < origins; k++)
      bits += 2 * Math.log2(solver.matrix[2 * k * (origins + 1)]);
    return bits;
  }

  private fill(nulled: number, isReversed: boolean): void {
    const { gains, precisions, origins, isRemoved, count } = this;
    const { matrix } = this.solver;
    for (let row = 0; row < origins; row++) {
      const j = isReversed ? origins - 1 - row : row;
      for (let col = 0; col <= row; col++) {
        const k = isReversed ? origins - 1 - col : col;
        let re = 0;
        let im = 0;
        for (let b = 0; b < count && !isRemoved[j] && !isRemoved[k]; b++) {
          const first = 2 * (b * origins + j);
          const second = 2 * (b * origins + k);
          re += (gains[first] * gains[second] + gains[first + 1] * gains[second + 1]) * precisions[b];
          im += (gains[first] * gains[second + 1] - gains[first + 1] * gains[second]) * precisions[b];
        }
        if (row === col) re += j < nulled ? NULLED_PRECISION * (1 + re) : 1;
        matrix[2 * (row * origins + col)] = re;
        matrix[2 * (row * origins + col) + 1] = im;
      }
    }
    if (!this.solver.factor()) throw new Error("the branches' gains are too large to be combined");
  }

  /** Scales the weights to a gain of 1 on this origin, or to 0 if they do not hear it, and finds what else they leave. */
  private measure(origin: number, combiner: Combiner): void {
    const { gains, variances, origins, count } = this;
    const { weights } = combiner;
    let gain = 0;
    let noise = 0;
    for (let k = 0; k < origins; k++) {
      let re = 0;
      let im = 0;
      for (let b = 0, i = 2 * k; b < count && !this.isRemoved[k]; b++, i += 2 * origins) {
        re += weights[2 * b] * gains[i] - weights[2 * b + 1] * gains[i + 1];
        im += weights[2 * b] * gains[i + 1] + weights[2 * b + 1] * gains[i];
      }
      if (k === origin) gain = re;
      else noise += re * re + im * im;
    }
    for (let b = 0; b < count; b++) noise += (weights[2 * b] ** 2 + weights[2 * b + 1] ** 2) * variances[b];
    // Below −300 dB the noise would not fit float32.
    const scale = gain > 0 && gain * gain > 1e-30 * noise ? 1 / gain : 0;
    for (let i = 0; i < weights.length; i++) weights[i] *= scale;
    combiner.gain = scale > 0 ? 1 : 0;
    combiner.noise = noise * scale * scale;
  }
}
