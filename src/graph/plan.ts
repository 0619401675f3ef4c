// What the compiler hands the engine: plain data, which can cross threads and machines as JSON.
import type { AnyParams, Sizes } from "../block/define.js";
import type { MetricDescription, SignalType } from "../block/ports.js";

/** A wire as one input receives it. */
export interface PlanFeed {
  readonly wire: number;
  /** The wire's type after promotion and broadcasting. */
  readonly as: SignalType;
}

export interface PlanNode {
  /** Ids from the top level down: `firstHop[1]/fft`. What the compiler adds for a block has that block's, then `#` and a number. */
  readonly path: string;
  /** What names its random numbers, if that is not its path. */
  readonly randomKey?: string;
  readonly type: string;
  readonly params: AnyParams;
  readonly sizes: Sizes;
  /** Firings in one frame. */
  readonly rows: number;
  /** It fires in the last of every so many frames. */
  readonly every: number;
  /** For a block that the compiler runs once more on other inputs: it shares that block's random numbers. */
  readonly isTwin?: boolean;
  /** It need not fire in a trial in which one of these wires has no 0: its round of an iteration is over. */
  readonly stops?: readonly number[];
  readonly inputs: Readonly<Record<string, readonly PlanFeed[]>>;
  readonly outputs: Readonly<Record<string, number>>;
}

export function feedsOf({ inputs }: PlanNode): PlanFeed[] {
  // `flat` is several times slower, and every pass of the compiler calls this.
  return ([] as PlanFeed[]).concat(...Object.values(inputs));
}

export function inputWires(node: PlanNode): number[] {
  return feedsOf(node).map(({ wire }) => wire);
}

/** Every wire that must be written before a node fires, or in the frame before. */
export function wiresRead(node: PlanNode): number[] {
  return [...inputWires(node), ...(node.stops ?? [])];
}

export function randomKeyOf({ randomKey, path }: PlanNode): string {
  return randomKey ?? path;
}

/** For a node that the compiler has added: the path of the block that it works for. */
export function ownerOf(path: string): string | undefined {
  return /^(.*)#\d+$/.exec(path)?.[1];
}

/** `hop[1]/fft` becomes `hop/fft`. */
export function withoutCopyNumbers(path: string): string {
  return path.replace(/\[\d+\]/g, "");
}

export interface PlanMetric extends MetricDescription {
  /** The path of its block. */
  readonly name: string;
  /** For a vector. */
  readonly length?: number;
  /** It is the root of the trials' mean. */
  readonly isRms?: boolean;
  /** For an error rate: chances of an error in one trial. */
  readonly outOf?: number;
  /** For a mean whose values lie from 0 to this. */
  readonly maximum?: number;
  /** It counts only the rows where its condition holds. A trial's share of such rows follows its values. */
  readonly isConditional?: boolean;
  /** For a closed form. */
  readonly value?: number;
}

export interface Plan {
  readonly framesPerTrial: number;
  readonly warmupFrames: number;
  readonly wires: readonly SignalType[];
  /** In firing order. */
  readonly nodes: readonly PlanNode[];
  readonly metrics: readonly PlanMetric[];
  /** The wires that are watched, by the names asked for. */
  readonly probes: readonly { readonly name: string; readonly wire: number }[];
}

/** The element in which each of a block's inputs arrives. */
export function elementsAt({ inputs }: PlanNode): Record<string, SignalType["element"]> {
  return Object.fromEntries(
    Object.entries(inputs).flatMap(([port, feeds]) => feeds.map(({ as }) => [port, as.element])),
  );
}
