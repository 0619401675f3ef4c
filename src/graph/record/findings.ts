// Turns the audit's measurements into warnings.
import { toDb } from "../../dsp/math/special.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import type { PlanNode } from "../plan.js";
import type { Audit } from "./audit.js";
import { explainCaveat } from "./caveats.js";
import type { Use } from "./receivers.js";
import type { Remark } from "./remark.js";
import { listed } from "./senders.js";

/** Values with less than this share of their energy in common with some symbols are other symbols, as after a precoder. */
const LEAST_LIKENESS = 0.25;

const OR_ASSUME = "If the receiver is meant not to know, say so with observation.assume";

export interface Readings {
  mean(metric: string): number;
  /** Whether a metric clearly differs from this value. */
  differs(metric: string, expected: number): boolean;
}

export class Findings {
  constructor(
    private readonly audit: Audit,
    private readonly readings: Readings,
    /** The wires behind a prefix that is too short. */
    private readonly interfered: ReadonlySet<number>,
  ) {}

  /** One for each block at which a record goes wrong. */
  warnings(): Remark[] {
    const found = this.audit.uses.flatMap((use) => this.judge(use));
    return found.filter(({ block }, i) => found.findIndex((each) => each.block === block) === i);
  }

  private judge(use: Use): Remark[] {
    const { audit, readings } = this;
    const { nameOf } = audit.trace;
    const { plainMismatch } = audit.meters.get(use.wire) ?? {};
    if (use.isPlain) {
      if (plainMismatch === undefined || !readings.differs(plainMismatch, 1)) return [];
      const message =
        `it takes the values of ${this.wireName(use.wire)} as they are, but a gain has acted on them: their error is ${this.size(plainMismatch)} their noise. ` +
        `Put flow.asObservation before it, so that it knows the gain, or observation.unpack after that if it is meant not to`;
      return [{ block: nameOf(use.node.path), message }];
    }
    const fresh = audit.behind(use.wire).filter((wire) => this.isFresh(wire));
    const energies = fresh.flatMap((wire) => this.judgeEnergy(wire));
    // The record is then about symbols other than those that it was measured against.
    const isBeyondAudit = fresh.some((wire) => audit.meters.get(wire)?.likeness !== undefined);
    if (isBeyondAudit || !this.isWrong(use.wire)) return energies;

    const [first, seen] = this.firstWrong(use.wire);
    const { block, cause } = this.blame(first);
    const size = this.size(audit.meters.get(seen)?.mismatch as string);
    const message = `the error on ${this.wireName(seen)} is ${size} the noise on its record, which ${nameOf(use.node.path)} relies on. ${cause}. ${OR_ASSUME}`;
    return [...energies, { block, message }];
  }

  private isWrong(wire: number): boolean {
    const { mismatch } = this.audit.meters.get(wire) ?? {};
    return mismatch !== undefined && this.readings.differs(mismatch, 1);
  }

  /** The first wire whose record is wrong, and the first observation from there on, which has noise to compare with. */
  private firstWrong(used: number): [number, number] {
    const { signalAt, plan } = this.audit.trace;
    const path = [used];
    for (const wire of path) {
      const { kind, branches } = signalAt(wire);
      const next = branches.find((branch) => !path.includes(branch.wire) && this.isWrong(branch.wire));
      if (next && kind !== "unknown") path.push(next.wire);
    }
    const isNoisy = (wire: number): boolean =>
      plan.wires[wire].element === "observation" &&
      [...signalAt(wire).origins.values()].some(({ kind }) => kind === "noise");
    return [path[path.length - 1], path.findLast(isNoisy) ?? used];
  }

