import { upTo } from "../../math/lists.js";
import type { Step } from "../../runtime/step.js";
import type { Workspace } from "../../runtime/workspace.js";
import { planColumns, planSums } from "../rate-matching.js";
import type { ConvolutionalCode } from "./code.js";

/** Constraint lengths over which a decoder settles, before the word and after it. Puncturing slows that. */
const SETTLING = 8;

type Part = "info" | "code";

/**
 * Decodes a tail-biting word as the middle of a longer, terminated one, which repeats it before and after.
 * That starts and ends with K − 1 steps of erasures, so that its ends favour no state.
 */
export class WrapAround {
  readonly code: ConvolutionalCode;
  readonly infoBits: number;
  /** The step at which the word itself starts. */
  private readonly start: number;
  /** For each step of the word, pairs of a bit's place in it and the generator that gave that bit. */
  private readonly sent: Record<Part, (readonly number[])[][]>;

  constructor(
    private readonly workspace: Workspace,
    biting: ConvolutionalCode,
    private readonly k: number,
    private readonly rows: number,
  ) {
    const margin = Math.ceil((SETTLING * (biting.memory + 1) * biting.taps.length * k) / biting.codeBits(k));
    this.code = biting.terminated();
    this.start = biting.memory + margin;
    this.infoBits = this.start + k + margin;
    let place = 0;
    this.sent = {
      info: Array.from({ length: k }, (_, step) => [[step, 0]]),
      code: Array.from({ length: k }, (_, step) => biting.sentAt(step).map((output) => [place++, output])),
    };
  }

  /** For the longer words. */
  allocateLlrs(part: Part): Float32Array {
    return this.workspace.allocate(Float32Array, this.rows * this.lengthOf(part));
  }

  planRepeat(part: Part, from: Float32Array, to: Float32Array): Step {
    const moves = upTo(this.infoBits)
      .slice(this.code.memory)
      .flatMap((step) => this.movesAt(part, step));
    return planSums(this.workspace, moves, this.rows, from, to);
  }

  planMiddle(part: Part, from: Float32Array, to: Float32Array): Step {
    const columns = this.sent[part].flatMap((_, step) =>
      this.movesAt(part, this.start + step).map(([, column]) => column),
    );
    return planColumns(this.workspace, columns, this.lengthOf(part), from, to);
  }

  private lengthOf(part: Part): number {
    return part === "info" ? this.infoBits : this.code.codeBits(this.infoBits);
  }

  /** Pairs of places, in the word and in the longer one. */
  private movesAt(part: Part, step: number): number[][] {
    const { k, start } = this;
    const width = part === "info" ? 1 : this.code.taps.length;
    return this.sent[part][(((step - start) % k) + k) % k].map(([place, output]) => [
      place,
      step * width + output,
    ]);
  }
}
