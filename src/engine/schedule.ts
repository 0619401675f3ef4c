// Lays a plan out in memory, as the fixed list of steps that one frame of a batch takes.
import { CONDITION_PORT } from "../block/condition.js";
import { type Block, inputSpec } from "../block/define.js";
import { PLANE_TYPES } from "../block/ports.js";
import type { Plane } from "../dsp/runtime/signals.js";
import { type Step, sequence } from "../dsp/runtime/step.js";
import { WorkspaceFull } from "../dsp/runtime/workspace.js";
import { own } from "../graph/format/documents.js";
import { type Plan, type PlanNode, randomKeyOf, wiresRead } from "../graph/plan.js";
import type { Registry } from "../graph/registry.js";
import { adapt } from "./adapt.js";
import { Buffers } from "./buffers.js";
import { applyCondition } from "./condition.js";
import { type Skip, findSkips } from "./early-exit.js";
import { BlockError, reasonOf } from "./failure.js";
import { guardedWires, guards } from "./guards.js";
import { BiasPicker } from "./importance/picker.js";
import type { Proposal } from "./importance/proposal.js";
import type { BiasedBlock } from "./importance/weighter.js";
import { seenWithinFrame } from "./last-frame.js";
import { type Batch, type Placement, type Prepared, prepare } from "./prepare.js";
import { slowDown } from "./slow.js";

export interface Stage extends Prepared {
  readonly node: PlanNode;
  /** What a sink wrote in this frame: trials × rows × the metric's length. */
  readonly metric?: Float64Array;
  /** For a sink with a condition: 1 for each row that counts. */
  readonly counted?: Float64Array;
}

export interface ScheduleOptions {
  readonly proposal?: Proposal;
  /** Gets the milliseconds that each node takes. */
  readonly timings?: Float64Array;
}

export interface Schedule {
  /** In the order of the proposal's paths. */
  readonly biased: readonly BiasedBlock[];
  readonly stages: readonly Stage[];
  /** By the stage that each starts at. Empty unless some repeat has `until`. */
  readonly skips: readonly (Skip | undefined)[];
  /** Saves the wires that the next frame reads. */
  readonly carryOver: Step;
  /** The planes of each probe, which hold the frame once it has run. */
  readonly probed: readonly (readonly Plane[])[];
}

/** For each wire, the last node that needs it. One that is carried over or probed lasts to the frame's end. */
function lastReaders(plan: Plan, blocks: readonly Block[]): number[] {
  const last = new Array<number>(plan.wires.length).fill(0);
  const extend = (wire: number, until: number): void => void (last[wire] = Math.max(last[wire], until));
  plan.nodes.forEach(({ inputs, outputs, stops = [] }, i) => {
    for (const wire of [...Object.values(outputs), ...stops]) extend(wire, i);
    for (const [port, feeds] of Object.entries(inputs)) {
      for (const { wire } of feeds) extend(wire, inputSpec(blocks[i], port).previous ? Infinity : i);
    }
  });
  for (const { wire } of plan.probes) extend(wire, Infinity);
  return last;
}

/** Adds the time that a step takes to `totals[i]`, in milliseconds. */
function timed(step: Step, totals: Float64Array | undefined, i: number): Step {
  if (!totals) return step;
  return () => {
    const start = performance.now();
    step();
    totals[i] += performance.now() - start;
  };
}

function prepareOrFail(placement: Placement, batch: Batch): Prepared {
  try {
    return prepare(placement, batch);
  } catch (error) {
    if (error instanceof WorkspaceFull) throw error;
    throw new BlockError({ path: placement.node.path, type: placement.node.type, reason: reasonOf(error) });
  }
}

