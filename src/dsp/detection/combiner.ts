/** Weights for a receiver's branches. Complex numbers are interleaved (re, im), in float64. */
export class Combiner {
  readonly weights: Float64Array;
  /** What they leave: the gain of their origin, which is 1 or 0, and the power of all else. */
  gain = 0;
  noise = 0;
  /** What `apply` gave last. */
  re = NaN;
  im = NaN;

  constructor(branches: number) {
    this.weights = new Float64Array(2 * branches);
  }

  apply(received: Float64Array): this {
    const { weights } = this;
    let re = 0;
    let im = 0;
    for (let i = 0; i < weights.length; i += 2) {
      re += weights[i] * received[i] - weights[i + 1] * received[i + 1];
      im += weights[i] * received[i + 1] + weights[i + 1] * received[i];
    }
    this.re = re;
    this.im = im;
    return this;
  }
}
