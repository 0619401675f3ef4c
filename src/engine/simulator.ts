import { bytesOf } from "../block/ports.js";
import type { Clock } from "../block/setup.js";
import type { Plane } from "../dsp/runtime/signals.js";
import type { Workspace } from "../dsp/runtime/workspace.js";
import type { Plan } from "../graph/plan.js";
import type { Registry } from "../graph/registry.js";
import { BlockError, reasonOf } from "./failure.js";
import { type Proposal, type TrialReport, recordWidth } from "./importance/proposal.js";
import { TrialWeighter } from "./importance/weighter.js";
import type { Streams } from "./prepare.js";
import { type Schedule, schedule } from "./schedule.js";

/** A batch's widest wire should fit the first-level cache a few times over. */
const WIRE_BUDGET = 48 << 10;
/** A round runs while any trial of its batch needs it, so only the smallest frames are worth batching. */
const EARLY_EXIT_BUDGET = 4 << 10;
const BATCH_BUDGET = 64 << 20;

/** How many trials to run in lockstep. It affects speed alone, never results. */
export function batchSize(plan: Plan, registry: Registry): number {
  const blocks = plan.nodes.map(({ type }) => registry.block(type));
  const exitsEarly = plan.nodes.some(({ stops }) => stops);
  // Over several frames, a block's draws and state depend on the rounds that it skips, which must be its own trial's.
  if (blocks.some(({ stream }) => stream) || (exitsEarly && plan.framesPerTrial > 1)) return 1;
  const bytes = plan.wires.map(bytesOf);
  const widest = bytes.reduce((a, b) => Math.max(a, b), 1);
  const total = bytes.reduce((a, b) => a + b, 1);
  const lanes = blocks.reduce((most, { lanes = 0 }) => Math.max(most, lanes), exitsEarly ? 1 : 4);
  const wanted = Math.max(lanes, Math.min(64, (exitsEarly ? EARLY_EXIT_BUDGET : WIRE_BUDGET) / widest));
  return 2 ** Math.floor(Math.log2(Math.max(1, Math.min(wanted, BATCH_BUDGET / total))));
}

/** Where each simulated metric starts among a trial's values, and how many values there are. */
export function metricLayout(plan: Plan): { offsets: Map<string, number>; width: number } {
  const offsets = new Map<string, number>();
  let width = 0;
  for (const { name, length = 1, value, isConditional } of plan.metrics) {
    if (value !== undefined) continue;
    offsets.set(name, width);
    width += length + (isConditional ? 1 : 0);
  }
  return { offsets, width };
}

interface Sink {
  readonly written: Float64Array;
  readonly rows: number;
  readonly offset: number;
  readonly length: number;
}

export interface SimulatorOptions {
  readonly seed: number;
  readonly proposal?: Proposal;
  /** Times each block. */
  readonly profile?: boolean;
  /** The batch's size, in place of the one that is fastest. */
  readonly trials?: number;
  readonly streams?: Streams;
}

/** Runs batches of a plan's trials. It has the workspace to itself until another simulator is built there. */
export class Simulator {
  readonly trials: number;
  /** The last batch's trials, `recordWidth` numbers each: their metrics' values, weighted if there is a proposal. */
  readonly records: Float64Array;
  readonly recordWidth: number;
  /** With `profile`: the milliseconds that each node has taken. */
  readonly timings?: Float64Array;
  /** Values in a trial. */
  readonly width: number;
  private readonly values: Float64Array;
  private readonly clock = { trial: 0, frame: 0 };
  private readonly schedule: Schedule;
  private readonly sinks: readonly Sink[];
  private readonly weighter?: TrialWeighter;

  constructor(
    private readonly plan: Plan,
    registry: Registry,
    workspace: Workspace,
    { seed, proposal, profile, streams, trials = batchSize(plan, registry) }: SimulatorOptions,
  ) {
    const batch = { workspace, trials, frames: plan.framesPerTrial, seed, clock: this.clock, streams };
    const { offsets, width } = metricLayout(plan);
    this.trials = trials;
    this.width = width;
    this.timings = profile ? new Float64Array(plan.nodes.length) : undefined;
    this.schedule = workspace.build(() =>
      schedule(plan, registry, batch, { proposal, timings: this.timings }),
    );
    this.weighter = proposal && new TrialWeighter(this.schedule.biased, proposal, width);
    this.values = new Float64Array(trials * width);
    this.recordWidth = recordWidth(width, proposal);
    this.records = proposal ? new Float64Array(trials * this.recordWidth) : this.values;
    this.sinks = this.schedule.stages.flatMap(({ node: { path, rows }, metric: written, counted }) => {
      const offset = offsets.get(path);
      if (!written || offset === undefined) return [];
      const length = written.length / (trials * rows);
      const share = counted ? [{ written: counted, rows, offset: offset + length, length: 1 }] : [];
      return [{ written, rows, offset, length }, ...share];
    });
  }

  /** Runs the batch that starts at `firstTrial`. `onFrame` gets the planes of the plan's probes. */
  run(firstTrial: number, onFrame?: (probed: readonly (readonly Plane[])[], clock: Clock) => void): void {
    const { clock, plan, schedule } = this;
    clock.trial = firstTrial;
    clock.frame = 0;
    this.values.fill(0);
    this.runStages("reset");
    for (; clock.frame < plan.framesPerTrial; clock.frame++) {
      this.runStages("fire");
      schedule.carryOver();
      if (clock.frame >= plan.warmupFrames)
        for (let i = 0; i < this.sinks.length; i++) this.collect(this.sinks[i]);
      onFrame?.(schedule.probed, clock);
    }
    for (let lane = 0; this.weighter && lane < this.trials; lane++) {
      this.weighter.record(lane, this.values, this.records, lane * this.recordWidth);
    }
  }

  /** In a tuning round: what the proposal asks to know of one trial of the last batch. */
  report(lane: number): TrialReport | undefined {
    return this.weighter?.report(lane, this.records, lane * this.recordWidth);
  }

  private runStages(action: "reset" | "fire"): void {
    const { stages, skips } = this.schedule;
    let i = 0;
    try {
      if (action === "reset") for (; i < stages.length; i++) stages[i].reset();
      else if (skips.length === 0) for (; i < stages.length; i++) stages[i].fire();
      else
        for (; i < stages.length; i++) {
          const skip = skips[i];
          if (skip?.applies()) i = skip.last;
          else stages[i].fire();
        }
    } catch (error) {
      const { path, type } = stages[i].node;
      throw new BlockError({ path, type, ...this.clock, reason: reasonOf(error) });
    }
  }

  /** Sums a sink's rows into each trial's values, and after the last frame makes the sums means. */
  private collect({ written, rows, offset, length }: Sink): void {
    const { values, width, plan } = this;
    const isLast = this.clock.frame + 1 === plan.framesPerTrial;
    const divisor = isLast ? rows * (plan.framesPerTrial - plan.warmupFrames) : 1;
    for (let trial = 0; trial < this.trials; trial++) {
      for (let i = 0; i < length; i++) {
        let sum = values[trial * width + offset + i];
        for (let row = 0; row < rows; row++) sum += written[(trial * rows + row) * length + i];
        values[trial * width + offset + i] = sum / divisor;
      }
    }
  }
}
