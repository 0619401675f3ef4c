// Finds cyclic prefixes that are shorter than the channels they cross.
import { signalCount } from "../../block/axes.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { plural } from "../diagnostics.js";
import { type Plan, type PlanNode, inputWires } from "../plan.js";
import type { Remark } from "./remark.js";
import { lagOfFilter } from "./tap-sources.js";
import type { Trace } from "./trace.js";

/** With this many symbols in a trial, the interference that the first one lacks is at most 5% of the total. */
const ENOUGH_SYMBOLS = 10;

interface Prefixed {
  /** Of a trial's first symbol. */
  readonly prefix: number;
  readonly shortest: number;
  /** Samples of echo so far. */
  readonly echo: number;
  /** In a frame, those whose prefix is no longer than the first's, and which so suffer at least as much. */
  readonly symbols: number;
}

export interface ShortPrefixes {
  readonly warnings: readonly Remark[];
  /** The wires that hold such interference. */
  readonly interfered: ReadonlySet<number>;
}

function withPrefixes(prefixes: readonly number[], node: PlanNode, { wires }: Plan): Prefixed {
  const [[prefix], [wire]] = [prefixes, Object.values(node.outputs)];
  const rows = sizeOf(wires[wire].shape.slice(0, -1)) / signalCount(node.sizes);
  const symbols = rows * prefixes.filter((each) => each <= prefix).length;
  return { prefix, shortest: Math.min(...prefixes), echo: 0, symbols };
}

export function findShortPrefixes(trace: Trace): ShortPrefixes {
  const { nodes, wires, framesPerTrial, warmupFrames } = trace.plan;
  const prefixed = new Map<number, Prefixed>();
  const interfered = new Set<number>();
  const warnings: Remark[] = [];
  for (const node of nodes) {
    const block = trace.blockOf(node);
    const prefix = block.prefix?.(node);
    const inputs = inputWires(node);
    const [before] = inputs
      .flatMap((wire) => prefixed.get(wire) ?? [])
      .sort((a, b) => a.shortest - a.echo - (b.shortest - b.echo));
    const after =
      prefix !== undefined
        ? withPrefixes([prefix].flat(), node, trace.plan)
        : before && { ...before, echo: before.echo + (block.echo?.(node) ?? 0) };
    const isOverrun =
      prefix === undefined && before && before.echo <= before.prefix && after.echo > after.prefix;
    for (const wire of Object.values(node.outputs).filter((each) => trace.isSignal(each))) {
      if (after && wires[wire].domain === "time") prefixed.set(wire, after);
      if ((after && after.echo > after.shortest) || inputs.some((input) => interfered.has(input)))
        interfered.add(wire);
    }
    if (!isOverrun) continue;
    const lag = lagOfFilter(trace, node);
    if (lag > 0) {
      warnings.push({
        block: trace.nameOf(node.path),
        message:
          `the filters that give exact delays add ${2 * lag} samples to the channel's echo, so the prefix of ${plural(after.prefix, "sample")} lets in interference that the true channel may not cause. ` +
          `Make it ${after.echo} or more, as link.ofdm does by default. To study a short prefix, set "delays": "nearest"`,
      });
      continue;
    }
    if (warmupFrames > 0 || after.symbols * framesPerTrial >= ENOUGH_SYMBOLS) continue;
    warnings.push({
      block: trace.nameOf(node.path),
      message:
        `the prefix of ${plural(after.prefix, "sample")} is shorter than the channel's echo of ${after.echo}, but silence comes before a trial's first symbol, ` +
        `so the interference from the symbol before is missing there. For the steady state, set "framesPerTrial": 2 and "warmupFrames": 1`,
    });
  }
  return { warnings, interfered };
}
