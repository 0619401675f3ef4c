// Calls a block's `prepare` or `prepareBatch`, and makes either into steps that handle a whole batch.
import { signalCount } from "../block/axes.js";
import { type AnyPorts, type Block, type StatefulWork, type Work, inputSpec } from "../block/define.js";
import { type InputSpec, signalOf, spreadOf } from "../block/ports.js";
import type { Clock } from "../block/setup.js";
import type { Stream } from "../block/stream.js";
import { type Random, RandomStreams } from "../dsp/random/random.js";
import type { Plane } from "../dsp/runtime/signals.js";
import { type Step, sequence } from "../dsp/runtime/step.js";
import type { Workspace } from "../dsp/runtime/workspace.js";
import { type PlanNode, elementsAt, randomKeyOf } from "../graph/plan.js";
import { checkedRow, checkedStep, isChecked } from "./checks/first-trial.js";
import { watchFields } from "./checks/replaced-fields.js";
import type { BiasPicker } from "./importance/picker.js";

export interface Placement {
  readonly node: PlanNode;
  readonly block: Block;
  /** For each port, the planes of each of its wires. */
  readonly planes: ReadonlyMap<string, readonly (readonly Plane[])[]>;
  readonly metric?: Float64Array;
  /** In the rare-event mode, how each trial is to draw. */
  readonly picker?: BiasPicker;
}

/** The open streams of a point, by their blocks' paths. */
export type Streams = ReadonlyMap<string, Stream<AnyPorts>>;

export interface Batch {
  readonly workspace: Workspace;
  readonly trials: number;
  readonly frames: number;
  readonly seed: number;
  readonly clock: Clock;
  readonly streams?: Streams;
}

export interface Prepared extends StatefulWork<Step> {
  /** It has asked for random numbers. */
  readonly draws?: boolean;
}

/** Picks the part of a batch's array that one firing sees. An input that takes its leading axes is whole in every row. */
type Cut = <T extends Plane | Float64Array>(array: T, isWhole: boolean) => T;

function gatherPorts({ node, block, planes, metric }: Placement, cut: Cut): AnyPorts {
  const ports = [...planes].map(([name, wires]) => {
    const isInput = !Object.hasOwn(node.outputs, name);
    // The outputs of a receiver's further copies are numbered after a #.
    const [port] = name.split("#");
    const spec: InputSpec = Object.hasOwn(block.outputs, port) ? block.outputs[port] : inputSpec(block, port);
    const isWhole = isInput && spreadOf(spec) !== undefined;
    const signals = wires.map((wire) =>
      signalOf(
        spec.element,
        wire.map((plane) => cut(plane, isWhole)),
      ),
    );
    return [name, spec.variadic ? signals : signals[0]];
  });
  return Object.fromEntries(metric ? [...ports, ["metric", cut(metric, false)]] : ports) as AnyPorts;
}

function split<Fire>(work: Work<Fire> | undefined): Omit<StatefulWork<Fire>, "reset"> & { resets: Step[] } {
  if (typeof work === "function") return { fire: work, resets: [] };
  const { fire, reset, logRatio, addLogRatios } = (work ?? {}) as Partial<StatefulWork<Fire>>;
  if (!fire || !reset) throw new Error("prepare must return a function, or an object with fire and reset");
  return { fire, resets: [reset], logRatio, addLogRatios };
}

/**
 * Each trial of the batch gets its own call of `prepare`, so whatever a block keeps in its closure is one trial's.
 * If it keeps state, so does each of the signals that run side by side.
 */
