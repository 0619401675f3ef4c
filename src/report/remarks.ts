// A result's notes, warnings and assumptions, as sentences.
import type { Point, Result } from "../experiment/storage/result.js";
import { plural } from "../graph/diagnostics.js";
import { own } from "../graph/format/documents.js";
import { formatValue } from "./numbers.js";
import { curveOf, varyingParams } from "./table.js";

/** Each remark once, with the points that it is about. Of remarks with the same key, the first stands for all. */
function remarksWithPlaces(
  result: Result,
  remarksOf: (point: Point) => readonly string[] | undefined,
  keyOf = (remark: string): string => remark,
): string[] {
  const params = varyingParams(result);
  const found = new Map<string, { remark: string; places: string[]; varies: boolean }>();
  for (const point of result.points) {
    const settings = params.flatMap((name) =>
      own(point.found, name) ? [] : `${name} = ${formatValue(point.params[name])}`,
    );
    const place = [curveOf(result, point), ...settings].filter(Boolean).join(", ");
    for (const remark of remarksOf(point) ?? []) {
      const known = found.get(keyOf(remark)) ?? { remark, places: [], varies: false };
      known.places.push(place);
      known.varies ||= remark !== known.remark;
      found.set(keyOf(remark), known);
    }
  }
  return [...found.values()].map(({ remark, places: at, varies }) => {
    const all = at.length > 3 ? `${at.length} points` : at.join("; ");
    const where = varies ? `${at[0]}, and likewise at ${plural(at.length - 1, "more point")}` : all;
    return where ? `At ${where}: ${remark}.` : `${remark}.`;
  });
}

export function resultNotes(result: Result): string[] {
  return remarksWithPlaces(result, ({ notes }) => notes);
}

/** Records that are not true, and searches that found nothing. Those that differ only in the size of a mismatch are one. */
export function resultWarnings(result: Result): string[] {
  return remarksWithPlaces(
    result,
    ({ warnings = [], found = {} }) => [
      ...warnings.map(({ block, message }) => `${block}: ${message}`),
      ...new Set(Object.values(found).flatMap(({ reason }) => reason ?? [])),
    ],
    (warning) => warning.replace(/[\d.]+ dB/g, ""),
  );
}

export function resultAssumptions({ points }: Result): string[] {
  const all = points.flatMap(({ assumptions = [] }) => assumptions);
  return [...new Set(all.map(({ block, message }) => `${block}: ${message}`))];
}
