// Computes an origin's gain, or the power of the others, on any wire. Only what is asked for joins the plan, so
// origins stay lumped wherever nothing needs them apart. Nothing is ever subtracted, so nothing cancels in float32.
import { inputSpec } from "../../block/define.js";
import type { Element } from "../../block/ports.js";
import { movedPorts, servedPort } from "../../block/record.js";
import { type PlanFeed, type PlanNode, randomKeyOf } from "../plan.js";
import type { Amount, Builder } from "./builder.js";
import { type Branch, type Signal, keysBefore, sharedOrigins } from "./signal.js";
import type { Trace } from "./trace.js";

/** A node as it stands in the plan that is being built. */
export interface OpenNode extends PlanNode {
  readonly inputs: Record<string, readonly PlanFeed[]>;
  readonly outputs: Record<string, number>;
}

export class Terms {
  /** By each block's path: the node that does its work, and its number among the copies that the node serves. */
  readonly placed = new Map<string, { host: OpenNode; copy: number }>();

  constructor(
    private readonly trace: Trace,
    private readonly builder: Builder,
  ) {}

  /** The record of a wire for these senders. For several, h is the root of their total power. */
  record(wire: number, wanted = this.trace.signalAt(wire).wanted): Record<"h" | "noise", Amount> {
    const { builder } = this;
    const gains = wanted.map((key) => this.gain(wire, key));
    const h =
      gains.length === 1 ? gains[0] : builder.root(builder.sum(gains.map((gain) => builder.power(gain))));
    return { h, noise: this.power(wire, wanted) };
  }

  gain(wire: number, key: string): Amount {
    const { builder } = this;
    return this.remember(wire, `gain ${key}`, (signal) => {
      const { kind, branches, amplitude = 1, noise } = signal;
      if (!signal.origins.has(key)) return 0;
      if (kind === "sent" || kind === "unknown") return amplitude;
      if (kind === "written")
        return key === noise?.key ? builder.root(builder.unpack(wire).noise) : builder.unpack(wire).h;
      if (key === signal.lumped)
        return this.move(signal, "complex", (branch) => this.amplitudeOn(branch, key));
      if (kind === "moved") return this.move(signal, "complex", (branch) => this.gainOn(branch, key));
      if (key === noise?.key) return builder.root(builder.sum([noise.variance, noise.more ?? 0]));
      return builder.sum(
        branches.map((branch) => {
          const gain = this.gainOn(branch, key);
          return gain === 0 ? 0 : builder.product(gain, this.weight(signal, branch));
        }),
      );
    });
  }

  /** The power of all origins but these. */
  power(wire: number, others: readonly string[]): Amount {
    const { builder, trace } = this;
    const except = new Set(others.filter((key) => trace.signalAt(wire).origins.has(key)).sort());
    return this.remember(wire, `power without ${[...except].join()}`, (signal) => {
      const { kind, branches, amplitude = 1, noise, wanted, cancelled } = signal;
      const hasNoise = noise !== undefined && !except.has(noise.key);
      if (kind === "sent" || kind === "unknown") return except.size > 0 ? 0 : amplitude * amplitude;
      if (kind === "moved") return this.move(signal, "real", (branch) => this.powerOn(branch, except));
      if (kind === "written") {
        const parts = builder.unpack(wire);
        return builder.sum([except.has(wanted[0]) ? 0 : builder.power(parts.h), hasNoise ? parts.noise : 0]);
      }
      const shared = sharedOrigins(signal, trace.signalAt).filter((key) => !except.has(key));
      const apart = new Set([...except, ...shared, ...(cancelled === undefined ? [] : [cancelled])]);
      const lumped = branches.map((branch) => {
        const power = this.powerOn(branch, apart);
        return power === 0 ? 0 : builder.product(power, builder.power(this.weight(signal, branch)));
      });
      const coherent = shared.map((key) => builder.power(this.gain(wire, key)));
      return builder.sum([...lumped, ...coherent, ...(hasNoise ? [noise.variance, noise.more ?? 0] : [])]);
    });
  }

  /** The gain, on a branch's own wire, of what becomes this origin. */
  gainOn(branch: Branch, key: string): Amount {
    const keys = keysBefore(branch, this.trace.signalAt(branch.wire), new Set([key]));
    return this.builder.sum(keys.map((each) => this.gain(branch.wire, each)));
  }

  powerOn(branch: Branch, except: ReadonlySet<string>): Amount {
    return this.power(branch.wire, keysBefore(branch, this.trace.signalAt(branch.wire), except));
  }

