import type { Bias, LogRatios, View } from "../dsp/channel/bias/view.js";
import type { Random, RandomStreams } from "../dsp/random/random.js";
import type { Kernels } from "../dsp/runtime/kernels.generated.js";
import type { Step } from "../dsp/runtime/step.js";
import type { Workspace } from "../dsp/runtime/workspace.js";
import type { AxisNames, ParallelSizes } from "./axes.js";
import { CONDITION, CONDITION_PORT } from "./condition.js";
import type { Fading } from "./fading.js";
import { findFault } from "./faults.js";
import type { ParamSpecs, ParamValues } from "./params.js";
import type {
  Element,
  InputSpec,
  InputSpecs,
  MetricDescription,
  MetricSpec,
  OutputSpecs,
  PortSignals,
  Signal,
  SignalType,
  SizesOf,
} from "./ports.js";
import { BRANCH_PORTS, type BranchPorts, type BranchSizes, type RecordSpec, linearPorts } from "./record.js";
import type { Clock, Setup } from "./setup.js";
import type { StreamSpec } from "./stream.js";

export type Sizes = Readonly<Record<string, number | readonly number[]>>;

export interface CheckContext<Params, S> extends Setup<Params, S> {
  /** What is wired to each input. */
  readonly elements: Readonly<Record<string, Element>>;
  /** The names of each input's axes. */
  readonly axes: Readonly<Record<string, AxisNames | undefined>>;
}

export interface TrialContext<Params, S> extends Setup<Params, S> {
  /** Frames in a trial. */
  readonly frames: number;
  /** This block's own random numbers for the running trial. */
  readonly random: Random;
  /** For a block with `rareDimensions`: the factor on the variance of its draws in the running trial. */
  readonly scale: () => number;
  /** In the rare-event mode: that scale, and the part of the channel that it is meant for. */
  readonly bias?: Bias;
}

export interface BatchContext<Params, S, Ports> extends Setup<Params, S> {
  /** Each signal holds all rows of all trials, one after the other. */
  readonly ports: Ports;
  /** The element in which each input arrives. */
  readonly elements: Readonly<Record<string, Element>>;
  readonly trials: number;
  /** Frames in a trial. */
  readonly frames: number;
  /** Rows of all trials together. */
  readonly rows: number;
  readonly clock: Clock;
  readonly streams: RandomStreams;
  /** For a block with `rareDimensions`, in the rare-event mode: the factor on the variance of each trial's draws. */
  readonly scales?: Float64Array;
  readonly biases?: readonly Bias[];
  readonly workspace: Workspace;
  readonly kernels: Kernels;
}

/** A block's work. One that keeps state from frame to frame clears it in `reset`, which precedes every trial. */
export type Work<Fire> = Fire | StatefulWork<Fire>;

/** A block with `rareDimensions` also gives its likelihood ratios. */
export interface StatefulWork<Fire> extends Partial<LogRatios> {
  readonly fire: Fire;
  readonly reset: Step;
}

type IfCombining<R, Extra> = R extends { combines: string } ? Extra : unknown;

type Ports<I extends InputSpecs, O extends OutputSpecs, M, R> = PortSignals<I> &
  PortSignals<O> &
  IfCombining<R, BranchPorts> &
  (M extends MetricSpec ? { readonly metric: Float64Array } : unknown);

