// Finds the best values of some ranges. It drops the nodes of a grid that are measurably worse than the best, and
// then makes the grid finer or, if too many are left for that, doubles the trials.
import { clamp } from "../../dsp/math/numbers.js";
import type { Interval } from "../statistics/estimate.js";
import { type Measurement, jackknife } from "../statistics/paired.js";
import {
  type Candidate,
  type Goal,
  type Objective,
  type Range,
  type Read,
  type Reading,
  type Search,
  isExactReading,
} from "./goal.js";
import { Grid } from "./grid.js";
import { vertexFinder } from "./quadratic.js";
import { type Loss, indexOfBest, isContender, lossOf, regretOf, shareOf } from "./race.js";

/** A node of each grid. */
export type Position = readonly number[];

interface Entry {
  readonly at: Position;
  readonly reading: Reading;
  readonly loss: Loss;
}

/** The best and its contenders, with the nodes around them. */
interface Standing {
  readonly best: Entry;
  readonly entries: readonly Entry[];
  /** For each grid, where the optimum may be. */
  readonly intervals: readonly Interval[];
  /** The optimum, which may lie between nodes. */
  readonly vertex: Position;
}

export interface GridOptimum {
  readonly grids: readonly Grid[];
  /** The best node. */
  readonly at: Position;
  readonly vertex: Position;
  readonly intervals: readonly Interval[];
  readonly trials: number;
  readonly isAtLimit: boolean;
}

/** The first grid has this many parts along each range, by the number of ranges. */
const PARTS = [1, 8, 4, 4, 2];
/** Shares of a range: an interval that is narrow enough, the same for a closed form, and a spacing that can tell an edge. */
const [TOLERANCE, EXACT_TOLERANCE, EDGE_SPACING] = [1 / 100, 1 / 10_000, 1 / 64];
/** On a parabola, no point between nodes beats the best by more than ⅛ of its two neighbours' losses. */
const NEIGHBOURS_LOSS = 4;

export function candidateAt(grids: readonly Grid[], at: Position): Candidate {
  return Object.fromEntries(grids.map((grid, i) => [grid.range.name, grid.valueAt(at[i])]));
}

function unique(positions: readonly Position[]): Position[] {
  return [...new Map(positions.map((at) => [at.join(), at])).values()];
}

export class GridSearch {
  private readonly grids: readonly Grid[];
  private trials: number;

  constructor(
    ranges: readonly Range[],
    private readonly objective: Objective,
    private readonly goal: Goal,
    private readonly read: Read,
  ) {
    this.grids = ranges.map((range) => new Grid(range, PARTS[ranges.length]));
    this.trials = Math.min(goal.firstTrials, goal.maxTrials);
  }

  /** Gives nothing if the metric has no value anywhere. */
  *search(): Search<GridOptimum | undefined> {
    const { grids, goal } = this;
    let positions = grids.reduce<Position[]>(
      (all, { nodes }) => all.flatMap((at) => nodes.map((node) => [...at, node])),
      [[]],
    );
    for (;;) {
      const standing = yield* this.judge(positions);
      const open = grids.filter((_, i) => !standing || !this.isSettled(standing, i));
      const contenders = standing?.entries.filter(({ loss }) => isContender(loss)).map(({ at }) => at);
      const finer = open.filter((grid) => standing && this.wantsFinerGrid(standing, grids.indexOf(grid)));
      const isAtLimit =
        open.length > 0 && finer.length === 0 && (this.trials >= goal.maxTrials || this.isExact(standing));
      if (open.length === 0 || isAtLimit) {
        if (!standing) return undefined;
        const { best, vertex, intervals } = standing;
        return {
          grids,
          at: best.at,
          vertex,
          intervals,
          trials: this.trials,
          isAtLimit: isAtLimit && !this.isExact(standing),
        };
      }
      for (const grid of finer) grid.spacing /= 2;
      if (finer.length === 0) this.trials = Math.min(2 * this.trials, goal.maxTrials);
      positions = contenders ?? positions;
    }
  }

  private isExact(standing?: Standing): boolean {
    return standing?.entries.every(({ reading }) => isExactReading(reading)) ?? false;
  }

  private neighbours(at: Position, axes = this.grids.map((_, i) => i)): Position[] {
    return axes.flatMap((i) => [-1, 1].map((side) => at.with(i, this.grids[i].beside(at[i], side))));
  }

  /** Measures these nodes, and goes on to others until the contenders are surrounded by nodes that are worse. */
  private *judge(start: readonly Position[]): Search<Standing | undefined> {
    const { grids, objective } = this;
    for (let positions = start; ;) {
      const readings = yield* this.read(
        positions.map((at) => candidateAt(grids, at)),
        this.trials,
      );
      const first = indexOfBest(objective, readings);
      if (first < 0) return undefined;
      const all = positions.map((at, i) => ({
        at,
        reading: readings[i],
        loss: lossOf(objective, readings[i], readings[first] as Measurement),
      }));
      const contenders = all.filter(({ loss }) => isContender(loss)).map(({ at }) => at);
      // Moving along two ranges at once follows a valley that lies between them.
      const diagonals = grids.flatMap((_, i) =>
        this.neighbours(positions[first], [i]).flatMap((at) =>
          this.neighbours(at, grids.map((_, j) => j).slice(i + 1)),
        ),
      );
      const wanted = unique([
        ...contenders,
        ...contenders.flatMap((at) => this.neighbours(at)),
        ...diagonals,
      ]);
      const keys = new Set(wanted.map(String));
      const standing = this.standingOf(
        all[first],
        all.filter(({ at }) => keys.has(String(at))),
        contenders,
      );
      const more = unique([
        ...positions,
        ...wanted,
        standing.vertex.map((node, i) => grids[i].nearest(node)),
      ]);
      if (more.length === positions.length) return standing;
      positions = more;
    }
  }

