// y = Φ·x + n, where x lists the real and imaginary parts of some symbols, as a problem in real numbers.
import { Cholesky } from "../math/cholesky.js";
import type { Complex } from "../runtime/signals.js";

/** Float32 signals carry rounding noise, so no variance counts as less than this share of their power. */
const NOISE_FLOOR = 1e-12;
/** This share of the trace, added to the diagonal, keeps a singular matrix within float64's reach. */
const RIDGE = 1e-14;
const TINY = 1e-200;

/** Holds Φ's columns and then y, each as the real parts of its values followed by their imaginary parts. */
export class RealModel {
  readonly vectors: Float64Array;
  readonly length: number;

  constructor(
    readonly unknowns: number,
    values: number,
  ) {
    this.length = 2 * values;
    this.vectors = new Float64Array((unknowns + 1) * this.length);
  }

  /** `matrix` has a row for each unknown. */
  load(matrix: Complex, y: Complex): void {
    const { vectors, unknowns, length } = this;
    for (let i = 0; i <= unknowns; i++) {
      const { re, im } = i < unknowns ? matrix : y;
      const start = i < unknowns ? (i * length) / 2 : 0;
      for (let k = 0; k < length / 2; k++) {
        vectors[i * length + k] = re[start + k];
        vectors[i * length + length / 2 + k] = im[start + k];
      }
    }
  }

  /** An entry of Re(ΦᴴΦ), where y counts as one more column. */
  gram(i: number, j: number): number {
    const { vectors, length } = this;
    let even = 0;
    let odd = 0;
    for (let a = i * length, b = j * length, end = a + length; a < end; a += 2, b += 2) {
      even += vectors[a] * vectors[b];
      odd += vectors[a + 1] * vectors[b + 1];
    }
    return even + odd;
  }

  /** An entry of Re(Φᴴy). */
  matched(i: number): number {
    return this.gram(i, this.unknowns);
  }
}

/** Factors the real matrix in `solver` after adding `added` to its diagonal. */
function factorWithRidge(solver: Cholesky, added: number): void {
  const { matrix, size } = solver;
  let trace = 0;
  for (let at = 0; at < matrix.length; at += 2 * size + 2) trace += matrix[at];
  for (let at = 0; at < matrix.length; at += 2 * size + 2) matrix[at] += added + RIDGE * trace + TINY;
  if (!solver.factor()) throw new Error("the link's matrix is too near singular");
}

/** Returns the function that writes Re(ΦᴴΦ)⁻¹·Re(Φᴴy) for whatever the model holds. */
export function leastSquares(model: RealModel): (out: Complex) => void {
  const { unknowns } = model;
  const solver = new Cholesky(unknowns);
  const x = new Float64Array(2 * unknowns);
  return (out) => {
    for (let i = 0; i < unknowns; i++) {
      for (let j = 0; j <= i; j++) solver.matrix[2 * (i * unknowns + j)] = model.gram(i, j);
      x[2 * i] = model.matched(i);
    }
    factorWithRidge(solver, 0);
    solver.solve(x);
    for (let s = 0; s < unknowns / 2; s++) {
      out.re[s] = x[4 * s];
      out.im[s] = x[4 * s + 2];
    }
  };
}

/** Adds bᵀ·b to the real matrix in `solver`, for each row b of `rows`. */
function addOuterProducts({ matrix, size }: Cholesky, rows: Complex, row: Float64Array): void {
  for (let start = 0; start < rows.re.length; start += size / 2) {
    for (let k = 0; k < size / 2; k++) {
      row[k] = rows.re[start + k];
      row[size / 2 + k] = rows.im[start + k];
    }
    for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) matrix[2 * (i * size + j)] += row[i] * row[j];
  }
}

/** Returns the function that whitens the model, whose n is white noise plus unit noise through each of `paths`. */
export function whitener(model: RealModel, noiseVariance: number): (paths: readonly Complex[]) => void {
  const { vectors, unknowns, length } = model;
  const covariance = new Cholesky(length);
  const [row, vector] = [new Float64Array(length), new Float64Array(2 * length)];
  return (paths) => {
    covariance.matrix.fill(0);
    for (let i = 0; i < paths.length; i++) addOuterProducts(covariance, paths[i], row);
    factorWithRidge(
      covariance,
      Math.max(noiseVariance, (NOISE_FLOOR * model.gram(unknowns, unknowns)) / length),
    );
    for (let start = 0; start < vectors.length; start += length) {
      for (let k = 0; k < length; k++) vector[2 * k] = vectors[start + k];
      covariance.whiten(vector);
      for (let k = 0; k < length; k++) vectors[start + k] = vector[2 * k];
    }
  };
}
