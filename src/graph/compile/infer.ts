// Works out the type of every wire, in firing order.
import { type AnyParams, type Sizes, readsPreviousFrame } from "../../block/define.js";
import { type Element, type PortSpec, type SignalType, isGeneric } from "../../block/ports.js";
import { linearPorts } from "../../block/record.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { type Diagnostics, Problem, messageOf } from "../diagnostics.js";
import { LIMITS, withCommas } from "../limits.js";
import { alignAxes, numberAxes } from "./axes.js";
import { fitCondition } from "./condition.js";
import type { Feed } from "./copies.js";
import { type Arrival, Mismatch, type WireType, isCarried, matchDomains, matchElements } from "./elements.js";
import { libraryBlockAround, reportAt } from "./expand.js";
import type { Node } from "./order.js";
import { ShapeMatcher, isElementwise } from "./shapes.js";

/** A wire in, and the type that the block gets it as. */
export interface Received {
  readonly port: string;
  readonly source: string;
  readonly as: SignalType;
  /** The wire's shape with axes of one put in, if its named axes do not line up without them. */
  readonly aligned?: readonly number[];
}

export interface TypedNode extends Node {
  /** As the block gets them. */
  readonly params: AnyParams;
  readonly sizes: Sizes;
  readonly rows: number;
  readonly received: readonly Received[];
  readonly outputs: ReadonlyMap<string, WireType>;
  /** For a sink: the length of a vector metric, the chances of an error in each row, and the greatest value. */
  readonly metric?: { readonly length?: number; readonly outOf?: number; readonly maximum?: number };
}

export function sourceName({ from, port }: Feed): string {
  return `${from.path}.${port}`;
}

function ownElement({ instance, block }: Node, arrivals: readonly Arrival[]): Element | undefined {
  try {
    return block.outputElement?.(
      instance.params,
      Object.fromEntries(arrivals.map(({ port, type }) => [port, type.element])),
    );
  } catch (error) {
    throw new Problem(`${instance.path}: ${messageOf(error)}`);
  }
}

function endsWith(shape: readonly number[], end: readonly number[]): boolean {
  return String(shape.slice(shape.length - end.length)) === String(end);
}

function typeNode(node: Node, wired: readonly Arrival[]): TypedNode {
  const { instance, block } = node;
  const fitted = fitCondition(block, wired);
  const arrivals = alignAxes(fitted.arrivals);
  const params = numberAxes(instance.path, block, instance.params, wired);
  const shared = matchElements(arrivals);
  const generic = block.outputElement ? ownElement(node, arrivals) : shared;
  const sharedDomain = matchDomains(arrivals);
  const shapes = new ShapeMatcher({ ...instance, params }, block, arrivals);
  const elementOf = ({ element }: PortSpec) => {
    const resolved = isGeneric(element) ? generic : element;
    if (!resolved) throw new Problem(`no input says what ${instance.path} carries`);
    return resolved;
  };
  const isLinear = linearPorts(block.record).length > 0;
  const hearsNoise = arrivals.some(({ type }) => type.noisy);
  const outputs = Object.entries(block.outputs).map(([name, spec]): [string, WireType] => {
    const isSignal = name === "out" || Object.keys(block.outputs).length === 1;
    const element = isSignal && isLinear && arrivals.some(isCarried) ? "observation" : elementOf(spec);
    const form = { element, shape: shapes.produced(name, spec), axes: shapes.axesOut(name, spec) };
    if (element !== "complex")
      return [name, { ...form, domain: element === "observation" ? "frequency" : undefined }];
    return [name, { ...form, domain: spec.domain ?? sharedDomain, noisy: spec.noisy ?? hearsNoise }];
  });
  const rows = isElementwise(block) && !fitted.isSplit ? 1 : sizeOf(shapes.leading);
  if (rows > LIMITS.rows) {
    throw new Problem(
      `${instance.path} has ${withCommas(rows)} rows, and the limit is ${withCommas(LIMITS.rows)}`,
    );
  }
  const measure = (axis: string | number | undefined) =>
    axis === undefined ? axis : shapes.measure("metric", axis)[0];
  return {
    ...node,
    params,
    sizes: shapes.sizes,
    rows,
    received: arrivals.map((arrival, i) => ({
      port: arrival.port,
      source: arrival.source,
      aligned: endsWith(arrival.type.shape, wired[i].type.shape) ? undefined : arrival.type.shape,
      as: {
        element:
          block.outputElement && isGeneric(arrival.spec.element)
            ? arrival.type.element
            : elementOf(arrival.spec),
        shape: shapes.received(arrival),
      },
    })),
    outputs: new Map(outputs),
    metric: block.metric && {
      length: measure(block.metric.length),
      outOf: measure(block.metric.outOf),
      maximum: block.metric.maximum === undefined ? undefined : Number(shapes.evaluate(block.metric.maximum)),
    },
  };
}

