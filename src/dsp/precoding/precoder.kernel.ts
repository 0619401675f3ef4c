// Transmit weights from a channel matrix H, at four subcarriers a time. One-sided Jacobi rotations give
// Hᴴ·U = B, whose columns are H's right singular vectors times its singular values. Unlike the normal equations,
// they lose no more digits than H's condition number has.
import { ComplexList, Float32s } from "../runtime/arrays.inline";
import { POINT } from "../runtime/points.inline";
import { Complex, inverseOrZero } from "../runtime/signals.inline";
import {
  VECTOR,
  add,
  cross,
  div,
  dot,
  energy,
  flipSign,
  get,
  mul,
  put,
  splat,
  sub,
} from "../runtime/vector.inline";

const MAXIMUM_RATIO = 0;
const SVD = 1;
const ZERO_FORCING = 2;
/** Columns count as orthogonal at a squared cosine below this, and as 0 at such a share of the energy. */
const NEGLIGIBLE: f32 = 1e-12;
const MOST_SWEEPS = 30;

@unmanaged
class PrecoderTables {
  /** Its place in `PRECODERS`. */
  method: i32;
  /** Streams arrive with equal gains, in place of being sent with equal powers. */
  evensGains: i32;
  /** Of H, which is made of the wires' matrices one below another. */
  rows: i32;
  rowsPerWire: i32;
  antennas: i32;
  streams: i32;
  /** For each row of H, a column of B and below it one of U. */
  columns: Float32s;
  /** The factor that each started with. */
  scales: Float32s;
  scores: Float32s;
  /** For each stream, a weight for each antenna. */
  beams: Float32s;
}

function columnAt(tables: PrecoderTables, row: i32): usize {
  return tables.columns + POINT * row * (tables.antennas + tables.rows);
}

function energyOf(values: usize, length: i32): v128 {
  let sum = splat(0);
  for (let i = 0; i < length; i++, values += POINT) sum = add(sum, energy(get(values), get(values + VECTOR)));
  return sum;
}

function scale(values: usize, length: i32, factor: v128): void {
  for (let i = 0; i < 2 * length; i++, values += VECTOR) put(values, mul(get(values), factor));
}

function inverseRoot(power: v128): v128 {
  return f32x4.sqrt(inverseOrZero(power));
}

/** B = Hᴴ and U = I. B is scaled to unit energy, or each of its columns is, where that changes no direction. */
function start(tables: PrecoderTables, channels: ComplexList, trial: i32, at: usize, count: i32): void {
  const antennas = tables.antennas;
  let total = splat(0);
  for (let row = 0; row < tables.rows; row++) {
    const channel = changetype<Complex>(channels + (row / tables.rowsPerWire) * offsetof<Complex>());
    let from = at + 4 * count * antennas * (trial * tables.rowsPerWire + (row % tables.rowsPerWire));
    let to = columnAt(tables, row);
    for (let t = 0; t < antennas + tables.rows; t++, from += 4 * count, to += POINT) {
      put(to, t < antennas ? get(channel.re + from) : splat(f32(t - antennas == row)));
      put(to + VECTOR, t < antennas ? f32x4.neg(get(channel.im + from)) : splat(0));
    }
    total = add(total, energyOf(columnAt(tables, row), antennas));
  }
  for (let row = 0; row < tables.rows; row++) {
    const column = columnAt(tables, row);
    const isOwn = tables.method == MAXIMUM_RATIO || tables.method == ZERO_FORCING;
    const factor = inverseRoot(isOwn ? energyOf(column, antennas) : total);
    scale(column, antennas, factor);
    put(tables.scales + VECTOR * row, factor);
  }
}

/** Makes two columns orthogonal, and says whether any lane needed that. The other lanes stay as they are. */
function rotate(p: usize, q: usize, antennas: i32, length: i32): bool {
  let re = splat(0);
  let im = re;
  for (let at: usize = 0, end: usize = POINT * antennas; at < end; at += POINT) {
    re = add(re, dot(get(p + at), get(q + at), get(p + at + VECTOR), get(q + at + VECTOR)));
    im = add(im, cross(get(p + at), get(q + at + VECTOR), get(p + at + VECTOR), get(q + at)));
  }
  const first = energyOf(p, antennas);
  const second = energyOf(q, antennas);
  const overlap = energy(re, im);
  const isSkew = f32x4.gt(overlap, mul(mul(first, second), splat(NEGLIGIBLE)));
  const lanes = v128.and(isSkew, f32x4.gt(f32x4.pmin(first, second), splat(NEGLIGIBLE)));
  if (!v128.any_true(lanes)) return false;

  // The angle's tangent ÷ |overlap|, for the smaller of the two angles that serve.
  const half = mul(sub(second, first), splat(0.5));
  const root = f32x4.sqrt(add(mul(half, half), overlap));
  const slope = v128.and(flipSign(div(splat(1), add(f32x4.abs(half), root)), half), lanes);
  const cos = div(splat(1), f32x4.sqrt(add(splat(1), mul(mul(slope, slope), overlap))));
  const sinRe = mul(mul(cos, slope), re);
  const sinIm = mul(mul(cos, slope), im);
  for (let i = 0; i < length; i++, p += POINT, q += POINT) {
    const pRe = get(p);
    const pIm = get(p + VECTOR);
    const qRe = get(q);
    const qIm = get(q + VECTOR);
    put(p, sub(mul(cos, pRe), dot(sinRe, qRe, sinIm, qIm)));
    put(p + VECTOR, sub(mul(cos, pIm), cross(sinRe, qIm, sinIm, qRe)));
    put(q, add(mul(cos, qRe), cross(sinRe, pRe, sinIm, pIm)));
    put(q + VECTOR, add(mul(cos, qIm), dot(sinRe, pIm, sinIm, pRe)));
  }
  return true;
}

