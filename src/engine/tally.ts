// Floating-point sums depend on their grouping. So trials are always merged in one fixed binary tree, whose
// nodes are the aligned runs of 2^k trials, and a total is the same however the trials were shared out.
import { TAIL_LENGTH, Tails } from "./tail.js";

/** Two of a trial's values whose covariance is wanted. */
export type Pair = readonly [number, number];

/** A tally as plain data: the nodes that cover its trials, in order. Any tails follow in the last of them. */
export type TallyData = readonly (readonly number[])[];

/** Statistics of each of a trial's values. */
export interface Moments {
  readonly trials: number;
  readonly sums: Float64Array;
  /** Trials in which the value was not 0. */
  readonly nonzero: Float64Array;
  /** Σ(x − x̄)² */
  readonly squares: Float64Array;
  /** Σ(x − x̄)(y − ȳ) for each pair. */
  readonly products: Float64Array;
  readonly least: Float64Array;
  readonly greatest: Float64Array;
  /** Those of `Tails`, for weighted trials. */
  readonly largest?: Float64Array;
}

// A node is [first trial, trials, ...sums, ...nonzero, ...squares, ...products, ...least, ...greatest].
const START = 0;
const TRIALS = 1;
const SUMS = 2;

export function trialsIn(data: TallyData): number {
  return data.reduce((trials, node) => trials + node[TRIALS], 0);
}

/** Accumulates consecutive trials. */
export class Tally {
  /** The first `depth` are in use; the rest are kept to be used again. */
  private readonly nodes: Float64Array[] = [];
  private depth = 0;
  /** Where a node's least values start. */
  private readonly extremes: number;
  private readonly tails: Tails;

  constructor(
    private readonly width: number,
    private readonly pairs: readonly Pair[],
    /** The number of the next trial. */
    public end = 0,
    /** So many of the first values have their tails kept. */
    tailed = 0,
  ) {
    this.tails = new Tails(tailed);
    this.extremes = SUMS + 3 * width + pairs.length;
  }

  get trials(): number {
    return this.depth > 0 ? this.end - this.nodes[0][START] : 0;
  }

  /** Adds the next trial, whose values start at `offset`. */
  add(values: Float64Array, offset: number): void {
    const { width, extremes } = this;
    const node = this.nextNode();
    node[START] = this.end;
    node[TRIALS] = 1;
    for (let i = 0; i < width; i++) {
      node[SUMS + i] = node[extremes + i] = node[extremes + width + i] = values[offset + i];
      node[SUMS + width + i] = values[offset + i] === 0 ? 0 : 1;
    }
    for (let i = SUMS + 2 * width; i < extremes; i++) node[i] = 0;
    for (let i = 0; i < this.tails.count; i++) this.tails.add(i, values[offset + i]);
    this.push();
  }

  /** Adds the trials of a tally that starts where this one ends. */
  append(data: TallyData): void {
    for (const node of data) {
      if (node[START] !== this.end)
        throw new Error(`trial ${node[START]} cannot follow trial ${this.end - 1}`);
      const next = this.nextNode();
      // A tally of format 1 may lack the extremes, which are then unknown.
      if (node.length === this.extremes)
        next.fill(-Number.MAX_VALUE, this.extremes).fill(Number.MAX_VALUE, this.extremes + this.width);
      else if (node.length !== next.length && node.length !== next.length + this.tails.largest.length)
        throw new Error("a saved tally is of other metrics");
      next.set(node.slice(0, next.length));
      node.slice(next.length).forEach((value, i) => this.tails.add(Math.floor(i / TAIL_LENGTH), value));
      this.push();
    }
  }

  toData(): TallyData {
    return this.nodes
      .slice(0, this.depth)
      .map((node, i) => (i + 1 < this.depth ? [...node] : [...node, ...this.tails.largest]));
  }

  moments(): Moments {
    const { width, extremes } = this;
    const total = this.depth > 0 ? this.nodes[0].slice() : this.nextNode().slice().fill(0);
    for (let i = 1; i < this.depth; i++) this.merge(total, this.nodes[i]);
    const part = (n: number): Float64Array => total.subarray(SUMS + n * width, SUMS + (n + 1) * width);
    return {
      trials: total[TRIALS],
      sums: part(0),
      nonzero: part(1),
      squares: part(2),
      products: total.subarray(SUMS + 3 * width, extremes),
      least: total.subarray(extremes, extremes + width),
      greatest: total.subarray(extremes + width),
      largest: this.tails.count > 0 ? this.tails.largest : undefined,
    };
  }

  private nextNode(): Float64Array {
    return (this.nodes[this.depth] ??= new Float64Array(this.extremes + 2 * this.width));
  }

  /** Takes the next node into use, and merges it upwards while it completes a node of the tree. */
  private push(): void {
    const { nodes } = this;
    this.end += nodes[this.depth++][TRIALS];
    while (this.depth > 1) {
      const left = nodes[this.depth - 2];
      const right = nodes[this.depth - 1];
      if (left[TRIALS] !== right[TRIALS] || !Number.isInteger(left[START] / (2 * left[TRIALS]))) return;
      this.merge(left, right);
      this.depth--;
    }
  }

  /** The pairwise update of Chan, Golub and LeVeque, which does not cancel as Σx² − (Σx)²/n does. */
  private merge(left: Float64Array, right: Float64Array): void {
    const { width, pairs, extremes } = this;
    const m = left[TRIALS];
    const n = right[TRIALS];
    const weight = (m * n) / (m + n);
    for (let p = 0; p < pairs.length; p++) {
      const x = SUMS + pairs[p][0];
      const y = SUMS + pairs[p][1];
      const at = SUMS + 3 * width + p;
      left[at] += right[at] + weight * (right[x] / n - left[x] / m) * (right[y] / n - left[y] / m);
    }
    for (let i = SUMS; i < SUMS + width; i++) {
      const gap = right[i] / n - left[i] / m;
      left[i] += right[i];
      left[i + width] += right[i + width];
      left[i + 2 * width] += right[i + 2 * width] + weight * gap * gap;
    }
    for (let i = extremes; i < extremes + width; i++) {
      if (right[i] < left[i]) left[i] = right[i];
      if (right[i + width] > left[i + width]) left[i + width] = right[i + width];
    }
    left[TRIALS] = m + n;
  }
}