/** The wires into a node whose types are known, and whether that is all of them. */
function arrivalsAt(
  node: Node,
  types: ReadonlyMap<string, WireType>,
): { arrivals: Arrival[]; complete: boolean } {
  const arrivals: Arrival[] = [];
  let complete = true;
  for (const [port, spec] of Object.entries(node.block.inputs)) {
    const feeds = node.feeds.get(port);
    complete &&= feeds !== undefined;
    for (const feed of feeds ?? []) {
      const source = sourceName(feed);
      const type = types.get(source);
      const around = libraryBlockAround(feed.from);
      const sender = around === libraryBlockAround(node.instance) ? undefined : around;
      if (type)
        arrivals.push({ target: `${node.instance.path}.${port}`, source, sender, port, spec, feed, type });
      else complete = false;
    }
  }
  return { arrivals, complete };
}

function record(types: Map<string, WireType>, { instance, outputs }: TypedNode): void {
  for (const [port, type] of outputs) types.set(`${instance.path}.${port}`, type);
}

/**
 * A block that reads the previous frame fires before its input's type is known. So types are first guessed
 * from whichever inputs are known, round after round, until they settle.
 */
function guessTypes(nodes: readonly Node[], rounds: number, types: Map<string, WireType>): void {
  for (let round = 0, before = ""; round < rounds; round++) {
    for (const node of nodes) {
      const { arrivals, complete } = arrivalsAt(node, types);
      try {
        if (complete || arrivals.length > 0) record(types, typeNode(node, arrivals));
      } catch {
        // The strict pass reports it, unless a later round clears it up.
      }
    }
    const after = JSON.stringify([...types]);
    if (after === before) break;
    before = after;
  }
}

/** A loop that nothing else enters, such as a counter's, carries what its delay starts with. */
function guessLoops(nodes: readonly Node[], delays: readonly Node[]): Map<string, WireType> {
  const types = new Map<string, WireType>();
  const settle = (): void => guessTypes(nodes, 2 * delays.length + 4, types);
  if (delays.length > 0) settle();
  for (const { instance, block } of delays) {
    const outputs = Object.entries(block.outputs).filter(([port]) => !types.has(`${instance.path}.${port}`));
    const start = block.startsAs?.(instance.params) ?? { element: "real", shape: [1] };
    for (const [port] of outputs) types.set(`${instance.path}.${port}`, start);
    if (outputs.length > 0) settle();
  }
  return types;
}

function report({ instance }: Node, problem: Problem): void {
  const via = problem instanceof Mismatch ? problem.arrival.feed?.via : undefined;
  if (via) via.scope.report(via.site, problem);
  else reportAt(instance, problem);
}

/** Nodes that have a fault, or that follow one, are left out. */
export function inferTypes(nodes: readonly Node[], diagnostics: Diagnostics): TypedNode[] {
  const delays = nodes.filter(({ block }) => readsPreviousFrame(block));
  const types = guessLoops(nodes, delays);
  const typed: TypedNode[] = [];
  for (const node of nodes) {
    const { arrivals, complete } = arrivalsAt(node, types);
    try {
      const result = complete ? diagnostics.absorb(() => typeNode(node, arrivals)) : undefined;
      if (!result) continue;
      for (const [port, type] of result.outputs) {
        const guess = types.get(`${node.instance.path}.${port}`) ?? type;
        if (String(guess.shape) === String(type.shape) && guess.element === type.element) continue;
        throw new Problem(`the shape of ${node.instance.path}.${port} changes each time round its loop`);
      }
      record(types, result);
      typed.push(result);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      report(node, error);
    }
  }
  return typed;
}
