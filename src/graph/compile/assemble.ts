// Typed nodes → the plan.
import { CONDITION } from "../../block/condition.js";
import { type SignalType, bytesOf } from "../../block/ports.js";
import { sum } from "../../dsp/math/lists.js";
import { Problem, messageOf } from "../diagnostics.js";
import { LIMITS, withCommas } from "../limits.js";
import type { Plan, PlanFeed, PlanMetric, PlanNode } from "../plan.js";
import { Aligner } from "./aligner.js";
import { reportAt } from "./expand.js";
import { type TypedNode, sourceName } from "./infer.js";

function report({ instance }: TypedNode, message: string): void {
  reportAt(instance, new Problem(message));
}

function checkMemory(nodes: readonly TypedNode[]): void {
  const needs = nodes.map(({ outputs, received }) => {
    const widest = Math.max(0, ...received.map(({ as }) => bytesOf(as)));
    return [...outputs.values()].reduce((bytes, type) => bytes + bytesOf(type), 0) || widest;
  });
  const total = sum(needs);
  if (total <= LIMITS.frameBytes) return;
  const largest = nodes[needs.indexOf(Math.max(...needs))];
  const [need, limit] = [total, LIMITS.frameBytes].map((bytes) => withCommas(Math.ceil(bytes / 2 ** 20)));
  report(
    largest,
    `one frame needs ${need} MiB, most of all at ${largest.instance.path}, and the limit is ${limit} MiB`,
  );
}

function closedFormOf(node: TypedNode): number | undefined {
  const { instance, block } = node;
  try {
    const value = block.closedForm?.(instance.params);
    if (value === undefined || Number.isFinite(value)) return value;
    report(node, `${instance.path} is ${value}`);
  } catch (error) {
    report(node, `${instance.path}: ${messageOf(error)}`);
  }
}

function metricOf(node: TypedNode, countedFrames: number): PlanMetric {
  const { instance, block, rows, metric: { length, outOf, maximum } = {} } = node;
  const { label, axis, isRms } = block.metric ?? {};
  return {
    name: instance.path,
    label,
    length,
    axis: axis && { label: axis.label, positions: instance.params[axis.param] as readonly number[] },
    isRms,
    outOf: outOf && outOf * rows * countedFrames,
    maximum,
    value: closedFormOf(node),
    isConditional: node.received.some(({ port }) => block.inputs[port] === CONDITION) || undefined,
    ...block.describeMetric?.(instance.params),
  };
}

export interface Framing {
  readonly framesPerTrial: number;
  readonly warmupFrames: number;
}

/** `sinks` sets the order of the metrics, and `probes` maps each probe's name to the output that it watches. */
export function assemble(
  nodes: readonly TypedNode[],
  sinks: readonly TypedNode[],
  framing: Framing,
  probes: ReadonlyMap<string, string>,
): Plan {
  checkMemory(nodes);
  const wires: SignalType[] = [];
  const numbers = new Map<string, number>();
  for (const { instance, outputs } of nodes) {
    for (const [port, { element, shape, domain, axes }] of outputs) {
      numbers.set(`${instance.path}.${port}`, wires.push({ element, shape, domain, axes }) - 1);
    }
  }
  const wireOf = (source: string): number => numbers.get(source) as number;
  const aligner = new Aligner(wires);
  const planNode = ({
    instance: { path, randomKey, every },
    params,
    block,
    sizes,
    rows,
    received,
    outputs,
    stops,
  }: TypedNode): PlanNode => {
    const inputs: Record<string, PlanFeed[]> = Object.fromEntries(
      Object.keys(block.inputs).map((port) => [port, []]),
    );
    for (const { port, source, as, aligned } of received)
      inputs[port].push({
        wire: aligned ? aligner.reshape(wireOf(source), aligned, path) : wireOf(source),
        as,
      });
    const wired = Object.fromEntries([...outputs.keys()].map((port) => [port, wireOf(`${path}.${port}`)]));
    return {
      path,
      ...(randomKey !== path && { randomKey }),
      type: block.type,
      params,
      sizes,
      rows,
      every,
      inputs,
      outputs: wired,
      ...(stops.length > 0 && { stops: stops.map((feed) => wireOf(sourceName(feed))) }),
    };
  };
  return {
    ...framing,
    wires,
    nodes: aligner.among(nodes.filter(({ block }) => !block.closedForm).map(planNode)),
    metrics: sinks.map((sink) => metricOf(sink, framing.framesPerTrial - framing.warmupFrames)),
    probes: [...probes].map(([name, source]) => ({ name, wire: wireOf(source) })),
  };
}
