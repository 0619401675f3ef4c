// Between the word of a mother code and the bits that are sent, which may skip, repeat and reorder its own.
import { type Step, sequence } from "../runtime/step.js";
import type { Workspace } from "../runtime/workspace.js";

export interface RateMatching {
  /** Bits in the mother code's word. */
  readonly n: number;
  /** For each bit that is sent, its place there. Without it, all are sent in order. */
  readonly sentColumns?: readonly number[];
}

type Words = Uint8Array | Float32Array;

/** The step that copies these columns out of each row of `n`. */
export function planColumns(
  workspace: Workspace,
  columns: readonly number[],
  n: number,
  from: Words,
  to: Words,
): Step {
  const bytes = from.BYTES_PER_ELEMENT;
  const starts = columns.every((column, i) => column === columns[0] + i) ? [columns[0]] : columns;
  const offsets = workspace.allocate(
    Int32Array,
    starts.map((column) => column * bytes),
  );
  const runBytes = (bytes * columns.length) / starts.length;
  return workspace.kernels.gatherRuns(from, to, offsets, starts.length, runBytes, from.length / n, bytes * n);
}

/** The step that makes each row of `to` from sums of a row of `from`, by pairs of places [from, to]. The rest is 0. */
export function planSums(
  workspace: Workspace,
  moves: readonly (readonly number[])[],
  rows: number,
  from: Float32Array,
  to: Float32Array,
): Step {
  const offsets = workspace.allocate(
    Int32Array,
    moves.flat().map((place) => 4 * place),
  );
  return workspace.kernels.addLlrs(
    from,
    to,
    offsets,
    moves.length,
    rows,
    from.length / rows,
    to.length / rows,
  );
}

/** The step that has `planWords` fill whole words, and then copies the bits that are sent to `out`. */
export function planMatching<T extends Words>(
  workspace: Workspace,
  { n, sentColumns }: RateMatching,
  out: T,
  planWords: (words: T) => Step,
): Step {
  if (!sentColumns) return planWords(out);
  const type = out instanceof Uint8Array ? Uint8Array : Float32Array;
  const words = workspace.allocate<Words>(type, (out.length / sentColumns.length) * n) as T;
  return sequence(planWords(words), planColumns(workspace, sentColumns, n, words, out));
}

/**
 * The step that adds the LLRs of repeated bits and gives unsent ones 0, has `planWords` decode those whole words,
 * and fills `code`, if that is wanted, from the whole words of its result.
 */
export function planRecovery(
  workspace: Workspace,
  matching: RateMatching,
  { in: llrs, code }: { readonly in: Float32Array; readonly code?: Float32Array },
  planWords: (llrs: Float32Array, code?: Float32Array) => Step,
): Step {
  const { n, sentColumns } = matching;
  if (!sentColumns) return planWords(llrs, code);
  const rows = llrs.length / sentColumns.length;
  const words = workspace.allocate(Float32Array, rows * n);
  return sequence(
    planSums(
      workspace,
      sentColumns.map((column, i) => [i, column]),
      rows,
      llrs,
      words,
    ),
    code ? planMatching(workspace, matching, code, (totals) => planWords(words, totals)) : planWords(words),
  );
}
