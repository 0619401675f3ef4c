// Says why an equation has no answer.
import { withCommas } from "../../graph/limits.js";
import { difference } from "../statistics/paired.js";
import { type Equation, rounded } from "./goal.js";
import { type Readings, type Sample, valueOf } from "./readings.js";

/** A floor is lower than the curve's top by the first factor, and less steep than the way down from there by the second. */
const [FALLEN, LEVELLED] = [1.5, 2.5];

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
export function outOfReach(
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

export function outOfTrials({ metric, target }: Equation, trials: number): string {
  const limit = `the limit of ${withCommas(trials)} trials`;
  return `${limit} is too low to tell where ${metric} is ${rounded(target)}; raise maxTrials, or try the rare-event mode`;
}
