// Finds where a metric meets a target: it narrows a bracket on few trials, and then spends many at the answer.
import { clamp } from "../../dsp/math/numbers.js";
import { type Interval, halfWidth } from "../statistics/estimate.js";
import type { Measurement } from "../statistics/paired.js";
import { nextGroupEnd } from "../statistics/running-sums.js";
import {
  type Equation,
  type Found,
  type Goal,
  type Read,
  type Search,
  isExactReading,
  notFound,
} from "./goal.js";
import { type NewtonStep, newtonStep } from "./newton-step.js";
import { Readings, type Sample, isBlank, valueOf } from "./readings.js";
import type { Scale } from "./scale.js";
import { diagnoseMiss, outOfTrials } from "./unsolved.js";

export interface Solution {
  readonly found: Found;
  /** The answer, or without one the value that came nearest. */
  readonly value: number;
  /** Whether the metric rises with the parameter. */
  readonly isRising: boolean;
  /** At the candidate that had the most. */
  readonly trials: number;
  /** The share of the trials needed that it has had. It is 1 unless the limit stopped it or it has not ended. */
  readonly progress: number;
  /** To pair the answer with another. */
  readonly measurement?: Measurement;
  readonly notes: readonly string[];
}

const SCAN_POINTS = 5;
/** Factors by which trials grow: the least, the usual one while the answer is only roughly known, and the most. */
const [LEAST_GROWTH, GROWTH, MOST_GROWTH] = [1.1, 4, 8];
/** The slope is taken on this share of the trials, and at least this many tolerances to either side. */
const [SLOPE_SHARE, LEAST_REACH] = [1 / 16, 4];
/** A closed form costs no trials, so by default it is solved this much more closely. */
const EXACT_SHARE = 1e-3;

/** Along the scale: 0.1 dB, about as much on a log scale, and otherwise 0.5% of the range. */
export function toleranceOf({ range, span, isStepped }: Scale): number {
  if (isStepped) return 0.5;
  return range.tolerance ?? (range.isLog ? 0.02 : range.isDb ? 0.1 : span / 200);
}

export class Solver {
  private readonly readings: Readings;
  private readonly scale: Scale;
  private tolerance: number;
  /** The trials that a doubtful candidate gets. */
  private trials: number;

  /** A `slack` above 1 asks for a rougher answer. `report` hears each answer on the way. */
  constructor(
    private readonly equation: Equation,
    private readonly goal: Goal,
    read: Read,
    private readonly report: (solution: Solution) => void,
    slack = 1,
  ) {
    this.readings = new Readings(equation, read);
    this.scale = this.readings.scale;
    this.tolerance = toleranceOf(this.scale) * (this.scale.isStepped ? 1 : slack);
    this.trials = Math.min(goal.firstTrials, goal.maxTrials);
  }

  *solve(): Search<Solution> {
    const { readings, scale } = this;
    const scan = Array.from({ length: SCAN_POINTS }, (_, i) =>
      scale.snap(scale.low + (scale.span * i) / (SCAN_POINTS - 1)),
    );
    const samples = yield* readings.measure([...new Set(scan)], this.trials);
    const isClosedForm = samples.every(({ reading }) => isExactReading(reading));
    if (isClosedForm && !scale.isStepped && scale.range.tolerance === undefined)
      this.tolerance *= EXACT_SHARE;
    for (;;) {
      const bracket = readings.bracket();
      const ends = bracket ?? readings.nearest();
      const doubtful = ends.filter((end) => !readings.isSure(end));
      const behind = doubtful.find(({ trials }) => trials < this.trials);
      if (behind) yield* readings.measure([behind.place], Math.min(GROWTH * behind.trials, this.trials));
      else if (!bracket && doubtful.length === 0) return yield* this.explainMiss(ends[0]);
      else {
        const next = bracket ? yield* this.narrow(bracket, doubtful) : "needsTrials";
        if (typeof next === "object") return next;
        if (next === "needsTrials" && !this.growTo(GROWTH * this.trials)) return this.atLimit(ends[0]);
      }
    }
  }

  private growTo(trials: number): boolean {
    const before = this.trials;
    this.trials = Math.min(nextGroupEnd(Math.ceil(trials) - 1), this.goal.maxTrials);
    return this.trials > before;
  }

  private *narrow(
    [a, b]: readonly Sample[],
    doubtful: readonly Sample[],
  ): Search<Solution | "narrowed" | "needsTrials"> {
    const { readings, scale } = this;
    const isNarrow = b.place - a.place <= 2 * this.tolerance;
    if (isNarrow && doubtful.length === 0) return this.fromBracket(a, b, 1);
    const near = doubtful.find((end) => !isBlank(end) && !readings.isRough(end));
    if (near && !scale.isStepped)
      return (yield* this.refine(readings.between(a, b), b.place - a.place)) ?? "needsTrials";
    if (
      isNarrow ||
      (doubtful.length > 0 && [a, b].some((end) => readings.isRough(end) && !readings.isFarBelow(end)))
    )
      return "needsTrials";
    const place = Math.max(
      scale.snap(readings.between(a, b, 0.2)),
      scale.isStepped ? a.place + 1 : -Infinity,
    );
    yield* readings.measure([place], Math.min(this.goal.firstTrials, this.trials));
    return "narrowed";
  }

