// Elementwise formulas. Complex arithmetic is first spelt out in real terms, and each of those is one float64 loop.
import { OF_ONE_NUMBER, OF_TWO_NUMBERS } from "./functions.js";
import { significant } from "./numbers.js";
import { pow } from "./pow.js";

export type Term =
  number | { readonly input: string } | { readonly operation: string; readonly operands: readonly Term[] };

/** Fills `out` from its operands. */
export type Loop = (out: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array) => void;

const ofOne = (f: (a: number) => number): [number, Loop] => [
  1,
  (out, a) => {
    for (let i = 0; i < out.length; i++) out[i] = f(a[i]);
  },
];
const ofTwo = (f: (a: number, b: number) => number | boolean): [number, Loop] => [
  2,
  (out, a, b) => {
    for (let i = 0; i < out.length; i++) out[i] = Number(f(a[i], b[i]));
  },
];

const select: Loop = (out, a, b, c) => {
  for (let i = 0; i < out.length; i++) out[i] = a[i] !== 0 ? b[i] : c[i];
};

/** A condition is 1 or 0. */
export const REAL_OPERATIONS = new Map<string, [arity: number, Loop]>([
  ["+", ofTwo((a, b) => a + b)],
  ["-", ofTwo((a, b) => a - b)],
  ["*", ofTwo((a, b) => a * b)],
  ["/", ofTwo((a, b) => a / b)],
  ["select", [3, select]],
  ["^", ofTwo(pow)],
  ["%", ofTwo((a, b) => a - b * Math.floor(a / b))],
  ["<", ofTwo((a, b) => a < b)],
  [">", ofTwo((a, b) => a > b)],
  ["<=", ofTwo((a, b) => a <= b)],
  [">=", ofTwo((a, b) => a >= b)],
  ["==", ofTwo((a, b) => a === b)],
  ["!=", ofTwo((a, b) => a !== b)],
  ["snap", ofTwo((a, b) => (Math.fround(a) === Math.fround(b) ? b : a))],
  ["&&", ofTwo((a, b) => a !== 0 && b !== 0)],
  ["||", ofTwo((a, b) => a !== 0 || b !== 0)],
  ["not", ofOne((a) => Number(a === 0))],
  ["min", ofTwo(Math.min)],
  ["max", ofTwo(Math.max)],
  ...Object.entries(OF_TWO_NUMBERS).map(([name, f]) => [name, ofTwo(f)] as const),
  ...Object.entries(OF_ONE_NUMBER).map(([name, f]) => [name, ofOne(f)] as const),
]);

/** Every operation that a formula may apply to signals, with the number of its operands. */
export const FORMULA_OPERATIONS: ReadonlyMap<string, number> = new Map([
  ...[...REAL_OPERATIONS]
    .filter(([name]) => name !== "snap")
    .map(([name, [arity]]) => [name, arity] as const),
  ...["negate", "re", "im", "arg", "conj", "abs2"].map((name) => [name, 1] as const),
  ["complex", 2],
]);

/** A real value, or a complex one. */
export type Parts<R> = readonly [re: R, im?: R];

/** What to make of the real steps that a formula comes down to. */
export interface Builder<R> {
  input(name: string): Parts<R>;
  constant(value: number): R;
  apply(operation: string, ...operands: R[]): R;
}

