// Gives a receiver the origins that it must know apart, if its branches' own records do not say it all.
import { type RecordSpec, servedPort } from "../../block/record.js";
import { Problem } from "../diagnostics.js";
import type { PlanNode } from "../plan.js";
import type { Builder } from "./builder.js";
import { type Origin, type Signal, sharesOrigins, sharedOrigins } from "./signal.js";
import type { OpenNode, Terms } from "./terms.js";
import type { Trace } from "./trace.js";

function holds({ params }: PlanNode, settings: RecordSpec["nullsWith"] = {}): boolean {
  return Object.entries(settings).some(([name, values]) => values.includes(params[name] as string));
}

export class JointReceivers {
  readonly problems = new Map<PlanNode, Problem>();

  constructor(
    private readonly trace: Trace,
    private readonly builder: Builder,
    private readonly terms: Terms,
  ) {}

  /** `node` is `original` as it will be placed. Gives it with its terms, if it needs any. */
  supply(original: PlanNode, node: OpenNode): OpenNode {
    const { trace, terms, builder } = this;
    const block = trace.blockOf(original);
    const { nullsWith, decidesWith, wanted: naming = "", servesAll } = block.record as RecordSpec;
    const signal = trace.receivers.get(node.path) as Signal;
    const { branches, origins, wanted } = signal;
    const [nulls, decides] = [holds(node, nullsWith), holds(node, decidesWith)];
    const others = [...origins.values()].filter(
      ({ kind }) => (nulls && kind !== "noise") || (decides && kind === "symbols"),
    );
    if (decides)
      this.checkModulation(
        original,
        others.filter(({ key }) => !wanted.includes(key)),
      );
    const senders = new Set([...wanted, ...others.map(({ key }) => key)]);
    // Several senders that nothing tells apart count as one, with a warning.
    const isSimple = wanted.length > 1 || (senders.size === 1 && !sharesOrigins(signal, trace.signalAt));
    if (isSimple && !original.inputs[naming]?.length) return node;

    const apart = new Set([...senders, ...sharedOrigins(signal, trace.signalAt)]);
    // In an order that does not depend on which is wanted, copies of a receiver get the same terms.
    const rank = (key: string): number => Number((nulls || decides) && !senders.has(key));
    const order = servesAll
      ? [...origins.keys()].filter((key) => apart.has(key)).sort((a, b) => rank(a) - rank(b))
      : [...apart];
    const [{ port }] = branches;
    const { shape } = original.inputs[port][0].as;
    const inputs = {
      ...node.inputs,
      [port]: branches.map(({ wire }) => builder.feed(builder.unpack(wire).y, "observation", shape)),
      terms: branches.flatMap((branch) =>
        order.map((key) => builder.feed(terms.gainOn(branch, key), "complex", shape)),
      ),
      rest: branches.map((branch) => builder.feed(terms.powerOn(branch, apart), "real", shape)),
    };
    const sizes = {
      ...node.sizes,
      ...{ branches: branches.length, origins: apart.size, wanted: wanted.length, senders: senders.size },
      ...(servesAll && { served: [order.indexOf(wanted[0])] }),
    };
    const complaint = block.check?.({ params: node.params, sizes, elements: {}, axes: {} });
    if (complaint) this.problems.set(original, new Problem(`${node.path}: ${complaint}`));
    return { ...node, inputs, sizes };
  }

  /**
   * Lets an earlier copy that differs only in its wanted sender do a receiver's work too, since they share nearly
   * all of it. Gives that copy and the number of this one within it, or nothing if this is the first.
   */
  share(node: OpenNode): { host: OpenNode; copy: number } | undefined {
    const { served, ...sizes } = node.sizes;
    if (!Array.isArray(served)) return undefined;
    const key = JSON.stringify([node.type, node.params, sizes, node.inputs, node.every, node.stops]);
    const host = this.builder.once(`receiver ${key}`, () => node);
    if (host === node) return undefined;
    const copy = (host.sizes.served as number[]).push(...(served as number[])) - 1;
    host.outputs[servedPort("out", copy)] = node.outputs.out;
    return { host, copy };
  }

  private checkModulation(node: PlanNode, senders: readonly Origin[]): void {
    const own = JSON.stringify(node.params.modulation);
    const misfit = senders.find(({ modulation }) => modulation && modulation !== own);
    if (!misfit || node.params.modulation === undefined) return;
    const message = `${node.path} would decide the symbols of ${this.trace.nameOf(misfit.path)} by another modulation than theirs`;
    const hint = "cancel that sender with observation.pick, modem.slice and observation.cancel";
    this.problems.set(node, new Problem(message, hint));
  }
}
