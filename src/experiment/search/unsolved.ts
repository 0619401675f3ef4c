// Says why an equation has no answer.
import { clamp } from "../../dsp/math/numbers.js";
import { withCommas } from "../../graph/limits.js";
import { difference } from "../statistics/paired.js";
import { type Equation, type Search, rounded } from "./goal.js";
import { type Readings, type Sample, valueOf } from "./readings.js";

/** A floor is lower than the curve's top by the first factor, and less steep than the way down from there by the second. */
const [FALLEN, LEVELLED] = [1.5, 2.5];
/** Enough to see whether a curve has levelled off. */
const FLOOR_TRIALS = 4096;

function isFloor({ samples }: Readings, nearest: Sample, inner: Sample): boolean {
  const top = samples.reduce((a, b) => (valueOf(b) > valueOf(a) ? b : a));
  const fall = Math.log(valueOf(top) / valueOf(nearest));
  if (!nearest.reading || !inner.reading || !(fall > Math.log(FALLEN))) return false;
  const lastFall = Math.log1p(
    (difference(inner.reading, nearest.reading).ci95?.[1] ?? Infinity) / valueOf(nearest),
  );
  return (
    (LEVELLED * lastFall) / Math.abs(inner.place - nearest.place) < fall / Math.abs(top.place - nearest.place)
  );
}

/** `nearest` is surely on the same side of the target as all the rest. `inner` is its neighbour, on as many trials. */
function outOfReach(
  { range, metric, target }: Equation,
  readings: Readings,
  nearest: Sample,
  inner: Sample,
): string {
  const { samples, scale } = readings;
  const value = valueOf(nearest);
  const stays = `${metric} stays ${value > target ? "above" : "below"} ${rounded(target)} from ${range.name} = ${range.from} to ${range.to}`;
  if (samples.every((sample) => valueOf(sample) === value)) return `${stays}, and does not change`;
  if (nearest.place > scale.low && nearest.place < scale.high)
    return `${stays}: it turns back near ${readings.describe(nearest)}; to look there more closely, narrow the range`;
  const mayBeFloor = readings.isLog && value > target;
  if (mayBeFloor && isFloor(readings, nearest, inner))
    return `${stays}: it levels off at an error floor, and is ${readings.describe(nearest)}`;
  const isUnsure = mayBeFloor && !readings.isSurelyFurther(inner, nearest);
  return `${stays}: it is ${readings.describe(nearest)}, so the target lies outside the range${isUnsure ? ", or under an error floor" : ""}`;
}

/** On a floor, any sample may be the nearest by chance. It gives way to an end of the range that is as near. */
function* nearestOrEnd(readings: Readings, nearest: Sample, trials: number): Search<Sample> {
  const { low, high } = readings.scale;
  if (nearest.place === low || nearest.place === high) return nearest;
  const [inner, ...ends] = yield* readings.measure([nearest.place, low, high], trials);
  return ends.find((end) => !readings.isSurelyFurther(end, inner)) ?? inner;
}

/** Looks more closely at a curve that never meets its target, around the sample that came nearest. */
export function* diagnoseMiss(
  equation: Equation,
  readings: Readings,
  found: Sample,
  maxTrials: number,
): Search<{ nearest: Sample; reason: string }> {
  const { scale } = readings;
  const trials = clamp(found.trials, FLOOR_TRIALS, maxTrials);
  const nearest = yield* nearestOrEnd(readings, found, trials);
  const inwards = ((nearest.place > scale.low ? -1 : 1) * scale.span) / 8;
  const places = [nearest.place, scale.snap(scale.clamp(nearest.place + inwards))];
  const [end, inner] = yield* readings.measure(places, trials);
  return { nearest, reason: outOfReach(equation, readings, end, inner) };
}

export function outOfTrials({ metric, target }: Equation, trials: number): string {
  const limit = `the limit of ${withCommas(trials)} trials`;
  return `${limit} is too low to tell where ${metric} is ${rounded(target)}; raise maxTrials, or try the rare-event mode`;
}
