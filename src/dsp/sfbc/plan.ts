import type { SfbcTables } from "../runtime/kernels.generated.js";
import type { Complex } from "../runtime/signals.js";
import { type Step, sequence } from "../runtime/step.js";
import { planTranspose } from "../runtime/transpose.js";
import type { Workspace } from "../runtime/workspace.js";
import type { SfbcCode } from "./orthogonal-design.js";

function makeTables(workspace: Workspace, { rows, symbols, columns }: SfbcCode): SfbcTables {
  const terms = columns.flat();
  const integers = (values: number[]) => workspace.allocate<Int32Array>(Int32Array, values);
  const floats = (contents: number | number[]) => workspace.allocate<Float32Array>(Float32Array, contents);
  // Two vectors a value, and values move four at a time.
  const scratch = (length: number) => floats(32 * Math.ceil(length / 4));
  return {
    symbolParts: integers(terms.map(({ symbolPart }) => symbolPart)),
    rowParts: integers(terms.map(({ rowPart }) => rowPart)),
    weights: floats(terms.map(({ weight }) => weight)),
    ends: integers(columns.map((_, j) => columns.slice(0, j + 1).flat().length)),
    symbols: scratch(symbols),
    rows: scratch(rows),
    gain: scratch(1),
  };
}

/** The step that turns each block of symbols in `x`, which lie `stride` apart, into one column of the code. */
export function planSfbcEncoder(
  workspace: Workspace,
  code: SfbcCode,
  column: number,
  x: Complex,
  out: Complex,
  stride = 1,
): Step {
  if (stride > 1) {
    const [symbols, rows] = [x, out].map(({ re }) => workspace.allocateComplex(re.length));
    return sequence(
      planTranspose(workspace, x, symbols, code.symbols, stride),
      planSfbcEncoder(workspace, code, column, symbols, rows),
      planTranspose(workspace, rows, out, stride, code.rows),
    );
  }
  const tables = makeTables(workspace, { ...code, columns: [code.columns[column]] });
  return workspace.kernels.sfbcEncode(tables, x, out, out.re.length / code.rows, code.symbols, code.rows);
}

/** The step that gives Re(Σ α*·Aᴴ·y)/Σ|α|² in each block, or zeros where every α is 0. */
export function planSfbcDecoder(
  workspace: Workspace,
  code: SfbcCode,
  y: Complex,
  gains: readonly Complex[],
  out: Complex,
): Step {
  const tables = makeTables(workspace, code);
  const blocks = y.re.length / code.rows;
  return workspace.kernels.sfbcDecode(tables, y, gains, gains.length, out, blocks, code.symbols, code.rows);
}
