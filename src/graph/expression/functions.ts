import type { Value } from "../../block/params.js";
import { OF_ONE_NUMBER, OF_TWO_NUMBERS } from "../../dsp/math/functions.js";
import { sum, upTo } from "../../dsp/math/lists.js";
import { Problem, show } from "../diagnostics.js";
import { LIMITS, withCommas } from "../limits.js";

export function isList(value: unknown): value is readonly Value[] {
  return Array.isArray(value);
}

export function toNumber(value: Value): number {
  if (typeof value !== "number") throw new Problem(`${show(value)} is not a number`);
  return value;
}

export function toBoolean(value: Value): boolean {
  if (typeof value !== "boolean") throw new Problem(`${show(value)} is neither true nor false`);
  return value;
}

export function toList(value: Value): readonly Value[] {
  if (!isList(value)) throw new Problem(`${show(value)} is not a list`);
  return value;
}

type Operation = (...args: Value[]) => Value;

/** Lifts a function of numbers to lists, item by item, and refuses a result that is not finite. */
export function elementwise(name: string, apply: (...args: number[]) => number): Operation {
  return function lifted(...args: Value[]): Value {
    const lists = args.filter(isList);
    if (lists.length > 0) {
      if (lists.some((list) => list.length !== lists[0].length)) {
        throw new Problem(
          `${name} needs lists of one length, not ${lists.map((list) => list.length).join(" and ")}`,
        );
      }
      return lists[0].map((_, i) => lifted(...args.map((arg) => (isList(arg) ? arg[i] : arg))));
    }
    const result = apply(...args.map(toNumber));
    if (Number.isFinite(result)) return result;
    const written = /\w/.test(name)
      ? `${name}(${args.map(show).join(", ")})`
      : args.map(show).join(` ${name} `);
    throw new Problem(`${written} is ${result}`);
  };
}

/** A function of all the numbers in its arguments, whether they come singly or in lists. */
function overAll(reduce: (numbers: number[]) => number): Operation {
  const flatten = (value: Value): number[] => (isList(value) ? value.flatMap(flatten) : [toNumber(value)]);
  return (...args) => {
    const result = reduce(flatten(args));
    if (!Number.isFinite(result)) throw new Problem(`${show(args)} has no finite result`);
    return result;
  };
}

function range(count: Value): Value {
  const length = toNumber(count);
  if (!Number.isInteger(length) || length < 0 || length > LIMITS.listLength) {
    throw new Problem(
      `range needs a whole number up to the limit of ${withCommas(LIMITS.listLength)}, not ${length}`,
    );
  }
  return upTo(length);
}

function distance(from: Value, to: Value): Value {
  const [a, b] = [from, to].map((point) => toList(point).map(toNumber));
  if (a.length !== b.length) throw new Problem(`${show(from)} and ${show(to)} differ in dimension`);
  return a.reduce((length, x, i) => Math.hypot(length, x - b[i]), 0);
}

/** The functions that an expression may call, by name. One with no `arity` takes any number of arguments. */
export type Functions = ReadonlyMap<string, Callable>;

interface Callable {
  readonly arity?: number;
  readonly apply: Operation;
}

export const BUILT_IN_FUNCTIONS: Functions = new Map<string, Callable>([
  ...Object.entries(OF_ONE_NUMBER).map(
    ([name, f]) => [name, { arity: 1, apply: elementwise(name, f) }] as const,
  ),
  ...Object.entries(OF_TWO_NUMBERS).map(
    ([name, f]) => [name, { arity: 2, apply: elementwise(name, f) }] as const,
  ),
  ["min", { apply: overAll((numbers) => numbers.reduce((a, b) => Math.min(a, b), Infinity)) }],
  ["max", { apply: overAll((numbers) => numbers.reduce((a, b) => Math.max(a, b), -Infinity)) }],
  ["sum", { apply: overAll(sum) }],
  ["mean", { apply: overAll((numbers) => sum(numbers) / numbers.length) }],
  ["product", { apply: overAll((numbers) => numbers.reduce((total, x) => total * x, 1)) }],
  ["length", { arity: 1, apply: (list) => toList(list).length }],
  ["concat", { apply: (...args) => args.flatMap((arg) => (isList(arg) ? arg : [arg])) }],
  ["range", { arity: 1, apply: range }],
  ["distance", { arity: 2, apply: distance }],
  ["isNumber", { arity: 1, apply: (value) => typeof value === "number" }],
  ["isList", { arity: 1, apply: isList }],
]);
