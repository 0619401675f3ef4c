// An NR LDPC code as a parity-check matrix, and the bits of it that are sent (TS 38.212, 5.3.2 and 5.4.2).
import { type LdpcCode, rememberedCode } from "../ldpc/code.js";
import { lift } from "../ldpc/matrix.js";
import type { RateMatching } from "../rate-matching.js";
import { BASE_GRAPH_1 } from "./base-graph-1.js";
import { BASE_GRAPH_2 } from "./base-graph-2.js";
import { type NrLayout, type NrLdpcSettings, nrLayout } from "./layout.js";

/** `starts` gives where each redundancy version begins in the circular buffer, in units of Z. */
const GRAPHS = [
  { text: BASE_GRAPH_1, columns: 68, infoColumns: 22, starts: [0, 17, 33, 56] },
  { text: BASE_GRAPH_2, columns: 52, infoColumns: 10, starts: [0, 13, 25, 43] },
];
/** The columns that are never sent, and the rows that share their parity bits. */
const [PUNCTURED_COLUMNS, CORE_ROWS] = [2, 4];

export interface NrLdpcCode {
  readonly layout: NrLayout;
  /** That of each code block. */
  readonly block: LdpcCode;
  /** From the words of all code blocks, end to end. */
  readonly matching: RateMatching;
}

function baseMatrix({ baseGraph, set }: NrLayout): number[][] {
  const { text, columns } = GRAPHS[baseGraph - 1];
  return text.split(";").map((row) => {
    const shifts = new Array<number>(columns).fill(-1);
    for (const entry of row.trim().split(/\s+/)) {
      const [column, ...values] = entry.split(",").map(Number);
      shifts[column] = values[set];
    }
    return shifts;
  });
}

/** The columns of `count` bits from the circular buffer, in the order of the bit interleaver. */
function readBuffer(
  { baseGraph, lifting, blockBits }: NrLayout,
  version: number,
  count: number,
  order: number,
): number[] {
  const { columns, infoColumns, starts } = GRAPHS[baseGraph - 1];
  const length = (columns - PUNCTURED_COLUMNS) * lifting;
  const read: number[] = [];
  for (let at = starts[version] * lifting; read.length < count; at++) {
    const column = PUNCTURED_COLUMNS * lifting + (at % length);
    if (column < blockBits || column >= infoColumns * lifting) read.push(column);
  }
  return read.map((_, i) => read[(i % order) * (count / order) + Math.floor(i / order)]);
}

/** Fillers are 0, so their columns are left out. So is each row beyond the core whose own parity bit is never sent. */
export function nrLdpcCode(settings: NrLdpcSettings): NrLdpcCode {
  const { rv = [0], modulationOrder = 1 } = settings;
  const layout = nrLayout(settings);
  const { baseGraph, lifting, blockBits, sentBits } = layout;
  const { columns, infoColumns } = GRAPHS[baseGraph - 1];
  const reads = rv.map((version) =>
    sentBits.map((count) => readBuffer(layout, version, count, modulationOrder)),
  );

  const [firstParity, firstExtension] = [infoColumns * lifting, (infoColumns + CORE_ROWS) * lifting];
  const isSent = new Set(reads.flat(2));
  const isKept = (column: number): boolean =>
    column < blockBits || (column >= firstParity && (column < firstExtension || isSent.has(column)));
  let n = 0;
  const places = Array.from({ length: columns * lifting }, (_, column) => (isKept(column) ? n++ : -1));
  const key = JSON.stringify(["nr", baseGraph, lifting, blockBits, rv, [...new Set(sentBits)]]);
  const block = rememberedCode(key, "the NR code", () => ({
    n,
    checks: lift(baseMatrix(layout), lifting)
      .checks.filter((_, row) => isKept(firstParity + row))
      .map((check) => check.filter(isKept).map((column) => places[column])),
  }));
  const sentColumns = reads.flatMap((blocks) =>
    blocks.flatMap((read, i) => read.map((column) => i * n + places[column])),
  );
  return { layout, block, matching: { n: n * sentBits.length, sentColumns } };
}
