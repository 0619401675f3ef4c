// The Kronecker model: E[H[r, t]·H*[r′, t′]] = Rr[r, r′]·Rt[t, t′]. With R = L·Lᴴ and independent W, H = Lr·W·Ltᵀ.
import { pow } from "../math/pow.js";
import type { Antennas } from "./array.js";
import { type Square, columnEnergies, makeColumnsOrthogonal } from "./eigenmodes.js";

/** Admits entries written to three places. */
const TOLERANCE = 2e-3;
/** A pivot below this is taken for 0, since a correlation matrix may be singular. */
const LEAST_PIVOT = 1e-9;

/** ρ of the exponential model, or a matrix whose complex entries are pairs. */
type Correlation = number | readonly (readonly (number | readonly number[])[])[];

export interface ArraySettings extends Antennas {
  readonly transmitCorrelation: Correlation;
  readonly receiveCorrelation: Correlation;
}

type Floats = Float32Array | Float64Array;

function readCorrelation(name: string, given: Correlation, size: number): Square {
  const [re, im] = [new Float64Array(size * size), new Float64Array(size * size)];
  if (typeof given !== "number" && [given, ...given].some(({ length }) => length !== size))
    throw new Error(`${name} must be ${size} × ${size}, with a row and a column for each antenna`);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const parts = typeof given === "number" ? [pow(given, Math.abs(i - j))] : [given[i][j]].flat();
      if (parts.length > 2) throw new Error(`${name}[${i}][${j}] must be a number or a pair [re, im]`);
      [re[i * size + j], im[i * size + j] = 0] = parts;
    }
  }
  for (let i = 0; i < size; i++) {
    if (Math.abs(re[i * size + i] - 1) > TOLERANCE)
      throw new Error(`${name}[${i}][${i}] must be 1, since gain sets the power`);
    for (let j = 0; j <= i; j++)
      if (Math.hypot(re[i * size + j] - re[j * size + i], im[i * size + j] + im[j * size + i]) > TOLERANCE)
        throw new Error(`${name} must be Hermitian, but [${i}][${j}] is not the conjugate of [${j}][${i}]`);
  }
  return { size, re, im };
}

/** Cholesky's lower triangle, or nothing for antennas that are uncorrelated. */
function rootOf(name: string, given: Correlation, size: number): Square | undefined {
  if (given === 0) return undefined;
  const root = readCorrelation(name, given, size);
  const { re, im } = root;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const [at, row, other] = [i * size + j, i * size, j * size];
      for (let k = 0; k < j; k++) {
        re[at] -= re[row + k] * re[other + k] + im[row + k] * im[other + k];
        im[at] -= im[row + k] * re[other + k] - re[row + k] * im[other + k];
      }
      const pivot = i === j ? (re[at] > LEAST_PIVOT ? Math.sqrt(re[at]) : 0) : re[other + j];
      if (pivot === 0 && Math.hypot(re[at], im[at]) > TOLERANCE)
        throw new Error(`${name} is not positive semidefinite, so no antennas can be correlated in that way`);
      re[at] = pivot && re[at] / pivot;
      im[at] = pivot && i !== j ? im[at] / pivot : 0;
    }
    for (const part of [re, im]) part.fill(0, i * size + i + 1, (i + 1) * size);
  }
  return size > 1 ? root : undefined;
}

/** x ← root·x along an axis whose entries lie `stride` apart. */
function mix({ size, re, im }: Square, xRe: Floats, xIm: Floats, stride: number): void {
  const mixed = new Array<number>(2 * size);
  for (let start = 0; start < xRe.length; start += size * stride) {
    for (let first = start; first < start + stride; first++) {
      for (let i = 0; i < size; i++) {
        let sumRe = 0;
        let sumIm = 0;
        for (let j = i * size, at = first; j < (i + 1) * size; j++, at += stride) {
          sumRe += re[j] * xRe[at] - im[j] * xIm[at];
          sumIm += re[j] * xIm[at] + im[j] * xRe[at];
        }
        mixed[i] = sumRe;
        mixed[size + i] = sumIm;
      }
      for (let i = 0; i < size; i++) {
        xRe[first + i * stride] = mixed[i];
        xIm[first + i * stride] = mixed[size + i];
      }
    }
  }
}

export class SpatialCorrelation {
  private readonly receive?: Square;
  private readonly transmit?: Square;

  /** Throws if a matrix is not one of correlations. With `byEigenmodes`, each draw is that of one eigenmode. */
  constructor(
    private readonly settings: ArraySettings,
    byEigenmodes = false,
  ) {
    this.receive = rootOf("receiveCorrelation", settings.receiveCorrelation, settings.receiveAntennas);
    this.transmit = rootOf("transmitCorrelation", settings.transmitCorrelation, settings.transmitAntennas);
    for (const root of [this.receive, this.transmit]) if (root && byEigenmodes) makeColumnsOrthogonal(root);
  }

  /** What each of a matrix's independent draws adds to its energy. Their mean is 1. */
  get gains(): number[] {
    const gainsOf = (root: Square | undefined, size: number): number[] =>
      root ? columnEnergies(root) : new Array<number>(size).fill(1);
    const transmit = gainsOf(this.transmit, this.settings.transmitAntennas);
    return gainsOf(this.receive, this.settings.receiveAntennas).flatMap((gain) =>
      transmit.map((each) => gain * each),
    );
  }

  get isNone(): boolean {
    return !this.receive && !this.transmit;
  }

  /** Equal for equal correlations. */
  get key(): string {
    const { receiveCorrelation, transmitCorrelation } = this.settings;
    return JSON.stringify([this.receive && receiveCorrelation, this.transmit && transmitCorrelation]);
  }

  /** Correlates independent draws in place. They are matrices one after another, with `perPair` draws in each entry. */
  apply({ re, im }: { readonly re: Floats; readonly im: Floats }, perPair: number): void {
    if (this.transmit) mix(this.transmit, re, im, perPair);
    if (this.receive) mix(this.receive, re, im, perPair * this.settings.transmitAntennas);
  }
}
