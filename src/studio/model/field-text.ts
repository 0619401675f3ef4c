// Values ↔ the text of a form's fields, in the words of --set and --sweep. An empty field is no value.
import type { ParamSpec, ValueSpec } from "../../block/params.js";
import { axisFor, parseAxis, parseValue } from "../../experiment/design/sweep.js";
import { Problem } from "../../graph/diagnostics.js";
import { isExpression } from "../../graph/expression/parse.js";
import { isRecord } from "../../graph/format/documents.js";
import { isRequired } from "../../graph/load/block.js";
import { onOneLine } from "./json.js";

export function valueText(value: unknown): string {
  return value === undefined ? "" : typeof value === "string" ? value : onOneLine(value);
}

/** What an empty field stands for. `isGiven` tells of the other parameters of its block. */
export function placeholderOf(spec: ParamSpec, isGiven?: (name: string) => boolean): string {
  if (isRequired(spec)) return "required";
  if (isGiven && spec.alternatives?.some(isGiven) === false) return `required, or ${spec.alternatives[0]}`;
  return spec.default === undefined
    ? "optional"
    : isExpression(spec.default)
      ? "worked out"
      : valueText(spec.default);
}

/** JSON would write an overflow as null, which means the default. As text, the compiler refuses it. */
function unlessOverflowed(value: unknown, text: string): unknown {
  const overflows = (each: unknown): boolean =>
    typeof each === "object" && each !== null
      ? Object.values(each).some(overflows)
      : typeof each === "number" && !Number.isFinite(each);
  return overflows(value) ? text : value;
}

export function readValue(typed: string, { type }: ValueSpec = {}): unknown {
  const text = typed.trim();
  if (text === "") return undefined;
  return type === "string" || type === "file" || type === "formula"
    ? text
    : unlessOverflowed(parseValue(text), text);
}

export function axisText(axis: unknown): string {
  if (Array.isArray(axis)) return axis.map(onOneLine).join(", ");
  if (!isRecord(axis)) return valueText(axis);
  const { from, to, step = 1, ...more } = axis;
  const numbers = [from, step, to];
  const isPlain = Object.keys(more).length === 0 && numbers.every((each) => typeof each === "number");
  return isPlain ? numbers.join(":") : onOneLine(axis);
}

export function readAxis(name: string, typed: string, spec: ValueSpec = {}): unknown {
  const text = typed.trim();
  if (text === "") return undefined;
  return text.startsWith("{")
    ? readValue(text)
    : unlessOverflowed(axisFor(spec, parseAxis(name, text)), text);
}

/** As for `axisText`, except that a search's range may have no step. */
export function searchSpaceText(space: unknown): string {
  if (!isRecord(space) || "step" in space) return axisText(space);
  const { from, to, ...more } = space;
  return Object.keys(more).length === 0 ? [from, to].map(valueText).join(":") : onOneLine(space);
}

export function targetText(target: unknown): string {
  return isRecord(target)
    ? Object.entries(target)
        .map(([metric, value]) => `${metric}=${valueText(value)}`)
        .join(", ")
    : valueText(target);
}

export function readTarget(typed: string): unknown {
  const at = typed.lastIndexOf("=");
  const value = readValue(typed.slice(at + 1));
  if (typed.trim() && typeof value !== "number")
    throw new Problem("a target is a number", "write it as in ber=1e-3");
  return at < 0 ? value : { [typed.slice(0, at).trim()]: value };
}
