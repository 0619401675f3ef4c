import type { Workspace } from "../runtime/workspace.js";
import { type Criterion, meritOf } from "./criteria.js";
import { type RelayTraining, trainingOf } from "./relay.js";
import { MARGIN, PlacementScore } from "./score.js";
import { ErrorTracker } from "./tracker.js";

/** Iterative pilot relocation: gives the worst data subcarrier the pilot that is least missed, for as long as that helps. */
export class IterativeSearch {
  readonly placement: PlacementScore;
  private readonly trackers: readonly ErrorTracker[];
  private readonly dataSnrs: Float64Array;

  constructor(
    workspace: Workspace,
    training: RelayTraining,
    subcarriers: number,
    count: number,
    private readonly criterion: Criterion = "minSnr",
  ) {
    this.dataSnrs = new Float64Array(subcarriers - count);
    this.placement = new PlacementScore(workspace, training, subcarriers, count);
    this.trackers = trainingOf(training).map(
      (link, i) => new ErrorTracker(workspace, link, count, this.placement.variances[i]),
    );
  }

  /** Improves one row of `start`, and gives the number of pilots moved. */
  run(start: Int32Array, row: number, iterations: number): number {
    const { nodes, count } = this.placement;
    for (let node = 0; node < nodes.length; node++) {
      const links = nodes[node];
      this.placement.mark(node, start, (2 * row + node) * count);
      for (let i = 0; i < links.length; i++) this.trackers[links[i]].start(start, (2 * row + node) * count);
      this.settle(node);
    }
    let swaps = 0;
    for (let iteration = 0, before = -1; iteration < iterations && swaps > before; iteration++) {
      before = swaps;
      for (let node = 0; node < nodes.length; node++) if (this.move(node)) swaps++;
    }
    return swaps;
  }

  /** Says whether a pilot moved. */
  private move(node: number): boolean {
    const { placement, trackers } = this;
    const links = placement.nodes[node];
    const isPilot = placement.isPilot[node];
    const { pilots } = trackers[node];
    const present = this.score();
    const worst = placement.weakest[node];
    for (let i = 0; i < links.length; i++) trackers[links[i]].add(worst);
    isPilot[worst] = 1;
    const slot = this.chooseSlot(node, present);
    isPilot[pilots[slot]] = 0;
    const hasMoved = slot < placement.count;
    // Without pairing, a move that fails ends the search.
    if (!hasMoved && !placement.isPaired) return false;
    for (let i = 0; i < links.length; i++) trackers[links[i]].drop(slot);
    this.settle(node);
    return hasMoved;
  }

  /** The slot that is best dropped. It is the spare one, just filled, if no other beats the present score. */
  private chooseSlot(node: number, present: number): number {
    const { placement, trackers } = this;
    const links = placement.nodes[node];
    const isPilot = placement.isPilot[node];
    const { pilots } = trackers[node];
    let chosen = placement.count;
    let floor = present * MARGIN;
    // Most candidates fail on the pilot that they give up, or where the one before was weakest.
    let suspect = -1;
    for (let k = 0; k < isPilot.length; k++) {
      if (!isPilot[k] || k === pilots[placement.count]) continue;
      let slot = 0;
      while (pilots[slot] !== k) slot++;
      if (
        (suspect >= 0 && this.ceiling(node, slot, suspect) <= floor) ||
        this.ceiling(node, slot, k) <= floor
      )
        continue;
      for (let i = 0; i < links.length; i++) trackers[links[i]].reportWithout(slot);
      isPilot[k] = 0;
      placement.update(node);
      const score = this.score();
      isPilot[k] = 1;
      if (placement.weakest[node] !== k) suspect = placement.weakest[node];
      if (score <= floor) continue;
      floor = score * MARGIN;
      chosen = slot;
    }
    return chosen;
  }

  private score(): number {
    const { placement, criterion, dataSnrs } = this;
    return criterion === "minSnr" ? placement.score() : meritOf(criterion, placement.dataSnrs(dataSnrs));
  }

  /** The most that dropping a slot can score, going by data subcarrier k alone. One subcarrier bounds no mean. */
  private ceiling(node: number, slot: number, k: number): number {
    if (this.criterion !== "minSnr") return Infinity;
    const links = this.placement.nodes[node];
    for (let i = 0; i < links.length; i++) this.trackers[links[i]].reportLeastWithout(slot, k);
    return this.placement.ceiling(node, k);
  }

  private settle(node: number): void {
    const links = this.placement.nodes[node];
    for (let i = 0; i < links.length; i++) this.trackers[links[i]].report();
    this.placement.update(node);
  }
}
