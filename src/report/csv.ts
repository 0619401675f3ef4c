import { stringify } from "csv-stringify/browser/esm/sync";
import { entriesOf, isVector, positionAt } from "../experiment/statistics/estimate.js";
import type { Result } from "../experiment/storage/result.js";
import { withFoundAsMetrics } from "./found.js";
import { flowgraphOf } from "./table.js";

const FIELDS = [
  "flowgraph",
  "curve",
  "metric",
  "position",
  "value",
  "stdError",
  "ci95Low",
  "ci95High",
  "upperBound",
  "isUnreliable",
  "errors",
  "trials",
  "stoppedBy",
];

/** Without it, Excel reads a CSV file in the system's code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** Tidy data: a row for each metric at each point, and a column for each parameter. A spreadsheet runs no cell as a formula. */
export function resultCsv(saved: Result): string {
  const result = withFoundAsMetrics(saved);
  const params = [...new Set(result.points.flatMap((point) => Object.keys(point.params)))];
  const estimates = result.points.flatMap(({ metrics }) => Object.values(metrics));
  const hasBins = estimates.some((each) => isVector(each) && each.edges);
  const hasConditions = estimates.some(({ countedTrials }) => countedTrials);
  const fields = [
    ...FIELDS,
    ...(hasBins ? ["binLow", "binHigh"] : []),
    ...(hasConditions ? ["countedTrials"] : []),
  ];
  const rows = result.points.flatMap((point) =>
    Object.entries(point.metrics).flatMap(([metric, estimate]) => {
      const curves = point.curves.map((i) => result.curves[i]);
      const isOwn = ["found", "difference"].includes(result.metrics[metric].kind);
      const curve =
        curves.find((each) => each?.metric === metric) ??
        curves.find((each) => !each?.metric) ??
        curves.find(() => isOwn);
      const edges = isVector(estimate) ? estimate.edges : undefined;
      return entriesOf(estimate).map(({ value, stdError, ci95, upperBound, isUnreliable, errors }, i) => [
        ...params.map((name) => point.params[name]),
        ...[
          flowgraphOf(result, point),
          curve?.label,
          metric,
          isVector(estimate) ? positionAt(estimate, i) : undefined,
        ],
        ...[
          value,
          stdError,
          ci95?.[0],
          ci95?.[1],
          upperBound,
          isUnreliable,
          errors,
          point.trials,
          point.stoppedBy,
        ],
        ...(hasBins ? [edges?.[i], edges?.[i + 1]] : []),
        ...(hasConditions ? [estimate.countedTrials] : []),
      ]);
    }),
  );
  const heading = [...params.map((name) => (fields.includes(name) ? `param.${name}` : name)), ...fields];
  return (
    BYTE_ORDER_MARK + stringify([heading, ...rows], { escape_formulas: true, cast: { boolean: String } })
  );
}
