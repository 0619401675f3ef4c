import { markdownTable } from "markdown-table";
import { clamp, significant } from "../dsp/math/numbers.js";
import { type Estimate, type VectorEstimate, isVector } from "../experiment/statistics/estimate.js";
import type { MetricInfo } from "../experiment/statistics/metrics.js";
import type { Point, Result } from "../experiment/storage/result.js";
import { withCommas } from "../graph/limits.js";
import { formatFlat, formatFound } from "./found.js";
import { formatNumber, formatValue } from "./numbers.js";
import { plainText } from "./rich-text.js";

/** Rows of text, the first being the heading. */
export type Rows = readonly (readonly string[])[];

/** Past this many metrics a table has a row for each, in place of a column. */
const MAX_METRIC_COLUMNS = 3;

/** Aligned for a terminal, in the form of a Markdown table. */
export function formatRows(rows: Rows, escapePipes = false): string {
  const clean = (cell: string): string =>
    cell.replace(/\p{Cc}/gu, " ").replaceAll("|", escapePipes ? "\\|" : "|");
  return markdownTable(rows.map((row) => row.map(clean)));
}

export function formatEstimate(estimate: Estimate | VectorEstimate | undefined, info?: MetricInfo): string {
  if (!estimate) return "";
  if (isVector(estimate)) return `${estimate.value.length} values`;
  const { value, ci95, upperBound, stdError } = estimate;
  if (estimate.isUnreliable) return `roughly ${formatNumber(value, 1, true)} (unreliable)`;
  if (upperBound !== undefined)
    return `< ${formatNumber(upperBound, 2, true)} (${info?.distribution ? "none seen" : "no errors"})`;
  // Enough digits to tell the ends of the interval apart.
  const digits = stdError ? clamp(Math.ceil(Math.log10(Math.abs(value) / stdError) + 0.5), 3, 7) : 4;
  const format = (x: number): string =>
    formatNumber(x, digits, info?.kind === "rate" || Math.abs(value) < 0.1);
  return ci95 && ci95[0] < ci95[1]
    ? `${format(value)} [${format(ci95[0])}, ${format(ci95[1])}]`
    : format(value);
}

/** The parameters that tell a result's points apart: those swept, then those that curves set. */
export function varyingParams({ sweep, curves, points }: Result): string[] {
  const set = curves.flatMap((curve) => Object.keys(curve.set ?? {}));
  const varies = (name: string): boolean =>
    new Set(points.map(({ params }) => JSON.stringify(params[name]))).size > 1;
  return [...new Set([...sweep.map(({ name }) => name), ...set.filter(varies)])];
}

export function flowgraphOf({ curves, flowgraph }: Result, point: Point): string {
  return (curves[point.curves[0]]?.flowgraph ?? flowgraph).replace(/.*[\\/]/, "");
}

type Column = readonly [heading: string, cell: (point: Point) => string];

/** Searches that differ only in their goal are told apart by their curves. */
export function curveOf(
  { curves, searched }: Result,
  { curves: [first], search }: Point,
): string | undefined {
  return searched && curves.length > 1 ? plainText(curves[first].label ?? search?.metric ?? "") : undefined;
}

/** Those that tell the points apart. */
function leadingColumns(result: Result): Column[] {
  const { curves, searched = [] } = result;
  const hasBaseline = curves.some(({ flowgraph }) => flowgraph !== undefined);
  const params = varyingParams(result).filter((name) => !searched.some((each) => each.name === name));
  return [
    ...(hasBaseline ? [["flowgraph", (point) => flowgraphOf(result, point)] satisfies Column] : []),
    ...(result.searched && curves.length > 1
      ? [["curve", (point) => curveOf(result, point) ?? ""] satisfies Column]
      : []),
    ...params.map((name): Column => [name, (point) => formatValue(point.params[name])]),
  ];
}

function foundColumns({ points, searched = [] }: Result): Column[] {
  return searched.flatMap(({ name }): Column[] => [
    [
      `${name} [95% interval]`,
      ({ found, params }) => (found?.[name] ? formatFound(found[name]) : formatValue(params[name])),
    ],
    ...(points.some(({ found }) => found?.[name]?.flat)
      ? [["within 5%", ({ found }) => formatFlat(found?.[name])] satisfies Column]
      : []),
  ]);
}

/** No table, if the run had no baseline. */
export function differenceTables(result: Result): Rows[] {
  const leading = leadingColumns(result);
  const rows = result.points.flatMap((point) =>
    Object.entries(point.differences ?? {}).map(([name, { value, ci95, sharedTrials }]) => [
      ...leading.map(([, cell]) => cell(point)),
      name,
      formatFound({ value, ci95 }),
      sharedTrials ? withCommas(sharedTrials) : "not paired",
    ]),
  );
  const headings = [
    ...leading.map(([heading]) => heading),
    "of",
    `less that of ${plainText(result.baseline ?? "")} [95% interval]`,
    "shared trials",
  ];
  return rows.length > 0 ? [[headings, ...rows]] : [];
}

export function resultRows(result: Result): Rows {
  const metrics = Object.keys(result.metrics);
  const columns = [...leadingColumns(result), ...foundColumns(result)];
  const leading = columns.map(([heading]) => heading);
  const before = (point: Point): string[] => columns.map(([, cell]) => cell(point));
  const isRare = result.points.some(({ rare }) => rare);
  const trailing = [
    "trials",
    ...(result.searched ? ["search trials"] : []),
    ...(isRare ? ["tuning trials", "gain"] : []),
    "stopped by",
  ];
  const after = ({ trials, rare, search, stoppedBy }: Point): string[] => [
    withCommas(trials),
    ...(result.searched ? [search ? withCommas(search.trials) : ""] : []),
    ...(isRare
      ? [withCommas(rare?.tuningTrials ?? 0), rare?.gain ? `${withCommas(significant(rare.gain, 2))}×` : ""]
      : []),
    stoppedBy ?? "unfinished",
  ];
  const cell = (point: Point, name: string): string =>
    formatEstimate(point.metrics[name], result.metrics[name]);
  if (metrics.length <= MAX_METRIC_COLUMNS) {
    const headings = metrics.map((name) =>
      result.metrics[name].kind === "closedForm" ? name : `${name} [95% interval]`,
    );
    return [
      [...leading, ...headings, ...trailing],
      ...result.points.map((point) => [
        ...before(point),
        ...metrics.map((name) => cell(point, name)),
        ...after(point),
      ]),
    ];
  }
  const rows = result.points.flatMap((point) =>
    (Object.keys(point.metrics).length > 0 ? Object.keys(point.metrics) : [""]).map((name, i) => {
      const once = (cells: string[]): string[] => (i === 0 ? cells : cells.map(() => ""));
      return [...once(before(point)), name, cell(point, name), ...once(after(point))];
    }),
  );
  return [[...leading, "metric", "value [95% interval]", ...trailing], ...rows];
}
