import { tanh } from "../math/special.js";
import type { Complex } from "../runtime/signals.js";
import { smallestLevel } from "./modulation.js";

/**
 * The mean and the mean energy of each symbol of `bits` bits, when those are independent with these LLRs.
 * An axis's level is s₀·(2^(K−1) − s₁·(2^(K−2) − …)), and each sign s has the mean tanh(LLR/2).
 */
export function softSymbols(llrs: Float32Array, bits: number, means: Complex, energies: Float32Array): void {
  const unit = smallestLevel(bits);
  for (let symbol = 0; symbol < energies.length; symbol++) {
    let energy = 0;
    for (let axis = 0; axis < Math.min(bits, 2); axis++) {
      let mean = 0;
      let square = 0;
      for (let bit = axis + 2 * ((bits - 1) >> 1), step = unit; bit >= 0; bit -= 2, step *= 2) {
        square += step * (step - 2 * mean);
        mean = tanh(llrs[symbol * bits + bit] / 2) * (step - mean);
      }
      (axis === 0 ? means.re : means.im)[symbol] = mean;
      energy += square;
    }
    energies[symbol] = energy;
  }
}
