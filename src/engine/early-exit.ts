// Skips the rounds of an iteration that has stopped. A batch skips a round once all its trials have.
import { type Block, inputSpec, readsPreviousFrame } from "../block/define.js";
import { addTo } from "../dsp/math/lists.js";
import type { Plane } from "../dsp/runtime/signals.js";
import type { Plan, PlanNode } from "../graph/plan.js";

/** Consecutive nodes that one test skips. */
export interface Skip {
  /** The place of the last of them. */
  readonly last: number;
  /** Says whether to skip them. If so, it zeroes what they would have given to blocks that still run. */
  readonly applies: () => boolean;
}

/** Whether each trial has some wire with no 0. */
function haveAllStopped(stops: readonly Plane[], trials: number): boolean {
  for (let trial = 0; trial < trials; trial++) {
    let hasStopped = false;
    for (let i = 0; i < stops.length && !hasStopped; i++) {
      const values = stops[i];
      const size = values.length / trials;
      hasStopped = true;
      for (let at = trial * size; at < (trial + 1) * size && hasStopped; at++) hasStopped = values[at] !== 0;
    }
    if (!hasStopped) return false;
  }
  return true;
}

/** Stop wires are listed from the first round on, so a later round's list starts with an earlier one's. */
function stopsWhenever(later: readonly number[], earlier: readonly number[]): boolean {
  return earlier.every((wire, i) => later[i] === wire);
}

/** Whether a block's state moves on from frame to frame, even while its round is silent. */
function keepsTime({ framesPerTrial }: Plan, { every }: PlanNode, block: Block): boolean {
  const hasState = block.hasMemory || "fading" in block || readsPreviousFrame(block);
  return every > 1 || (framesPerTrial > 1 && Boolean(hasState));
}

/** The stop wires that each node obeys, and the wires that may be read while their writer is skipped. */
function findSkippable(
  plan: Plan,
  blocks: readonly Block[],
  isBiased: (node: PlanNode) => boolean,
): { obeyed: (readonly number[])[]; exposed: Set<number> } {
  const exposed = new Set(plan.probes.map(({ wire }) => wire));
  const readers = new Map<number, number[]>();
  plan.nodes.forEach(({ inputs }, i) => {
    for (const [port, feeds] of Object.entries(inputs))
      for (const { wire } of feeds) {
        if (inputSpec(blocks[i], port).previous) exposed.add(wire);
        else addTo(readers, wire, i);
      }
  });
  // A trial's weight must not depend on the others in its batch, so biased blocks always draw.
  const obeyed = plan.nodes.map((node, i) =>
    isBiased(node) || keepsTime(plan, node, blocks[i]) ? [] : (node.stops ?? []),
  );
  for (let i = plan.nodes.length - 1; i >= 0; i--) {
    const mayRunAlone = (reader: number): boolean => !stopsWhenever(obeyed[reader], obeyed[i]);
    const wires = Object.values(plan.nodes[i].outputs);
    for (const wire of wires) if (readers.get(wire)?.some(mayRunAlone)) exposed.add(wire);
    // Planes that are shared with an input cannot be zeroed.
    if (blocks[i].copiedPlanes && wires.some((wire) => exposed.has(wire))) obeyed[i] = [];
  }
  return { obeyed, exposed };
}

/** The skip that starts at each node, if any. `planes` are those of each wire. */
export function findSkips(
  plan: Plan,
  blocks: readonly Block[],
  planes: readonly (readonly Plane[])[],
  trials: number,
  isBiased: (node: PlanNode) => boolean,
): (Skip | undefined)[] {
  if (!plan.nodes.some(({ stops }) => stops)) return [];
  const { obeyed, exposed } = findSkippable(plan, blocks, isBiased);
  return obeyed.map((wires, first) => {
    if (wires.length === 0 || String(wires) === String(obeyed[first - 1])) return undefined;
    let last = first;
    while (stopsWhenever(obeyed[last + 1] ?? [], wires)) last++;
    const stops = wires.map((wire) => planes[wire][0]);
    const zeroed = plan.nodes
      .slice(first, last + 1)
      .flatMap(({ outputs }) => Object.values(outputs))
      .flatMap((wire) => (exposed.has(wire) ? planes[wire] : []));
    const applies = (): boolean => {
      if (!haveAllStopped(stops, trials)) return false;
      for (let i = 0; i < zeroed.length; i++) zeroed[i].fill(0);
      return true;
    };
    return { last, applies };
  });
}