  /** Newton's method, on ever more trials. Gives nothing if the answer is not where the bracket put it. */
  private *refine(start: number, gap: number): Search<Solution | undefined> {
    const { readings, scale, tolerance } = this;
    let [place, reach, sideTrials] = [
      start,
      clamp(gap / 2, LEAST_REACH * tolerance, scale.span / 8),
      clamp(nextGroupEnd(this.trials / GROWTH - 1), this.goal.firstTrials, this.trials),
    ];
    for (;;) {
      place = clamp(place, scale.low + reach / 4, scale.high - reach / 4);
      const places = [scale.clamp(place - reach), place, scale.clamp(place + reach)];
      const sides = yield* readings.measure(places, sideTrials);
      const [{ reading: centre }] = yield* readings.measure([place], this.trials);
      const all = sides.flatMap((side) => (side.reading && !isBlank(side) ? [side.reading] : []));
      const step =
        centre && all.length === 3
          ? newtonStep({ places, readings: all, centre }, readings.missOf())
          : undefined;
      if (!step || !centre) {
        if (sideTrials < this.trials) sideTrials = Math.min(2 * sideTrials, this.trials);
        else if (all.length < 3 && reach > tolerance) reach /= 2;
        else return undefined;
        continue;
      }
      if (step.place < places[0] || step.place > places[2]) return undefined;
      const solution = this.fromStep(step, centre, place);
      if (solution.progress === 1) return solution;
      this.report(solution);

      const shortfall = (step.noise / tolerance) ** 2;
      if (shortfall < GROWTH && step.stepError > step.noise / 2) {
        if (sideTrials < this.trials) sideTrials = Math.min(2 * sideTrials, this.trials);
        else if (reach > tolerance) [place, reach] = [step.place, reach / 2];
        else return undefined;
        continue;
      }
      // Moving the centre wastes its trials, so it moves only while most are still to come.
      const moves = shortfall >= GROWTH;
      const growth = moves
        ? Math.min(shortfall / 2, MOST_GROWTH)
        : Math.max(1 / solution.progress, LEAST_GROWTH);
      if (!this.growTo(growth * this.trials)) return solution;
      if (!moves) continue;
      const widest = readings.isLog ? 1 / Math.abs(step.slope) : scale.span / 8;
      [place, reach] = [step.place, clamp(LEAST_REACH * tolerance, 2 * step.noise, widest)];
      sideTrials = Math.max(sideTrials, nextGroupEnd(SLOPE_SHARE * this.trials - 1));
    }
  }

  private solution(place: number, interval: Interval, isRising: boolean, progress: number): Solution {
    const { readings, scale, equation, trials } = this;
    const value = scale.valueAt(place);
    const sure = readings.samples.filter(readings.isSure);
    const again = readings.crossings(sure).find(([a]) => a.place > interval[1]);
    const notes = again
      ? [
          `${equation.metric} crosses its target again: it is ${again.map((each) => readings.describe(each)).join(" and ")}`,
        ]
      : [];
    return { found: { value, ci95: scale.intervalAt(interval) }, value, isRising, trials, progress, notes };
  }

  private fromStep(step: NewtonStep, centre: Measurement, centrePlace: number): Solution {
    const { place, interval, slope, stepError } = step;
    const progress = Math.min((this.tolerance / halfWidth(interval)) ** 2, 1);
    const solution = this.solution(place, interval, slope > 0, progress);
    const [miss, { sums, valueFrom }] = [this.readings.missOf(), centre];
    const measurement: Measurement = {
      estimate: { value: solution.value, stdError: null, ci95: solution.found.ci95 },
      sums,
      valueFrom: valueFrom && ((means) => this.scale.valueAt(centrePlace - miss(valueFrom(means)) / slope)),
      ownError: halfWidth(this.scale.intervalAt([place - stepError, place + stepError])),
    };
    return { ...solution, measurement };
  }

  /** Both ends are sure, so the answer lies between them whatever the metric does there. */
  private fromBracket(a: Sample, b: Sample, progress: number): Solution {
    const { readings, scale, equation } = this;
    const isRising = valueOf(b) > valueOf(a);
    if (!scale.isStepped)
      return this.solution(readings.between(a, b), [a.place, b.place], isRising, progress);
    const first = Math.max(Math.ceil(readings.between(a, b)), a.place + 1);
    const solution = this.solution(first, [a.place + 1, b.place], isRising, progress);
    const note = `${equation.metric} is ${readings.describe(a)} and ${readings.describe(b)}`;
    return { ...solution, notes: [note, ...solution.notes] };
  }

  private failure(nearest: Sample, reason: string, progress: number): Solution {
    const values = this.readings.samples.map(valueOf).filter(Number.isFinite);
    const [found, isRising] = [notFound(reason), values[values.length - 1] > values[0]];
    return {
      found,
      value: this.scale.valueAt(nearest.place),
      isRising,
      trials: this.trials,
      progress,
      notes: [],
    };
  }

  private atLimit(nearest: Sample): Solution {
    const { readings } = this;
    const [sure] = readings.crossings(readings.samples.filter(readings.isSure));
    return sure
      ? this.fromBracket(...sure, ((2 * this.tolerance) / (sure[1].place - sure[0].place)) ** 2)
      : this.failure(nearest, outOfTrials(this.equation, this.trials), 0);
  }

  private *explainMiss(found: Sample): Search<Solution> {
    const { nearest, reason } = yield* diagnoseMiss(this.equation, this.readings, found, this.goal.maxTrials);
    return this.failure(nearest, reason, 1);
  }
}
