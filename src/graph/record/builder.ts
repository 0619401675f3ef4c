// Adds arithmetic to a plan, from blocks of the library. Numbers are folded, and cost nothing.
import type { AnyParams, Sizes } from "../../block/define.js";
import type { Element, SignalType } from "../../block/ports.js";
import type { PlanFeed, PlanNode } from "../plan.js";

/** A real constant, or the real or complex values on a wire. */
export type Amount = number | { readonly wire: number };

type Shape = readonly number[];

function broadcast(shapes: readonly Shape[]): number[] {
  const rank = Math.max(...shapes.map(({ length }) => length));
  return Array.from({ length: rank }, (_, i) =>
    Math.max(...shapes.map((shape) => shape[shape.length - rank + i] ?? 1)),
  );
}

export class Builder {
  readonly nodes: PlanNode[] = [];
  readonly wires: SignalType[];
  /** The block that is being worked for. What is added takes its path and fires with it. */
  private owner!: PlanNode;
  private readonly made = new Map<string, unknown>();
  private readonly values = new Map<number, number>();
  private readonly postponed: (() => void)[] = [];

  constructor(wires: readonly SignalType[]) {
    this.wires = [...wires];
  }

  within<T>(node: PlanNode, work: () => T): T {
    const outer = this.owner;
    this.owner = node;
    const result = work();
    this.owner = outer;
    return result;
  }

  once<T>(key: string, make: () => T): T {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as T;
  }

  /** For the inputs of a block that reads the previous frame, which may come from anywhere in this one. */
  later(work: () => void): void {
    const { owner } = this;
    this.postponed.push(() => this.within(owner, work));
  }

  finish(): void {
    for (const work of this.postponed) work();
    this.postponed.length = 0;
  }

  newWire(element: Element, shape: Shape): number {
    return this.wires.push({ element, shape }) - 1;
  }

  /** Adds a block, by default one that works value by value. Gives its path. */
  add(node: Pick<PlanNode, "type" | "inputs" | "outputs"> & Partial<PlanNode>): string {
    const path = `${this.owner.path}#${this.nodes.length}`;
    this.nodes.push({ params: {}, sizes: {}, rows: 1, every: this.owner.every, ...node, path });
    return path;
  }

  feed(amount: Amount, element: Element, shape: Shape): PlanFeed {
    return {
      wire: typeof amount === "number" ? this.constant(amount, shape) : amount.wire,
      as: { element, shape },
    };
  }

  product(...factors: readonly Amount[]): Amount {
    const gain = factors.reduce<number>((all, each) => (typeof each === "number" ? all * each : all), 1);
    const wires = factors.filter((each) => typeof each !== "number");
    return gain === 0 || wires.length === 0 ? gain : this.affine(this.join("math.multiply", wires), gain, 0);
  }

  sum(terms: readonly Amount[]): Amount {
    const offset = terms.reduce<number>((all, each) => (typeof each === "number" ? all + each : all), 0);
    const wires = terms.filter((each) => typeof each !== "number");
    return wires.length === 0 ? offset : this.affine(this.join("math.add", wires), 1, offset);
  }

  /** |x|² */
  power(amount: Amount): Amount {
    if (typeof amount === "number") return amount * amount;
    return this.once(`power ${amount.wire}`, () => this.apply("math.power", "real", [amount], {}, "complex"));
  }

  root(amount: Amount): Amount {
    if (typeof amount === "number") return Math.sqrt(amount);
    const formula = { operation: "sqrt", operands: [{ input: "in" }] };
    return this.apply("math.formula", "real", [amount], { formula });
  }

  /** `chosen` where `test` is not 0, and else `other`. */
  unlessZero(test: Amount, chosen: Amount, other: Amount): Amount {
    if (typeof test === "number") return test === 0 ? other : chosen;
    const formula = { operation: ">", operands: [{ input: "in" }, 0] };
    const isSet = this.apply("math.formula", "real", [this.power(test) as { wire: number }], { formula });
    return this.sum([this.product(isSet, chosen), this.product(this.affine(isSet, -1, 1), other)]);
  }

