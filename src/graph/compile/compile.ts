import type { Value } from "../../block/params.js";
import { Diagnostics, InputError, Problem, show, suggest } from "../diagnostics.js";
import type { Lookup } from "../expression/evaluate.js";
import type { Table } from "../format/documents.js";
import { LIMITS } from "../limits.js";
import { findPort } from "../load/wires.js";
import { type End, type Flowgraph, type Written, isComposite } from "../model.js";
import type { Plan } from "../plan.js";
import { type Records, keepRecords } from "../record/records.js";
import { type Framing, assemble } from "./assemble.js";
import { Connector } from "./connect.js";
import type { Feed } from "./copies.js";
import { CONDITION, COUNT, Expander, type Instance, type Level } from "./expand.js";
import { type TypedNode, inferTypes, sourceName } from "./infer.js";
import { withCompositesNames } from "./metric-names.js";
import { type Node, neededBy, orderNodes } from "./order.js";
import { Abandoned, Scope, unlessAbandoned } from "./scope.js";

/** A flowgraph at one setting of its parameters. */
export interface Compiled {
  readonly plan: Plan;
  readonly records: Records;
  readonly params: Table<Value>;
  /** Those `let`s that were needed. */
  readonly lets: ReadonlyMap<string, Value>;
  /** The value of any parameter or `let`. */
  readonly lookup: Lookup;
  /** All primitive blocks in firing order, even those that feed no sink and so are not in the plan. */
  readonly nodes: readonly TypedNode[];
  /** The paths of those that feed a sink or a probe. */
  readonly needed: ReadonlySet<string>;
  readonly instances: readonly Instance[];
}

function readFraming(flowgraph: Flowgraph, scope: Scope): Framing {
  const { framesPerTrial: frames, warmupFrames: warmup } = flowgraph;
  const limits = { ...COUNT, minimum: 1, maximum: LIMITS.framesPerTrial };
  const framesPerTrial = frames ? (scope.evaluate("framesPerTrial", frames, limits) as number) : 1;
  const warmupFrames = warmup
    ? scope.evaluate("warmupFrames", warmup, { ...COUNT, exclusiveMaximum: framesPerTrial })
    : 0;
  return { framesPerTrial, warmupFrames: warmupFrames as number };
}

/** Traces the inputs of composites too, so that a fault shows at the level where the user made it. */
function traceInputs(instances: readonly Instance[], connector: Connector): Node[] {
  return instances.flatMap((instance) => {
    if (unlessAbandoned(() => connector.isIdle(instance))) return [];
    const feeds = new Map<string, Feed[]>();
    for (const port of Object.keys(instance.part.inputs)) {
      unlessAbandoned(() => feeds.set(port, connector.input(instance, port)));
    }
    if (isComposite(instance.part)) return [];
    const stops = unlessAbandoned(() => connector.stopsBefore(instance)) ?? [];
    return [{ instance, block: instance.part, feeds, stops }];
  });
}

/** Two blocks with one key would draw the same numbers, which every record takes to be independent. */
function refuseSharedKeys(instances: readonly Instance[]): void {
  const holders = new Map<string, Instance>();
  for (const instance of instances) {
    const first = holders.get(instance.randomKey);
    holders.set(instance.randomKey, first ?? instance);
    const keyed = first && [instance, first].find(({ use }) => use.randomKey);
    if (!keyed) continue;
    const message = `${first.path} and ${instance.path} have the same random key, ${show(instance.randomKey)}`;
    const hint =
      first.use === instance.use
        ? 'start the key with "./", so that each use of the composite has its own'
        : "give each its own; to use a draw twice, wire it to both places";
    keyed.level.scope.report(keyed.use.randomKey?.site, new Problem(message, hint));
  }
}

/** The primitive output behind `path` or `path.port`. The port may be an input, and the path a composite's. */
function findProbed(name: string, instances: readonly Instance[], connector: Connector): Feed {
  const [path, port] = name.split(/\.(?=\w+$)/) as [string, string?];
  try {
    // A block that was renamed answers to its key too, so that a command which names it keeps working.
    const instance =
      instances.find((each) => each.path === path) ?? instances.find((each) => each.randomKey === path);
    if (!instance)
      throw new Problem(
        `there is no block "${path}"`,
        suggest(
          path,
          instances.map((each) => each.path),
        ),
      );
    const feeds =
      port !== undefined && Object.hasOwn(instance.part.inputs, port)
        ? connector.input(instance, port)
        : connector.output(instance, findPort(path, instance.part, "outputs", port));
    if (feeds.length === 1) return feeds[0];
    throw new Problem(`it has ${feeds.length} wires`, suggest("", feeds.map(sourceName)));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new InputError({ message: `cannot probe ${name}: ${error.message}`, hint: error.hint });
  }
}

