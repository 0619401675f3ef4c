import type { Term } from "../dsp/math/formula.js";
import type { Recording } from "./recording.js";

/** What a parameter can hold: JSON without objects. */
export type Value = number | boolean | string | null | readonly Value[];

/** Constraints on a value, in the words of JSON Schema. */
export interface ValueSpec {
  readonly type?: "number" | "integer" | "boolean" | "string" | "array" | "file" | "formula";
  readonly enum?: readonly (string | number)[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  /** For an array. A single item given in its place is read as an array of one. */
  readonly items?: ValueSpec;
  readonly minItems?: number;
  /** A list of such values may stand in place of one, as when each sender has its own. */
  readonly orList?: boolean;
  /** A matrix may stand in place of one number, as for a correlation. */
  readonly orMatrix?: boolean;
  /** Words that may stand in place of such a value, as "best" does for a count. */
  readonly or?: readonly string[];
}

/** A parameter is required unless it has a default or is optional. */
export interface ParamSpec extends ValueSpec {
  readonly description: string;
  readonly default?: Value;
  readonly optional?: boolean;
  /** For an optional one that is needed after all, unless one of these is given in its place. */
  readonly alternatives?: readonly string[];
  /** The group that it belongs to, such as "channel". A flowgraph can give all of a group's members at once. */
  readonly group?: string;
  /** For an axis, which may be given by its name. It arrives as a number. */
  readonly isAxis?: boolean;
  /** For a file of samples, which arrives as a `Recording` and is never read whole. */
  readonly isRecording?: boolean;
}

export type ParamSpecs = Readonly<Record<string, ParamSpec>>;

/** What a block receives for a parameter of type `file`. */
export interface DataFile {
  readonly name: string;
  readonly text: string;
}

interface ValueTypes {
  number: number;
  integer: number;
  boolean: boolean;
  string: string;
  file: DataFile;
  formula: Term;
}

type ValueOf<S> = S extends { enum: readonly (infer Choice)[] }
  ? Choice
  : S extends { items: infer Item }
    ? readonly ValueOf<Item>[]
    : S extends { isRecording: true }
      ? Recording
      : S extends { type: infer T extends keyof ValueTypes }
        ? ValueTypes[T]
        : Value | DataFile;

type WordOf<S> = S extends { isAxis: true }
  ? never
  : S extends { or: readonly (infer Word)[] }
    ? Word
    : never;

/** A list of rows. A complex entry is a pair [re, im]. */
export type MatrixValue = readonly (readonly (number | readonly number[])[])[];

type ListOf<S> = S extends { orList: true }
  ? readonly ValueOf<S>[]
  : S extends { orMatrix: true }
    ? MatrixValue
    : never;

export type ParamValues<P extends ParamSpecs> = {
  readonly [Name in keyof P]: P[Name] extends { optional: true }
    ? ValueOf<P[Name]> | ListOf<P[Name]> | WordOf<P[Name]> | undefined
    : ValueOf<P[Name]> | ListOf<P[Name]> | WordOf<P[Name]>;
};

/** Keys that a flowgraph gives its own meaning to, beside a block's parameters. */
export const RESERVED_KEYS = ["type", "pass", "repeat", "when", "every"];
/** A block's own parameter of such a name comes first, since released blocks may have one. */
export const YIELDING_KEYS = ["randomKey", "disabled", "bypassed"] as const;