function lowerOperation<R>(operation: string, operands: readonly Parts<R>[], build: Builder<R>): Parts<R> {
  const apply = (name: string, ...reals: R[]): R => build.apply(name, ...reals);
  const imOf = ([, im]: Parts<R>): R => im ?? build.constant(0);
  const eachPart = ([re, im]: Parts<R>, f: (part: R) => R): Parts<R> =>
    im === undefined ? [f(re)] : [f(re), f(im)];
  const negative = (part: R): R => apply("-", build.constant(0), part);
  const energy = ([re, im]: Parts<R>): R =>
    im === undefined ? apply("*", re, re) : apply("+", apply("*", re, re), apply("*", im, im));
  const conjugate = ([re, im]: Parts<R>): Parts<R> => (im === undefined ? [re] : [re, negative(im)]);
  const polar = (radius: R, angle: R): Parts<R> => [
    apply("*", radius, apply("cos", angle)),
    apply("*", radius, apply("sin", angle)),
  ];
  const product = (x: Parts<R>, y: Parts<R>): Parts<R> => {
    if (y[1] === undefined) return eachPart(x, (part) => apply("*", part, y[0]));
    if (x[1] === undefined) return product(y, x);
    return [
      apply("-", apply("*", x[0], y[0]), apply("*", x[1], y[1])),
      apply("+", apply("*", x[0], y[1]), apply("*", x[1], y[0])),
    ];
  };

  const [a, b, c] = operands;
  const isReal = (...values: Parts<R>[]): boolean => values.every(([, im]) => im === undefined);
  if (operation === "re") return [a[0]];
  if (operation === "im") return [imOf(a)];
  if (operation === "arg") return [apply("atan2", imOf(a), a[0])];
  if (operation === "abs2") return [energy(a)];
  if (operation === "conj") return conjugate(a);
  if (operation === "negate") return eachPart(a, negative);
  if (operation === "complex" && isReal(a, b)) return [a[0], b[0]];
  if (isReal(...operands)) return [apply(operation, ...operands.map(([re]) => re))];

  if (operation === "+" || operation === "-")
    return [apply(operation, a[0], b[0]), apply(operation, imOf(a), imOf(b))];
  if (operation === "*") return product(a, b);
  if (operation === "/" && isReal(b)) return eachPart(a, (part) => apply("/", part, b[0]));
  if (operation === "/") return lowerOperation("/", [product(a, conjugate(b)), [energy(b)]], build);
  if (operation === "==" || operation === "!=") {
    const parts = [apply(operation, a[0], b[0]), apply(operation, imOf(a), imOf(b))];
    return [apply(operation === "==" ? "&&" : "||", ...parts)];
  }
  if (operation === "abs") return [apply("sqrt", energy(a))];
  if (operation === "exp") return polar(apply("exp", a[0]), imOf(a));
  if (operation === "^" && isReal(b)) {
    return polar(apply("^", apply("sqrt", energy(a)), b[0]), apply("*", apply("atan2", imOf(a), a[0]), b[0]));
  }
  if (operation === "select" && isReal(a))
    return [apply(operation, a[0], b[0], c[0]), apply(operation, a[0], imOf(b), imOf(c))];
  throw new Error(`${operation} needs real values; take re, im, abs or arg first`);
}

const COMPARISONS = ["<", ">", "<=", ">=", "==", "!="];
const SMALLEST_NORMAL_FLOAT32 = pow(2, -126);

/** Whether a term is a fraction, such as 0.7, that a wire can only come close to. */
function isInexact(term: Term): term is number {
  if (typeof term !== "number" || Math.abs(term) < SMALLEST_NORMAL_FLOAT32) return false;
  return !Number.isInteger(term) && Math.fround(term) !== term;
}

/** Whether a formula compares anything with such a fraction. */
export function hasInexactComparison(term: Term): boolean {
  if (typeof term === "number" || "input" in term) return false;
  const { operation, operands } = term;
  return (COMPARISONS.includes(operation) && operands.some(isInexact)) || operands.some(hasInexactComparison);
}

export function lower<R>(term: Term, build: Builder<R>): Parts<R> {
  if (typeof term === "number") return [build.constant(term)];
  if ("input" in term) return build.input(term.input);
  const operands = term.operands.map((operand) => lower(operand, build));
  const at = COMPARISONS.includes(term.operation) ? term.operands.findIndex(isInexact) : -1;
  if (at >= 0) {
    // A wire's 0.7 is 0.69999999, which would fail `x >= 0.7`. So what rounds to the constant becomes it.
    const [re, im] = operands[1 - at];
    const snapped = build.apply("snap", re, operands[at][0]);
    operands[1 - at] = im === undefined ? [snapped] : [snapped, im];
  }
  return lowerOperation(term.operation, operands, build);
}

export function showTerm(term: Term): string {
  if (typeof term === "number") return String(significant(term, 6));
  if ("input" in term) return term.input;
  const operands = term.operands.map(showTerm);
  return /\w/.test(term.operation)
    ? `${term.operation}(${operands.join(", ")})`
    : `(${operands.join(` ${term.operation} `)})`;
}

/** Whether a formula gives complex values, given which of its inputs are complex. */
export function isComplexFormula(formula: Term, isComplex: (input: string) => boolean): boolean {
  const input = (name: string) => (isComplex(name) ? ([0, 0] as const) : ([0] as const));
  return lower(formula, { input, constant: () => 0, apply: () => 0 }).length > 1;
}
