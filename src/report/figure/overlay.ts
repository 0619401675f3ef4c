// Points from a paper or another tool, in a CSV file as any spreadsheet saves it → series to lay over a figure.
import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { upTo } from "../../dsp/math/lists.js";
import { InputError } from "../../graph/diagnostics.js";
import type { Source } from "../../graph/text/json.js";
import { plainPunctuation, readNumber } from "../../graph/text/typography.js";
import type { Sample, Series } from "./series.js";

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Of two that fit, the earlier wins, since a comma may be a decimal point. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const NO_VALUE = /^(|-|nan|n\/?a|#n\/a|null|none)$/i;
/** A spreadsheet's errors, such as #DIV/0!, are no comments. */
const COMMENT = /^(#(?![A-Z/0]+[!?]$|N\/A$)|%|sep=)/;
const UNIT = /^(|-|%|dBm?|[kMG]?Hz|\(.*\)|\[.*\])$/;
const MOST_POINTS = 10_000;

/** With a decimal comma, a percent sign or a power of ten written out. */
function numberIn(cell: string): number | undefined {
  const plain = plainPunctuation(cell)
    .trim()
    .replace(/^'/, "")
    .replace(/^="(.*)"$/, "$1");
  const [, digits, percent] = /^(.*?)\s*(%?)$/s.exec(plain) ?? [];
  const value = readNumber(
    digits
      .replace(",", ".")
      .replace(/\s*[×x*·]\s*10\^/, "e")
      .replace(/^10\^/, "1e"),
  );
  return value !== undefined && percent ? value / 100 : value;
}

const isNumber = (cell: string): boolean => numberIn(cell) !== undefined;
const isData = ({ cells }: Row): boolean => cells.filter(isNumber).length >= 2;

function rowsOf({ file, text }: Source): Row[] {
  const stated = /^"?sep=(.)"?\s*$/im.exec(text)?.[1];
  let failure: CsvError | undefined;
  const readings = (stated ? [stated] : DELIMITERS).map((delimiter): Row[] => {
    const rows: Row[] = [];
    const on_record = (record: string[], { lines }: { lines: number }): null => {
      const cells = record.map((cell) => cell.trim()).filter((cell) => delimiter !== " " || cell);
      if (cells.some(Boolean) && !COMMENT.test(cells[0])) rows.push({ line: lines, cells });
      return null;
    };
    try {
      parse(text, {
        delimiter,
        record_delimiter: ["\r\n", "\n", "\r"],
        bom: true,
        relax_column_count: true,
        relax_quotes: true,
        on_record,
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      failure = error;
      return [];
    }
    return rows;
  });
  const counts = readings.map((rows) => rows.filter(isData).length);
  if (Math.max(...counts) > 0) return readings[counts.indexOf(Math.max(...counts))];
  throw new InputError({
    message: `${file}: ${failure?.message ?? "no row has two numbers"}`,
    hint: "give a column of x, and a column of y for each curve",
  });
}

class Table {
  readonly rows: readonly Row[];
  /** Those that hold anything. */
  readonly columns: readonly number[];
  /** The rows above the numbers, nearest first. */
  private readonly headings: readonly Row[];

  constructor(private readonly source: Source) {
    const all = rowsOf(source);
    // A row just above the first whole one may be data with a gap or a fault in it.
    const isPartData = (row: Row): boolean =>
      row.cells.some(isNumber) && row.cells.every((cell) => NO_VALUE.test(cell) || /^[-+−.]?\d/.test(cell));
    const first = all.slice(0, all.findIndex(isData)).findLastIndex((row) => !isPartData(row)) + 1;
    this.rows = all.slice(first).filter(({ cells }) => cells.some(isNumber));
    const above = all.slice(0, first).reverse();
    this.headings =
      above.length > 1 && above[0].cells.every((cell) => UNIT.test(cell)) ? above.slice(1) : above;
    const named = this.headings.at(0)?.cells.length ?? 0;
    const long = this.rows.find(
      ({ cells }) => named === this.rows[0].cells.length && cells.slice(named).some(Boolean),
    );
    if (long)
      throw new InputError({
        message: `${source.file}, line ${long.line} has more cells than the heading`,
        hint: "put a number with a decimal comma in quotes",
      });
    const width = this.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    this.columns = upTo(width).filter((i) => this.rows.some(({ cells }) => cells[i]));
  }

  heading(column: number, above = 0): string {
    return this.headings.at(above)?.cells[column] ?? "";
  }

  isText(column: number): boolean {
    return !this.rows.some(({ cells }) => isNumber(cells[column] ?? ""));
  }

  /** A row with no y has no point. */
  samples(x: number, y: number, rows = this.rows): Sample[] {
    return rows.flatMap((row) =>
      NO_VALUE.test(row.cells[y] ?? "")
        ? []
        : { x: this.number(row, x), value: this.number(row, y), stdError: null, ci95: null },
    );
  }

  private number({ line, cells }: Row, column: number): number {
    const cell = cells[column] ?? "";
    const place = `${this.source.file}, line ${line}, column ${column + 1}`;
    const value = numberIn(cell);
    if (value === undefined)
      throw new InputError({
        message: `${place}: "${cell}" is not a number`,
        hint: "write it with no unit and no thousands separator",
      });
    const isTelling = (other: string): boolean =>
      isNumber(other) && other.includes(",") && !/^[-+]?[1-9]\d{0,2},\d{3}$/.test(other);
    if (cell.includes(",") && !isTelling(cell) && !this.rows.some((row) => row.cells.some(isTelling)))
      throw new InputError({
        message: `${place}: the comma in "${cell}" may part thousands or decimals`,
        hint: "write it with no comma",
      });
    return value;
  }
}

/** A heading without its unit, case and punctuation. */
function bare(heading: string): string {
  return heading.toLowerCase().replace(/\(.*\)|\[.*\]|db$|[^\p{L}\d]/gu, "") || heading;
}

function curvesOf(table: Table, name: string, xLabel: string): [label: string, samples: Sample[]][] {
  // pandas writes its row numbers first, under no heading.
  const isIndex = (column: number): boolean =>
    table.columns.length > 2 &&
    !table.heading(column) &&
    table.heading(column + 1) !== "" &&
    table.rows.every(({ cells }, i) => cells[column] === String(i));
  const columns = table.columns.filter((column, i) => i > 0 || !isIndex(column));
  const numeric = columns.filter((column) => !table.isText(column));
  const isX = (column: number): boolean => ["x", bare(xLabel)].includes(bare(table.heading(column)));
  const x = numeric.find(isX) ?? numeric[0];
  const ys = numeric.filter((column) => column !== x);
  const texts = columns.filter(
    (column) =>
      table.isText(column) &&
      (ys.length === 1 || column < x) &&
      table.rows.some(({ cells }) => !NO_VALUE.test(cells[column] ?? "")),
  );
  const isPaired =
    ys.length % 2 === 1 &&
    [x, ...ys].every((column, i) => table.heading(column).toLowerCase() === "xy"[i % 2]);
  if (isPaired && texts.length === 0)
    return ys.flatMap((y, i) =>
      i % 2 ? [] : [[table.heading(y - 1, 1) || name, table.samples(i ? ys[i - 1] : x, y)]],
    );
  const groupOf = ({ cells }: Row): string => texts.map((column) => cells[column] ?? "").join(", ");
  return [...new Set(table.rows.map(groupOf))].flatMap((group) =>
    ys.map((y, i): [string, Sample[]] => {
      const own =
        ys.length > 1 || !group ? table.heading(y) || (ys.length > 1 ? `${name} ${i + 1}` : name) : "";
      return [
        [group, own].filter(Boolean).join(", "),
        table.samples(
          x,
          y,
          table.rows.filter((row) => groupOf(row) === group),
        ),
      ];
    }),
  );
}

/** `name` is for a curve that has no heading. The column of x is the one headed as `xLabel` or "x", or else the first. */
export function readOverlay(source: Source, name: string, xLabel = "x"): Series[] {
  const table = new Table(source);
  if (table.rows.length * (table.columns.length - 1) > MOST_POINTS)
    throw new InputError({ message: `${source.file} has more than the limit of 10,000 points` });
  return curvesOf(table, name, xLabel)
    .filter(([, samples]) => samples.length > 0)
    .map(([label, samples], i) => ({
      label,
      samples,
      family: `${source.file} ${i}`,
      isTheory: false,
      isOverlay: true,
    }));
}
