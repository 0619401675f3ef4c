// The branches of one receiver, as in `branches.ts`, at four positions side by side and in float32.
// The matrix M is the lower triangle of [P + GᴴD⁻¹G, z; zᴴ, ·] with z = GᴴD⁻¹y, row after row.
import { Float32s, Uint32s, Uint8s } from "../runtime/arrays.inline";
import { POINT } from "../runtime/points.inline";
import {
  VECTOR,
  add,
  cross,
  div,
  dot,
  energy,
  get,
  larger,
  mul,
  put,
  splat,
  sub,
} from "../runtime/vector.inline";

/** Rounding errors may grow by this factor before a position is left to float64. */
export const MOST_GROWTH: f32 = 256;
/** Nor may growth² × SNR pass this, which keeps them 40 dB below the noise. */
export const MOST_SNR: f32 = 1e9;

@unmanaged
export class BranchTables {
  branches: i32;
  origins: i32;
  /** For each branch in turn, the addresses of both planes of each origin's gain, and then of y. */
  signals: Uint32s;
  /** The address of each branch's variance. */
  variances: Uint32s;
  /** D^−½·[G, y], column after column. */
  whitened: Float32s;
  matrix: Float32s;
  /** M's diagonal as it was filled. */
  diagonal: Float32s;
  /** One of M's columns. */
  column: Float32s;
  /** For each four positions, a bit for each one that float32 cannot be trusted with. */
  doubts: Uint8s;
}

export function entry(tables: BranchTables, row: i32, column: i32): usize {
  return tables.matrix + POINT * (((row * (row + 1)) >> 1) + column);
}

function whiten(tables: BranchTables, at: usize): void {
  const origins = tables.origins;
  const height: usize = POINT * tables.branches;
  let signal = tables.signals;
  for (let b = 0, branches = tables.branches; b < branches; b++) {
    // A branch with no noise is then too strong to be trusted, and a silent one counts for nothing.
    const variance = larger(get(load<usize>(tables.variances + 4 * b) + at), splat(1e-37));
    const scale = div(splat(1), f32x4.sqrt(variance));
    for (let k = 0, to = tables.whitened + POINT * b; k <= origins; k++, to += height, signal += 8) {
      put(to, mul(get(load<usize>(signal) + at), scale));
      put(to + VECTOR, mul(get(load<usize>(signal, 4) + at), scale));
    }
  }
}

/** Fills M, with a precision of 0 for the first `nulled` origins and 1 for the rest. Gives its largest entry. */
export function fill(tables: BranchTables, at: usize, nulled: i32): v128 {
  whiten(tables, at);
  const origins = tables.origins;
  const height: usize = POINT * tables.branches;
  const whitened = tables.whitened;
  let largest = splat(0);
  for (let i = 0, to = tables.matrix, first = whitened; i <= origins; i++, first += height) {
    const end = first + height;
    for (let second = whitened; second < first; to += POINT) {
      let re = splat(0);
      let im = re;
      for (let own = first; own < end; own += POINT, second += POINT) {
        const aRe = get(own);
        const aIm = v128.load(own, 16);
        const bRe = get(second);
        const bIm = v128.load(second, 16);
        re = add(re, dot(aRe, bRe, aIm, bIm));
        im = add(im, cross(aRe, bIm, aIm, bRe));
      }
      put(to, re);
      v128.store(to, im, 16);
    }
    if (i == origins) break;
    let power = splat(i < nulled ? 0 : 1);
    for (let own = first; own < end; own += POINT) power = add(power, energy(get(own), v128.load(own, 16)));
    put(to, power);
    put(tables.diagonal + VECTOR * i, power);
    largest = larger(power, largest);
    to += POINT;
  }
  return largest;
}

/** M ← M − c·cᴴ·`inverse`, for the c in `column`. */
export function subtractOuter(tables: BranchTables, inverse: v128): void {
  const column = tables.column;
  const last = column + POINT * tables.origins;
  for (let own = column, to = tables.matrix; own <= last; own += POINT) {
    const re = mul(get(own), inverse);
    const im = mul(v128.load(own, 16), inverse);
    for (let other = column; other < own; other += POINT, to += POINT) {
      const otherRe = get(other);
      const otherIm = v128.load(other, 16);
      put(to, sub(get(to), dot(re, otherRe, im, otherIm)));
      v128.store(to, sub(v128.load(to, 16), cross(im, otherRe, re, otherIm)), 16);
    }
    put(to, sub(get(to), dot(re, get(own), im, v128.load(own, 16))));
    to += POINT;
  }
}

/**
 * Gauss–Jordan elimination of one origin, in the form that keeps M Hermitian. Gives the pivot. Once it has been done
 * for every origin, M holds −A⁻¹ in place of A, and its last row is the conjugate of the estimates A⁻¹z.
 */
export function eliminate(tables: BranchTables, origin: i32): v128 {
  const origins = tables.origins;
  const column = tables.column;
  const row = entry(tables, origin, 0);
  const own = row + POINT * origin;
  const pivot = get(own);
  const inverse = div(splat(1), pivot);
  for (let from = row, to = column; from < own; from += POINT, to += POINT) {
    put(to, get(from));
    v128.store(to, f32x4.neg(v128.load(from, 16)), 16);
  }
  for (let i = origin, from = own; i <= origins; i++, from += POINT * i) {
    put(column + POINT * i, get(from));
    v128.store(column + POINT * i, v128.load(from, 16), 16);
  }
  subtractOuter(tables, inverse);
  for (let from = column, to = row; to < own; from += POINT, to += POINT) {
    put(to, mul(get(from), inverse));
    v128.store(to, f32x4.neg(mul(v128.load(from, 16), inverse)), 16);
  }
  for (let i = origin, to = own; i <= origins; i++, to += POINT * i) {
    put(to, mul(get(column + POINT * i), inverse));
    v128.store(to, mul(v128.load(column + POINT * i, 16), inverse), 16);
  }
  put(own, f32x4.neg(inverse));
  return pivot;
}

/** The lanes in which this pivot has not been lost in rounding. */
export function isSound(tables: BranchTables, origin: i32, pivot: v128): v128 {
  return f32x4.gt(mul(pivot, splat(MOST_GROWTH)), get(tables.diagonal + VECTOR * origin));
}

/** Notes the lanes that are not `trusted`, and gives their bits. */
export function noteDoubts(tables: BranchTables, at: usize, trusted: v128): i32 {
  const doubts = i32x4.bitmask(trusted) ^ 15;
  store<u8>(tables.doubts + at / VECTOR, u8(doubts));
  return doubts;
}
