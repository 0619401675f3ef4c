// Matches the shapes that arrive at a block with those that its ports declare.
import type { AxisNames } from "../../block/axes.js";
import { CONDITION } from "../../block/condition.js";
import type { Block, Sizes } from "../../block/define.js";
import type { Value } from "../../block/params.js";
import { type PortSpec, spreadOf } from "../../block/ports.js";
import { Problem, messageOf, show } from "../diagnostics.js";
import { type Formula, compileExpression } from "../expression/evaluate.js";
import { type Functions, isList } from "../expression/functions.js";
import { own } from "../format/documents.js";
import { checkNames, nameFromEnd, parallelSizes, spreadArrival } from "./axes.js";
import { type Arrival, Mismatch, NOUNS } from "./elements.js";
import type { Instance } from "./expand.js";

type Shape = readonly number[];

const compiled = new WeakMap<Functions, Map<string, Formula>>();

function formulaOf(axis: string | number, { level }: Instance): Formula {
  const { functions } = level.scope.graph;
  const text = String(axis).replace(/^\.\.\./, "");
  const formulas = compiled.get(functions) ?? new Map<string, Formula>();
  const formula = formulas.get(text) ?? compileExpression(text, functions);
  compiled.set(functions, formulas.set(text, formula));
  return formula;
}

export function isElementwise({ inputs, outputs }: Block): boolean {
  return [...Object.values(inputs), ...Object.values(outputs)].every(
    (port) => port.shape === undefined || port === CONDITION,
  );
}

export function showShape(shape: Shape): string {
  return shape.join(" × ") || "1";
}

/** The named sizes of one block, and the leading axes over which it repeats. */
export class ShapeMatcher {
  sizes: Sizes = {};
  leading: Shape = [];
  /** The wire that settled each name. */
  private readonly origins = new Map<string, Arrival>();

  constructor(
    private readonly instance: Instance,
    private readonly block: Block,
    private readonly arrivals: readonly Arrival[],
  ) {
    const wires = arrivals.filter(({ spec }) => spec.variadic).length;
    if (wires > 0) this.sizes = { wires };
    const parallel = parallelSizes(arrivals);
    if (parallel.length > 0) this.sizes = { ...this.sizes, parallel };
    for (const arrival of arrivals) this.bindNames(arrival);
    this.consultBlock();
    for (const arrival of arrivals) this.checkAxes(arrival);
    for (const arrival of arrivals) this.broadcast(arrival);
  }

  /** The shape in which the block gets this wire. */
  received(arrival: Arrival): Shape {
    const { leading, core } = this.split(arrival);
    return [...(spreadOf(arrival.spec) ? leading : this.leading), ...core];
  }

  /** The shape of an output. */
  produced(name: string, { shape = [] }: PortSpec): Shape {
    return [...this.leading, ...shape.flatMap((axis) => this.measure(name, axis))];
  }

  /** The names of an output's axes: those of the leading axes, and those that its sizes have on an input. */
  axesOut(name: string, spec: PortSpec): AxisNames | undefined {
    const { instance, block, arrivals, leading, sizes } = this;
    const shape = this.produced(name, spec);
    const whole = spreadArrival(arrivals)?.type;
    const repeated = arrivals.filter((arrival) => !spreadOf(arrival.spec));
    const nameAmong = (placeIn: (core: readonly (string | number)[]) => number): string | null =>
      repeated
        .map(({ spec: { shape: core = [] }, type }) => nameFromEnd(type, placeIn(core)))
        .find(Boolean) ?? null;
    const isWhole =
      whole && spec.shape?.some((axis) => isList(this.evaluate(axis))) && shape.length >= whole.shape.length;
    const carried = isWhole
      ? shape.map((_, i) => nameFromEnd(whole, i - shape.length))
      : [
          ...leading.map((_, i) => nameAmong((core) => i - leading.length - core.length)),
          ...(spec.shape ?? []).map((axis) =>
            nameAmong((core) => (core.includes(axis) ? core.indexOf(axis) - core.length : 0)),
          ),
        ];
    const stated = block.axisNames?.({ params: instance.params, sizes }, whole?.axes ?? []);
    return checkNames(`${instance.path}.${name}`, shape, stated ?? carried);
  }

  /** The sizes that one entry of a shape stands for. */
  measure(name: string, axis: string | number): number[] {
    const value = this.evaluate(axis);
    const sizes = isList(value) ? value : [value];
    if (sizes.every((size) => Number.isInteger(size) && Number(size) > 0)) return [...sizes] as number[];
    const values = [...formulaOf(axis, this.instance).names]
      .map((each) => `${each} = ${show(this.lookup(each))}`)
      .join(", ");
    const message = `${this.instance.path}.${name} would have ${axis} = ${show(value)} values`;
    throw new Problem(message, "a size must be a whole number above 0", [values]);
  }

