// Follows wires through composites and repeats, from each input back to the blocks that feed it.
import { addTo } from "../../dsp/math/lists.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { plural, show } from "../diagnostics.js";
import type { CompositePort } from "../format/documents.js";
import { type End, type Graph, ROUNDS, type Wire, usesIndex } from "../model.js";
import { type Copy, type Feed, copiesOf, fail, indexOf, shareOf } from "./copies.js";
import { CONDITION, type Instance, type Level, roundsAround } from "./expand.js";
import { Abandoned, unlessAbandoned } from "./scope.js";

const wiresByTarget = new WeakMap<Graph, Map<string, Wire[]>>();

function wiresInto(graph: Graph, id: string | undefined, port: string): readonly Wire[] {
  let index = wiresByTarget.get(graph);
  if (!index) {
    wiresByTarget.set(graph, (index = new Map<string, Wire[]>()));
    for (const wire of graph.wires) {
      const key = `${wire.to.id ?? ""}.${wire.to.port}`;
      addTo(index, key, wire);
    }
  }
  return index.get(`${id ?? ""}.${port}`) ?? [];
}

export class Connector {
  private readonly inputs = new Map<string, Feed[] | "pending" | "failed">();
  private readonly bundles = new Map<Level, Map<End, Feed[][]>>();
  private readonly stops = new Map<Instance, Feed[]>();

  /** What feeds an input, once it is seen to be the right number of wires. */
  input(instance: Instance, port: string): Feed[] {
    const name = `${instance.path}.${port}`;
    const known = this.inputs.get(name);
    if (known === "failed") throw new Abandoned();
    if (known === "pending")
      fail(instance.level, instance.use.site.key, `${name} is wired to itself, with no block between`);
    if (known) return known;
    this.inputs.set(name, "pending");
    const feeds = unlessAbandoned(() => this.counted(instance, port, this.gather(instance, port)));
    this.inputs.set(name, feeds ?? "failed");
    if (!feeds) throw new Abandoned();
    return feeds;
  }

  output(instance: Instance, port: string): Feed[] {
    if (instance.inside) return this.wiredTo(instance.inside, undefined, port);
    return [{ from: instance, port }];
  }

  /** The wires that say stop in the rounds before a block's own. If any of them does, the block need not run. */
  stopsBefore(instance: Instance): Feed[] {
    return roundsAround(instance).flatMap((round) => {
      const { level, use, index } = round;
      const stops =
        this.stops.get(round) ??
        copiesOf(level, use.id)
          .slice(0, index)
          .flatMap((copy) => (copy ? this.output(copy, use.repeat?.until?.port as string) : []));
      this.stops.set(round, stops);
      return stops;
    });
  }

  /** Whether `when` has left a block that `until` adds with nothing to take. With no stop, the repeat is a plain one. */
  isIdle({ level, use, gathers }: Instance): boolean {
    const isUnwired = (port: string): boolean =>
      copiesOf(level, use.id).every((copy) => !copy || this.output(copy, port).length === 0);
    return gathers !== undefined && [gathers, use.repeat?.until?.port as string].some(isUnwired);
  }

  /** The inputs of a block that `until` adds. */
  private gatherRounds({ level, use, part }: Instance, port: string, output: string): Feed[] {
    if (port === "index") return [{ from: level.exits.get(use.id)?.get(ROUNDS) as Instance, port: "out" }];
    const copies = copiesOf(level, use.id).filter((copy) => copy !== undefined);
    const wires = copies.flatMap((copy) => {
      const feeds = this.output(copy, output);
      if (feeds.length === 1) return feeds;
      const message = `with until, each output must have one wire, but ${copy.path}.${output} has ${feeds.length}`;
      return fail(level, use.site.key, message, "gather several with flow.stack");
    });
    // The last round is the last whatever it says.
    return part === use.repeat?.until?.lastRound ? wires.slice(0, -1) : wires;
  }

  private gather(instance: Instance, port: string): Feed[] {
    const { level, use, index, gathers } = instance;
    if (gathers !== undefined) return this.gatherRounds(instance, port, gathers);
    const copies = copiesOf(level, use.id);
    const chainedFrom = use.repeat?.chain?.get(port);
    if (chainedFrom === undefined)
      return this.wiredTo(level, use.id, port, { index, of: use.repeat && copies.length });
    const before = copies.findLast((copy) => copy && copy.index < index);
    const wired = this.wiredTo(level, use.id, port, { index, onlyNamed: before !== undefined });
    return before ? [...this.output(before, chainedFrom), ...wired] : wired;
  }

