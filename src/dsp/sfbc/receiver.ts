import type { SenderModel } from "../detection/sender-model.js";
import type { Observation } from "../runtime/signals.js";
import type { SfbcCode } from "./orthogonal-design.js";

/** Below −120 dB, 1 − the error has too few digits. */
const LEAST_GAIN = 1e-12;
/** The noise ÷ the signal, where that is all that can say that nothing was heard. */
const UNHEARD = 1e20;

/** The weight of one part of an encoder's input on one part of its column. */
interface Link {
  readonly input: number;
  readonly column: number;
  readonly weight: number;
}

/**
 * The LMMSE estimate of one code block at a time. A code conjugates, so the algebra is on real and imaginary parts.
 * Each encoder's input is h·x + √v·n, and the unknowns are the parts of x and then those of each n. If the encoders
 * share one input, that is the unknown, so that its estimate keeps all its origins.
 */
export class SfbcReceiver {
  /** For each row of the code. */
  private readonly links: readonly (readonly Link[])[];
  /** The normal equations of the encoders' inputs, with their right side as one more column. */
  private readonly inputs: Float64Array;
  private readonly inputCount: number;
  /** For each input, the three unknowns in it and their factors. */
  private readonly places: Int32Array;
  private readonly factors: Float64Array;
  /** Those of the unknowns. */
  private readonly matrix: Float64Array;
  private readonly parts: number;
  private size = 0;

  /** `sent` is the input of all encoders, or of each. A block's rows and symbols lie `stride` apart. */
  constructor(
    private readonly code: SfbcCode,
    private readonly model: SenderModel,
    private readonly sent: readonly Observation[],
    private readonly stride: number,
  ) {
    this.parts = 2 * code.symbols;
    this.inputCount = sent.length * this.parts;
    this.links = Array.from({ length: code.rows }, (_, row) =>
      code.columns.flatMap((terms, j) =>
        terms
          .filter(({ rowPart }) => rowPart >> 1 === row)
          .map(({ symbolPart, rowPart, weight }) => ({
            input: (j % sent.length) * this.parts + symbolPart,
            column: 2 * j + (rowPart & 1),
            weight,
          })),
      ),
    );
    this.inputs = new Float64Array(this.inputCount * (this.inputCount + 1));
    this.places = new Int32Array(3 * this.inputCount);
    this.factors = new Float64Array(3 * this.inputCount);
    this.matrix = new Float64Array((this.parts + this.inputCount + 1) ** 2);
  }

  receive(out: Observation, error: Float32Array): void {
    const { code, stride } = this;
    for (let block = 0; block < out.noise.length / code.symbols; block++) {
      const offset = block % stride;
      const run = block - offset;
      this.observe(run * code.rows + offset);
      this.describeInputs(run * code.symbols + offset);
      this.substitute();
      for (let i = this.size - 1; i >= 0; i--) this.eliminate(i);
      for (let p = 0, at = run * code.symbols + offset; p < code.symbols; p++, at += stride) {
        this.write(2 * p, out, at);
        if (this.sent.length === 1) this.restoreScale(out, at);
        error[at] = out.noise[at];
        if (this.sent.length === 1) out.noise[at] += this.sent[0].noise[at];
      }
    }
  }

  private observe(first: number): void {
    const { model, inputs, inputCount } = this;
    inputs.fill(0);
    for (let row = 0; row < this.links.length; row++) {
      model.load(first + row * this.stride);
      for (const { input, column, weight } of this.links[row]) {
        const at = input * (inputCount + 1);
        for (const other of this.links[row])
          inputs[at + other.input] += weight * other.weight * model.gram(column, other.column);
        inputs[at + inputCount] += weight * model.matched(column);
      }
    }
  }

  private amplitudeAt(at: number): number {
    const [{ h, noise }] = this.sent;
    return Math.sqrt(h.re[at] ** 2 + h.im[at] ** 2 + noise[at]);
  }