  /** Row `at` of a wire's first axis. */
  row(wire: number, at: number): Amount {
    const { element, shape } = this.wires[wire];
    const out = this.newWire(element, shape.slice(1));
    const sizes: Sizes = { axes: shape };
    const inputs = { in: [{ wire, as: { element, shape } }] };
    this.add({ type: "flow.take", params: { at: [at], axis: 0 }, sizes, inputs, outputs: { out } });
    return { wire: out };
  }

  /** An observation's y is on this other wire too, so a block that wants only y need not wait for the record. */
  noteValues(observation: number, wire: number): void {
    const [whole, values] = [this.wires[observation], this.wires[wire]];
    if (
      this.owner.every === 1 &&
      values.element === "complex" &&
      String(whole.shape) === String(values.shape)
    )
      this.values.set(observation, wire);
  }

  /** The parts of an observation. A complex wire is its own y. */
  unpack(wire: number): Record<"y" | "h" | "noise", Amount> {
    const { element, shape } = this.wires[wire];
    if (element !== "observation") return { y: { wire }, h: 1, noise: 0 };
    return this.once(`unpack ${wire}`, () => {
      const [y, h, noise] = (["complex", "complex", "real"] as const).map((each) =>
        this.newWire(each, shape),
      );
      const inputs = { in: [{ wire, as: { element, shape } }] };
      this.add({ type: "observation.unpack", inputs, outputs: { y, h, noise } });
      return { y: { wire: this.values.get(wire) ?? y }, h: { wire: h }, noise: { wire: noise } };
    });
  }

  pack(
    { y, h, noise }: Record<"y" | "h" | "noise", Amount>,
    shape: Shape,
    out = this.newWire("observation", shape),
  ): number {
    const inputs = {
      y: [this.feed(y, "complex", shape)],
      h: [this.feed(h, "complex", shape)],
      noise: [this.feed(noise, "real", shape)],
    };
    this.add({ type: "observation.pack", inputs, outputs: { out } });
    this.noteValues(out, inputs.y[0].wire);
    return out;
  }

  /** A block whose one input `in` takes these wires, and whose one output has their shape. */
  apply(
    type: string,
    element: Element,
    wires: readonly { wire: number }[],
    params: AnyParams,
    as = element,
  ): { wire: number } {
    const shape = broadcast(wires.map(({ wire }) => this.wires[wire].shape));
    const out = this.newWire(element, shape);
    this.add({
      type,
      params,
      inputs: { in: wires.map((each) => this.feed(each, as, shape)) },
      outputs: { out },
    });
    return { wire: out };
  }

  private elementOf(wires: readonly { wire: number }[]): Element {
    return wires.some(({ wire }) => this.wires[wire].element === "complex") ? "complex" : "real";
  }

  private join(type: string, wires: readonly { wire: number }[]): { wire: number } {
    return wires.length === 1 ? wires[0] : this.apply(type, this.elementOf(wires), wires, {});
  }

  private affine(x: { wire: number }, gain: number, offset: number): Amount {
    return gain === 1 && offset === 0
      ? x
      : this.apply("math.gain", this.elementOf([x]), [x], { gain, offset });
  }

  /** Spread over its shape once, for all the blocks that read it. */
  private constant(value: number, shape: Shape): number {
    return this.once(`constant ${value} ${String(shape)}`, () => {
      const [single, out] = [this.newWire("real", [1]), this.newWire("real", shape)];
      const spread = { in: [this.feed({ wire: single }, "real", shape)] };
      this.add({
        type: "source.real",
        every: 1,
        params: { values: [value], element: "real" },
        inputs: {},
        outputs: { out: single },
      });
      this.add({
        type: "math.gain",
        every: 1,
        params: { gain: 1, offset: 0 },
        inputs: spread,
        outputs: { out },
      });
      return out;
    });
  }
}