function prepareTrial(placement: Placement, batch: Batch, lane: number, streams: () => RandomStreams) {
  const { node, block, metric } = placement;
  const { params, sizes } = node;
  let random: Random | undefined;
  const context = {
    params,
    sizes,
    frames: batch.frames,
    scale: () => placement.picker?.scales[lane] ?? 1,
    bias: placement.picker?.biases[lane],
    get random() {
      return (random ??= streams().lane(lane));
    },
  };
  const first = split(block.prepare?.(context));
  const seesAll = Object.values(block.inputs).some(spreadOf) || (metric && node.rows === 1);
  const signals = first.resets.length === 0 || seesAll ? 1 : signalCount(sizes);
  const works = Array.from({ length: signals }, (_, i) =>
    i === 0 ? first : split(block.prepare?.(context)),
  );
  const rows = Math.max(node.rows, signals);
  const views = Array.from({ length: rows }, (_, row) =>
    gatherPorts(placement, (array, isWhole) => {
      const [piece, pieces] = isWhole ? [lane, batch.trials] : [lane * rows + row, batch.trials * rows];
      const length = array.length / pieces;
      return array.subarray(piece * length, (piece + 1) * length) as typeof array;
    }),
  );
  const fires = views.map((_, row) => works[Math.floor((row * signals) / rows)].fire);
  const clock = { trial: 0, frame: 0 };
  const fireRows = (): void => {
    clock.trial = batch.clock.trial + lane;
    clock.frame = batch.clock.frame;
    const fireRow = isChecked(clock) ? fires.map((fire) => checkedRow(placement, batch.frames, fire)) : fires;
    for (let row = 0; row < rows; row++) fireRow[row](views[row], clock);
  };
  const logRatio = (scale: number): number =>
    works.reduce((sum, work) => sum + (work.logRatio?.(scale, lane) ?? 0), 0);
  return {
    fire: fireRows,
    resets: works.flatMap(({ resets }) => resets),
    logRatio: first.logRatio && logRatio,
    addLogRatios:
      first.addLogRatios &&
      ((scale: number, view: number, out: Float64Array): void =>
        works.forEach((work) => work.addLogRatios?.(scale, lane, view, out))),
  };
}

function prepareTrials(placement: Placement, batch: Batch, streams: () => RandomStreams) {
  const { node, planes, metric } = placement;
  const outputs = [
    ...Object.keys(node.outputs).flatMap((name) => planes.get(name)?.flat() ?? []),
    ...(metric ? [metric] : []),
  ];
  const lanes = Array.from({ length: batch.trials }, (_, lane) =>
    prepareTrial(placement, batch, lane, streams),
  );
  const clearOutputs = outputs.map((output) => () => void output.fill(0));
  return {
    fire: sequence(...clearOutputs, ...lanes.map(({ fire }) => fire)),
    resets: lanes.flatMap(({ resets }) => resets),
    logRatio: lanes[0].logRatio && ((scale: number, lane: number) => lanes[lane].logRatio?.(scale) ?? 0),
    addLogRatios:
      lanes[0].addLogRatios &&
      ((scale: number, lane: number, view: number, out: Float64Array) =>
        lanes[lane].addLogRatios?.(scale, view, out)),
  };
}

function prepareStream(placement: Placement, { streams, clock }: Batch): Prepared {
  const stream = streams?.get(placement.node.path);
  if (!stream) throw new Error("a block with a stream works only in a whole run, on the calling thread");
  const ports = gatherPorts(placement, (array) => array);
  return { fire: () => stream.fire(ports, clock), reset: sequence() };
}

export function prepare(placement: Placement, batch: Batch): Prepared {
  const { node, block } = placement;
  if (block.stream) return prepareStream(placement, batch);
  const { workspace, trials, seed, clock } = batch;
  // Seeding takes time, so only a block that asks for random numbers has streams.
  let opened: RandomStreams | undefined;
  let isPrepared = false;
  const streams = (): RandomStreams => {
    if (isPrepared && !opened)
      throw new Error("take random from the context in prepare, before the first frame");
    return (opened ??= new RandomStreams(workspace, trials, seed, randomKeyOf(node)));
  };
  const ports = gatherPorts(placement, (array) => array);
  const checkFields = block.prepareBatch && watchFields(ports, node);
  const { fire, resets, logRatio, addLogRatios } = block.prepare
    ? prepareTrials(placement, batch, streams)
    : split(
        block.prepareBatch?.({
          params: node.params,
          sizes: node.sizes,
          ports,
          elements: elementsAt(node),
          trials,
          frames: batch.frames,
          rows: trials * node.rows,
          clock,
          scales: placement.picker?.scales,
          biases: placement.picker?.biases,
          workspace,
          kernels: workspace.kernels,
          get streams() {
            return streams();
          },
        }),
      );
  isPrepared = true;
  if (block.rareDimensions && !logRatio) throw new Error("a block with rareDimensions must return logRatio");
  const reseed = opened ? [() => streams().start(clock.trial)] : [];
  return {
    fire: checkedStep(placement, clock, fire, checkFields),
    reset: sequence(...reseed, ...resets),
    logRatio,
    addLogRatios,
    draws: opened !== undefined,
  };
}