  /** From the estimate of the shared input at unit energy, to that of the input itself. */
  private restoreScale(out: Observation, at: number): void {
    const amplitude = this.amplitudeAt(at);
    out.y.re[at] *= amplitude;
    out.y.im[at] *= amplitude;
    out.noise[at] = amplitude * amplitude * (out.h.re[at] === 0 ? UNHEARD : out.noise[at]);
    out.h.re[at] = this.sent[0].h.re[at];
    out.h.im[at] = this.sent[0].h.im[at];
  }

  /** An input with no noise adds no unknown. */
  private describeInputs(first: number): void {
    const { places, factors, parts } = this;
    this.size = parts;
    for (let input = 0, i = 0; input < this.inputCount; input++, i += 3) {
      const { h, noise } = this.sent[Math.floor(input / parts)];
      const symbol = (input % parts) >> 1;
      const at = first + symbol * this.stride;
      places[i] = 2 * symbol;
      places[i + 1] = 2 * symbol + 1;
      if (this.sent.length === 1) {
        factors[i + (input & 1)] = this.amplitudeAt(at);
        continue;
      }
      places[i + 2] = noise[at] > 0 ? this.size++ : 0;
      factors[i] = input & 1 ? h.im[at] : h.re[at];
      factors[i + 1] = input & 1 ? h.re[at] : -h.im[at];
      factors[i + 2] = Math.sqrt(noise[at]);
    }
  }

  /** The unknowns have the noise's variance, which adds 1 to the diagonal. */
  private substitute(): void {
    const { matrix, inputs, inputCount, places, factors, size } = this;
    matrix.fill(0, 0, size * (size + 1));
    for (let i = 0; i < size; i++) matrix[i * (size + 2)] = 1;
    for (let i = 0; i < factors.length; i++) {
      if (factors[i] === 0) continue;
      const from = Math.floor(i / 3) * (inputCount + 1);
      const to = places[i] * (size + 1);
      for (let input = 0, j = 0; input < inputCount; input++) {
        const value = factors[i] * inputs[from + input];
        for (const end = j + 3; j < end; j++) matrix[to + places[j]] += value * factors[j];
      }
      matrix[to + size] += factors[i] * inputs[from + inputCount];
    }
  }

  /** A step of Gauss–Jordan inversion in place. Rows of noise that have had their turn are left behind. */
  private eliminate(pivot: number): void {
    const { matrix, size } = this;
    const row = pivot * (size + 1);
    const inverse = 1 / matrix[row + pivot];
    matrix[row + pivot] = 1;
    for (let j = 0; j <= size; j++) matrix[row + j] *= inverse;
    for (let i = 0; i < Math.max(pivot, this.parts); i++) {
      if (i === pivot) continue;
      const other = i * (size + 1);
      const factor = matrix[other + pivot];
      matrix[other + pivot] = 0;
      for (let j = 0; j <= size; j++) matrix[other + j] -= factor * matrix[row + j];
    }
  }

  /** The inverse's diagonal has each part's mean squared error, as a share of its variance of ½. */
  private write(part: number, out: Observation, at: number): void {
    const { matrix, size } = this;
    const errorRe = matrix[part * (size + 2)];
    const errorIm = matrix[(part + 1) * (size + 2)];
    const isHeard = 1 - Math.max(errorRe, errorIm) > LEAST_GAIN;
    const scaleRe = isHeard ? 1 / (1 - errorRe) : 0;
    const scaleIm = isHeard ? 1 / (1 - errorIm) : 0;
    out.y.re[at] = scaleRe * matrix[part * (size + 1) + size];
    out.y.im[at] = scaleIm * matrix[(part + 1) * (size + 1) + size];
    out.h.re[at] = Number(isHeard);
    out.h.im[at] = 0;
    out.noise[at] = (scaleRe * errorRe + scaleIm * errorIm) / 2;
  }
}
