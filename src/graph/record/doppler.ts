// Finds fading that moves too fast to stand still for a symbol, and taps for each sample that are wired wrongly.
import { isParallel, signalCount } from "../../block/axes.js";
import { sum } from "../../dsp/math/lists.js";
import { toDb } from "../../dsp/math/special.js";
import { sizeOf } from "../../dsp/runtime/signals.js";
import { Problem } from "../diagnostics.js";
import { type PlanNode, inputWires } from "../plan.js";
import type { Remark } from "./remark.js";
import { type TapSource, constantGain, sourcesOfFilter } from "./tap-sources.js";
import type { Trace } from "./trace.js";

/** This share of the noise costs 0.2 dB, which is the audit's limit too. */
const NOTABLE_SHARE = 0.05;
/** Even with no noise, interference this far below the signal is let pass. */
const NEGLIGIBLE_LEAK = 1e-6;

/** The least noise that is the first to be added after a block, or 0. */
function noiseAfter({ plan, blockOf }: Trace, start: PlanNode): number {
  const reached = new Set(Object.values(start.outputs));
  const variances: number[] = [];
  for (const node of plan.nodes) {
    if (!inputWires(node).some((wire) => reached.has(wire))) continue;
    const { adds } = blockOf(node).record ?? {};
    if (adds) variances.push(Number(node.params[adds]));
    else for (const wire of Object.values(node.outputs)) reached.add(wire);
  }
  return variances.length > 0 ? Math.min(...variances) : 0;
}

/** The power into a filter, as far as constant gains since the last block that sets a level show it. */
function powerBefore(trace: Trace, filter: PlanNode): number {
  const chain = new Set([filter]);
  let power = 1;
  for (const node of chain) {
    const { record } = trace.blockOf(node);
    const gain = constantGain(trace, node);
    power *= gain ?? 1;
    const feed = (node.inputs as Partial<PlanNode["inputs"]>).in?.at(0);
    if (feed && (gain !== undefined || !record?.scales)) chain.add(trace.writers.get(feed.wire) as PlanNode);
  }
  return power;
}

/** The symbols that a filter sends through each slot of its taps, whose last `rank` axes make one slot. */
function symbolsPerSlot({ plan }: Trace, filter: PlanNode, wire: number, rank: number): number {
  const { shape, axes = [] } = plan.wires[wire];
  const slots = sizeOf(shape.slice(0, -rank).filter((_, i) => !isParallel(axes[i])));
  return filter.rows / signalCount(filter.sizes) / slots;
}

function missingInterference(trace: Trace, node: PlanNode, source: TapSource): Remark | undefined {
  const { doppler = 0, powers = [] } = source.fading ?? {};
  const taps = (node.inputs as Partial<PlanNode["inputs"]>).taps?.at(0);
  if (!taps || doppler === 0) return undefined;
  const perSymbol = doppler / symbolsPerSlot(trace, node, taps.wire, 1);
  // The first term of the leak's series under Jakes's spectrum.
  const leak = Math.min((Math.PI * perSymbol) ** 2 / 6, 1);
  const received = powerBefore(trace, node) * source.gain * sum(powers);
  if (leak <= NEGLIGIBLE_LEAK || leak * received <= NOTABLE_SHARE * noiseAfter(trace, node)) return undefined;
  return {
    block: trace.nameOf(source.node.path),
    message:
      `its taps stand still within a symbol, which leaves out interference between subcarriers about ${(-toDb(leak)).toFixed(0)} dB below the signal, so error rates read too low. ` +
      `Give it "samples", and give link.multipath "perSample": true. If the taps are meant to stand still, set "stepwise": true`,
  };
}

/** What is wrong with the way that a filter takes taps which change with every sample. */
function findMisuse(trace: Trace, node: PlanNode, source: TapSource): Problem | undefined {
  const { taps, perSample } = node.inputs as Partial<PlanNode["inputs"]>;
  const samples = source.fading?.samples ?? 1;
  if (samples === 1) return undefined;
  const [filter, fading] = [node, source.node].map(({ path }) => trace.nameOf(path));
  if (taps?.some(({ wire }) => trace.plan.wires[wire].shape.at(-2) === samples))
    return new Problem(
      `${filter} would send a whole symbol through each sample's taps of ${fading}`,
      'give link.multipath "perSample": true, or wire them to the port perSample of channel.multipath',
    );
  if (perSample?.some(({ wire }) => symbolsPerSlot(trace, node, wire, 2) > 1))
    return new Problem(
      `${filter} would send several symbols through the same stretch of the fading of ${fading}`,
      `give ${fading} "slots": ${node.rows / signalCount(node.sizes)}, one for each symbol`,
    );
}

export function checkDoppler(trace: Trace): { problems: Map<PlanNode, Problem>; warnings: Remark[] } {
  const problems = new Map<PlanNode, Problem>();
  const warnings: Remark[] = [];
  // Rows of one sample have taps for each sample already.
  for (const node of trace.plan.nodes.filter(({ sizes }) => sizes.M !== 1)) {
    for (const source of sourcesOfFilter(trace, node)) {
      const problem = findMisuse(trace, node, source);
      if (problem) problems.set(node, problem);
      const warning = missingInterference(trace, node, source);
      if (warning) warnings.push(warning);
    }
  }
  return { problems, warnings };
}
