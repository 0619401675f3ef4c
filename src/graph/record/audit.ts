// Tests records against the symbols that were sent. The mean of |y − h·x|²/v must be 1.
import { sizeOf } from "../../dsp/runtime/signals.js";
import { type Plan, type PlanFeed, type PlanMetric, type PlanNode, inputWires } from "../plan.js";
import { upstreamOf } from "../prune.js";
import type { Use } from "./receivers.js";
import { Rewriter } from "./rewrite.js";
import type { Trace } from "./trace.js";

/** A longer trial is cut short, since a record that is wrong shows in its first frames. */
const MOST_FRAMES = 16;
/** With a caveat, it may take a loop or a store many frames to go wrong. */
const MOST_FRAMES_IN_DOUBT = 256;

/** The names of the metrics that are measured on one wire. */
export interface Meters {
  /** |y − h·x|²/v */
  readonly mismatch?: string;
  /** For a slicer that takes h to be 1. */
  readonly plainMismatch?: string;
  /** Of values that count as symbols with no declaration: their mean energy, and the share of them that are not 0. */
  readonly energy?: string;
  readonly occupancy?: string;
  /** Their squared correlation with the symbols that they were made from. */
  readonly likeness?: string;
}

/** A plan of its own, which draws the same random numbers as the run and leaves the run alone. */
export class Audit {
  readonly plan: Plan;
  readonly meters = new Map<number, Meters>();
  /** The fewest values that a used wire has in a trial. */
  readonly values: number;
  private readonly rewriter: Rewriter;
  private readonly metrics: PlanMetric[] = [];

  constructor(
    readonly trace: Trace,
    readonly uses: readonly Use[],
  ) {
    const { builder } = (this.rewriter = new Rewriter(trace));
    const plain = new Set(uses.filter(({ isPlain }) => isPlain).map(({ wire }) => wire));
    const wires = new Set(uses.flatMap(({ wire }) => this.behind(wire)));
    // In the order of the plan, so that each wire's symbols rest on those that are known already.
    for (const wire of [...wires].sort((a, b) => a - b))
      builder.within(trace.signalAt(wire).node, () =>
        this.meters.set(wire, this.meter(wire, plain.has(wire))),
      );
    builder.finish();

    const hasCaveat = uses.some(({ wire }) => trace.signalAt(wire).caveat);
    const framesPerTrial = Math.min(
      trace.plan.framesPerTrial,
      hasCaveat ? MOST_FRAMES_IN_DOUBT : MOST_FRAMES,
    );
    // A loop's record is true until its oldest origins are lumped, and those frames would dilute the rest.
    const skipped = Math.max(Math.floor(framesPerTrial / 2), hasCaveat ? trace.maxLag + 1 : 0);
    const warmupFrames = Math.min(trace.plan.warmupFrames, skipped, framesPerTrial - 1);
    // A round that is skipped has no signal to test, so the audit runs them all.
    const nodes = builder.nodes.map((node) => ({ ...node, stops: undefined }));
    const plan = {
      framesPerTrial,
      warmupFrames,
      wires: builder.wires,
      nodes,
      metrics: this.metrics,
      probes: [],
    };
    const names = new Set(this.metrics.map(({ name }) => name));
    this.plan = {
      ...plan,
      nodes: upstreamOf(
        plan,
        nodes.filter(({ path }) => names.has(path)),
      ),
    };
    this.values =
      Math.min(...uses.map(({ wire }) => sizeOf(plan.wires[wire].shape))) * (framesPerTrial - warmupFrames);
  }

  /** A wire, and those that its record follows from. */
  behind(wire: number): number[] {
    const found = new Set([wire]);
    for (const each of found) {
      const { kind, branches } = this.trace.signalAt(each);
      if (kind !== "unknown") for (const branch of branches) found.add(branch.wire);
    }
    return [...found];
  }

  private meter(wire: number, isPlain: boolean): Meters {
    const { rewriter, trace } = this;
    const { builder, terms } = rewriter;
    const { kind, node, origins, wanted, branches } = trace.signalAt(wire);
    const { element, shape } = builder.wires[wire];
    // An encoder of complex values gives whatever energy it gets.
    const isRecoded = inputWires(node).some((input) => trace.isSignal(input));
    const isOnTrust = kind === "unknown" || (kind === "sent" && (isRecoded || !trace.blockOf(node).record));
    const own = isOnTrust ? this.measureEnergy(wire) : {};
    if (branches.length === 0 || wanted.length === 0 || origins.get(wanted[0])?.isOpaque) return own;

    const sent = [builder.feed(terms.symbols(wire, wanted[0], true), "complex", shape)];
    const mismatch = (seen: number): string =>
      this.sink("sink.mismatch", { sent, received: [{ wire: seen, as: { element: "observation", shape } }] });
    const isItsOwn = (element === "observation" && wanted.length === 1) || kind === "unknown";
    const unit = (): number => builder.pack({ y: { wire }, h: 1, noise: terms.power(wire, wanted) }, shape);
    const received = [builder.feed({ wire }, "complex", shape)];
    return {
      ...own,
      mismatch: mismatch(isItsOwn ? wire : rewriter.observe(wire, wanted.slice(0, 1))),
      plainMismatch: isPlain ? mismatch(unit()) : undefined,
      likeness: kind === "unknown" ? this.sink("sink.correlation", { sent, received }) : undefined,
    };
  }

  private measureEnergy(wire: number): Meters {
    const { builder } = this.rewriter;
    const { shape } = builder.wires[wire];
    const power = builder.power({ wire }) as { wire: number };
    const formula = { operation: ">", operands: [{ input: "in" }, 1e-10] };
    const [energy, occupancy] = [power, builder.apply("math.formula", "real", [power], { formula })].map(
      (each) => this.sink("sink.mean", { in: [builder.feed(each, "real", shape)] }),
    );
    return { energy, occupancy };
  }

  private sink(type: string, inputs: Record<string, PlanFeed[]>): string {
    const name = this.rewriter.builder.add({
      type,
      inputs,
      outputs: {},
      every: 1,
    } satisfies Partial<PlanNode>);
    this.metrics.push({ name });
    return name;
  }
}
