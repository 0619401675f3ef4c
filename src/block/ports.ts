import { type Complex, type Observation, type Plane, sizeOf } from "../dsp/runtime/signals.js";
import type { AxisNames } from "./axes.js";

export type Element = "bit" | "index" | "real" | "llr" | "complex" | "observation";

export type Domain = "time" | "frequency";

/** What a wire carries in each frame. */
export interface SignalType {
  readonly element: Element;
  readonly shape: readonly number[];
  /** For complex signals. One with no domain, such as a constant, fits either. */
  readonly domain?: Domain;
  readonly axes?: AxisNames;
}

export interface PortSpec {
  /**
   * `number` is real, LLR or complex, and `any` is anything. Such ports of one block all take the same
   * element, the widest that is wired in.
   */
  readonly element: Element | "number" | "any";
  /** Ports that name no domain must agree on one, and pass it from inputs to outputs. */
  readonly domain?: Domain;
  /**
   * Sizes of the last axes, as expressions over parameters and named sizes. A new name takes the size that
   * is wired in. Further, leading axes broadcast, and the block fires once for each row. `"...name"` in first
   * place takes the leading axes instead, as a list. A block with no shape on any port is elementwise.
   */
  readonly shape?: readonly (string | number)[];
  readonly description: string;
}

export interface InputSpec extends PortSpec {
  /** Takes one wire or more, and reaches the block as a list. The size `wires` is their number. */
  readonly variadic?: boolean;
  readonly optional?: boolean;
  /** Each copy of its block needs all of a composite's `wires`, or all `copies` too. Pairing them earns a warning. */
  readonly wantsAll?: "wires" | "copies";
  /** Holds what the wire carried in the frame before, and so may close a loop. */
  readonly previous?: boolean;
  /** The block relies on an observation's noise, so noisy samples may not pass for noiseless symbols. */
  readonly usesNoise?: boolean;
  /** It does not act on an observation's record, or acts on nothing else. */
  readonly reads?: "values" | "record";
  /** It may be wired to an observation, and then gets its y. `defineBlock` sets this on a linear block. */
  readonly takesObservation?: boolean;
  /** A `number` port that takes bits and indices too, in their own arrays. Its block needs `outputElement`. */
  readonly takesIntegers?: boolean;
}

export interface OutputSpec extends PortSpec {
  /** The output holds noise that is not on record in an observation. */
  readonly noisy?: boolean;
  /** It is `undefined` when nothing reads it, which saves the block that work. */
  readonly optional?: boolean;
}

export type InputSpecs = Readonly<Record<string, InputSpec>>;
export type OutputSpecs = Readonly<Record<string, OutputSpec>>;

/** The value that a sink writes to `metric`. The engine averages it over rows, frames and trials. */
export interface MetricSpec {
  /** For an error rate: the number of chances of an error behind each value, as an expression. */
  readonly outOf?: string | number;
  /** For a mean whose values lie from 0 to a known maximum: that, as an expression. */
  readonly maximum?: string | number;
  /** For a vector: its length, as an expression. */
  readonly length?: string;
  /** For a vector whose entries stand at the values of a list parameter: that parameter, and its name on a plot. */
  readonly axis?: { readonly param: string; readonly label: string };
  /** For a scalar: the sink writes squares, and the metric is the root of their mean. */
  readonly isRms?: boolean;
  /** Names the quantity on a plot's axis. */
  readonly label?: string;
  /** It is a mean over single values, in rows of any length. A condition may then pick values, and not only rows. */
  readonly isMeanOfValues?: boolean;
}

/** The sink of a `density` writes shares, which are then divided by the widths of their bins. */
export type Distribution = "cdf" | "histogram" | "density";

/** How a metric is shown. */
export interface MetricDescription {
  readonly label?: string;
  /** For a vector: where its entries stand, if not at 0, 1, 2, … Bins have one more edge than positions. */
  readonly axis?: {
    readonly label: string;
    readonly positions: readonly number[];
    readonly edges?: readonly number[];
  };
  readonly distribution?: Distribution;
}

/** How each element reaches a block. Generic ports come as their planes: one for reals, two for complex numbers. */
interface Signals {
  bit: Uint8Array;
  index: Int32Array;
  real: Float32Array;
  llr: Float32Array;
  complex: Complex;
  observation: Observation;
  number: readonly Float32Array[];
  any: readonly Plane[];
}

export type Signal = Signals[keyof Signals];

type WireOf<S extends PortSpec> = Signals[S extends { takesIntegers: true } ? "any" : S["element"]];

type SignalOf<S extends PortSpec> = S extends { variadic: true }
  ? readonly WireOf<S>[]
  : S extends { optional: true }
    ? WireOf<S> | undefined
    : WireOf<S>;

export type PortSignals<Specs extends Readonly<Record<string, PortSpec>>> = {
  readonly [Name in keyof Specs]: SignalOf<Specs[Name]>;
};

type AxisOf<S> = S extends { shape: readonly (infer Axis)[] } ? Extract<Axis, string> : never;

/** The sizes that the ports' shapes name. */
export type SizesOf<Specs> = {
  readonly [
    Axis in AxisOf<Specs[keyof Specs]> as Axis extends `...${infer Name}` ? Name : Axis
  ]: Axis extends `...${string}` ? readonly number[] : number;
} & ([Extract<Specs[keyof Specs], { variadic: true }>] extends [never]
  ? unknown
  : { readonly wires: number });

type PlaneType = Float32ArrayConstructor | Uint8ArrayConstructor | Int32ArrayConstructor;

/** The arrays that hold each element. */
export const PLANE_TYPES: Readonly<Record<Element, readonly PlaneType[]>> = {
  bit: [Uint8Array],
  index: [Int32Array],
  real: [Float32Array],
  llr: [Float32Array],
  complex: [Float32Array, Float32Array],
  observation: [Float32Array, Float32Array, Float32Array, Float32Array, Float32Array],
};

export function bytesOf({ element, shape }: SignalType): number {
  return sizeOf(shape) * PLANE_TYPES[element].reduce((bytes, plane) => bytes + plane.BYTES_PER_ELEMENT, 0);
}

/** The name under which a port takes all leading axes for itself, if it does. */
export function spreadOf({ shape }: PortSpec): string | undefined {
  const first = shape?.[0];
  return typeof first === "string" && first.startsWith("...") ? first.slice(3) : undefined;
}

export function isGeneric(element: PortSpec["element"]): element is "number" | "any" {
  return element === "number" || element === "any";
}

/** Gathers planes into the signal that a port of this element hands to its block. */
export function signalOf(element: PortSpec["element"], planes: readonly Plane[]): Signal {
  const [re, im, hRe, hIm, noise] = planes as readonly Float32Array[];
  if (element === "complex") return { re, im };
  if (element === "observation") return { y: { re, im }, h: { re: hRe, im: hIm }, noise };
  return isGeneric(element) ? planes : planes[0];
}
