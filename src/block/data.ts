// Signals as plain arrays, the way that tests and programs write them.
import type { Element, SignalType } from "./ports.js";

/** Numbers nested one level for each axis. */
export type Numbers = number | ArrayLike<number> | readonly Numbers[];

/** Plain numbers stand for real parts. */
export type ComplexData = Numbers | { readonly re: Numbers; readonly im?: Numbers };

export type SignalData =
  ComplexData | { readonly y: ComplexData; readonly h: ComplexData; readonly noise: Numbers };

function flatten(numbers: Numbers): { values: number[]; shape: number[] } {
  if (typeof numbers === "number") return { values: [numbers], shape: [] };
  if (typeof numbers !== "object" || !("length" in numbers))
    throw new TypeError(`${JSON.stringify(numbers)} is not a number or an array`);
  const rows = Array.from(numbers as ArrayLike<Numbers>, flatten);
  if (rows.some(({ shape }) => String(shape) !== String(rows[0].shape)))
    throw new TypeError("its rows differ in length");
  return { values: rows.flatMap(({ values }) => values), shape: [rows.length, ...(rows.at(0)?.shape ?? [])] };
}

function complexParts(data: ComplexData): Numbers[] {
  return typeof data === "object" && "re" in data ? [data.re, data.im ?? 0] : [data, 0];
}

/** What the form of the data says that it is. */
export function elementOfData(data: SignalData): Element {
  if (typeof data !== "object") return "real";
  return "y" in data ? "observation" : "re" in data ? "complex" : "real";
}

function partsOf(data: SignalData, element: Element): Numbers[] {
  if (element === "complex") return complexParts(data as ComplexData);
  if (element !== "observation") return [data as Numbers];
  if (typeof data !== "object" || !("y" in data)) return [...complexParts(data), 1, 0, 0];
  const missing = ["h", "noise"].filter((part) => !(part in data));
  if (missing.length > 0)
    throw new TypeError(`an observation is { y, h, noise }, but this lacks ${missing.join(" and ")}`);
  return [...complexParts(data.y), ...complexParts(data.h), data.noise];
}

/** The first part sets the shape, and any other may be a single number that stands for all. */
export function planesFromData(data: SignalData, element: Element): { planes: number[][]; shape: number[] } {
  const parts = partsOf(data, element).map(flatten);
  const [{ values: first, shape }] = parts;
  if (element === "bit" && first.some((bit) => bit !== 0 && bit !== 1))
    throw new TypeError("bits must be 0 or 1");
  const planes = parts.map(({ values, shape: own }) => {
    if (own.length === 0) return first.map(() => values[0]);
    if (values.length !== first.length)
      throw new TypeError(`its parts have ${first.length} and ${values.length} values`);
    return values;
  });
  return { planes, shape };
}

function nest(values: readonly number[], [rows, ...rest]: readonly (number | undefined)[]): Numbers {
  if (rows === undefined) return values[0];
  const length = values.length / rows;
  return rest.length === 0
    ? values
    : Array.from({ length: rows }, (_, i) => nest(values.slice(i * length, (i + 1) * length), rest));
}

export function dataFromPlanes(
  planes: readonly ArrayLike<number>[],
  { element, shape }: SignalType,
): SignalData {
  const [re, im, hRe, hIm, noise] = planes.map((plane) => nest(Array.from(plane), shape));
  if (element === "observation") return { y: { re, im }, h: { re: hRe, im: hIm }, noise };
  return element === "complex" ? { re, im } : re;
}