export function schedule(
  plan: Plan,
  registry: Registry,
  batch: Batch,
  { proposal, timings }: ScheduleOptions,
): Schedule {
  const { workspace, trials, clock } = batch;
  const blocks = plan.nodes.map(({ type }) => registry.block(type));
  const buffers = new Buffers(workspace, trials);
  const last = lastReaders(plan, blocks);
  const guarded = guardedWires(plan, blocks, trials);
  const biased: BiasedBlock[] = [];
  const seen = seenWithinFrame(plan, blocks);
  const isLastFrame = (): boolean => clock.frame + 1 === plan.framesPerTrial;
  const biasedIndexOf = (node: PlanNode): number => proposal?.paths.indexOf(randomKeyOf(node)) ?? -1;
  const current: Plane[][] = [];
  const previous = new Map<number, Plane[]>();
  const previousOf = (wire: number): Plane[] => {
    if (!previous.has(wire)) previous.set(wire, buffers.reserve(plan.wires[wire]));
    return previous.get(wire) as Plane[];
  };

  const stages = plan.nodes.map((node, i): Stage => {
    const block = blocks[i];
    const inputs = Object.entries(node.inputs).map(([port, feeds]) => {
      const read = (wire: number) => (inputSpec(block, port).previous ? previousOf(wire) : current[wire]);
      return [port, feeds.map(({ wire, as }) => adapt(read(wire), plan.wires[wire], as, buffers))] as const;
    });
    const planes = new Map(inputs.map(([port, wires]) => [port, wires.map((wire) => wire.planes)]));
    const copied = Object.keys(block.inputs)
      .flatMap((port) => planes.get(port)?.flat() ?? [])
      .slice(0, block.copiedPlanes ?? 0);
    for (const [port, wire] of Object.entries(node.outputs)) {
      const type = plan.wires[wire];
      if (last[wire] === i && own(block.outputs, port)?.optional) {
        current[wire] = [];
        continue;
      }
      current[wire] =
        node.every > 1
          ? buffers.reserve(type)
          : buffers.borrow(type, copied.splice(0, PLANE_TYPES[type.element].length));
      planes.set(port, [current[wire]]);
    }
    const measured = block.metric && plan.metrics.find(({ name }) => name === node.path);
    const width = block.metric && (measured?.length ?? 1);
    const metric = width ? workspace.allocate(Float64Array, trials * node.rows * width) : undefined;
    const condition = measured?.isConditional ? planes.get(CONDITION_PORT)?.[0][0] : undefined;
    const counted = condition && new Float64Array(trials * node.rows);
    const masking = condition && metric && counted ? [applyCondition(condition, metric, counted)] : [];
    const biasedIndex = biasedIndexOf(node);
    const picker = proposal && biasedIndex >= 0 ? new BiasPicker(proposal, biasedIndex, batch) : undefined;
    const placement = { node, block, planes, metric, picker };
    const adapted = inputs.flatMap(([, wires]) => wires);
    const prepareOn = (ownBatch: Batch): Prepared => {
      const { fire, reset, logRatio, addLogRatios, draws } = prepareOrFail(placement, ownBatch);
      if (picker && logRatio && !node.isTwin)
        biased[biasedIndex] = { biases: picker.biases, logRatio, addLogRatios };
      const start = picker ? sequence(() => picker.pick(clock.trial), reset) : reset;
      const work = sequence(...adapted.flatMap(({ steps }) => steps), fire, ...masking);
      return {
        draws,
        reset: timed(start, timings, i),
        fire: sequence(timed(work, timings, i), ...guards(placement, ownBatch, guarded)),
      };
    };
    const outputs = Object.values(node.outputs).flatMap((wire) => current[wire]);
    const { fire, reset, draws } =
      node.every > 1 ? slowDown(node.every, outputs, batch, prepareOn) : prepareOn(batch);

    const touched = new Set([...wiresRead(node), ...Object.values(node.outputs)]);
    buffers.giveBack(adapted.flatMap(({ borrowed }) => borrowed));
    buffers.giveBack([...touched].flatMap((wire) => (last[wire] === i ? current[wire] : [])));
    const stage = { node, metric, counted, draws, reset, fire };
    if (!seen[i]) return { ...stage, fire: () => void (isLastFrame() || fire()) };
    // With one frame a block can wait until it fires to start its trial, so a skipped round draws nothing.
    const startsLate = node.stops && plan.framesPerTrial === 1;
    return startsLate ? { ...stage, reset: sequence(), fire: sequence(reset, fire) } : stage;
  });

  // A trial's first frame must not see the last frame of whichever trial ran before it.
  const carried = [...previous];
  const carryOver = (): void => (isLastFrame() ? clear() : save());
  const save = sequence(...carried.map(([wire, planes]) => workspace.copy(current[wire], planes)));
  const clear = sequence(...carried.flatMap(([, planes]) => planes.map((plane) => () => void plane.fill(0))));
  const skips = findSkips(plan, blocks, current, trials, (node) => biasedIndexOf(node) >= 0);
  return { stages, skips, biased, carryOver, probed: plan.probes.map(({ wire }) => current[wire]) };
}
