// A result → named arrays over the axes of its sweep.
import type { Value } from "../../block/params.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { type Estimate, entriesOf, isVector, positionAt } from "../../experiment/statistics/estimate.js";
import type { Point, Result } from "../../experiment/storage/result.js";
import { own } from "../../graph/format/documents.js";
import { withFoundAsMetrics } from "../found.js";
import { formatValue } from "../numbers.js";

/** Numbers are in C order, with the last axis fastest. */
export type NamedArray =
  | { readonly name: string; readonly shape: readonly number[]; readonly numbers: Float64Array }
  | { readonly name: string; readonly texts: readonly string[] };

interface Axis {
  readonly name: string;
  readonly values: readonly Value[];
  /** A point that does not depend on the axis stands all along it. */
  readonly placesOf: (point: Point) => readonly number[];
}

/** Each gives an array, whose name is the metric's with this ending, if any point has a value for it. */
const FIELDS: Readonly<Record<string, (estimate: Estimate) => number | null | undefined>> = {
  "": ({ value }) => value,
  _low: ({ ci95 }) => ci95?.[0],
  _high: ({ ci95, upperBound }) => ci95?.[1] ?? upperBound,
  _stdError: ({ stdError }) => stdError,
  _errors: ({ errors }) => errors,
};

/** MATLAB's limit is 63, and this leaves room for an ending. */
const MAX_STEM_LENGTH = 48;

function sweptAxis(name: string, points: readonly Point[]): Axis {
  const taken = points.map(({ params }) => own(params, name)).filter((value) => value !== undefined);
  const values = new Map(taken.map((value) => [JSON.stringify(value), value]));
  const places = new Map([...values.keys()].map((key, i) => [key, i]));
  return {
    name,
    values: [...values.values()],
    placesOf: ({ params }) =>
      Object.hasOwn(params, name) ? [places.get(JSON.stringify(params[name])) ?? 0] : [...places.values()],
  };
}

/** Curves make an axis only if they are run apart. Those that draw other metrics of the same points do not. */
function axesOf({ sweep, curves, points }: Result): Axis[] {
  const swept = sweep.map(({ name }) => sweptAxis(name, points));
  if (points.every((point) => point.curves.length >= curves.length)) return swept;
  const values = curves.map(({ label }, i) => label ?? `curve ${i + 1}`);
  return [{ name: "curve", values, placesOf: (point) => point.curves }, ...swept];
}

function listOf(name: string, values: readonly Value[]): NamedArray {
  return values.every((value) => typeof value === "number")
    ? { name, shape: [values.length], numbers: Float64Array.from(values) }
    : { name, texts: values.map(formatValue) };
}

/** Gives names that MATLAB takes, and none twice. */
function namer(): (wanted: string, endings?: readonly string[]) => string {
  const taken = new Set<string>();
  return (wanted, endings = [""]) => {
    const plain = wanted.replace(/\W+$/, "").replace(/\W+/g, "_");
    const first = (/^[a-z]/i.test(plain) ? plain : `x${plain}`).slice(0, MAX_STEM_LENGTH);
    let stem = first;
    for (let number = 2; endings.some((ending) => taken.has(stem + ending)); number++)
      stem = `${first}_${number}`;
    for (const ending of endings) taken.add(stem + ending);
    return stem;
  };
}

export function resultArrays(saved: Result): NamedArray[] {
  const result = withFoundAsMetrics(saved);
  const { points } = result;
  const axes = axesOf(result);
  const lengths = axes.map(({ values }) => values.length);
  const cellsOf = (point: Point): number[] =>
    axes.reduce(
      (cells, { values, placesOf }) =>
        cells.flatMap((cell) => placesOf(point).map((place) => cell * values.length + place)),
      [0],
    );
  const gather = (name: string, inner: readonly number[], valuesAt: (point: Point) => readonly number[]) => {
    const shape = [...lengths, ...inner];
    const numbers = new Float64Array(sizeOf(shape)).fill(NaN);
    for (const point of points)
      for (const cell of cellsOf(point)) numbers.set(valuesAt(point), cell * sizeOf(inner));
    return { name, shape, numbers };
  };

  const nameOf = namer();
  const [axesName, trialsName] = [nameOf("axisNames"), nameOf("trials")];
  const lists = axes.map(({ name, values }) => listOf(nameOf(name), values));
  const metrics = Object.keys(result.metrics).flatMap((metric) => {
    const stem = nameOf(metric, [...Object.keys(FIELDS), "_position"]);
    const vectors = points.flatMap(({ metrics }) => own(metrics, metric) ?? []).filter(isVector);
    const inner =
      vectors.length > 0 ? [vectors.reduce((most, { value }) => Math.max(most, value.length), 0)] : [];
    const fields = Object.entries(FIELDS).map(([ending, field]) =>
      gather(stem + ending, inner, ({ metrics }) =>
        Object.hasOwn(metrics, metric) ? entriesOf(metrics[metric]).map((entry) => field(entry) ?? NaN) : [],
      ),
    );
    const positions = gather(`${stem}_position`, inner, ({ metrics }) => {
      const estimate = own(metrics, metric);
      return estimate && isVector(estimate) ? estimate.value.map((_, i) => positionAt(estimate, i)) : [];
    });
    return [...fields, positions].filter(({ numbers }, i) => i === 0 || !numbers.every(Number.isNaN));
  });
  return [
    { name: axesName, texts: lists.map(({ name }) => name) },
    ...lists,
    gather(trialsName, [], ({ trials }) => [trials]),
    ...metrics,
  ];
}
