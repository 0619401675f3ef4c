// Finds the best candidate: the best values of the ranges for each set of choices, and then the best of those.
import type { Value } from "../../block/params.js";
import type { Table } from "../../graph/format/documents.js";
import type { Interval } from "../statistics/estimate.js";
import { type Measurement } from "../statistics/paired.js";
import { flatness } from "./flatness.js";
import {
  type Candidate,
  type Choices,
  type Dimension,
  type Found,
  type Goal,
  type Objective,
  type Range,
  type Read,
  type Search,
  holding,
  isChoices,
  isExactReading,
  notFound,
} from "./goal.js";
import { type GridOptimum, GridSearch, candidateAt } from "./grid-search.js";
import { Grid } from "./grid.js";
import { indexOfBest, isContender, lossOf, regretOf, shareOf } from "./race.js";
import { Scale } from "./scale.js";

export interface Optimum {
  readonly found: Table<Found>;
  /** The best that was seen, even if it lies on an edge. Absent if the metric has no value anywhere. */
  readonly candidate?: Candidate;
  readonly isAtLimit: boolean;
}

/** The best values of the ranges for one set of choices. */
interface Finalist {
  readonly chosen: Candidate;
  readonly optimum: GridOptimum;
}

/** Whole numbers are tried one by one, like choices, while that makes at most this many searches. */
const MOST_SEARCHES = 16;

/** The best split for 2 relays may lie far from that for 3, which a search from node to node would miss. */
function listedDimensions(dimensions: readonly Dimension[]): Choices[] {
  const listed = dimensions.filter(isChoices);
  for (const range of dimensions.length > 1 ? dimensions : []) {
    if (isChoices(range) || !range.step) continue;
    const grid = new Grid(range, Infinity);
    if (listed.reduce((count, { choices }) => count * choices.length, grid.last + 1) > MOST_SEARCHES)
      continue;
    listed.push({ name: range.name, choices: grid.nodes.map((node) => grid.valueAt(node)) });
  }
  return listed;
}

function candidateOf({ chosen, optimum }: Finalist): Candidate {
  return { ...chosen, ...candidateAt(optimum.grids, optimum.vertex) };
}

/** Gives the best first, and then those that are not measurably worse. */
function* raceFinalists(
  finalists: readonly Finalist[],
  objective: Objective,
  goal: Goal,
  read: Read,
): Search<{ left: readonly Finalist[]; isAtLimit: boolean }> {
  let left = finalists;
  for (let trials = goal.firstTrials; left.length > 1; trials *= 2) {
    const readings = yield* read(left.map(candidateOf), Math.min(trials, goal.maxTrials));
    const first = indexOfBest(objective, readings);
    const isAtLimit = trials >= goal.maxTrials;
    if (first < 0 && isAtLimit) return { left: [], isAtLimit };
    if (first < 0) continue;
    const best = readings[first] as Measurement;
    const losses = readings.map((reading) => lossOf(objective, reading, best));
    // A finalist that is dropped never comes back, so it must lose by more than its interval asks.
    const isBeaten = (i: number): boolean => losses[i].interval[0] > losses[i].value / 3;
    const others = (isOut: (i: number) => boolean): Finalist[] =>
      left.filter((_, i) => i !== first && !isOut(i));
    const isClose = regretOf(losses) <= shareOf(objective, goal.indifference, best.estimate.value);
    const isClear = losses.every((loss, i) => i === first || isBeaten(i) || (isContender(loss) && isClose));
    const isKnown = readings.every(isExactReading);
    if (isClear || isKnown || isAtLimit)
      return {
        left: [left[first], ...others((i) => !isContender(losses[i]))],
        isAtLimit: !isClear && !isKnown,
      };
    left = [left[first], ...others(isBeaten)];
  }
  return { left, isAtLimit: false };
}

function hull(values: readonly Value[]): Interval | null {
  return values.every((value) => typeof value === "number")
    ? [Math.min(...values), Math.max(...values)]
    : null;
}

/** Tied choices may want other values of a range, and its interval holds them all. */
function foundOf(dimension: Dimension, left: readonly Finalist[], flats: readonly Interval[]): Found {
  const { name } = dimension;
  const value = candidateOf(left[0])[name];
  const i = left[0].optimum.grids.findIndex(({ range }) => range.name === name);
  if (i >= 0) {
    const ends = left.flatMap(({ optimum }) =>
      optimum.intervals[i].map((node) => optimum.grids[i].valueAt(node)),
    );
    return { value, ci95: hull(ends), flat: flats[i] };
  }
  const ties = [...new Set(left.map(({ chosen }) => chosen[name]))].slice(1);
  return { value, ci95: hull([value, ...ties]), ...(ties.length > 0 && { ties }) };
}

/** A best value at an end of its range is no optimum, unless the parameter can go no further. */
function unlessOnEdge(found: Found, range: Range, { metric, sign }: Objective): Found {
  const { name, from, limits } = range;
  const scale = new Scale(range);
  const to = scale.valueAt(scale.high);
  const best = sign > 0 ? "least" : "greatest";
  if (found.ci95?.[0] === from && found.ci95[1] === to)
    return notFound(
      `no value of ${name} from ${from} to ${to} gives a measurably better ${metric} than the others`,
    );
  const edge = [from, to].find((end) => end === found.value && !limits.includes(end));
  return edge === undefined
    ? found
    : notFound(
        `${metric} is ${best} at ${name} = ${edge}, the edge of the range, so the optimum may lie beyond it`,
      );
}

export function* optimise(objective: Objective, goal: Goal, read: Read): Search<Optimum> {
  const { dimensions, metric } = objective;
  const listed = listedDimensions(dimensions);
  const ranges = dimensions.filter((each): each is Range => !listed.some(({ name }) => name === each.name));
  const sets = listed.reduce<Candidate[]>(
    (all, { name, choices }) =>
      all.flatMap((chosen) => choices.map((choice) => ({ ...chosen, [name]: choice }))),
    [{}],
  );
  const finalists: Finalist[] = [];
  const trivial = { grids: [], at: [], vertex: [], intervals: [], trials: 0, isAtLimit: false };
  for (const chosen of sets) {
    const optimum =
      ranges.length > 0
        ? yield* new GridSearch(ranges, objective, goal, holding(read, chosen)).search()
        : trivial;
    if (optimum) finalists.push({ chosen, optimum });
  }
  const { left, isAtLimit } = yield* raceFinalists(finalists, objective, goal, read);
  if (left.length === 0) {
    const none = notFound(`${metric} has no value at any candidate`);
    return { found: Object.fromEntries(dimensions.map(({ name }) => [name, none])), isAtLimit: true };
  }
  const [{ chosen, optimum }] = left;
  const flats = yield* flatness(objective, holding(read, chosen), optimum);
  const found = dimensions.map((dimension) => {
    const each = foundOf(dimension, left, flats);
    return [dimension.name, isChoices(dimension) ? each : unlessOnEdge(each, dimension, objective)] as const;
  });
  return {
    found: Object.fromEntries(found),
    candidate: candidateOf(left[0]),
    isAtLimit: isAtLimit || optimum.isAtLimit,
  };
}
