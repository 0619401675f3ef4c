import { Cholesky } from "../math/cholesky.js";
import { sum } from "../math/lists.js";
import { combPositions } from "../ofdm/comb.js";
import { findBandFault, usedBins } from "../ofdm/guard-band.js";
import { dcNull } from "../ofdm/params.js";
import type { Complex } from "../runtime/signals.js";

export const combBandParams = {
  subcarriers: { type: "integer", minimum: 1, description: "N, the size of the FFT, guard bands included." },
  dcNull,
} as const;

export const combInputs = {
  in: {
    element: "complex",
    domain: "frequency",
    shape: ["U"],
    description: "Y: data and pilots as received, without any guard bands.",
  },
  pilots: { element: "complex", domain: "frequency", shape: ["P"], description: "X: the pilots, as sent." },
} as const;

export interface CombBand {
  readonly subcarriers: number;
  readonly dcNull: boolean;
}

/** A pivot below this share of its diagonal entry is mostly rounding error. */
const SMALLEST_PIVOT = 1e-12;

/** U used subcarriers, of which P are pilots. */
interface CombSizes {
  readonly U: number;
  readonly P: number;
}

export function findCombFault({ subcarriers, dcNull }: CombBand, { U, P }: CombSizes): string | undefined {
  return P > U ? `${P} pilots do not fit in ${U} subcarriers` : findBandFault(U, subcarriers, dcNull);
}

/**
 * Fits a channel's taps to comb pilots, and gives their response on every used subcarrier:
 * Ĥ = G·A⁻¹·Σ g[p]ᴴ·X[p]*·Y[p], with A = s·I + Σ |X[p]|²·g[p]ᴴ·g[p] and g[k][l] = √prior[l]·exp(−j2πkl/N).
 * That is the LMMSE estimate if s is the noise variance, and least squares if s is 0.
 */
export class CombInterpolator {
  private readonly bins: readonly number[];
  private readonly places: readonly number[];
  private readonly delays: readonly number[];
  private readonly amplitudes: readonly number[];
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  private readonly system: Cholesky;
  /** Those for which `system` is factored. */
  private readonly energies: Float64Array;
  private readonly taps: Float64Array;
  private readonly column: Float64Array;

  constructor(
    { subcarriers, dcNull }: CombBand,
    { U, P }: CombSizes,
    prior: readonly number[],
    private readonly loading: number,
  ) {
    this.bins = usedBins(U, subcarriers, dcNull);
    this.places = combPositions(U, P).pilots;
    this.delays = prior.flatMap((variance, delay) => (variance > 0 ? delay : []));
    this.amplitudes = this.delays.map((delay) => Math.sqrt(prior[delay]));
    const angles = Float64Array.from({ length: subcarriers }, (_, n) => (2 * Math.PI * n) / subcarriers);
    [this.cos, this.sin] = [angles.map(Math.cos), angles.map(Math.sin)];
    this.system = new Cholesky(this.delays.length);
    this.energies = new Float64Array(P).fill(NaN);
    this.taps = new Float64Array(2 * this.delays.length);
    this.column = new Float64Array(2 * this.delays.length);
  }

  /** g[k]ᴴ, interleaved. The next call overwrites it. */
  private columnAt(k: number): Float64Array {
    const { column, delays, amplitudes, cos, sin } = this;
    for (let l = 0; l < delays.length; l++) {
      const turn = (this.bins[k] * delays[l]) % cos.length;
      column[2 * l] = amplitudes[l] * cos[turn];
      column[2 * l + 1] = amplitudes[l] * sin[turn];
    }
    return column;
  }

  /** Takes the pilots' energies, and says whether they differ from the last ones. */
  use(pilots: Complex): boolean {
    const { energies, system, places } = this;
    let isNew = false;
    for (let p = 0; p < energies.length; p++) {
      const energy = pilots.re[p] ** 2 + pilots.im[p] ** 2;
      isNew ||= energy !== energies[p];
      energies[p] = energy;
    }
    if (!isNew) return false;
    const { matrix, size } = system;
    matrix.fill(0);
    for (let p = 0; p < energies.length; p++) {
      const g = this.columnAt(places[p]);
      for (let i = 0; i < 2 * size; i += 2) {
        for (let j = 0; j <= i; j += 2) {
          matrix[size * i + j] += energies[p] * (g[i] * g[j] + g[i + 1] * g[j + 1]);
          matrix[size * i + j + 1] += energies[p] * (g[i + 1] * g[j] - g[i] * g[j + 1]);
        }
      }
    }
    for (let i = 0; i < size; i++) matrix[2 * (size + 1) * i] += this.loading;
    const total = sum(energies);
    const isSound = (amplitude: number, i: number): boolean =>
      (matrix[2 * (size + 1) * i] / amplitude) ** 2 > SMALLEST_PIVOT * total;
    if (system.factor() && this.amplitudes.every(isSound)) return true;
    throw new Error(
      `the pilots cannot tell ${size} taps apart; use fewer taps, or estimate.combLmmse with a larger noiseVariance`,
    );
  }

  /** g[k]·A⁻¹·g[k]ᴴ: the error variance on subcarrier k ÷ the noise variance, for a channel that fits the model. */
  noiseGain(k: number): number {
    const g = this.columnAt(k);
    this.system.whiten(g);
    let sum = 0;
    for (const part of g) sum += part * part;
    return sum;
  }

  /** Call `use` with the same pilots first. */
  estimate(y: Complex, pilots: Complex, out: Complex): void {
    const { taps, places } = this;
    taps.fill(0);
    for (let p = 0; p < places.length; p++) {
      const k = places[p];
      const re = y.re[k] * pilots.re[p] + y.im[k] * pilots.im[p];
      const im = y.im[k] * pilots.re[p] - y.re[k] * pilots.im[p];
      const g = this.columnAt(k);
      for (let l = 0; l < taps.length; l += 2) {
        taps[l] += g[l] * re - g[l + 1] * im;
        taps[l + 1] += g[l] * im + g[l + 1] * re;
      }
    }
    this.system.solve(taps);
    for (let k = 0; k < out.re.length; k++) {
      const g = this.columnAt(k);
      let re = 0;
      let im = 0;
      for (let l = 0; l < taps.length; l += 2) {
        re += g[l] * taps[l] + g[l + 1] * taps[l + 1];
        im += g[l] * taps[l + 1] - g[l + 1] * taps[l];
      }
      out.re[k] = re;
      out.im[k] = im;
    }
  }
}
