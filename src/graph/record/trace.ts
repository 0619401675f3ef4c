// Works out which origins reach each wire, before the run, as shapes are.
import { type Block, readsPreviousFrame } from "../../block/define.js";
import { type RecordSpec, linearPorts } from "../../block/record.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { Problem } from "../diagnostics.js";
import { type Plan, type PlanNode, feedsOf, inputWires } from "../plan.js";
import { writersOf } from "../prune.js";
import { Arrangements } from "./arrangements.js";
import { estimated } from "./block-codes.js";
import { Decisions } from "./decisions.js";
import { moved } from "./moves.js";
import type { Place } from "./place.js";
import type { NameOf } from "./remark.js";
import { cancelled, combined, multiplied, scaled, selected, sent, summed } from "./rules.js";
import type { Signal } from "./signal.js";
import { unknown, written } from "./undeclared.js";

/** Around a loop, origins are kept apart for this many frames more than the graph has delays. */
const EXTRA_LAGS = 8;

/** A block's declaration, if it holds at these parameters. */
export function recordOf({ record = {} }: Block, { params }: PlanNode): RecordSpec {
  return record.offset !== undefined && params[record.offset] !== 0 ? {} : record;
}

/** Whether an output of observations is one that the block fills with complex values, leaving the record to the compiler. */
export function carriesObservation({ outputs, record }: Block, port: string): boolean {
  return linearPorts(record).length > 0 && outputs[port].element !== "observation";
}

function describe(place: Place): Signal | undefined {
  const { record } = place;
  if (record.sends) return sent(place, record.sends);
  if (record.scales) return scaled(place, record.scales);
  if (record.sums) return summed(place, record.sums);
  if (record.multiplies) return multiplied(place, record.multiplies);
  if (record.moves) return moved(place, record.moves);
  if (record.selects) return selected(place, record.selects);
  if (record.combines) return combined(place, record.combines);
  if (record.cancels) return cancelled(place, record.cancels);
}

export class Trace {
  /** The branches of each block that combines them, taken together, by its path. */
  readonly receivers = new Map<string, Signal>();
  /** What the blocks at these paths assume. */
  readonly assumptions = new Map<string, string>();
  readonly problems = new Map<PlanNode, Problem>();
  /** The block that writes each wire. */
  readonly writers: ReadonlyMap<number, PlanNode>;
  /** The most delays that an origin passes before it is lumped with the other old ones. */
  readonly maxLag: number;
  private readonly signals = new Map<number, Signal>();
  /** The wires that follow a block with a problem. Further problems on them would only repeat it. */
  private readonly afterFault = new Set<number>();
  private readonly arrangements: Arrangements;
  private readonly decisions: Decisions;

  /** A block that reads the previous frame comes before what feeds it, so the graph is gone through until nothing changes. */
  constructor(
    readonly plan: Plan,
    readonly blockOf: (node: PlanNode) => Block,
    readonly nameOf: NameOf,
  ) {
    this.writers = writersOf(plan);
    this.arrangements = new Arrangements(plan);
    const delays = plan.nodes.filter((node) => readsPreviousFrame(blockOf(node)));
    const carried = delays.flatMap(feedsOf);
    this.maxLag = delays.length + Math.min(plan.framesPerTrial - 1, EXTRA_LAGS);
    this.decisions = new Decisions(plan, this.maxLag);
    const summary = (): string => JSON.stringify(carried.map(({ wire }) => this.summaryOf(wire)));
    for (let round = 0, before; round < this.maxLag + EXTRA_LAGS && before !== summary(); round++) {
      before = summary();
      this.problems.clear();
      this.afterFault.clear();
      this.assumptions.clear();
      for (const node of plan.nodes) this.follow(node);
    }
  }

  /** For a complex or observed wire. */
  readonly signalAt = (wire: number): Signal => this.signals.get(wire) as Signal;

  isSignal(wire: number): boolean {
    const { element } = this.plan.wires[wire];
    return element === "complex" || element === "observation";
  }