  private lookup(name: string): Value | undefined {
    return own(this.sizes, name) ?? (own(this.instance.params, name) as Value | undefined);
  }

  /** The value of an expression over the block's sizes and parameters. */
  evaluate(axis: string | number): Value {
    return formulaOf(axis, this.instance).evaluate((name) => {
      const value = this.lookup(name);
      if (value !== undefined) return value;
      throw new Problem(
        `nothing gives the size "${name}" of ${this.instance.path}`,
        `in the definition of ${this.block.type}, a size must be a parameter, come from derive, or stand alone in an input's shape, as in ["${name}"]`,
      );
    });
  }

  /** A wire with fewer axes than its port gains axes of one. */
  private split({ spec, type: { shape } }: Arrival): { leading: Shape; core: Shape } {
    const rank = (spec.shape?.length ?? 0) - (spreadOf(spec) ? 1 : 0);
    const padded = [...new Array<number>(Math.max(rank - shape.length, 0)).fill(1), ...shape];
    return { leading: padded.slice(0, padded.length - rank), core: padded.slice(padded.length - rank) };
  }

  /** Each entry of a port's shape, with the size or sizes that arrive in its place. */
  private axesOf(arrival: Arrival): [string, number | Shape][] {
    const { leading, core } = this.split(arrival);
    const given = spreadOf(arrival.spec) ? [leading, ...core] : core;
    return (arrival.spec.shape ?? []).map((axis, i) => [String(axis).replace(/^\.\.\./, ""), given[i]]);
  }

  private bindNames(arrival: Arrival): void {
    for (const [axis, given] of this.axesOf(arrival)) {
      if (!/^[A-Za-z]\w*$/.test(axis) || own(this.sizes, axis) !== undefined) continue;
      const fromParam = this.lookup(axis) as Sizes[string] | undefined;
      this.sizes = { ...this.sizes, [axis]: fromParam ?? given };
      if (fromParam === undefined) this.origins.set(axis, arrival);
    }
  }

  private consultBlock(): void {
    const { path, params } = this.instance;
    const elements = Object.fromEntries(this.arrivals.map(({ port, type }) => [port, type.element]));
    const axes = Object.fromEntries(this.arrivals.map(({ port, type }) => [port, type.axes]));
    const setup = { params, sizes: this.sizes, elements, axes };
    try {
      const complaint = this.block.check?.(setup);
      if (complaint) throw new Error(complaint);
      const derived = this.block.derive?.(setup) ?? {};
      for (const name of Object.keys(derived)) this.origins.delete(name);
      this.sizes = { ...this.sizes, ...derived };
    } catch (error) {
      if (error instanceof Error && error.name === "InputError") throw error;
      throw new Problem(`${path}: ${messageOf(error)}`);
    }
  }

  private checkAxes(arrival: Arrival): void {
    const axes = this.axesOf(arrival);
    const wanted = axes.map(([axis]) => this.evaluate(axis));
    const wrong = axes.filter(([, given], i) => String(given) !== String(wanted[i]));
    if (wrong.length === 0) return;
    const names = wrong.flatMap(([axis]) => [...formulaOf(axis, this.instance).names]);
    const notes = names.flatMap((name) => this.originOf(name));
    const given = showShape(axes.flatMap(([, size]) => size));
    throw new Mismatch(
      arrival,
      `${showShape(wanted.flat() as number[])} ${NOUNS[arrival.spec.element]}`,
      given,
      undefined,
      notes,
    );
  }

  private originOf(name: string): string[] {
    const { path, params, use, level } = this.instance;
    const origin = this.origins.get(name);
    const value = `${name} = ${show(this.lookup(name))}`;
    if (origin) return [`${value} is the size of ${origin.source}, at ${origin.target}`];
    if (!Object.hasOwn(params, name)) return [];
    const sources = level.scope.describe(use.args.get(name)?.formula?.names ?? []);
    return [[`${value} is a parameter of ${path}`, ...sources].join(", from ")];
  }

  /** As in NumPy: axes line up from the right, and a missing axis or an axis of one stretches. */
  private broadcast(arrival: Arrival): void {
    if (spreadOf(arrival.spec)) return;
    const { leading, core } = this.split(arrival);
    const rank = Math.max(leading.length, this.leading.length);
    this.leading = Array.from({ length: rank }, (_, i) => {
      const [known, given] = [this.leading, leading].map((shape) => shape[shape.length - rank + i] ?? 1);
      if (known === given || known === 1 || given === 1) return Math.max(known, given);
      const earlier = this.arrivals.slice(0, this.arrivals.indexOf(arrival));
      const notes = earlier.map(
        ({ source, target, type }) => `${source} gives ${showShape(type.shape)} to ${target}`,
      );
      const wanted = `${showShape([...this.leading, ...core])} ${NOUNS[arrival.type.element]}`;
      throw new Mismatch(arrival, wanted, showShape(arrival.type.shape), undefined, notes.slice(0, 3));
    });
  }
}
