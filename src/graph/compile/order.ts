import { Graph, alg } from "@dagrejs/graphlib";
import type { Block } from "../../block/define.js";
import { Problem } from "../diagnostics.js";
import { LIMITS, withCommas } from "../limits.js";
import type { Feed } from "./copies.js";
import { type Instance, reportAt } from "./expand.js";
import { Abandoned } from "./scope.js";

/** A primitive block with its inputs traced. An input with a fault, already reported, has no entry. */
export interface Node {
  readonly instance: Instance;
  readonly block: Block;
  readonly feeds: ReadonlyMap<string, readonly Feed[]>;
  /** If any of these says stop, the block's round is skipped. */
  readonly stops: readonly Feed[];
}

/** graphlib keeps its keys in plain objects, where a path such as "constructor" would seem to be present already. */
const keyOf = (path: string): string => `/${path}`;
const pathOf = (key: string): string => key.slice(1);

/** Edges run from each block to those that read it in the same frame. */
function dataflow(nodes: readonly Node[]): Graph {
  const graph = new Graph();
  for (const { instance } of nodes) graph.setNode(keyOf(instance.path));
  const stopsAt = new Map(nodes.map(({ instance, stops }) => [instance, stops]));
  for (const { instance, block, feeds, stops } of nodes) {
    // The last stop's block mostly waits for the others already, and edges from all would be quadratic in the rounds.
    const implied = stops.length > 0 ? stopsAt.get(stops[stops.length - 1].from) : undefined;
    for (const { from } of stops.filter((stop, i) => implied?.[i]?.from !== stop.from))
      graph.setEdge(keyOf(from.path), keyOf(instance.path));
    for (const [port, sources] of feeds) {
      if (block.inputs[port].previous) continue;
      for (const { from } of sources) graph.setEdge(keyOf(from.path), keyOf(instance.path));
    }
  }
  return graph;
}

/** Walks a strongly connected component until it comes back on itself. */
function loopWithin(graph: Graph, component: readonly string[]): string[] {
  const members = new Set(component);
  const walk = [graph.nodes().find((path) => members.has(path)) ?? ""];
  for (;;) {
    const next = graph.successors(walk[walk.length - 1])?.find((path) => members.has(path)) ?? "";
    if (walk.includes(next)) return [...walk.slice(walk.indexOf(next)), next];
    walk.push(next);
  }
}

/** A sender that adapts to its own link's SINR needs the channel, which is drawn before anything is sent. */
function remedyForLoop(loop: readonly Node[]): string {
  const readsSinr = loop.some(({ block }) =>
    Object.values(block.inputs).some(({ reads }) => reads === "record"),
  );
  return readsSinr
    ? "put a flow.delay in it, or, to know a link's channel before sending, wire its output channel to channel.response"
    : "put a flow.delay in it";
}

function sortUnlessCyclic(graph: Graph): string[] | undefined {
  try {
    return alg.topsort(graph);
  } catch (error) {
    if (!(error instanceof alg.CycleException)) throw error;
  }
}

/** Each block after those that feed it. */
export function orderNodes(nodes: readonly Node[]): Node[] {
  const byKey = new Map(nodes.map((node) => [keyOf(node.instance.path), node]));
  const nodeAt = (key: string): Node => byKey.get(key) as Node;
  const graph = dataflow(nodes);
  try {
    const order = sortUnlessCyclic(graph);
    if (order) return order.map(nodeAt);
    for (const loop of alg.findCycles(graph).map((component) => loopWithin(graph, component))) {
      const message = `this loop has no delay: ${loop.map(pathOf).join(" → ")}`;
      reportAt(nodeAt(loop[0]).instance, new Problem(message, remedyForLoop(loop.map(nodeAt))));
    }
  } catch (error) {
    // graphlib recurses along the chain.
    if (!(error instanceof RangeError)) throw error;
    reportAt(
      nodes[0].instance,
      new Problem(`more blocks follow each other than the limit of ${withCommas(LIMITS.chain)}`),
    );
  }
  throw new Abandoned();
}

/** The paths of the blocks that any of `roots` depends on, with their own. */
export function neededBy(nodes: readonly Node[], roots: readonly string[]): Set<string> {
  const byPath = new Map(nodes.map((node) => [node.instance.path, node]));
  const needed = new Set(roots);
  for (const path of needed) {
    const { feeds, stops } = byPath.get(path) as Node;
    for (const sources of [stops, ...feeds.values()]) for (const { from } of sources) needed.add(from.path);
  }
  return needed;
}
