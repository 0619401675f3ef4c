// All that has been measured along one range, and what it says of where a metric meets a target.
import { clamp } from "../../dsp/math/numbers.js";
import { halfWidth } from "../statistics/estimate.js";
import { difference } from "../statistics/paired.js";
import { type Equation, type Read, type Reading, type Search, rounded } from "./goal.js";
import { Scale } from "./scale.js";

/** A reading is tested many times, so its interval is widened by this, to about 3 standard errors. */
const CAUTION = 1.5;
/** An interval wider than this share of its value is too rough to take a slope from. */
const ROUGH = 0.5;
/** As a factor on the target. */
const FAR = 4;

export interface Sample {
  readonly place: number;
  readonly trials: number;
  readonly reading: Reading;
}

export function valueOf({ reading }: Sample): number {
  return reading?.estimate.value ?? NaN;
}

/** It has no value, or all its trials agreed, as when they had no errors. */
export function isBlank({ reading }: Sample): boolean {
  const { stdError, ci95 } = reading?.estimate ?? {};
  return !stdError && (!ci95 || ci95[0] < ci95[1]);
}

export class Readings {
  readonly scale: Scale;
  /** The one with the most trials at each place. */
  private readonly byPlace = new Map<number, Sample>();

  constructor(
    private readonly equation: Equation,
    private readonly read: Read,
  ) {
    this.scale = new Scale(equation.range);
  }

  /** From the low end of the range to the high. */
  get samples(): Sample[] {
    return [...this.byPlace.values()].sort((a, b) => a.place - b.place);
  }

  /** Error rates are nearly straight on a log scale, and it does other positive metrics no harm. */
  get isLog(): boolean {
    return this.equation.target > 0 && !this.samples.some((sample) => valueOf(sample) < 0);
  }

  /** Gives the function from the metric to its distance above the target. */
  missOf(): (value: number) => number {
    const { target } = this.equation;
    return this.isLog ? (value) => Math.log(value / target) : (value) => value - target;
  }

  *measure(places: readonly number[], trials: number): Search<Sample[]> {
    const { name } = this.equation.range;
    const readings = yield* this.read(
      places.map((place) => ({ [name]: this.scale.valueAt(place) })),
      trials,
    );
    return places.map((place, i) => {
      const sample = { place, trials, reading: readings[i] };
      if (trials >= (this.byPlace.get(place)?.trials ?? 0)) this.byPlace.set(place, sample);
      return sample;
    });
  }

  /** Whether there is no doubt which side of the target it is on. */
  readonly isSure = ({ reading }: Sample): boolean => {
    if (!reading?.estimate.ci95) return false;
    const { value, ci95 } = reading.estimate;
    const [low, high] = ci95.map((end) => value + CAUTION * (end - value));
    return low >= this.equation.target || high <= this.equation.target;
  };

  readonly isRough = (sample: Sample): boolean => {
    const ci95 = sample.reading?.estimate.ci95;
    return !isBlank(sample) && (!ci95 || (this.isLog && halfWidth(ci95) > ROUGH * valueOf(sample)));
  };

  /** More trials would be wasted there, where errors are rarer than they need be. */
  readonly isFarBelow = (sample: Sample): boolean =>
    this.isLog && FAR * valueOf(sample) < this.equation.target;

  /** Of two samples on one side of the target. */
  isSurelyFurther(sample: Sample, other: Sample): boolean {
    if (!sample.reading || !other.reading) return true;
    const [low, high] = difference(sample.reading, other.reading).ci95 ?? [-Infinity, Infinity];
    return valueOf(other) > this.equation.target ? low > 0 : high < 0;
  }

  /** Neighbours whose values lie on either side of the target. */
  crossings(samples = this.samples): [Sample, Sample][] {
    const valued = samples.filter(({ reading }) => reading);
    const side = (sample: Sample): number => Math.sign(valueOf(sample) - this.equation.target);
    return valued.slice(1).flatMap((b, i) => (side(valued[i]) === side(b) ? [] : [[valued[i], b]]));
  }

  /** The first crossing. Failing that, the nearest value and a neighbour that has none, which may lie beyond the target. */
  bracket(): [Sample, Sample] | undefined {
    const { samples } = this;
    const [first] = this.crossings();
    const at = samples.indexOf(first?.[0] ?? this.nearest()[0]);
    if (first) return [samples[at], samples[at + 1]];
    const beside = [at + 1, at - 1].find((i) => samples[at].reading && samples[i] && !samples[i].reading);
    return beside === undefined ? undefined : [samples[Math.min(at, beside)], samples[Math.max(at, beside)]];
  }

  /** The sample nearest to the target, or the outermost two of those that are equally near. */
  nearest(): Sample[] {
    const distance = (sample: Sample): number =>
      sample.reading ? Math.abs(valueOf(sample) - this.equation.target) : Infinity;
    const least = Math.min(...this.samples.map(distance));
    return this.samples
      .filter((sample) => distance(sample) === least)
      .filter((_, i, all) => i === 0 || i === all.length - 1);
  }

  /** Where a straight line between them meets the target, or else halfway. */
  between(a: Sample, b: Sample, leastShare = 0): number {
    const [atA, atB] = [a, b].map(valueOf).map(this.missOf());
    const share = Number.isFinite(atA - atB) ? atA / (atA - atB) : 0.5;
    return a.place + (b.place - a.place) * clamp(share, leastShare, 1 - leastShare);
  }

  /** "2.1e-3 at snrDb = 20" */
  describe(sample: Sample): string {
    const { upperBound } = sample.reading?.estimate ?? {};
    const value = upperBound ? `below ${rounded(upperBound, 2)}` : rounded(valueOf(sample));
    return `${value} at ${this.equation.range.name} = ${rounded(this.scale.valueAt(sample.place), 6)}`;
  }
}
