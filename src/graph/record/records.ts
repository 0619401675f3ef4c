// The compiler's pass over records: it keeps them true, and says where it cannot.
import { RESHAPE, alignedFor } from "../compile/aligner.js";
import { libraryBlockAround, reportAt } from "../compile/expand.js";
import type { TypedNode } from "../compile/infer.js";
import { Abandoned } from "../compile/scope.js";
import { Problem } from "../diagnostics.js";
import { type Plan, type PlanNode, inputWires } from "../plan.js";
import { upstreamOf, withoutIdentities } from "../prune.js";
import { Audit } from "./audit.js";
import { findEmptyPlaces } from "./empty-places.js";
import { isBeyondAudit } from "./caveats.js";
import { findMismatchedCodes } from "./code-match.js";
import { findPairedWires } from "./paired-wires.js";
import { checkFading } from "./fading.js";
import { Findings, type Readings } from "./findings.js";
import { findIdleDelays } from "./idle-delays.js";
import { findLastHopMetrics } from "./last-hop.js";
import { findShortPrefixes } from "./prefix.js";
import { type Use, findUses, receiverWarnings } from "./receivers.js";
import type { NameOf, Remark } from "./remark.js";
import { Rewriter } from "./rewrite.js";
import { wantedOrigins } from "./signal.js";
import { Trace } from "./trace.js";
import { findUnstatedAxes } from "./unstated-axes.js";

export interface AuditPlan {
  readonly plan: Plan;
  /** The fewest values that it tests on a wire in a trial. */
  readonly values: number;
  judge(readings: Readings): Remark[];
}

export interface Records {
  /** Those that need no trial. */
  readonly warnings: readonly Remark[];
  /** What the flowgraph says that its receivers assume. */
  readonly assumptions: readonly Remark[];
  /** Gives nothing if there is no record to test. */
  audit(): AuditPlan | undefined;
}

/** The copies of a repeated block make one remark, if they make the same but for their numbers. */
function distinct(remarks: readonly Remark[]): Remark[] {
  const keyOf = ({ block, message }: Remark): string =>
    `${block} ${message}`.replace(/\[\d+\]|[\d.]+ dB/g, "");
  return [...new Map(remarks.toReversed().map((remark) => [keyOf(remark), remark])).values()].reverse();
}

/** The wires that come from a recording, which the audit cannot read a second time. */
function recordedWires({ plan, blockOf }: Trace): Set<number> {
  const wires = new Set<number>();
  for (let before = -1; before < wires.size;) {
    before = wires.size;
    for (const node of plan.nodes) {
      if (blockOf(node).stream ?? inputWires(node).some((wire) => wires.has(wire)))
        for (const wire of Object.values(node.outputs)) wires.add(wire);
    }
  }
  return wires;
}

function planAudit(
  trace: Trace,
  uses: readonly Use[],
  interfered: ReadonlySet<number>,
): AuditPlan | undefined {
  const recorded = recordedWires(trace);
  const testable = uses.filter(({ wire, isPlain, usesNoise, isCoded }) => {
    const signal = trace.signalAt(wire);
    const { kind, isAssumed, isScaled, wanted, caveat } = signal;
    const hasWarning = !isPlain && wantedOrigins(signal).some(({ mixedAt }) => mixedAt !== undefined);
    if (isAssumed || isCoded || hasWarning || (caveat && isBeyondAudit(caveat)) || recorded.has(wire))
      return false;
    // A short prefix is the author's own choice, and a receiver that ignores v is not misled by it.
    return isPlain
      ? kind !== "unknown" && isScaled && wanted.length === 1
      : usesNoise || !interfered.has(wire);
  });
  const audit = testable.length > 0 ? new Audit(trace, testable) : undefined;
  if (!audit?.plan.metrics.length) return undefined;
  const judge = (readings: Readings): Remark[] =>
    distinct(new Findings(audit, readings, interfered).warnings());
  return { plan: audit.plan, values: audit.values, judge };
}

function rewrite(trace: Trace): Pick<Rewriter, "problems"> & Partial<Rewriter> {
  try {
    return trace.problems.size > 0 ? trace : new Rewriter(trace);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return {
      problems: new Map([
        [
          trace.plan.nodes[0],
          new Problem("an origin passes through too many blocks in a row to be followed"),
        ],
      ]),
    };
  }
}

/** Reports its faults at the blocks of `typed`, and then abandons. */
export function keepRecords(assembled: Plan, typed: readonly TypedNode[]): { plan: Plan; records: Records } {
  const byPath = new Map(typed.map((node) => [node.instance.path, node]));
  const typedAt = (path: string): TypedNode => byPath.get(alignedFor(path) ?? path) as TypedNode;
  const blockOf = ({ path }: PlanNode) => (alignedFor(path) ? RESHAPE : typedAt(path).block);
  const nameOf: NameOf = (path) => libraryBlockAround(typedAt(path).instance) ?? typedAt(path).instance.path;

  const trace = new Trace(
    withoutIdentities(assembled, (node) => blockOf(node).isIdentity?.(node) ?? false),
    blockOf,
    nameOf,
  );
  const { problems, builder } = rewrite(trace);
  const fading = checkFading(trace);
  for (const [{ path }, problem] of [...problems, ...fading.problems])
    reportAt(typedAt(path).instance, problem);
  if (!builder || problems.size + fading.problems.size > 0) throw new Abandoned();

  const whole = { ...trace.plan, wires: builder.wires, nodes: builder.nodes };
  const ends = whole.nodes.filter(
    ({ path, outputs }) => byPath.get(path)?.metric ?? Object.keys(outputs).length === 0,
  );
  const uses = findUses(trace);
  const prefixes = findShortPrefixes(trace);
  return {
    plan: { ...whole, nodes: upstreamOf(whole, ends) },
    records: {
      warnings: distinct([
        ...receiverWarnings(trace, uses),
        ...findLastHopMetrics(trace),
        ...findIdleDelays(trace),
        ...findPairedWires(typed, nameOf),
        ...findEmptyPlaces(trace),
        ...findMismatchedCodes(trace),
        ...prefixes.warnings,
        ...fading.warnings,
        ...findUnstatedAxes(trace),
      ]),
      assumptions: distinct(
        [...trace.assumptions].map(([path, message]) => ({ block: nameOf(path), message })),
      ),
      audit: () => planAudit(trace, uses, prefixes.interfered),
    },
  };
}
