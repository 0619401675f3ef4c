// The places that an optimiser may try along one range. They start far apart, and halve their spacing on request.
import { clamp } from "../../dsp/math/numbers.js";
import type { Range } from "./goal.js";
import { Scale } from "./scale.js";

/** A continuous range has this many nodes, so that each has a whole number. */
const NODES = 2 ** 24;

export class Grid {
  readonly scale: Scale;
  /** Nodes count from 0 to this. */
  readonly last: number;
  /** Between the nodes in use. It is a power of two. */
  spacing = 1;

  constructor(
    readonly range: Range,
    parts: number,
  ) {
    this.scale = new Scale(range);
    this.last = this.scale.isStepped ? this.scale.span : NODES;
    while (this.spacing * parts < this.last) this.spacing *= 2;
  }

  get nodes(): number[] {
    const { last, spacing } = this;
    return Array.from({ length: Math.ceil(last / spacing) + 1 }, (_, i) => Math.min(i * spacing, last));
  }

  /** The next node in use, up or down as `side` says. At an end it is the end itself. */
  beside(node: number, side: number): number {
    const next = side > 0 ? Math.floor(node / this.spacing) + 1 : Math.ceil(node / this.spacing) - 1;
    return this.clamp(next * this.spacing);
  }

  nearest(node: number): number {
    return this.clamp(Math.round(node / this.spacing) * this.spacing);
  }

  clamp(node: number): number {
    return clamp(node, 0, this.last);
  }

  isEnd(node: number): boolean {
    return node === 0 || node === this.last;
  }

  /** The length along the scale of so many nodes. */
  lengthOf(nodes: number): number {
    return (nodes * this.scale.span) / this.last;
  }

  valueAt(node: number): number {
    return this.scale.valueAt(this.scale.low + this.lengthOf(node));
  }
}
