// A range as the line along which a search moves: the value itself, its logarithm, or a count of steps.
import { clamp, significant } from "../../dsp/math/numbers.js";
import type { Interval } from "../statistics/estimate.js";
import type { Range } from "./goal.js";

export class Scale {
  readonly low: number;
  readonly high: number;

  constructor(readonly range: Range) {
    [this.low, this.high] = [this.placeOf(range.from), this.snap(this.placeOf(range.to))];
  }

  get span(): number {
    return this.high - this.low;
  }

  get isStepped(): boolean {
    return this.range.step !== undefined;
  }

  placeOf(value: number): number {
    const { from, step, isLog } = this.range;
    return step ? (value - from) / step : isLog ? Math.log(value) : value;
  }

  /** Rounded at the tenth digit, so that 0.1 + 0.2 is 0.3, and never outside the range. */
  valueAt(place: number): number {
    const { from, to, step, isLog } = this.range;
    const value = step ? from + place * step : isLog ? Math.exp(place) : place;
    const isZero = !isLog && Math.abs(value) < 1e-12 * (to - from);
    const tidy = Number.isInteger(value) ? value : isZero ? 0 : significant(value, 10);
    return clamp(tidy, from, to);
  }

  intervalAt([low, high]: Interval): Interval {
    return [this.valueAt(low), this.valueAt(high)];
  }

  clamp(place: number): number {
    return clamp(place, this.low, this.high);
  }

  /** The place at or below it that may be tried. */
  snap(place: number): number {
    return this.isStepped ? Math.floor(place + 1e-9) : place;
  }
}
