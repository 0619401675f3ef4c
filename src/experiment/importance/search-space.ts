// What a tuner may choose from: the blocks that can be biased, the views that suit the graph, and their scales.
import type { View } from "../../dsp/channel/bias/view.js";
import type { Block } from "../../block/define.js";
import { addTo } from "../../dsp/math/lists.js";
import { type Plan, type PlanNode, randomKeyOf } from "../../graph/plan.js";
import type { Registry } from "../../graph/registry.js";

/** A trial's weight is a mean over a view's places, so this limits its cost. */
const MOST_PLACES = 8192;
const MOST_TIMES = 256;
/** Scales reach fades with a chance of about e^−45, but none deeper than 81 dB. */
const RARITY = 45;
const LEAST_SCALE = 1 / 2 ** 27;

export interface SearchSpace {
  readonly paths: readonly string[];
  /** The blocks by their place among the copies of a repeat, as the hops of one relay are. Any other is alone. */
  readonly groups: readonly (readonly number[])[];
  readonly views: readonly View[];
  /** For each view and block: the Gaussians that a scale acts on. */
  readonly dimensions: readonly (readonly number[])[];
  /** Likewise: the scales, falling from 1. */
  readonly scales: readonly (readonly (readonly number[])[])[];
}

/** The energy of d Gaussians spreads by 1/√d, so with many of them the scales must lie close. */
function scalesFor(dimensions: number): number[] {
  const step = Math.min(0.4, 0.7 / Math.sqrt(dimensions));
  const scales = [1];
  for (let scale = 1; scale > LEAST_SCALE && dimensions * (scale - 1 - Math.log(scale)) < RARITY;)
    scales.push((scale = Math.exp(-step * scales.length)));
  return scales;
}

/** The length of its transform, for a block that turns samples or taps into subcarriers. */
function subcarriersOf({ outputs }: PlanNode, block: Block, plan: Plan): number {
  const takesTime = Object.values(block.inputs).some(({ domain }) => domain === "time");
  const [port] = Object.entries(block.outputs).find(([, { domain }]) => domain === "frequency") ?? [];
  return takesTime && port && port in outputs ? (plan.wires[outputs[port]].shape.at(-1) ?? 1) : 1;
}

function groupByCopy(nodes: readonly PlanNode[]): number[][] {
  const groups = new Map<string, number[]>();
  nodes.forEach(({ path }, block) => {
    const copy = /\[\d+\]/.exec(path)?.[0] ?? path;
    addTo(groups, copy, block);
  });
  return [...groups.values()];
}

export function searchSpaceOf(plan: Plan, registry: Registry): SearchSpace {
  const blockOf = ({ type }: PlanNode): Block => registry.block(type);
  const dimensionsOf = (node: PlanNode, view: View): number =>
    blockOf(node).rareDimensions?.({ ...node, view, frames: Math.floor(plan.framesPerTrial / node.every) }) ??
    0;
  const whole = { subcarriers: 1, times: 1 };
  const biased = plan.nodes.filter((node) => !node.isTwin && dimensionsOf(node, whole) > 0);
  const greatest = (counts: number[]): number => counts.reduce((a, b) => Math.max(a, b), 1);
  const subcarriers = greatest(plan.nodes.map((node) => subcarriersOf(node, blockOf(node), plan)));
  const times = plan.framesPerTrial * greatest(biased.map((node) => blockOf(node).fading?.(node).slots ?? 1));

  // A view is worth having only if it narrows some block's draws.
  const narrows = (view: View): boolean =>
    biased.some((node) => dimensionsOf(node, view) < dimensionsOf(node, whole));
  const inBand = narrows({ subcarriers, times: 1 }) ? [1, subcarriers] : [1];
  const inTime = times <= MOST_TIMES && narrows({ subcarriers: 1, times }) ? [1, times] : [1];
  const views = inTime
    .flatMap((count) => inBand.map((each) => ({ subcarriers: each, times: count })))
    .filter((view) => view.subcarriers * view.times <= MOST_PLACES);
  const dimensions = views.map((view) => biased.map((node) => dimensionsOf(node, view)));
  return {
    paths: biased.map(randomKeyOf),
    groups: groupByCopy(biased),
    views,
    dimensions,
    scales: dimensions.map((counts) => counts.map(scalesFor)),
  };
}
