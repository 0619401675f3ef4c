// Adds to a plan whatever keeps its records true. A plan whose blocks do that themselves comes out as it went in.
import { inputSpec } from "../../block/define.js";
import type { Problem } from "../diagnostics.js";
import type { PlanFeed, PlanNode } from "../plan.js";
import { Builder } from "./builder.js";
import { JointReceivers } from "./joint.js";
import { takesPlainValues } from "./receivers.js";
import { type Signal, sharesOrigins } from "./signal.js";
import { type OpenNode, Terms } from "./terms.js";
import { type Trace, carriesObservation, recordOf } from "./trace.js";

export class Rewriter {
  readonly builder: Builder;
  readonly terms: Terms;
  readonly problems: ReadonlyMap<PlanNode, Problem>;
  private readonly joint: JointReceivers;

  constructor(private readonly trace: Trace) {
    this.builder = new Builder(trace.plan.wires);
    this.terms = new Terms(trace, this.builder);
    this.joint = new JointReceivers(trace, this.builder, this.terms);
    this.problems = this.joint.problems;
    for (const node of trace.plan.nodes) this.builder.within(node, () => this.place(node));
    this.builder.finish();
  }

  /** A signal as an observation of these senders. */
  observe(wire: number, wanted?: readonly string[]): number {
    const { builder, terms } = this;
    return builder.once(`observe ${wire} ${String(wanted)}`, () =>
      builder.pack({ y: builder.unpack(wire).y, ...terms.record(wire, wanted) }, builder.wires[wire].shape),
    );
  }

  private place(original: PlanNode): void {
    const { trace, builder, terms } = this;
    const block = trace.blockOf(original);
    const record = recordOf(block, original);
    const { out } = original.outputs;
    if (record.cancels) return this.cancel(out, original.inputs[record.cancels][0].wire);

    const inputs: OpenNode["inputs"] = {};
    for (const [port, feeds] of Object.entries(original.inputs)) {
      const connect = (): void => {
        inputs[port] = port === record.wanted ? [] : feeds.map((feed) => this.adapt(feed, original, port));
      };
      inputs[port] = feeds;
      if (inputSpec(block, port).previous) builder.later(connect);
      else connect();
    }
    const open = { ...original, inputs, outputs: { ...original.outputs } };
    const node = record.joint ? this.joint.supply(original, open) : open;
    const shared = this.joint.share(node);
    terms.placed.set(node.path, shared ?? { host: node, copy: 0 });
    if (!shared) builder.nodes.push(node);
    if (record.values) builder.noteValues(out, inputs[record.values][0].wire);

    for (const [port, wire] of Object.entries(original.outputs)) {
      const { element, shape } = builder.wires[wire];
      const isCarried = carriesObservation(block, port);
      if (element !== "observation" || !(isCarried || this.needsRecord(trace.signalAt(wire)))) continue;
      node.outputs[port] = builder.newWire(isCarried ? "complex" : element, shape);
      builder.pack({ y: builder.unpack(node.outputs[port]).y, ...terms.record(wire) }, shape, wire);
    }
  }

  /** Whether a block that writes an observation's record cannot know enough to get it right. */
  private needsRecord(signal: Signal): boolean {
    const { kind, node } = signal;
    const record = recordOf(this.trace.blockOf(node), node);
    if (kind !== "weighted" || record.joint || record.chooses || record.selects) return false;
    return record.wanted !== undefined || sharesOrigins(signal, this.trace.signalAt);
  }

  /** An observation gives its y to a port of complex values, and complex values get their record on entering one. */
  private adapt(feed: PlanFeed, node: PlanNode, port: string): PlanFeed {
    const { trace, builder } = this;
    const { wire, as } = feed;
    const { element } = builder.wires[wire];
    if (element === "observation" && as.element === "complex")
      return builder.feed(builder.unpack(wire).y, "complex", as.shape);
    const isPromoted = element === "complex" && as.element === "observation" && !trace.signalAt(wire).isPlain;
    if (!isPromoted || takesPlainValues(trace, node, port)) return feed;
    // Gains that undo each other leave the record that promotion gives.
    const { h, noise } = this.terms.record(wire);
    return h === 1 && noise === 0 ? feed : { wire: this.observe(wire), as };
  }

  private cancel(out: number, known: number): void {
    const { builder, terms, trace } = this;
    const { branches, cancelled = "" } = trace.signalAt(out);
    const [{ wire }] = branches;
    const symbols = terms.symbols(known, trace.signalAt(known).wanted[0], false);
    const replica = builder.product(terms.gain(wire, cancelled), symbols, -1);
    const y = builder.sum([builder.unpack(wire).y, replica]);
    builder.pack({ y, ...terms.record(out) }, builder.wires[out].shape, out);
  }
}
