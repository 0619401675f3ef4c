// The places where a record is relied on, and the warnings that need no trial.
import { inputSpec } from "../../block/define.js";
import { type PlanNode, inputWires } from "../plan.js";
import { explainCaveat, isBeyondAudit } from "./caveats.js";
import type { NameOf, Remark } from "./remark.js";
import { listSenders, listed } from "./senders.js";
import { type Caveat, type Signal, wantedOrigins } from "./signal.js";
import type { Trace } from "./trace.js";

/** A wire whose record a block acts on. */
export interface Use {
  readonly node: PlanNode;
  readonly wire: number;
  readonly usesNoise: boolean;
  /** It gets complex values and takes h to be 1. */
  readonly isPlain: boolean;
  /** It holds a code's columns, whose energy varies from place to place. The audit tests what is decoded from it. */
  readonly isCoded: boolean;
}

/** A slicer or a meter takes plain complex values as they are: with no link before it, it knows of no gain. */
export function takesPlainValues({ blockOf, plan }: Trace, node: PlanNode, port: string): boolean {
  const block = blockOf(node);
  const keepsRecord = Object.values(node.outputs).some((wire) => plan.wires[wire].element === "observation");
  return !keepsRecord && !inputSpec(block, port).usesNoise && !block.record?.unpacks;
}

/** A block that only scales, moves or takes apart an observation leaves the judgement to those after it. */
export function findUses(trace: Trace): Use[] {
  return trace.plan.nodes.flatMap((node) => {
    const block = trace.blockOf(node);
    if (block.record && !block.record.combines) return [];
    return Object.entries(node.inputs).flatMap(([port, feeds]) => {
      const { element, reads, usesNoise = false } = inputSpec(block, port);
      const { wanted, combines, estimates } = block.record ?? {};
      if (element !== "observation" || reads === "values" || (port === wanted && !estimates)) return [];
      const isCoded = estimates !== undefined && port === combines;
      return feeds.map(({ wire }) => {
        const isPlain = trace.plan.wires[wire].element === "complex" && takesPlainValues(trace, node, port);
        return { node, wire, usesNoise, isPlain, isCoded };
      });
    });
  });
}

function severalSenders(signal: Signal, { path }: PlanNode, nameOf: NameOf): Remark {
  const senders = wantedOrigins(signal);
  return {
    block: nameOf(path),
    message:
      `it hears several senders, ${listSenders(senders, nameOf)}, and takes them for one, so none counts as interference. ` +
      `Put an observation.pick before it, and wire the wanted sender to that block's port wanted, or remove the others with observation.cancel`,
  };
}

function trustedDecisions(at: PlanNode, trace: Trace): Remark {
  const { nameOf } = trace;
  const copies = inputWires(at).flatMap((wire) =>
    trace.isSignal(wire) ? wantedOrigins(trace.signalAt(wire)) : [],
  );
  const relays = listed(
    copies.flatMap(({ decidedBy }) => (decidedBy === undefined ? [] : nameOf(decidedBy))),
  );
  const effect = trace.blockOf(at).record?.chooses
    ? `it chooses on the second hop alone, since the decisions of ${relays} wipe the first hop from the record. To choose on both hops`
    : `it takes the decisions of ${relays} to be right, so its record leaves out their errors. To weigh them by both hops`;
  return {
    block: nameOf(at.path),
    message: `${effect}, set "tag" on the relay, or use relay.tag. If the receiver is meant to trust them, set "trusted", or use observation.assume`,
  };
}

/** The audit cannot test a record that is assumed in part, or a receiver that gives no observation. */
function unsettledCaveat(trace: Trace, { node, wire }: Use): Caveat | undefined {
  const { caveat, isAssumed } = trace.signalAt(wire);
  const joint = trace.receivers.get(node.path);
  if (caveat && (isAssumed || isBeyondAudit(caveat))) return caveat;
  return joint?.port === "" ? joint.caveat : undefined;
}

function remedyFor({ kind, at }: Caveat, { receivers }: Trace): string {
  if (kind === "senders")
    return "Name the wanted senders, at the port wanted of combine.linear or observation.information";
  if (kind === "places")
    return "Move them back first. If they are in place already, join the branches with combine.mrc, which the audit can test";
  return receivers.get(at)?.port === ""
    ? "Combine them with combine.linear first, which the audit can test"
    : "If the receiver is meant not to know, say so with observation.assume after it";
}

function caveatWarning(caveat: Caveat, trace: Trace): Remark {
  const remedy = isBeyondAudit(caveat) ? "" : `. ${remedyFor(caveat, trace)}`;
  return { block: trace.nameOf(caveat.at), message: explainCaveat(caveat, trace.nameOf) + remedy };
}

/** Each fault once, at the first receiver that it reaches. */
export function receiverWarnings(trace: Trace, uses: readonly Use[]): Remark[] {
  const found = new Map<string, Remark>();
  for (const use of uses) {
    const { node, wire, isPlain } = use;
    if (isPlain) continue;
    const caveat = unsettledCaveat(trace, use);
    if (caveat) found.set(`caveat ${caveat.at}`, caveatWarning(caveat, trace));
    const { wanted: port = "" } = trace.blockOf(node).record ?? {};
    const heard = trace.signalAt(wire);
    const key = heard.wanted.join();
    if (heard.wanted.length > 1 && !node.inputs[port]?.length && !found.has(key))
      found.set(key, severalSenders(heard, node, trace.nameOf));
    // A combiner hands the doubt on, in case the flowgraph answers it further down.
    const joint = trace.receivers.get(node.path);
    for (const { mixedAt } of joint?.port ? [] : wantedOrigins(joint ?? heard)) {
      const at = trace.plan.nodes.find(({ path }) => path === mixedAt);
      if (at) found.set(at.path, trustedDecisions(at, trace));
    }
  }
  return [...found.values()];
}