  private blame(wire: number): { block: string; cause: string } {
    const { trace } = this.audit;
    const { kind, node, branches, caveat } = trace.signalAt(wire);
    const block = this.audit.trace.nameOf(node.path);
    if (kind === "unknown") {
      const between = this.blocksBetween(wire);
      const suspect =
        between.find((each) => !trace.blockOf(each).isArithmetic) ??
        between.find((each) => trace.blockOf(each).record) ??
        node;
      const names = listed(between.map(({ path }) => this.audit.trace.nameOf(path)));
      const cause = `It goes wrong between ${this.wireName(branches[0].wire)} and ${this.wireName(wire)}: the record does not follow a signal through ${names}. Apply a gain or noise to the subcarriers with math.gain, math.multiply or channel.awgn, declare a linear block of your own in its "record", or count distortion in the link's noiseVariance`;
      return { block: this.audit.trace.nameOf(suspect.path), cause };
    }
    const start = `It first goes wrong at ${block}`;
    if (this.interfered.has(wire) && kind === "weighted")
      return {
        block,
        cause: `${start}: the prefix is shorter than the channel, and the record leaves out the interference. Lengthen the prefix`,
      };
    const { estimates } = trace.blockOf(node).record ?? {};
    if (estimates)
      return {
        block,
        cause: `${start}. Check that the link gets the encoders' outputs, and that its port ${estimates} has their inputs, which may share no noise unless they are one wire. A short prefix or a nonlinearity before it would do the same`,
      };
    if (kind === "written")
      return {
        block,
        cause: `${start}, which declares nothing. Check the h and noise that it writes, or declare in its "record" what it does`,
      };
    if (caveat?.at === node.path)
      return { block, cause: `${start}: ${explainCaveat(caveat, this.audit.trace.nameOf)}` };
    if (branches.length > 1)
      return {
        block,
        cause: `${start}. Check that its inputs carry the same symbols in the same places, with no wrong decisions, and share no noise through a block that declares nothing`,
      };
    return {
      block,
      cause: `${start}. Check that the gain and noise which it records, or the symbols which it cancels, are those of the signal`,
    };
  }

  /** The blocks that made an unknown wire from described ones, in firing order. */
  private blocksBetween(wire: number): PlanNode[] {
    const { trace } = this.audit;
    const { writers } = trace;
    const found = new Set([writers.get(wire) as PlanNode]);
    for (const { inputs } of found) {
      for (const { wire: input } of Object.values(inputs).flat())
        if (trace.isSignal(input) && trace.signalAt(input).sources?.length)
          found.add(writers.get(input) as PlanNode);
    }
    return trace.plan.nodes.filter((node) => found.has(node));
  }

  /** Whether a wire's values are symbols in their own right, with no declaration. */
  private isFresh(wire: number): boolean {
    const { energy, likeness } = this.audit.meters.get(wire) ?? {};
    if (energy === undefined || likeness === undefined) return energy !== undefined;
    const chance = 1 / sizeOf(this.audit.plan.wires[wire].shape);
    return this.readings.mean(likeness) < 0.99 * (chance + LEAST_LIKENESS * (1 - chance));
  }

  private judgeEnergy(wire: number): Remark[] {
    const { energy = "", occupancy = "" } = this.audit.meters.get(wire) ?? {};
    const share = this.readings.mean(occupancy);
    if (share === 0 || !this.readings.differs(energy, share)) return [];
    const message =
      `its values count as symbols of unit energy, but their energy is ${this.size(energy, share)} that. ` +
      `Scale them to unit energy, and give the link a power. ${OR_ASSUME}`;
    return [{ block: this.audit.trace.nameOf(this.audit.trace.signalAt(wire).node.path), message }];
  }

  private size(metric: string, expected = 1): string {
    const decibels = toDb(this.readings.mean(metric) / expected);
    return `${Math.abs(decibels).toFixed(1)} dB ${decibels > 0 ? "above" : "below"}`;
  }

  private wireName(wire: number): string {
    const { node, port } = this.audit.trace.signalAt(wire);
    const name = this.audit.trace.nameOf(node.path);
    return `${name}.${name === node.path ? port : "out"}`;
  }
}