function compileOrAbandon(
  flowgraph: Flowgraph,
  scope: Scope,
  probeNames: readonly string[],
  diagnostics: Diagnostics,
): Compiled {
  const expander = new Expander(flowgraph.files, diagnostics);
  if (!expander.expand(scope)) throw new Abandoned();
  const framing = unlessAbandoned(() => readFraming(flowgraph, scope));
  const { instances } = expander;
  refuseSharedKeys(instances);
  const connector = new Connector();
  const traced = traceInputs(instances.filter(isWhole), connector);
  const nodes = inferTypes(orderNodes(traced), diagnostics);
  if (!framing || diagnostics.any || nodes.length < traced.length) throw new Abandoned();

  const probed = probeNames.map((name) => findProbed(name, instances, connector));
  const byInstance = new Map(nodes.map((node) => [node.instance, node]));
  const ends = instances
    .flatMap((instance) => byInstance.get(instance) ?? [])
    .filter(({ block, outputs }) => block.metric ?? outputs.size === 0);
  const needed = neededBy(nodes, [
    ...ends.map(({ instance }) => instance.path),
    ...probed.map(({ from }) => from.path),
  ]);
  const assembled = assemble(
    nodes.filter(({ instance }) => needed.has(instance.path)),
    ends.filter(({ metric }) => metric),
    framing,
    new Map(probeNames.map((name, i) => [name, sourceName(probed[i])])),
  );
  const { plan, records } = keepRecords(assembled, nodes);
  const params = Object.fromEntries(Object.keys(flowgraph.params).map((name) => [name, scope.lookup(name)]));
  return {
    plan: withCompositesNames(
      plan,
      ends.map(({ instance }) => instance),
    ),
    records,
    params,
    lets: scope.known(flowgraph.lets.keys()),
    lookup: scope.lookup,
    nodes,
    needed,
    instances,
  };
}

/** Whether an instance, and each composite around it, was expanded without a fault. */
function isWhole({ level, use }: Instance): boolean {
  return level.copies.has(use.id) && (!level.owner || isWhole(level.owner));
}

function topScope(
  flowgraph: Flowgraph,
  settings: ReadonlyMap<string, Written>,
  diagnostics: Diagnostics,
): Scope {
  const given = (name: string, scope: Scope): Value | undefined => {
    const written = settings.get(name);
    return written && scope.evaluate(name, written, flowgraph.params[name]);
  };
  return new Scope(flowgraph, given, diagnostics);
}

/** What a graph's settings decide about its wires: which of them exist, and which copies they join. */
function wiringOf(scope: Scope): unknown[] {
  const copyAt = ({ index }: Partial<End> = {}) =>
    typeof index === "object" &&
    [...(index.formula?.names ?? [])].map((name) => name === "index" || scope.lookup(name));
  return scope.graph.wires.map(
    ({ from, to, when }) => (!when || scope.evaluate("when", when, CONDITION)) && [copyAt(from), copyAt(to)],
  );
}

/**
 * A quick check of every value, for a fraction of a compilation's cost. It gives nothing on a
 * fault, and otherwise a key that is equal for settings that change only real-valued parameters of blocks.
 */
export function structureKey(
  flowgraph: Flowgraph,
  settings: ReadonlyMap<string, Written>,
): string | undefined {
  const diagnostics = new Diagnostics();
  const scope = topScope(flowgraph, settings, diagnostics);
  const expander = new Expander(flowgraph.files, diagnostics);
  const switches = unlessAbandoned(() => [
    expander.expand(scope) !== undefined,
    readFraming(flowgraph, scope),
    [scope, ...expander.instances.flatMap(({ inside }) => inside?.scope ?? [])].map(wiringOf),
  ]);
  const blocks = expander.instances.map(({ path, part, params, every }) => [
    path,
    every,
    Object.keys(params).map((name) => (part.params[name].type === "number" ? 0 : params[name])),
  ]);
  return !switches || diagnostics.any
    ? undefined
    : JSON.stringify([flowgraph.site.source.file, switches, blocks]);
}

/**
 * Expands, wires, orders and types a flowgraph. It throws an `InputError` with every fault found, which is
 * empty if the only faults are those that the loader has reported.
 */
export function compile(
  flowgraph: Flowgraph,
  settings: ReadonlyMap<string, Written>,
  probes: readonly string[] = [],
): Compiled {
  const diagnostics = new Diagnostics();
  const scope = topScope(flowgraph, settings, diagnostics);
  const compiled = unlessAbandoned(() => compileOrAbandon(flowgraph, scope, probes, diagnostics));
  diagnostics.throwIfAny();
  if (!compiled) throw new InputError();
  return compiled;
}

export interface PartlyCompiled {
  /** Absent if the flowgraph's own parameters are at fault. */
  readonly top?: Level;
  readonly connector: Connector;
  /** The blocks that have no fault and follow none. */
  readonly nodes: readonly TypedNode[];
}

/** As much as can be expanded and typed of an unfinished flowgraph, for an editor to show. It reports nothing. */
export function compilePartly(flowgraph: Flowgraph, settings: ReadonlyMap<string, Written>): PartlyCompiled {
  const diagnostics = new Diagnostics();
  const expander = new Expander(flowgraph.files, diagnostics);
  const top = expander.expand(topScope(flowgraph, settings, diagnostics));
  const connector = new Connector();
  const traced = traceInputs(expander.instances.filter(isWhole), connector);
  return { top, connector, nodes: unlessAbandoned(() => inferTypes(orderNodes(traced), diagnostics)) ?? [] };
}