  private counted(instance: Instance, port: string, feeds: Feed[]): Feed[] {
    const { level, use, path, part } = instance;
    const { variadic, optional, wires }: CompositePort = part.inputs[port];
    if (feeds.length === 0 && !optional) {
      if (level.scope.graph.hasLooseWire) throw new Abandoned();
      const wasWired = wiresInto(level.scope.graph, use.id, port).length > 0;
      const hint = wasWired
        ? "what fed it is dropped by when or repeat, or is disabled"
        : `add a connection "… -> ${use.id}.${port}"`;
      fail(level, use.site.key, `nothing is wired to ${path}.${port}`, hint);
    }
    if (feeds.length > 1 && !variadic) {
      const sources = feeds.slice(0, 4).map(({ from, port }) => `${from.path}.${port}`);
      const message = `${path}.${port} takes one wire but has ${feeds.length}: ${sources.join(", ")}`;
      fail(
        level,
        feeds[1].via?.site ?? use.site.key,
        message,
        "join them with math.add or combine.mrc, or keep one, as a[2] does of a repeated block a",
      );
    }
    if (typeof wires === "string" && !Object.hasOwn(part.params, wires)) {
      const { length } = this.input(instance, wires);
      if (length === feeds.length) return feeds;
      fail(
        level,
        use.site.key,
        `${path}.${port} has ${plural(feeds.length, "wire")}, but ${path}.${wires} has ${length}`,
      );
    }
    const names = [wires ?? []].flat();
    const factors = names.map((name) => instance.inside?.scope.lookup(name) as number);
    if (wires === undefined || feeds.length === 0 || feeds.length === sizeOf(factors)) return feeds;
    const remedies = names.flatMap((name, i) => {
      const value = (feeds.length * factors[i]) / sizeOf(factors);
      return Number.isInteger(value) ? `"${name}": ${value}` : [];
    });
    const wanted = `${names.length > 1 ? "" : "its parameter "}${names.join(" × ")} is ${factors.map(show).join(" × ")}`;
    return fail(
      level,
      feeds.at(-1)?.via?.site ?? use.site.key,
      `${path}.${port} has ${plural(feeds.length, "wire")}, but ${wanted}`,
      `give ${use.id} ${remedies.join(" or ") || "as many wires"}${feeds.length > sizeOf(factors) ? ", or wire in fewer, as a[0] is one of the wires of a" : ""}`,
    );
  }

  private wiredTo(level: Level, id: string | undefined, port: string, copy?: Copy): Feed[] {
    const { scope } = level;
    return wiresInto(scope.graph, id, port).flatMap(({ from, to, when }) => {
      if (when && !scope.evaluate("when", when, CONDITION)) return [];
      const isFor = (source: number): boolean =>
        to.index === undefined
          ? !copy?.onlyNamed
          : indexOf(level, to, copiesOf(level, id as string).length, source) === copy?.index;
      if (!usesIndex(to) && !isFor(0)) return [];
      if (!from) throw new Abandoned();
      const bundle = this.bundle(level, from);
      const feeds = usesIndex(to)
        ? bundle.filter((_, source) => isFor(source)).flat()
        : shareOf(level, bundle, from, to, copy);
      return to.site.source.fromLibrary
        ? feeds
        : feeds.map((feed) => ({ ...feed, via: { site: to.site, scope } }));
    });
  }

  /** What leaves an end: a group of feeds for each copy. */
  bundle(level: Level, end: End): Feed[][] {
    const known = this.bundles.get(level) ?? new Map<End, Feed[][]>();
    this.bundles.set(level, known);
    const bundle = known.get(end) ?? this.trace(level, end);
    known.set(end, bundle);
    return bundle;
  }

  private trace(level: Level, end: End): Feed[][] {
    const { id, port } = end;
    const singly = (feeds: Feed[]): Feed[][] => feeds.map((feed) => [{ ...feed, pairedAmong: undefined }]);
    const leaving = (copy: Instance | undefined): Feed[] => (copy ? this.output(copy, port) : []);
    const fixedAmong = (count: number) => (usesIndex(end) ? undefined : indexOf(level, end, count));
    const named = (feeds: Feed[]): Feed[][] => {
      const index = fixedAmong(feeds.length);
      return singly(index === undefined ? feeds : feeds.slice(index, index + 1));
    };
    if (id === undefined) return level.owner ? named(this.input(level.owner, port)) : [];

    const copies = copiesOf(level, id);
    const repeat = level.scope.graph.blocks.get(id)?.repeat;
    if (!repeat) return named(leaving(copies[0]));
    const index = fixedAmong(copies.length);
    if (index !== undefined) return singly(leaving(copies[index]));
    const exit = level.exits.get(id)?.get(port);
    if (exit && !this.isIdle(exit)) return [[{ from: exit, port: port === ROUNDS ? ROUNDS : "out" }]];
    const [chainedInput] = [...(repeat.chain ?? [])].find(([, output]) => output === port) ?? [];
    const last = copies.findLast(Boolean);
    if (chainedInput === undefined && repeat.until) return singly(leaving(last));
    if (chainedInput === undefined || end.index) return copies.map(leaving);
    // A chain ends at its last copy, and a chain of none is a plain wire.
    return singly(last ? leaving(last) : this.wiredTo(level, id, chainedInput));
  }
}