/** Leaves the squared singular values in `scores`. */
function decompose(tables: PrecoderTables, length: i32): void {
  for (let sweep = 0, isMoving = true; isMoving && sweep < MOST_SWEEPS; sweep++) {
    isMoving = false;
    for (let q = 1; q < tables.rows; q++) {
      for (let p = 0; p < q; p++)
        if (rotate(columnAt(tables, p), columnAt(tables, q), tables.antennas, length)) isMoving = true;
    }
  }
  for (let row = 0; row < tables.rows; row++) {
    const power = energyOf(columnAt(tables, row), tables.antennas);
    put(tables.scores + VECTOR * row, v128.and(power, f32x4.gt(power, splat(NEGLIGIBLE))));
  }
}

/** In each lane, the place of the highest score, which is then struck out. Where none is above 0, it is −1. */
function takeBest(scores: usize, count: i32): v128 {
  let best = i32x4.splat(-1);
  let highest = splat(0);
  for (let i = 0; i < count; i++) {
    const isHigher = f32x4.gt(get(scores + VECTOR * i), highest);
    best = v128.bitselect(i32x4.splat(i), best, isHigher);
    highest = v128.bitselect(get(scores + VECTOR * i), highest, isHigher);
  }
  for (let i = 0; i < count; i++)
    put(scores + VECTOR * i, v128.andnot(get(scores + VECTOR * i), i32x4.eq(best, i32x4.splat(i))));
  return best;
}

function addMultiple(beam: usize, column: usize, antennas: i32, re: v128, im: v128): void {
  for (let t = 0; t < antennas; t++, beam += POINT, column += POINT) {
    put(beam, add(get(beam), cross(get(column), re, get(column + VECTOR), im)));
    put(beam + VECTOR, add(get(beam + VECTOR), dot(get(column), im, get(column + VECTOR), re)));
  }
}

function oneWhere(best: v128, place: i32): v128 {
  return v128.and(splat(1), i32x4.eq(best, i32x4.splat(place)));
}

/** Adds a stream's direction to its beam. */
function aim(tables: PrecoderTables, stream: i32, beam: usize): void {
  const antennas = tables.antennas;
  if (tables.method == MAXIMUM_RATIO) {
    addMultiple(beam, columnAt(tables, stream), antennas, get(tables.scales + VECTOR * stream), splat(0));
  } else if (tables.method == SVD) {
    const best = takeBest(tables.scores, tables.rows);
    for (let row = 0; row < tables.rows; row++)
      addMultiple(beam, columnAt(tables, row), antennas, oneWhere(best, row), splat(0));
  } else if (tables.method == ZERO_FORCING) {
    // A column of the pseudo-inverse B·Σ⁻²·Uᴴ.
    for (let row = 0; row < tables.rows; row++) {
      const u = columnAt(tables, row) + POINT * (antennas + stream);
      const factor = mul(
        inverseOrZero(get(tables.scores + VECTOR * row)),
        get(tables.scales + VECTOR * stream),
      );
      addMultiple(
        beam,
        columnAt(tables, row),
        antennas,
        mul(get(u), factor),
        f32x4.neg(mul(get(u + VECTOR), factor)),
      );
    }
  } else {
    const best = takeBest(tables.scores, antennas);
    for (let t = 0; t < antennas; t++) put(beam + POINT * t, oneWhere(best, t));
  }
}

function scoreAntennas(tables: PrecoderTables): void {
  for (let t = 0; t < tables.antennas; t++) {
    let gain = splat(0);
    for (let row = 0; row < tables.rows; row++)
      gain = add(gain, energyOf(columnAt(tables, row) + POINT * t, 1));
    put(tables.scores + VECTOR * t, gain);
  }
}

/** Use through `planPrecoder`. `count` is the values in one entry of H. */
export function precode(
  tables: PrecoderTables,
  channels: ComplexList,
  out: Complex,
  trials: i32,
  count: i32,
): void {
  const antennas = tables.antennas;
  const weights = tables.streams * antennas;
  for (let trial = 0; trial < trials; trial++) {
    for (let first = 0; first < count; first += 4) {
      start(tables, channels, trial, 4 * first, count);
      if (tables.method == SVD) decompose(tables, antennas);
      else if (tables.method == ZERO_FORCING) decompose(tables, antennas + tables.rows);
      else if (tables.method != MAXIMUM_RATIO) scoreAntennas(tables);
      for (let i = 0; i < 2 * weights; i++) put(tables.beams + VECTOR * i, splat(0));
      for (let stream = 0, beam = tables.beams; stream < tables.streams; stream++, beam += POINT * antennas) {
        aim(tables, stream, beam);
        if (!tables.evensGains)
          scale(beam, antennas, inverseRoot(mul(energyOf(beam, antennas), splat(f32(tables.streams)))));
      }
      if (tables.evensGains) scale(tables.beams, weights, inverseRoot(energyOf(tables.beams, weights)));
      // Past an entry's last value lies the next entry.
      const lanes = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - first));
      for (let i = 0, to: usize = 4 * (trial * weights * count + first); i < weights; i++, to += 4 * count) {
        put(out.re + to, v128.bitselect(get(tables.beams + POINT * i), get(out.re + to), lanes));
        put(out.im + to, v128.bitselect(get(tables.beams + POINT * i + VECTOR), get(out.im + to), lanes));
      }
    }
  }
}
