// Flowgraphs and composites with every name resolved, before parameters have values.
import type { Block } from "../block/define.js";
import type { ParamSpec, Value } from "../block/params.js";
import type { Formula } from "./expression/evaluate.js";
import type { Functions } from "./expression/functions.js";
import type { Template } from "./expression/template.js";
import type { CompositeMetric, CompositePort, FlowgraphJson, Table } from "./format/documents.js";
import type { Files } from "./text/files.js";
import type { Site } from "./text/json.js";

/** A value as it is written. One that has a fault, already reported, has no formula. */
export interface Written {
  readonly formula?: Formula;
  /** For a parameter of type `formula`, in place of that. */
  readonly template?: Template;
  /** Absent for a value from the command line or the API. */
  readonly site?: Site;
}

export interface DeclaredParam extends ParamSpec {
  readonly label?: string;
  readonly per?: string;
  readonly alias?: string;
  /** For a group's member: its default in the block that it is borrowed from. */
  readonly neutral?: Value;
  readonly site: Site;
  readonly written?: Written;
}

export interface Group {
  /** The name under which blocks know such a group, such as "channel". */
  readonly kind: string;
  /** The parameter or `let` behind each member. */
  readonly members: ReadonlyMap<string, string>;
}

/** A member of a group that is passed to a block which has no such parameter. */
export interface Surplus {
  readonly name: string;
  readonly written: Written;
  /** The value at which it has no effect, and so may be left out. */
  readonly neutral: Value;
}

export interface Repeat {
  readonly count: Written;
  /** For a serial repeat: each chained input, and the output of the copy before that feeds it. */
  readonly chain?: ReadonlyMap<string, string>;
  readonly until?: Until;
}

/** A serial repeat that may end early. */
export interface Until {
  /** The output that says stop. */
  readonly port: string;
  /** The library's blocks that find the last round, and pick its outputs. */
  readonly lastRound: Part;
  readonly pick: Part;
}

/** The output that a repeat with `until` has beside its composite's: how many copies ran. */
export const ROUNDS = "rounds";

/** One entry of `blocks`. */
export interface BlockUse {
  readonly id: string;
  readonly site: Site;
  /** Absent if the type is unknown. */
  readonly part?: Part;
  /** The entry has a fault, already reported. */
  readonly broken: boolean;
  readonly args: ReadonlyMap<string, Written>;
  readonly surplus?: readonly Surplus[];
  readonly when?: Written;
  readonly every?: Written;
  readonly randomKey?: Written;
  readonly repeat?: Repeat;
  /** Why it does not run, whatever the parameters. A spare block is unfinished, and no wire touches it. */
  readonly idle?: "disabled" | "bypassed" | "spare";
}

/** One end of a wire. With no `id` it is a port of the composite that the wire is in. */
export interface End {
  readonly id?: string;
  readonly port: string;
  readonly index?: Written | "all";
  readonly site: Site;
}

/** An end that could not be resolved is absent. */
export interface Wire {
  readonly from?: End;
  readonly to: End;
  readonly when?: Written;
}

export interface Graph {
  readonly site: Site;
  /** What its expressions, and the shapes of its blocks, may call. */
  readonly functions: Functions;
  readonly params: Table<DeclaredParam>;
  readonly groups: ReadonlyMap<string, Group>;
  readonly lets: ReadonlyMap<string, Written>;
  /** What expressions may name, and the parameter or `let` that each name stands for. */
  readonly names: ReadonlyMap<string, string>;
  readonly requirements: readonly { readonly that: Written; readonly message: string }[];
  readonly inputs: Table<CompositePort>;
  readonly outputs: Table<CompositePort>;
  readonly blocks: ReadonlyMap<string, BlockUse>;
  readonly wires: readonly Wire[];
  /** Some wire's target is unknown, so an input that seems unwired may not be. */
  readonly hasLooseWire: boolean;
}

export interface Composite extends Graph {
  readonly type: string;
  readonly summary: string;
  readonly keywords?: readonly string[];
  readonly formula?: string;
  readonly notes?: string;
  readonly metric?: CompositeMetric;
}

/** Whatever a flowgraph can use as a block. */
export type Part = Block | Composite;

export function isComposite(part: Part): part is Composite {
  return "wires" in part;
}

export interface Flowgraph extends Graph {
  readonly json: FlowgraphJson;
  readonly files: Files;
  readonly framesPerTrial?: Written;
  readonly warmupFrames?: Written;
}

/** Whether the brackets of a wire's end depend on the number of its other end. */
export function usesIndex({ index }: End): boolean {
  return typeof index === "object" && index.formula?.names.has("index") === true;
}
