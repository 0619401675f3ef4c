// AFF3CT's quasi-cyclic format: the base matrix's columns and rows, and the lifting; a line of right shifts for
// each row, with −1 for a block of zeros; and perhaps a last line with 1 for each column that is sent, else 0.
import { upTo } from "../../math/lists.js";
import { ListReader } from "./list-reader.js";
import { type ParityMatrix, lift, sizeFault } from "./matrix.js";

/** Any fault is thrown with its file and line. */
export function parseQc(file: string, text: string): ParityMatrix {
  const reader = new ListReader(file, text, -1);
  const [columns, rows, z] = reader.read("the counts of columns and rows, and the lifting", 3);
  if (Math.min(columns, rows, z) < 1)
    reader.fail("the columns, the rows and the lifting must each be 1 or more");
  const checkSize = (blocks: number): void => {
    const fault = sizeFault(z * rows, z * columns, z * blocks);
    if (fault) reader.fail(fault);
  };
  const readRow = (what: string): number[] | undefined => {
    const row = reader.readLine();
    if (row && row.length !== columns)
      reader.fail(`${what} should have ${columns} entries, not ${row.length}`);
    return row;
  };
  checkSize(0);
  const base = Array.from(
    { length: rows },
    (_, i) => readRow(`row ${i + 1}`) ?? reader.fail(`the file ends, short of row ${i + 1} of ${rows}`),
  );
  checkSize(base.flat().filter((shift) => shift >= 0).length);
  const matrix = lift(base, z);

  const pattern = readRow("the puncturing pattern");
  if (!pattern) return matrix;
  if (pattern.some((mark) => mark !== 0 && mark !== 1))
    reader.fail(`after the ${rows} rows of shifts, only a puncturing pattern of 0s and 1s may follow`);
  if (reader.readLine()) reader.fail("there are more numbers after the puncturing pattern");
  if (!pattern.includes(0)) return matrix;
  const sentColumns = upTo(matrix.n).filter((column) => pattern[Math.floor(column / z)]);
  return { ...matrix, sentColumns };
}
