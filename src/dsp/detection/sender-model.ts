import { type BranchSignals, BranchModel } from "./branches.js";

/**
 * All that some branches say about their first origins, the senders, if the other origins are Gaussian:
 * HᴴR⁻¹H and HᴴR⁻¹y, for the senders' gains H and the covariance R of all else.
 */
export class SenderModel {
  private readonly model: BranchModel;
  /** GᴴD⁻¹·[G, y], row by row. */
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly width: number;

  constructor(
    private readonly signals: BranchSignals,
    readonly senders: number,
  ) {
    this.model = BranchModel.of(signals);
    this.width = this.model.origins + 1;
    this.re = new Float64Array(this.model.origins * this.width);
    this.im = new Float64Array(this.re.length);
  }

  load(at: number): void {
    this.model.load(this.signals, at);
    this.correlate();
    for (let origin = this.model.origins - 1; origin >= this.senders; origin--) this.eliminate(origin);
  }

  /** An entry of the real form of HᴴR⁻¹H. Sender s has its real part at 2s and its imaginary at 2s + 1. */
  gram(first: number, second: number): number {
    const at = (first >> 1) * this.width + (second >> 1);
    return ((first ^ second) & 1) === 0 ? this.re[at] : first & 1 ? this.im[at] : -this.im[at];
  }

  /** Likewise of HᴴR⁻¹y. */
  matched(part: number): number {
    return (part & 1 ? this.im : this.re)[((part >> 1) + 1) * this.width - 1];
  }

  private correlate(): void {
    const { re, im, width } = this;
    const { gains, precisions, received, origins, count } = this.model;
    re.fill(0);
    im.fill(0);
    for (let b = 0; b < count; b++) {
      for (let i = 0, row = 2 * b * origins; i < origins; i++) {
        const ownRe = gains[row + 2 * i] * precisions[b];
        const ownIm = gains[row + 2 * i + 1] * precisions[b];
        for (let j = 0; j < width; j++) {
          const otherRe = j < origins ? gains[row + 2 * j] : received[2 * b];
          const otherIm = j < origins ? gains[row + 2 * j + 1] : received[2 * b + 1];
          re[i * width + j] += ownRe * otherRe + ownIm * otherIm;
          im[i * width + j] += ownRe * otherIm - ownIm * otherRe;
        }
      }
    }
  }

  /** The Schur complement, for an origin of unit variance. */
  private eliminate(origin: number): void {
    const { re, im, width } = this;
    const row = origin * width;
    for (let i = 0; i < origin; i++) {
      const factorRe = re[i * width + origin] / (1 + re[row + origin]);
      const factorIm = im[i * width + origin] / (1 + re[row + origin]);
      for (let j = 0; j < width; j++) {
        re[i * width + j] -= factorRe * re[row + j] - factorIm * im[row + j];
        im[i * width + j] -= factorRe * im[row + j] + factorIm * re[row + j];
      }
    }
  }
}
