// MMSE estimation of taps from pilots, in float64. `./pilot-estimator.ts` says what each array holds.
import { conjugate, minus, plus, power, realPart, scaled, times } from "../math/complex64.inline";
import { Float32s, Float64s, Int32s } from "../runtime/arrays.inline";
import { Complex } from "../runtime/signals.inline";
import { VECTOR, get, put } from "../runtime/vector.inline";

/** Complex numbers are interleaved (re, im), and matrices go row by row. */
@unmanaged
class PilotModel {
  pilots: Int32s;
  /** √v */
  deviations: Float64s;
  /** The rows f[k][l] = exp(−j2πkl/N). */
  phasors: Float64s;
  /** R, upper triangular with a real diagonal. */
  triangle: Float64s;
  /** For each pilot and tap, a cosine and a sine, each in a complex number's room. */
  rotations: Float64s;
  scratch: Float64s;
}

/** x ← R⁻¹·x, for an x that is zero after its first `length` entries. */
function solve(triangle: usize, x: usize, taps: i32, length: i32): void {
  for (let l = length - 1; l >= 0; l--) {
    const row = triangle + VECTOR * taps * l;
    let rest = get(x + VECTOR * l);
    for (let j = length - 1; j > l; j--)
      rest = minus(rest, times(get(x + VECTOR * j), get(row + VECTOR * j)));
    put(x + VECTOR * l, scaled(rest, 1 / load<f64>(row + VECTOR * l)));
  }
}

/** Rotates `value` and the number at `held` together, as a rotation does a pilot's row and one of R. Gives the new `value`. */
function rotate(held: usize, value: v128, cos: f64, sin: v128): v128 {
  const old = get(held);
  put(held, plus(scaled(old, cos), times(value, conjugate(sin))));
  return minus(scaled(value, cos), times(old, sin));
}

/** Use the kernels of this file through `PilotEstimator`. */
export function factorPilots(model: PilotModel, count: i32, taps: i32, pilotNoise: f64): void {
  const x = model.scratch;
  const width: usize = VECTOR * taps;
  for (let at: usize = 0; at < width * taps; at += VECTOR) put(model.triangle + at, f64x2.splat(0));
  for (let l = 0; l < taps; l++) store<f64>(model.triangle + (width + VECTOR) * l, sqrt(pilotNoise));
  for (let i = 0, rotation = model.rotations; i < count; i++) {
    const phasors = model.phasors + width * load<i32>(model.pilots + 4 * i);
    for (let l = 0; l < taps; l++)
      put(x + VECTOR * l, scaled(get(phasors + VECTOR * l), load<f64>(model.deviations + 8 * l)));
    for (
      let at: usize = 0, row = model.triangle;
      at < width;
      at += VECTOR, row += width, rotation += 2 * VECTOR
    ) {
      const diagonal = load<f64>(row + at);
      const length = sqrt(diagonal * diagonal + power(get(x + at)));
      const cos = diagonal / length;
      const sin = f64x2.div(get(x + at), f64x2.splat(length));
      store<f64>(row + at, length);
      store<f64>(rotation, cos);
      put(rotation + VECTOR, sin);
      for (let j = at + VECTOR; j < width; j += VECTOR) put(x + j, rotate(row + j, get(x + j), cos, sin));
    }
  }
}

export function estimateFromPilots(
  model: PilotModel,
  received: Complex,
  out: Complex,
  count: i32,
  taps: i32,
  amplitude: f64,
): void {
  const x = model.scratch;
  for (let l = 0; l < taps; l++) put(x + VECTOR * l, f64x2.splat(0));
  for (let i = 0, rotation = model.rotations; i < count; i++) {
    const at = 4 * load<i32>(model.pilots + 4 * i);
    let value = scaled(f64x2(load<f32>(received.re + at), load<f32>(received.im + at)), 1 / amplitude);
    for (let l = 0; l < taps; l++, rotation += 2 * VECTOR)
      value = rotate(x + VECTOR * l, value, load<f64>(rotation), get(rotation + VECTOR));
  }
  solve(model.triangle, x, taps, taps);
  for (let l = 0; l < taps; l++) {
    const tap = scaled(get(x + VECTOR * l), load<f64>(model.deviations + 8 * l));
    store<f32>(out.re + 4 * l, f32(realPart(tap)));
    store<f32>(out.im + 4 * l, f32(f64x2.extract_lane(tap, 1)));
  }
}

/** C is the sum of x·xᴴ over the columns x of √s·diag(√v)·R⁻¹. */
export function errorCovariance(model: PilotModel, covariance: Float64s, taps: i32, pilotNoise: f64): void {
  const x = model.scratch;
  const width: usize = VECTOR * taps;
  for (let at: usize = 0; at < width * taps; at += VECTOR) put(covariance + at, f64x2.splat(0));
  for (let length = 1; length <= taps; length++) {
    for (let l = 0; l < length; l++) put(x + VECTOR * l, f64x2(l == length - 1 ? sqrt(pilotNoise) : 0, 0));
    solve(model.triangle, x, taps, length);
    for (let l = 0; l < length; l++)
      put(x + VECTOR * l, scaled(get(x + VECTOR * l), load<f64>(model.deviations + 8 * l)));
    for (let j = 0; j < length; j++) {
      const factor = conjugate(get(x + VECTOR * j));
      for (let i = 0, at = covariance + VECTOR * j; i < length; i++, at += width)
        put(at, plus(get(at), times(get(x + VECTOR * i), factor)));
    }
  }
}

/** ε is the Fourier transform of the sums of C's diagonals, and those above the main one mirror those below. */
export function errorVariances(
  model: PilotModel,
  covariance: Float64s,
  variances: Float64s,
  rounded: Float32s,
  subcarriers: i32,
  taps: i32,
): void {
  const sums = model.scratch;
  const width: usize = VECTOR * taps;
  for (let lag = 0; lag < taps; lag++) {
    let sum = f64x2.splat(0);
    for (let at = width * lag; at < width * taps; at += width + VECTOR) sum = plus(sum, get(covariance + at));
    put(sums + VECTOR * lag, scaled(conjugate(sum), lag == 0 ? 1 : 2));
  }
  for (let k = 0, phasors = model.phasors; k < subcarriers; k++, phasors += width) {
    let parts = f64x2.splat(0);
    for (let at: usize = 0; at < width; at += VECTOR)
      parts = plus(parts, f64x2.mul(get(phasors + at), get(sums + at)));
    const sum = f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1);
    const variance = sum < 0 ? 0 : sum;
    store<f64>(variances + 8 * k, variance);
    store<f32>(rounded + 4 * k, f32(variance));
  }
}
