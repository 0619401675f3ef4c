// MacKay's alist format: the columns and rows, their largest weights, each column's weight, each row's weight,
// and then for each column and each row the positions of its ones, from 1 and perhaps padded with zeros.
import { sum } from "../../math/lists.js";
import { ListReader } from "./list-reader.js";
import { type ParityMatrix, sizeFault, transpose } from "./matrix.js";

/** The ones of one column or row, in ascending order from 0. */
function readOnes(
  reader: ListReader,
  owner: string,
  weight: number,
  other: string,
  others: number,
): number[] {
  const ones = reader.read(`the ${other}s of ${owner}`, weight, true).sort((a, b) => a - b);
  ones.forEach((position, i) => {
    if (position > others) reader.fail(`${owner} names ${other} ${position}, and there are only ${others}`);
    if (position === ones[i - 1]) reader.fail(`${owner} names ${other} ${position} twice`);
  });
  return ones.map((position) => position - 1);
}

/** Any fault is thrown with its file and line. The lists of the columns and of the rows must agree. */
export function parseAlist(file: string, text: string): ParityMatrix {
  const reader = new ListReader(file, text);
  const [n, m] = reader.read("the counts of columns and rows", 2);
  const checkSize = (ones: number): void => {
    const fault = sizeFault(m, n, ones);
    if (fault) reader.fail(fault);
  };
  checkSize(0);
  reader.read("the largest weights", 2);
  const columnWeights = reader.read("the columns' weights", n);
  checkSize(sum(columnWeights));
  const rowWeights = reader.read("the rows' weights", m);
  if (sum(rowWeights) !== sum(columnWeights))
    reader.fail(`the rows' weights add up to ${sum(rowWeights)}, and the columns' to ${sum(columnWeights)}`);

  const columns = columnWeights.map((weight, i) => readOnes(reader, `column ${i + 1}`, weight, "row", m));
  const checks = transpose(columns, m);
  rowWeights.forEach((weight, i) => {
    const named = new Set(checks[i]);
    const stray = readOnes(reader, `row ${i + 1}`, weight, "column", n).find((column) => !named.has(column));
    if (stray !== undefined)
      reader.fail(`row ${i + 1} names column ${stray + 1}, which does not name that row`);
  });
  reader.expectEnd();
  return { n, checks };
}