  private summaryOf(wire: number): unknown {
    const { kind, origins = [], wanted, isPlain, isAssumed, sources, caveat } = this.signals.get(wire) ?? {};
    const terms = [...origins].map(([key, { copy, mixedAt }]) => [key, copy, mixedAt]);
    return [kind, terms, wanted, isPlain, isAssumed, sources, caveat, this.decisions.behind(wire).length];
  }

  private follow(node: PlanNode): void {
    const block = this.blockOf(node);
    const at = (port: string): Place => this.placeAt(node, block, port);
    const assumption = block.assumes?.(node.params);
    if (assumption) this.assumptions.set(node.path, assumption);
    this.decisions.follow(node, block, (wire) => this.signals.get(wire));

    const ports = Object.keys(node.outputs).filter((port) => this.isSignal(node.outputs[port]));
    if (block.record?.combines && ports.length === 0) this.attempt(at(""));
    const inputs = inputWires(node).map((wire) => this.signals.get(wire));
    for (const port of ports) {
      const place = at(port);
      const isObserved = this.plan.wires[node.outputs[port]].element === "observation";
      const signal = this.attempt(place) ?? (isObserved ? written(place) : unknown(place));
      if (
        isObserved &&
        carriesObservation(block, port) &&
        signal.kind === "written" &&
        !this.problems.has(node)
      )
        this.problems.set(
          node,
          new Problem(`${node.path} adds a constant to an observation, which no record can describe`),
        );
      const isAssumed = this.assumptions.has(node.path) || inputs.some((input) => input?.isAssumed);
      const isHidden =
        block.record?.isHidden ?? (signal.kind === "unknown" && inputs.some((input) => input?.isHidden));
      this.arrangements.meet(signal.origins.values(), sizeOf(this.plan.wires[node.outputs[port]].shape));
      this.signals.set(node.outputs[port], { ...this.inheriting(signal), isAssumed, isHidden });
    }
    const followsFault = inputWires(node).some((wire) => this.afterFault.has(wire));
    if (followsFault) this.problems.delete(node);
    if (followsFault || this.problems.has(node))
      for (const wire of Object.values(node.outputs)) this.afterFault.add(wire);
  }

  /** A reason for doubt follows a signal until the flowgraph says that the receiver assumes its record. */
  private inheriting(signal: Signal): Signal {
    if (this.assumptions.has(signal.node.path)) return { ...signal, caveat: undefined };
    const before =
      signal.kind === "unknown" ? [] : signal.branches.flatMap(({ wire }) => this.signals.get(wire) ?? []);
    return { ...signal, caveat: before.find(({ caveat }) => caveat)?.caveat ?? signal.caveat };
  }

  private attempt(place: Place): Signal | undefined {
    try {
      const signal = describe(place);
      if (signal && place.record.combines) this.receivers.set(place.node.path, signal);
      if (signal && place.record.estimates) return estimated(place, place.record.estimates);
      // What a receiver assumes of a weighted sum is not a weighted sum of what it was given.
      return place.record.combines && this.assumptions.has(place.node.path) && signal
        ? written(place, signal)
        : signal;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.problems.set(place.node, error);
    }
  }

  private placeAt(node: PlanNode, block: Block, port: string): Place {
    const { plan, maxLag, decisions, signals, arrangements, assumptions, nameOf } = this;
    const record = recordOf(block, node);
    const isMapper = !block.record && decisions.isMapper(node, port);
    const isDescribed =
      record.moves !== undefined || port === "out" || Object.keys(node.outputs).length === 1;
    return {
      ...{ plan, node, block, port, maxLag, decisions, arrangements, nameOf },
      record: isMapper ? { sends: "symbols" } : isDescribed || record.unpacks ? record : {},
      signalAt: (wire) => signals.get(wire),
      assume: (text) => void assumptions.set(node.path, text),
      isAssuming: assumptions.has(node.path),
    };
  }
}
