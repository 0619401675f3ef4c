// For the rare-event mode. A channel of ordinary energy can break a code if it has a wide null,
// and scaling all taps alike never makes those likelier.
import { greatestCommonDivisor } from "../../math/divisor.js";
import { dot } from "../../math/lists.js";
import { pow } from "../../math/pow.js";
import type { Values } from "./directions.js";

/** Nulls are centred on this many frequencies for each sample of the channel's length. */
const CENTRES_PER_SAMPLE = 8;
/** A draw's cost grows as the cube of the channel's length. */
const LONGEST_CHANNEL = 16;
/** Deeper nulls would be narrower than the gaps between their centres. */
const STEEPEST_TILT = 1 / 16;
/** A density of e^−200 beside the plain draws' is as good as none, and skipping its exp saves most of the time. */
const NEGLIGIBLE_EXPONENT = 200;

/** Row k is a polynomial of degree k in the delay, times the paths' deviations. The rows are orthonormal. */
function orthonormalPolynomials(delays: readonly number[], variances: readonly number[]): number[][] {
  const largest = Math.max(...variances);
  const rows: number[][] = [];
  // Any orthonormal basis keeps the estimate unbiased, and a floor under faint paths keeps this one so.
  let row = variances.map((variance) => Math.sqrt(Math.max(variance / largest, 1e-6)));
  while (rows.length < delays.length) {
    // A second pass removes what rounding left of the first.
    for (const earlier of [...rows, ...rows]) {
      const overlap = dot(row, earlier);
      row = row.map((x, i) => x - overlap * earlier[i]);
    }
    const norm = Math.sqrt(dot(row, row));
    rows.push(row.map((x) => x / norm));
    row = row.map((x, i) => (x / norm) * delays[i]);
  }
  return rows;
}

/**
 * About any frequency, a channel's unit Gaussians have an orthonormal basis whose first k coefficients fix the
 * response and its first k − 1 derivatives there. Tilting variance from the first to the last digs a null.
 */
export class NullShaping {
  readonly centres: number;
  /** Where the paths are among the taps. */
  private readonly taps: readonly number[];
  private readonly polynomials: Float64Array;
  /** cos and sin of each path's phase at each centre. */
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  /** The tilt's exponent for each coefficient. They fall from 1 to −1, so a tilt keeps volume. */
  private readonly slopes: readonly number[];
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly precisions = new Map<number, Float64Array>();

  /** Nothing, if the channel is flat or too long. */
  static of(variances: readonly number[]): NullShaping | undefined {
    const taps = variances.flatMap((variance, tap) => (variance > 0 ? [tap] : []));
    const step = taps.map((tap) => tap - taps[0]).reduce(greatestCommonDivisor, 0);
    const delays = taps.map((tap) => (tap - taps[0]) / step);
    if (taps.length < 2 || delays[taps.length - 1] >= LONGEST_CHANNEL) return undefined;
    return new NullShaping(
      taps,
      delays,
      taps.map((tap) => variances[tap]),
    );
  }

  private constructor(taps: readonly number[], delays: readonly number[], variances: readonly number[]) {
    const paths = taps.length;
    this.taps = taps;
    this.centres = CENTRES_PER_SAMPLE * (delays[paths - 1] + 1);
    this.polynomials = Float64Array.from(orthonormalPolynomials(delays, variances).flat());
    const phases = Float64Array.from(
      { length: this.centres * paths },
      (_, i) => (2 * Math.PI * Math.floor(i / paths) * delays[i % paths]) / this.centres,
    );
    [this.cos, this.sin] = [phases.map(Math.cos), phases.map(Math.sin)];
    this.slopes = taps.map((_, k) => 1 - (2 * k) / (paths - 1));
    [this.re, this.im] = [new Float64Array(paths), new Float64Array(paths)];
  }

  /** The values that `measure` writes. */
  get size(): number {
    return this.centres * this.taps.length;
  }

  /** Turns the unit Gaussians into a channel at this scale, with its null at this centre. */
  shape(draws: Values, scale: number, centre: number): void {
    const { taps, polynomials, cos, sin, re, im } = this;
    const paths = taps.length;
    const precisions = this.precisionsAt(scale);
    for (let k = 0; k < paths; k++) {
      re[k] = draws.re[taps[k]] / Math.sqrt(precisions[k]);
      im[k] = draws.im[taps[k]] / Math.sqrt(precisions[k]);
    }
    for (let l = 0, turn = centre * paths; l < paths; l++, turn++) {
      let x = 0;
      let y = 0;
      for (let k = 0; k < paths; k++) {
        x += polynomials[k * paths + l] * re[k];
        y += polynomials[k * paths + l] * im[k];
      }
      draws.re[taps[l]] = x * cos[turn] - y * sin[turn];
      draws.im[taps[l]] = x * sin[turn] + y * cos[turn];
    }
  }

  /** Writes the energy of each coefficient about each centre. */
  measure(draws: Values, energies: Float64Array): void {
    const { taps, polynomials, cos, sin, re, im } = this;
    const paths = taps.length;
    for (let first = 0; first < energies.length; first += paths) {
      for (let l = 0; l < paths; l++) {
        const x = draws.re[taps[l]];
        const y = draws.im[taps[l]];
        re[l] = x * cos[first + l] + y * sin[first + l];
        im[l] = y * cos[first + l] - x * sin[first + l];
      }
      for (let k = 0, i = 0; k < paths; k++) {
        let x = 0;
        let y = 0;
        for (let l = 0; l < paths; l++, i++) {
          x += polynomials[i] * re[l];
          y += polynomials[i] * im[l];
        }
        energies[first + k] = x * x + y * y;
      }
    }
  }

  /** The mean over centres of exp(−Σ energy/variance): the density at this scale, but for its constant factor. */
  likelihood(energies: Float64Array, scale: number): number {
    const precisions = this.precisionsAt(scale);
    let sum = 0;
    for (let i = 0; i < energies.length;) {
      let exponent = 0;
      for (let k = 0; k < precisions.length; k++) exponent += energies[i++] * precisions[k];
      if (exponent < NEGLIGIBLE_EXPONENT) sum += Math.exp(-exponent);
    }
    return sum / this.centres;
  }

  /** 1/variance of each coefficient. */
  private precisionsAt(scale: number): Float64Array {
    const tilt = Math.max(scale, STEEPEST_TILT);
    let precisions = this.precisions.get(scale);
    if (!precisions) {
      precisions = Float64Array.from(this.slopes, (slope) => 1 / (scale * pow(tilt, slope)));
      this.precisions.set(scale, precisions);
    }
    return precisions;
  }
}
