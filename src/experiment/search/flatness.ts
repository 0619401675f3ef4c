// How far each parameter may move from an optimum, with the others held, before the objective is 5% worse.
import type { Interval } from "../statistics/estimate.js";
import type { Objective, Read, Search } from "./goal.js";
import { type GridOptimum, candidateAt } from "./grid-search.js";
import { shareOf } from "./race.js";

const WORSE = 0.05;

/** Walks outwards in steps that double. A loss grows as the square of the distance, so its root is interpolated. */
function* edgeOf(
  objective: Objective,
  read: Read,
  { grids, at, trials }: GridOptimum,
  i: number,
  side: number,
): Search<number> {
  const grid = grids[i];
  let [inside, insideLoss] = [at[i], 0];
  for (let distance = grid.spacing; ; distance *= 2) {
    const node = grid.clamp(at[i] + side * distance);
    if (node === inside) return node;
    const [best, other] = yield* read(
      [at, at.with(i, node)].map((each) => candidateAt(grids, each)),
      trials,
    );
    if (!best || !other) return inside;
    const { value } = best.estimate;
    const loss = Math.sqrt(Math.max(objective.sign * (other.estimate.value - value), 0));
    const allowed = Math.sqrt(shareOf(objective, WORSE, value));
    if (loss > allowed) {
      const further = ((node - inside) * (allowed - insideLoss)) / (loss - insideLoss);
      return inside + (grid.scale.isStepped ? Math.trunc(further) : further);
    }
    [inside, insideLoss] = [node, loss];
  }
}

/** One interval for each of the optimum's grids. */
export function* flatness(objective: Objective, read: Read, optimum: GridOptimum): Search<Interval[]> {
  const intervals: Interval[] = [];
  for (const [i, grid] of optimum.grids.entries()) {
    const low = yield* edgeOf(objective, read, optimum, i, -1);
    const high = yield* edgeOf(objective, read, optimum, i, 1);
    intervals.push([grid.valueAt(low), grid.valueAt(high)]);
  }
  return intervals;
}
