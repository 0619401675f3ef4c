// The curve that others are compared with.
import type { Value } from "../../block/params.js";
import { Problem, show, suggest } from "../../graph/diagnostics.js";
import type { CurveJson } from "../../graph/format/documents.js";
import { checkValue } from "../../graph/format/values.js";
import { findParam } from "../../graph/groups.js";
import type { Flowgraph } from "../../graph/model.js";
import { parseValue } from "./sweep.js";

/** A curve by its place in the list, or each curve's points with one value of a swept parameter. */
export type Baseline = { readonly label: string } & (
  { readonly curve: number } | { readonly param: string; readonly value: Value }
);

const DIFFERENCE = ".difference";

/** The name under which a plot or a CSV file has a metric's difference from the baseline. */
export function differenceName(metric: string): string {
  return metric + DIFFERENCE;
}

export function withoutDifference(name: string): string {
  return name.endsWith(DIFFERENCE) ? name.slice(0, -DIFFERENCE.length) : name;
}

export function readBaseline(
  text: string,
  curves: readonly CurveJson[],
  axes: readonly { readonly name: string; readonly values: readonly { readonly value: Value }[] }[],
  flowgraph: Flowgraph,
): Baseline {
  const labels = curves.map(({ label, metric }) => label ?? metric);
  if (labels.includes(text)) return { label: text, curve: labels.indexOf(text) };
  const [, name = "", written] = /^\s*([^=\s]+)\s*=\s*(.+?)\s*$/s.exec(text) ?? [];
  const param = findParam(flowgraph, name);
  if (param === undefined) {
    const hint =
      suggest(
        text,
        labels.filter((label) => label !== undefined),
      ) ?? "give a curve's label, or name=value of a swept parameter";
    throw new Problem(`there is no curve "${text}" to compare with`, hint);
  }
  const strict = (value: Value): string => JSON.stringify(checkValue(param, flowgraph.params[param], value));
  const wanted = strict(parseValue(written));
  const swept = axes
    .find((axis) => axis.name === param)
    ?.values.find(({ value }) => strict(value) === wanted);
  const label = `${param} = ${written}`;
  if (swept) return { label, param, value: swept.value };
  const curve = curves.findIndex(
    ({ set = {} }) => Object.hasOwn(set, param) && strict(set[param]) === wanted,
  );
  if (curve >= 0) return { label: labels[curve] ?? label, curve };
  throw new Problem(
    `no curve has ${param} = ${show(parseValue(written))} to compare with`,
    `add it to the sweep of ${param}`,
  );
}