interface Definition<P, I, O, M, R, Derived, Params, InputSizes, AllSizes, Signals> {
  /** `family.name`, as flowgraphs write it. */
  readonly type: string;
  /** One sentence. */
  readonly summary: string;
  /** Other terms that a search should find it by, the most apt first. */
  readonly keywords?: readonly string[];
  readonly formula?: string;
  /** Assumptions and limits that a user should know. */
  readonly notes?: string;
  readonly params?: P;
  readonly inputs?: I;
  readonly outputs?: O;
  /** With a parameter of type `formula`: each name in it that the graph does not define becomes such an input. */
  readonly namedInput?: InputSpec;
  /** What a generic output carries, where that is not what the generic inputs do. They then keep their own elements. */
  outputElement?(params: Params, inputs: Readonly<Record<string, Element>>): Element;
  /** For a block that reads the previous frame: what a loop through it carries, if nothing else says. Else one real value. */
  startsAs?(params: Params): SignalType;
  /** Makes the block a sink, whose metric is named after it. */
  readonly metric?: M;
  /** What it does to a signal, such as `{ scales: "in" }`. The compiler then keeps the record true through it. */
  readonly record?: R;
  /** What its output's record takes for granted, if anything. The audit is silent after it, and the report lists that. */
  assumes?(params: Params): string | false;
  /** Samples of cyclic prefix on each symbol in a row of its output, and of echo, so that a short prefix can be reported. */
  prefix?(setup: Setup<Params, AllSizes>): number | readonly number[];
  echo?(setup: Setup<Params, AllSizes>): number;
  /** Describes the channel taps that it draws, so that a use which does not suit them can be reported. */
  fading?(setup: Setup<Params, AllSizes>): Fading;
  /** For an encoder or a decoder, whose words have the size `n`: what sets its code, so that a mismatch can be reported. */
  code?(setup: Setup<Params, AllSizes>): Readonly<Record<string, unknown>>;
  /** At these settings it only copies its one wire, and so is left out. */
  isIdentity?(setup: Setup<Params, AllSizes>): boolean;
  /** How its metric is shown, where that depends on its parameters. */
  describeMetric?(params: Params): MetricDescription;
  /** Makes the block a closed form: a metric that needs no trials. */
  closedForm?(params: Params): number;
  /** Says what is wrong with these settings, if anything. */
  check?(setup: CheckContext<Params, InputSizes>): string | false | undefined;
  /** Says why these settings, though valid, may not be what was meant. The user sees it as a note. */
  warn?(setup: Setup<Params, InputSizes>): string | false | undefined;
  /** Further named sizes, for shapes that an expression cannot give. */
  derive?(setup: CheckContext<Params, InputSizes>): Derived;
  /** Names the axes of its output. `given` are the names on an input that takes all axes, which else carry over. */
  axisNames?(setup: Setup<Params, AllSizes>, given: AxisNames): AxisNames | undefined;
  /** Each row carries on from the row before. With `prepareBatch`, it must keep `signalCount(sizes)` signals apart. */
  readonly hasMemory?: boolean;
  /** Returns the function that handles one row of one trial. Outputs arrive filled with zeros. */
  prepare?(context: TrialContext<Params, AllSizes>): Work<(ports: Signals, clock: Clock) => void>;
  /** For hot blocks, in place of `prepare`: returns the step that handles a batch. It must write every output. */
  prepareBatch?(context: BatchContext<Params, AllSizes, Signals>): Work<Step>;
  /** Joins the rare-event mode, and gives the number of complex Gaussians that a trial's scale acts on in this view. */
  rareDimensions?(setup: Setup<Params, AllSizes> & { readonly frames: number; readonly view: View }): number;
  /** It only copies, adds and multiplies, so it passes any NaN on, and the engine can check less often. */
  readonly isArithmetic?: boolean;
  /** Its first so many output planes are `workspace.copy`s of its first input planes, so the engine may share them. */
  readonly copiedPlanes?: number;
  /** The fewest trials in a batch with which `prepareBatch` runs at full speed. */
  readonly lanes?: number;
  /** In place of `prepare`, for a block that talks to the outside world. It sees every trial in order, on the calling thread. */
  readonly stream?: StreamSpec<Params, AllSizes, Signals>;
}

export type AnyParams = Readonly<Record<string, unknown>>;
export type AnyPorts = Readonly<Record<string, Signal | readonly Signal[] | Float64Array | undefined>>;

/** A block as the compiler and the engine see it. */
export interface Block extends Definition<
  ParamSpecs,
  InputSpecs,
  OutputSpecs,
  MetricSpec,
  RecordSpec,
  Sizes,
  AnyParams,
  Sizes,
  Sizes,
  AnyPorts
> {
  readonly params: ParamSpecs;
  readonly inputs: InputSpecs;
  readonly outputs: OutputSpecs;
}

/** An input's declaration. Beside its own, a block may have those that a formula names or the compiler adds. */
export function inputSpec(block: Block, port: string): InputSpec {
  return Object.hasOwn(block.inputs, port) ? block.inputs[port] : (block.namedInput ?? BRANCH_PORTS[port]);
}

type Nothing = Record<never, never>;

/** A block that is linear in complex subcarriers takes observations too, since the compiler can follow it. */
function withObservations({ inputs, outputs, record }: Block): InputSpecs {
  const isInTime = [...Object.values(inputs), ...Object.values(outputs)].some(
    ({ domain }) => domain === "time",
  );
  const ports = isInTime
    ? []
    : linearPorts(record).filter((port) => ["number", "complex"].includes(inputs[port].element));
  return {
    ...inputs,
    ...Object.fromEntries(ports.map((port) => [port, { ...inputs[port], takesObservation: true }])),
  };
}

/** A sink that only measures can take a condition. */
function conditionOf(block: Block): InputSpecs {
  const { metric, inputs, outputs, namedInput } = block;
  const isMeter = metric && !block.closedForm && !namedInput && Object.keys(outputs).length === 0;
  return isMeter && !(CONDITION_PORT in inputs) ? { [CONDITION_PORT]: CONDITION } : {};
}

/** Declares a block. Its TypeScript types, JSON Schema and page in the manual all follow from this. */
export function defineBlock<
  const P extends ParamSpecs = Nothing,
  const I extends InputSpecs = Nothing,
  const O extends OutputSpecs = Nothing,
  M extends MetricSpec | undefined = undefined,
  Derived extends Sizes = Nothing,
  R extends RecordSpec | undefined = undefined,
>(
  definition: Definition<
    P,
    I,
    O,
    M,
    R,
    Derived,
    ParamValues<P>,
    SizesOf<I> & ParallelSizes & IfCombining<R, BranchSizes>,
    SizesOf<I> & ParallelSizes & IfCombining<R, BranchSizes> & NoInfer<Derived>,
    Ports<I, O, M, R>
  >,
): Block {
  const block = { params: {}, inputs: {}, outputs: {}, ...definition } as Block;
  const fault = findFault(block);
  if (fault) throw new TypeError(`block ${block.type}: ${fault}`);
  return { ...block, inputs: { ...withObservations(block), ...conditionOf(block) } };
}

/** Whether some input gets what its wire held in the frame before. */
export function readsPreviousFrame({ inputs }: Block): boolean {
  return Object.values(inputs).some(({ previous }) => previous);
}
