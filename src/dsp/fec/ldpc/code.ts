import { upTo } from "../../math/lists.js";
import { parseAlist } from "./alist.js";
import { BUILT_IN_MATRICES } from "./built-in.js";
import { solveForParity } from "./eliminate.js";
import { headingOf } from "./list-reader.js";
import { type ParityMatrix, lift } from "./matrix.js";
import { parseQc } from "./qc.js";

/** The three ways to give a matrix, of which exactly one must be used. */
export interface LdpcChoice {
  readonly matrix?: string;
  readonly alist?: { readonly name: string; readonly text: string };
  readonly baseMatrix?: readonly (readonly number[])[];
  readonly lifting?: number;
}

export interface LdpcCode extends ParityMatrix {
  /** Information bits: n less the rank. */
  readonly k: number;
  /** Where they stand in a code word. They are the first k columns if the others are independent. */
  readonly infoColumns: readonly number[];
  /** As `solveForParity` gives them. */
  readonly equations: readonly Int32Array[];
}

/** A sweep compiles each of its points, so the latest codes are kept, by the text that defines them. */
const recent = new Map<string, LdpcCode>();
const RECENT_CODES = 32;

/**
 * A transposed matrix has only as many information bits as the true one has redundant checks. With more rows
 * than columns, a rate below this is taken for that mistake, and a higher one for checks added on purpose.
 */
const LEAST_OVERCOMPLETE_RATE = 0.1;

const isTall = ({ n, checks }: ParityMatrix): boolean => checks.length > n;

function describeTall(name: string, { n, checks }: ParityMatrix): string {
  return `${name} has more checks (${checks.length} rows) than bits (${n} columns)`;
}

function solve(name: string, matrix: ParityMatrix): Int32Array[] {
  try {
    return solveForParity(matrix);
  } catch (error) {
    if (!isTall(matrix)) throw error;
    const message = `${describeTall(name, matrix)}, so it looks transposed; ${(error as Error).message}`;
    throw new Error(message, { cause: error });
  }
}

function systematic(name: string, matrix: ParityMatrix): LdpcCode {
  const { n, sentColumns } = matrix;
  const equations = solve(name, matrix);
  const k = n - equations.length;
  if (isTall(matrix) && k < LEAST_OVERCOMPLETE_RATE * n)
    throw new Error(
      `${describeTall(name, matrix)}, so it looks transposed: it leaves ${k || "no"} information bits; are its rows and columns swapped?`,
    );
  if (k === 0) throw new Error(`${name} has ${n} columns and rank ${n}, which leaves no information bits`);
  if (sentColumns && sentColumns.length < k)
    throw new Error(
      `${name} punctures all but ${sentColumns.length} bits, too few for ${k} information bits`,
    );
  const parityColumns = new Set(equations.map((columns) => columns.at(-1)));
  const infoColumns = upTo(n).filter((column) => !parityColumns.has(column));
  return { ...matrix, k, infoColumns, equations };
}

/** An alist starts with two numbers and a .qc file with three, whatever they are called. Else the name decides. */
function parseFile(name: string, text: string): ParityMatrix {
  const { length } = headingOf(text);
  const isQc = length === 3 || (length !== 2 && /\.qc$/i.test(name));
  return isQc ? parseQc(name, text) : parseAlist(name, text);
}

export function rememberedCode(key: string, name: string, makeMatrix: () => ParityMatrix): LdpcCode {
  const code = recent.get(key) ?? systematic(name, makeMatrix());
  recent.set(key, code);
  if (recent.size > RECENT_CODES) recent.delete([...recent.keys()][0]);
  return code;
}

/** Throws an error that says what is wrong with the choice, or with its matrix. */
export function ldpcCode({ matrix, alist, baseMatrix, lifting }: LdpcChoice): LdpcCode {
  const given = Object.entries({ matrix, alist, baseMatrix }).flatMap(([name, value]) =>
    value ? [name] : [],
  );
  if (given.length > 1) throw new Error(`${given.join(" and ")} each give a matrix: keep one`);
  if (!baseMatrix !== !lifting) throw new Error("baseMatrix and lifting go together");
  if (matrix) return rememberedCode(matrix, matrix, BUILT_IN_MATRICES[matrix]);
  if (alist)
    return rememberedCode(`alist ${alist.text}`, alist.name, () => parseFile(alist.name, alist.text));
  if (baseMatrix && lifting)
    return rememberedCode(JSON.stringify([baseMatrix, lifting]), "baseMatrix", () =>
      lift(baseMatrix, lifting),
    );
  throw new Error("give matrix, alist or baseMatrix");
}

/** The named sizes of a block that works on the code. On a wire, a word has only the bits that are sent. */
export function ldpcSizes({ params }: { readonly params: LdpcChoice }): { n: number; k: number } {
  const { n, k, sentColumns } = ldpcCode(params);
  return { n: sentColumns?.length ?? n, k };
}

/** The rank cannot tell added checks from the transpose of a matrix that has many redundant ones. */
export function tallMatrixNote({ params }: { readonly params: LdpcChoice }): string | false {
  const code = ldpcCode(params);
  const tall = describeTall(params.alist?.name ?? "baseMatrix", code);
  return (
    isTall(code) &&
    `${tall}, and runs as a (${code.n}, ${code.k}) code; if that is not meant, it is transposed`
  );
}
