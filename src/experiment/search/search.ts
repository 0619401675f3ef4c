// Reaches a goal: it solves, optimises, or does each in turn until they agree.
import type { Table } from "../../graph/format/documents.js";
import { withCommas } from "../../graph/limits.js";
import { halfWidth } from "../statistics/estimate.js";
import { type Measurement } from "../statistics/paired.js";
import type { StopReason } from "../statistics/stop.js";
import {
  type Candidate,
  type Dimension,
  type Equation,
  type Found,
  type Goal,
  type Objective,
  type Read,
  type Search,
  dimensionsOf,
  holding,
  isChoices,
  notFound,
} from "./goal.js";
import { type Optimum, optimise } from "./optimise.js";
import { Scale } from "./scale.js";
import { type Solution, Solver, toleranceOf } from "./solve.js";

export interface Outcome {
  readonly found: Table<Found>;
  /** Where to measure the point's metrics, if anywhere, and on how many trials at most. */
  readonly candidate?: Candidate;
  readonly maxTrials?: number;
  /** Absent if the point's own stop rule has the last word. */
  readonly stoppedBy?: StopReason;
  readonly progress: number;
  /** To pair the solved value with another. */
  readonly measurement?: Measurement;
  readonly notes: readonly string[];
}

/**
 * Choosing the best of many flatters it, so optimising, solving and the point's own metrics each have their own
 * trials. Those of the metrics start at 0, as in any run, and those that tune the rare-event mode at 2⁴⁸.
 */
const [FIRST_TO_OPTIMISE, FIRST_TO_SOLVE] = [2 ** 46, 2 ** 47];
/** Until the optimum is known, the equation is solved this many times more roughly. The first optimum is rough too. */
const SLACK = 4;
const MOST_TURNS = 6;

export function middleOf(dimensions: readonly Dimension[]): Candidate {
  const middle = (dimension: Dimension) => {
    if (isChoices(dimension)) return dimension.choices[0];
    const scale = new Scale(dimension);
    return scale.valueAt(scale.snap(scale.low + scale.span / 2));
  };
  return Object.fromEntries(dimensions.map((dimension) => [dimension.name, middle(dimension)]));
}

export function unfinished(goal: Goal, reason?: string): Outcome {
  const none = dimensionsOf(goal).map(({ name }) => [name, notFound(reason)] as const);
  return { found: Object.fromEntries(none), progress: 0, notes: [] };
}

function reader(metric: string, first: number): Read {
  return function* (candidates, trials) {
    return yield { candidates, metric, first, trials };
  };
}

function limitNote({ maxTrials }: Goal): string {
  return `the search stopped short at its limit of ${withCommas(maxTrials)} trials for a candidate, so its intervals are wider than asked for`;
}

function fromOptimum({ found, candidate, isAtLimit }: Optimum, goal: Goal): Outcome {
  const stoppedBy = !candidate ? "notFound" : isAtLimit ? "maxTrials" : undefined;
  return {
    found,
    candidate,
    stoppedBy,
    progress: 1,
    notes: stoppedBy === "maxTrials" ? [limitNote(goal)] : [],
  };
}

function fromSolution(solution: Solution, { range }: Equation, goal: Goal, optimum?: Optimum): Outcome {
  const { found, value, trials, progress, measurement, notes } = solution;
  if (found.value === null) {
    return { ...unfinished(goal, found.reason), stoppedBy: "notFound" };
  }
  const isAtLimit = progress < 1 || optimum?.isAtLimit;
  return {
    found: { [range.name]: found, ...optimum?.found },
    candidate: { ...optimum?.candidate, [range.name]: value },
    maxTrials: Math.max(Math.ceil(trials / 4), Math.min(goal.firstTrials, goal.maxTrials)),
    stoppedBy: isAtLimit ? "maxTrials" : "tolerance",
    progress,
    measurement,
    notes: isAtLimit ? [...notes, limitNote(goal)] : notes,
  };
}

/** Wanting less of the solved parameter is wanting the metric further along the way that the parameter takes it. */
function objectiveAt(objective: Objective, { range, metric }: Equation, { isRising }: Solution): Objective {
  return objective.metric === range.name
    ? { ...objective, metric, sign: isRising ? -objective.sign : objective.sign }
    : objective;
}

function hasMoved(before: Solution, after: Solution, { range }: Equation): boolean {
  const scale = new Scale(range);
  const noise = [before, after].map(({ found: { ci95 } }) =>
    ci95 ? halfWidth([scale.placeOf(ci95[0]), scale.placeOf(ci95[1])]) : 0,
  );
  return (
    Math.abs(scale.placeOf(after.value) - scale.placeOf(before.value)) >
    Math.max(noise[0] + noise[1], toleranceOf(scale))
  );
}

/** `report` hears each answer on the way. */
export function* search(goal: Goal, report: (outcome: Outcome) => void): Search<Outcome> {
  const { solve: equation, optimise: objective } = goal;
  if (!equation) {
    const only = objective as Objective;
    return fromOptimum(yield* optimise(only, goal, reader(only.metric, FIRST_TO_OPTIMISE)), goal);
  }
  const solve = (optimum?: Optimum, slack = 1): Search<Solution> => {
    const held = optimum?.candidate ?? middleOf(objective?.dimensions ?? []);
    const hear = (solution: Solution): void => {
      if (slack === 1) report({ ...fromSolution(solution, equation, goal, optimum), notes: solution.notes });
    };
    return new Solver(
      equation,
      goal,
      holding(reader(equation.metric, FIRST_TO_SOLVE), held),
      hear,
      slack,
    ).solve();
  };
  if (!objective) return fromSolution(yield* solve(), equation, goal);

  let solution = yield* solve(undefined, SLACK);
  for (let turn = 0; ; turn++) {
    const inner = objectiveAt(objective, equation, solution);
    const read = holding(reader(inner.metric, FIRST_TO_OPTIMISE), { [equation.range.name]: solution.value });
    const optimum = yield* optimise(
      inner,
      turn > 0 ? goal : { ...goal, indifference: SLACK * goal.indifference },
      read,
    );
    if (!optimum.candidate) {
      return { ...unfinished(goal, Object.values(optimum.found)[0].reason), stoppedBy: "notFound" };
    }
    const before = solution;
    solution = yield* solve(optimum, SLACK);
    const isSteady = !hasMoved(before, solution, equation);
    if (isSteady && solution.found.value === null) return fromSolution(solution, equation, goal);
    if (turn === 0 || (!isSteady && turn < MOST_TURNS)) continue;
    const outcome = fromSolution(yield* solve(optimum), equation, goal, optimum);
    const note = `the optimum and ${equation.range.name} kept moving each other, so the optimum is that of another ${equation.range.name}`;
    return isSteady ? outcome : { ...outcome, notes: [...outcome.notes, note] };
  }
}