  /**
   * The values s of an origin, placed as they are on this wire; 0 if they cannot be found. With `isMeant`, a wire that
   * no declaration describes gives those of the signal that it was made from.
   */
  symbols(wire: number, key: string, isMeant: boolean): Amount {
    return this.remember(wire, `symbols ${key} ${isMeant}`, (signal) => {
      const { kind, branches, amplitude = 1 } = signal;
      const behind = (branch: Branch): Amount => {
        const input = this.trace.signalAt(branch.wire);
        const [before] = kind === "unknown" ? input.wanted : keysBefore(branch, input, new Set([key]));
        return before === undefined ? 0 : this.symbols(branch.wire, before, isMeant);
      };
      if (kind === "sent") return amplitude > 0 ? this.builder.product({ wire }, 1 / amplitude) : 0;
      if (kind === "unknown" && !(isMeant && branches.length > 0)) return { wire };
      if (kind === "moved") return this.move(signal, "complex", behind);
      const carrying = branches.filter((branch) => behind(branch) !== 0);
      const copyOn = (branch: Branch): string | undefined => {
        const input = this.trace.signalAt(branch.wire);
        return input.origins.get(keysBefore(branch, input, new Set([key]))[0])?.copy;
      };
      if (kind !== "weighted" || new Set(carrying.map(copyOn)).size < 2)
        return carrying.length > 0 ? behind(carrying[0]) : 0;
      // A relay that is silent may have decided otherwise, so the first branch that is heard says what was sent.
      return carrying.reduceRight<Amount>(
        (others, branch) =>
          this.builder.unlessZero(
            this.builder.product(this.gainOn(branch, key), this.weight(signal, branch)),
            behind(branch),
            others,
          ),
        0,
      );
    });
  }

  /** The root of the total power, on a branch's own wire, of all that becomes this origin. */
  private amplitudeOn({ wire, renamed }: Branch, key: string): Amount {
    const others = [...this.trace.signalAt(wire).origins.keys()].filter((each) => renamed?.get(each) !== key);
    return this.builder.root(this.power(wire, others));
  }

  private remember(wire: number, what: string, find: (signal: Signal) => Amount): Amount {
    const signal = this.trace.signalAt(wire);
    return this.builder.once(`${wire} ${what}`, () => this.builder.within(signal.node, () => find(signal)));
  }

  private weight(signal: Signal, { port, index, weight }: Branch): Amount {
    const { builder, trace } = this;
    if (typeof weight === "number") return weight;
    return builder.once(`weight ${signal.node.path} ${index}`, () => {
      if (weight !== "measured") return builder.product(...weight);
      const { host: node, copy } = this.placed.get(signal.node.path) as { host: OpenNode; copy: number };
      const feeds = node.inputs[port];
      if (trace.blockOf(signal.node).record?.givesWeights) {
        const weights = servedPort("weights", copy);
        node.outputs[weights] ??= builder.newWire("complex", [feeds.length, ...feeds[0].as.shape]);
        return builder.row(node.outputs[weights], index);
      }
      // The block is linear in y, so its answer to y = 1 on this branch alone is the weight.
      const probes = feeds.map(({ wire, as }, i): PlanFeed => {
        const y = Number(i === index);
        if (as.element !== "observation") return builder.feed(y, as.element, as.shape);
        return { wire: builder.pack({ ...builder.unpack(wire), y }, as.shape), as };
      });
      return builder.unpack(this.twin(node, { ...node.inputs, [port]: probes })[signal.port]).y;
    });
  }

  /** Runs a block that moves values on others: those that `valueOn` gives for each of its branches. */
  private move(signal: Signal, element: Element, valueOn: (branch: Branch) => Amount): Amount {
    const { node, branches } = signal;
    const block = this.trace.blockOf(node);
    const inputs = { ...node.inputs };
    for (const port of movedPorts(block.record)) {
      const fill = (): void => {
        inputs[port] = node.inputs[port].map(({ as }, index) => {
          const branch = branches.find((each) => each.port === port && each.index === index);
          return this.builder.feed(branch ? valueOn(branch) : 0, element, as.shape);
        });
      };
      if (inputSpec(block, port).previous) this.builder.later(fill);
      else fill();
    }
    return { wire: this.twin(node, inputs, element)[signal.port] };
  }

  /** Adds a block once more, with the same random numbers, on other inputs. Gives its outputs. */
  private twin(node: PlanNode, inputs: PlanNode["inputs"], element?: Element): PlanNode["outputs"] {
    const { builder } = this;
    const outputs = Object.fromEntries(
      Object.entries(node.outputs).map(([port, wire]) => {
        const type = builder.wires[wire];
        return [port, builder.newWire(element ?? type.element, type.shape)];
      }),
    );
    builder.add({ ...node, inputs, outputs, randomKey: randomKeyOf(node), isTwin: true });
    return outputs;
  }
}
