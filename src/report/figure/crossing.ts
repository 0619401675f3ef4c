// Reads off where curves reach a target, such as the SNR at a BER of 1e-3.
import type { Interval } from "../../experiment/statistics/estimate.js";
import { separateDifference } from "../../experiment/statistics/paired.js";
import type { Panel } from "./panels.js";
import type { Sample, Series } from "./series.js";
import { plainText } from "../rich-text.js";
import type { Rows } from "../table.js";

export interface Crossing {
  readonly x: number;
  /** For both the points' own errors and the line between them. Absent if the curve's data do not bound it. */
  readonly interval?: Interval;
}

/** A sample on the panel's own scales, with the target at height 0. */
interface Knot {
  readonly x: number;
  readonly y: number;
  readonly low: number;
  readonly high: number;
  /** No line joins it to the knot before. */
  readonly followsGap: boolean;
}

/** The bend at a neighbouring knot is only a guide to that between two, so it counts this many times. */
const CAUTION = 1.5;

function knotsOf({ xScale, yScale }: Panel, samples: readonly Sample[], target: number): Knot[] {
  const [alongX, alongY] = [xScale, yScale].map((scale) =>
    scale === "log" ? Math.log : (value: number) => value,
  );
  const height = (value = NaN): number => alongY(value) - alongY(target);
  return samples.map(({ x, value, ci95, followsGap = false }) => ({
    x: alongX(Number(x)),
    y: height(value),
    low: height(ci95?.[0]),
    high: height(ci95?.[1]),
    followsGap,
  }));
}

function isJoined(a: Knot | undefined, b: Knot | undefined): boolean {
  return (
    a !== undefined &&
    b !== undefined &&
    !b.followsGap &&
    [a.x, a.y, b.x, b.y].every(Number.isFinite) &&
    a.x < b.x
  );
}

const slopeOf = (a: Knot, b: Knot): number => (b.y - a.y) / (b.x - a.x);

/** How far a crossing at x may move if the chord of `knots[i]` and the next is a parabola through a third knot. */
function bendAt(knots: readonly Knot[], i: number, x: number): number {
  const [left, right] = [knots[i], knots[i + 1]];
  const bends = [i - 1, i].flatMap((first) => {
    const [a, b, c] = [knots[first], knots[first + 1], knots[first + 2]];
    return isJoined(a, b) && isJoined(b, c) ? Math.abs(slopeOf(b, c) - slopeOf(a, b)) / (c.x - a.x) : [];
  });
  const bend = CAUTION * Math.max(...bends);
  const leastSlope = Math.abs(slopeOf(left, right)) - bend * Math.abs(2 * x - left.x - right.x);
  return bends.length > 0 && leastSlope > 0 ? (bend * (x - left.x) * (right.x - x)) / leastSlope : Infinity;
}

/** From the chord of `knots[i]` and the next, outwards to where the band around the curve has left the target. */
function endOf(knots: readonly Knot[], i: number, x: number, side: number): number | undefined {
  const isAbove = side * slopeOf(knots[i], knots[i + 1]) > 0;
  const clearance = ({ low, high }: Knot): number => (isAbove ? low : -high);
  for (let at = i; isJoined(knots[at], knots[at + 1]); at += side) {
    const [near, far] = side > 0 ? [knots[at], knots[at + 1]] : [knots[at + 1], knots[at]];
    if (!(clearance(far) >= 0)) continue;
    const share = Number.isFinite(clearance(near)) ? clearance(near) / (clearance(near) - clearance(far)) : 1;
    const edge = near.x + (far.x - near.x) * Math.max(share || 0, 0);
    const bend = Math.max(bendAt(knots, at, edge), at === i ? bendAt(knots, at, x) : 0);
    // The curve is sure to have crossed by `far`, however it bends.
    return edge + side * Math.min(bend, Math.abs(far.x - edge));
  }
}

/** The first crossing, or why there is none to read. */
export function findCrossing(panel: Panel, { samples }: Series, target: number): Crossing | string {
  const knots = knotsOf(panel, samples, target);
  const i = knots.findIndex(
    (a, j) => j + 1 < knots.length && a.y !== knots[j + 1].y && !(a.y * knots[j + 1].y > 0),
  );
  if (i < 0 || !Number.isFinite(knots[i].x)) return "not reached";
  const [a, b] = [knots[i], knots[i + 1]];
  if (!isJoined(a, b)) return `in the gap from ${samples[i].x} to ${samples[i + 1].x}`;
  const x = a.x - a.y / slopeOf(a, b);
  const [low, high] = [-1, 1].map((side) => endOf(knots, i, x, side));
  const back = (place: number): number => (panel.xScale === "log" ? Math.exp(place) : place);
  return {
    x: back(x),
    ...(low !== undefined && high !== undefined && { interval: [back(low), back(high)] }),
  };
}

/** Each curve's crossing, and how far it lies to the right of the first curve's. */
export function crossingRows(panel: Panel, target: number): Rows {
  const crossings = panel.series.map((series) => findCrossing(panel, series, target));
  const first = crossings.find((crossing) => typeof crossing !== "string");
  const isDb = /\bdB\b/.test(panel.xLabel);
  const format = (x: number): string => (isDb ? x.toFixed(2) : x.toPrecision(3));
  const signed = (x: number): string => (x > 0 ? "+" : "") + format(x);
  const asEstimate = ({ x, interval }: Crossing) => ({ value: x, stdError: null, ci95: interval ?? null });
  const rows = panel.series.map((series, i) => {
    const label = plainText(series.label);
    const crossing = crossings[i];
    if (typeof crossing === "string") return [label, crossing, "", "", ""];
    const gap =
      first && crossing !== first ? separateDifference(asEstimate(crossing), asEstimate(first)) : undefined;
    const { x, interval } = crossing;
    return [
      label,
      format(x),
      interval?.map(format).join(" to ") ?? "",
      gap ? signed(gap.value) : "",
      gap?.ci95?.map(signed).join(" to ") ?? "",
    ];
  });
  const at = `${plainText(panel.xLabel)} at ${panel.yScale === "log" ? target.toExponential() : target}`;
  return [
    [plainText(panel.yLabel), at, "95% interval", `gap to the first${isDb ? " (dB)" : ""}`, "95% interval"],
    ...rows,
  ];
}
