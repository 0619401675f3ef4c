// Cyclic prefixes. Symbols with a list of prefix lengths differ in length, so each run of them, a slot, is one row.
import { sum } from "../math/lists.js";
import type { Complex } from "../runtime/signals.js";
import { type Step, sequence } from "../runtime/step.js";
import type { Workspace } from "../runtime/workspace.js";

export type PrefixLengths = number | readonly number[];

export const prefixLengths = {
  type: "integer",
  minimum: 0,
  orList: true,
  description: "Cyclic prefix, in samples; or a list, with one for each symbol of a slot.",
} as const;

/** The symbols in a slot, and the samples in all their prefixes. */
export function slotSizes(prefixes: PrefixLengths): { symbols: number; overhead: number } {
  const lengths = [prefixes].flat();
  return { symbols: lengths.length, overhead: sum(lengths) };
}

export function findPrefixFault(prefixes: PrefixLengths, length: number): string | undefined {
  const tooLong = [prefixes].flat().find((prefix) => prefix > length);
  if (tooLong !== undefined) return `a prefix of ${tooLong} samples is longer than the symbol of ${length}`;
}

/** The size of the FFT, from the samples in a row with its prefixes. */
export function symbolLength(prefixes: PrefixLengths, samples: number): number {
  const { symbols, overhead } = slotSizes(prefixes);
  const dropping = `dropping ${symbols > 1 ? "prefixes" : "a prefix"} of ${[prefixes].flat().join(" + ")} from ${samples} samples`;
  if (overhead >= samples) throw new Error(`${dropping} leaves nothing`);
  if ((samples - overhead) % symbols !== 0)
    throw new Error(`${dropping} does not leave ${symbols} symbols of equal length; a row must be one slot`);
  return (samples - overhead) / symbols;
}

/** Each symbol's prefix, and where in the slot that starts. */
export function slotLayout(prefixes: PrefixLengths, length: number): { start: number; prefix: number }[] {
  let end = 0;
  return [prefixes].flat().map((prefix) => {
    const start = end;
    end += prefix + length;
    return { start, prefix };
  });
}

/** The step that joins these runs of each row of `from`, which has `rowLength` samples, into `to`. */
export function planRuns(
  workspace: Workspace,
  from: Complex,
  to: Complex,
  rowLength: number,
  runs: readonly (readonly [start: number, length: number])[],
): Step {
  const bytes = workspace.allocate(
    Int32Array,
    runs.flat().map((samples) => 4 * samples),
  );
  const gather = (part: "re" | "im"): Step =>
    workspace.kernels.gatherUnequalRuns(
      from[part],
      to[part],
      bytes,
      runs.length,
      from.re.length / rowLength,
      4 * rowLength,
    );
  return sequence(gather("re"), gather("im"));
}