  private standingOf(best: Entry, entries: readonly Entry[], contenders: readonly Position[]): Standing {
    const bounds = this.grids.map((grid, i): Interval => {
      const nodes = contenders.map((at) => at[i]);
      const [low, high] = [Math.min(...nodes), Math.max(...nodes)];
      const inwards = grid.scale.isStepped ? 1 : 0;
      return [Math.min(grid.beside(low, -1) + inwards, low), Math.max(grid.beside(high, 1) - inwards, high)];
    });
    const fitted = this.fit(best, entries);
    // Along one range the bounds are sure. Along several, a narrow valley may pass between the nodes around them.
    const intervals = bounds.map(([low, high], i): Interval => {
      const reach = fitted?.intervals.get(i) ?? [low, high];
      return [Math.min(low, reach[0]), Math.max(high, reach[1])];
    });
    const vertex = best.at.map((node, i) =>
      clamp(fitted?.vertex[i] ?? node, intervals[i][0], intervals[i][1]),
    );
    return { best, entries, intervals, vertex };
  }

  /** A quadratic through the nodes around the best, along the continuous ranges in which that is not at an end. */
  private fit(
    best: Entry,
    entries: readonly Entry[],
  ): { vertex: Position; intervals: Map<number, Interval> } | undefined {
    const { grids, objective } = this;
    const axes = grids.flatMap((grid, i) => (grid.scale.isStepped || grid.isEnd(best.at[i]) ? [] : i));
    const near = entries.filter(({ at }) => at.every((node, i) => axes.includes(i) || node === best.at[i]));
    const sides = near.flatMap(({ reading }) => reading ?? []);
    if (axes.length === 0 || sides.length < near.length) return undefined;
    const find = vertexFinder(near.map(({ at }) => axes.map((i) => (at[i] - best.at[i]) / grids[i].spacing)));
    const isLog = sides.every(({ estimate }) => estimate.value > 0);
    const vertexOf = (values: readonly number[]): Position | undefined => {
      const offsets = find(values.map((value) => objective.sign * (isLog ? Math.log(value) : value)));
      return (
        offsets &&
        best.at.map((node, i) => grids[i].clamp(node + (offsets[axes.indexOf(i)] ?? 0) * grids[i].spacing))
      );
    };
    const vertex = vertexOf(sides.map(({ estimate }) => estimate.value));
    if (!vertex) return undefined;
    const intervals = (axes.length > 1 ? axes : []).map((i) => {
      const [low, high] = jackknife(sides, (values) => vertexOf(values)?.[i] ?? NaN)?.ci95 ?? [
        vertex[i],
        vertex[i],
      ];
      return [i, [grids[i].clamp(low), grids[i].clamp(high)]] as const;
    });
    return { vertex, intervals: new Map(intervals) };
  }

  private indifferenceOf({ best }: Standing): number {
    return shareOf(this.objective, this.goal.indifference, best.reading?.estimate.value ?? 0);
  }

  /** Whether a value between the best and its neighbours along a range may be much better. */
  private isCoarse(standing: Standing, i: number): boolean {
    const { best, entries } = standing;
    const { spacing, last } = this.grids[i];
    const keys = this.neighbours(best.at, [i]).map(String);
    const losses = entries.filter(({ at }) => keys.includes(String(at))).map(({ loss }) => loss);
    if (spacing === 1) return false;
    if (this.grids[i].isEnd(best.at[i]) && spacing > EDGE_SPACING * last && !losses.every(isContender))
      return true;
    return (
      losses.reduce((sum, { value }) => sum + value, 0) > NEIGHBOURS_LOSS * this.indifferenceOf(standing)
    );
  }

  private isSettled(standing: Standing, i: number): boolean {
    const { range, scale } = this.grids[i];
    const [low, high] = standing.intervals[i];
    const isClosedForm = this.isExact(standing);
    const usual = scale.isStepped ? 0 : scale.span * (isClosedForm ? EXACT_TOLERANCE : TOLERANCE);
    const tolerance = range.tolerance === undefined ? usual : range.tolerance / (range.step ?? 1);
    if (this.grids[i].lengthOf(high - low) <= 2 * tolerance) return true;
    if (range.tolerance !== undefined || isClosedForm) return false;
    return (
      !this.isCoarse(standing, i) &&
      regretOf(standing.entries.map(({ loss }) => loss)) <= this.indifferenceOf(standing)
    );
  }

  private wantsFinerGrid(standing: Standing, i: number): boolean {
    const { spacing, range } = this.grids[i];
    const nodes = standing.entries.filter(({ loss }) => isContender(loss)).map(({ at }) => at[i]);
    const isNarrow = Math.max(...nodes) - Math.min(...nodes) <= spacing;
    const hasTolerance = range.tolerance !== undefined || this.isExact(standing);
    if (spacing === 1) return false;
    if (hasTolerance) return isNarrow;
    return (
      this.isCoarse(standing, i) &&
      (isNarrow || regretOf(standing.entries.map(({ loss }) => loss)) <= this.indifferenceOf(standing))
    );
  }
}
