// Takes out of a plan what it does not need.
import { type Plan, type PlanFeed, type PlanNode, feedsOf, wiresRead } from "./plan.js";

/** The node that writes each wire. */
export function writersOf({ nodes }: Pick<Plan, "nodes">): Map<number, PlanNode> {
  return new Map(nodes.flatMap((node) => Object.values(node.outputs).map((wire) => [wire, node] as const)));
}

/** The nodes that `roots` or a probe depend on, with the roots themselves. */
export function upstreamOf(plan: Plan, roots: readonly PlanNode[]): PlanNode[] {
  const writers = writersOf(plan);
  const needed = new Set([...roots, ...plan.probes.flatMap(({ wire }) => writers.get(wire) ?? [])]);
  for (const node of needed) for (const wire of wiresRead(node)) needed.add(writers.get(wire) as PlanNode);
  return plan.nodes.filter((node) => needed.has(node));
}

/** Wires past each block that would only copy its one input to its output. */
export function withoutIdentities(plan: Plan, isIdentity: (node: PlanNode) => boolean): Plan {
  const bypassed = new Map<number, number>();
  const through = (wire: number): number => bypassed.get(wire) ?? wire;
  const kept = plan.nodes.filter((node) => {
    const [[feed], [out]] = [feedsOf(node), Object.values(node.outputs)];
    if (node.every > 1 || !isIdentity(node) || plan.wires[feed.wire].element !== plan.wires[out].element)
      return true;
    bypassed.set(out, through(feed.wire));
    return false;
  });
  const rewired = (feeds: readonly PlanFeed[]): PlanFeed[] =>
    feeds.map(({ wire, as }) => ({ wire: through(wire), as }));
  return {
    ...plan,
    nodes: kept.map((node) => ({
      ...node,
      ...(node.stops && { stops: node.stops.map(through) }),
      inputs: Object.fromEntries(Object.entries(node.inputs).map(([port, feeds]) => [port, rewired(feeds)])),
    })),
    probes: plan.probes.map(({ name, wire }) => ({ name, wire: through(wire) })),
  };
}
