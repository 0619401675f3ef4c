import type { Value, ValueSpec } from "../../block/params.js";
import { clamp, significant } from "../../dsp/math/numbers.js";
import { pow } from "../../dsp/math/pow.js";
import { Problem } from "../../graph/diagnostics.js";
import { isList } from "../../graph/expression/functions.js";
import { matchChoice } from "../../graph/format/choices.js";
import type { AxisJson, RangeJson, SearchRangeJson } from "../../graph/format/documents.js";
import { LIMITS, withCommas } from "../../graph/limits.js";
import { commaHint, readNumber } from "../../graph/text/typography.js";

export function refuseTooManyPoints(count: number): void {
  if (count <= LIMITS.points) return;
  throw new Problem(
    `the sweep has ${withCommas(count)} points, and the limit is ${withCommas(LIMITS.points)}`,
  );
}

/** Rounds at the 12th digit of the range's larger end, so that 0.1 + 0.2 comes out as 0.3 and a zero as 0. */
function withoutDrift(value: number, scale: number): number {
  const decimals = clamp(12 - Math.floor(Math.log10(scale || 1)), 0, 100);
  return Number(value.toFixed(decimals)) + 0;
}

/** The range that was meant if its step and its end have changed places, as they do in Python's order. */
function orderHint(from: number, step: number | undefined, to: number): string {
  const isSwappable = step !== undefined && to !== 0 && (step - from) / to >= 1;
  return `on the command line, write from:step:to${isSwappable ? `; did you mean ${from}:${to}:${step}?` : ""}`;
}

function rangeValues(name: string, { from, to, step, points, scale }: RangeJson): number[] {
  if (step !== undefined && points !== undefined)
    throw new Problem(`the sweep of ${name} has both step and points`);
  if (scale === "log" && (!points || from <= 0 || to <= 0)) {
    throw new Problem(`the log sweep of ${name} needs points, and from and to above 0`);
  }
  const stride = points ? (to - from) / Math.max(points - 1, 1) : (step ?? 1);
  if (!points && (stride === 0 || (to - from) / stride < 0)) {
    throw new Problem(
      `a step of ${stride} never takes ${name} from ${from} to ${to}`,
      orderHint(from, step, to),
    );
  }
  const count = points ?? Math.floor((to - from) / stride + 1e-9) + 1;
  refuseTooManyPoints(count);
  return Array.from({ length: count }, (_, i) =>
    scale === "log"
      ? significant(from * pow(to / from, i / Math.max(count - 1, 1)), 12)
      : withoutDrift(from + i * stride, Math.max(Math.abs(from), Math.abs(to))),
  );
}

export function isRange(axis: AxisJson): axis is RangeJson {
  return "from" in axis;
}

export function axisValues(name: string, axis: AxisJson): readonly Value[] {
  return isRange(axis) ? rangeValues(name, axis) : axis;
}

/** A range whose first step goes past its end is seldom meant. */
export function overshootNote(name: string, axis: AxisJson): string | undefined {
  if (!isRange(axis) || axis.points !== undefined || axis.from === axis.to) return undefined;
  if (rangeValues(name, axis).length > 1) return undefined;
  const { from, to, step } = axis;
  const cause = `a step of ${step ?? 1} goes past its end at ${to}`;
  return `the sweep of ${name} has only the point ${from}, since ${cause} (${orderHint(from, step, to)})`;
}

/** `[0,5,10]` reads as one value. For a parameter that cannot hold that list, it is the values themselves. */
export function axisFor({ type, enum: choices, or: words = [] }: ValueSpec, axis: AxisJson): AxisJson {
  const [list, ...others] = isRange(axis) ? [] : axis;
  if (!isList(list) || list.length === 0 || others.length > 0) return axis;
  const holdsLists = !choices && (type === undefined || type === "array");
  return holdsLists && !list.every((item) => matchChoice(words, item)) ? axis : list;
}

/** Reads text as JSON, else as a string. */
export function parseValue(text: string): Value {
  try {
    return readNumber(text) ?? (JSON.parse(text) as Value);
  } catch {
    return text;
  }
}

function parseRange(text: string): RangeJson | undefined {
  const numbers = text.split(":").map(readNumber);
  if (numbers.length < 2 || numbers.length > 3 || numbers.includes(undefined)) return undefined;
  const [from, step, to] = (numbers.length === 3 ? numbers : [numbers[0], 1, numbers[1]]) as number[];
  return { from, to, step };
}

/** Numbers may also be parted by spaces, as in MATLAB. */
function parseItems(text: string): Value[] {
  const asJson = parseValue(`[${text}]`);
  if (typeof asJson !== "string") return asJson as Value[];
  const numbers = text.trim().split(/\s+/).map(readNumber);
  if (numbers.every((number) => number !== undefined)) return numbers;
  return text.split(",").map((item) => parseValue(item.trim()));
}

/** Reads `0:2:20`, `0:20` or `a,b,c`, bare or in brackets. A comma inside brackets or quotes belongs to its item. */
export function parseAxis(name: string, text: string): AxisJson {
  const inBrackets = /^\s*\[([^[\]]*)\]\s*$/.exec(text)?.[1];
  const bare = inBrackets ?? text;
  const range = parseRange(bare);
  if (range) return range;
  if (/^[\d\s.,:e+−-]*$/.test(bare) && bare.includes(":")) {
    const hint =
      commaHint(bare.split(":").find((part) => part.includes(","))) ?? "write from:step:to, or a,b,c";
    throw new Problem(`cannot read the range ${text} of ${name}`, hint);
  }
  const values = inBrackets === undefined ? parseItems(text) : [parseItems(inBrackets)];
  if (values.length === 0) throw new Problem(`the sweep of ${name} has no values`);
  return values;
}

/** As `parseAxis`, except that `0:20` has no step. */
export function parseSearchSpace(name: string, text: string): SearchRangeJson | readonly Value[] {
  const axis = parseAxis(name, text);
  if (!isRange(axis)) return axis.length === 1 && isList(axis[0]) ? axis[0] : axis;
  return text.split(":").length > 2 ? axis : { from: axis.from, to: axis.to };
}

export function parseSearchRange(name: string, text: string): SearchRangeJson {
  const space = parseSearchSpace(name, text);
  if ("from" in space) return space;
  throw new Problem(`solving for ${name} needs a range, not ${text}`, "write from:to");
}
