// What a search is asked, what it may ask for, and what it answers.
import type { Value } from "../../block/params.js";
import { significant } from "../../dsp/math/numbers.js";
import type { Table } from "../../graph/format/documents.js";
import type { Interval } from "../statistics/estimate.js";
import { type Measurement, isExact } from "../statistics/paired.js";

export interface Range {
  readonly name: string;
  /** It is below `to`. */
  readonly from: number;
  readonly to: number;
  /** Only `from` plus multiples of this are tried, as for a whole number. */
  readonly step?: number;
  readonly isLog: boolean;
  readonly isDb: boolean;
  /** Half the interval that is wanted. On a log scale it is a share of the value. */
  readonly tolerance?: number;
  /** Those of its ends past which the parameter cannot go. */
  readonly limits: readonly number[];
}

export interface Choices {
  readonly name: string;
  readonly choices: readonly Value[];
}

export type Dimension = Range | Choices;

export function isChoices(dimension: Dimension): dimension is Choices {
  return "choices" in dimension;
}

export interface Equation {
  readonly range: Range;
  readonly metric: string;
  readonly target: number;
}

export interface Objective {
  readonly dimensions: readonly Dimension[];
  /** A metric, or the parameter that is solved for. */
  readonly metric: string;
  /** 1 to minimise, −1 to maximise. */
  readonly sign: number;
}

/** It has an equation, an objective or both. */
export interface Goal {
  readonly solve?: Equation;
  readonly optimise?: Objective;
  /** For any one candidate. */
  readonly maxTrials: number;
  readonly firstTrials: number;
  /** A difference below this share of the objective is not worth more trials. */
  readonly indifference: number;
}

export function dimensionsOf({ solve, optimise }: Goal): Dimension[] {
  return [...(solve ? [solve.range] : []), ...(optimise?.dimensions ?? [])];
}

export function isSearched(name: string, goal?: Goal): boolean {
  return goal !== undefined && dimensionsOf(goal).some((dimension) => dimension.name === name);
}

/** A value for each searched parameter. */
export type Candidate = Table<Value>;

/** Measure these candidates, all on the trials from `first` on. */
export interface Query {
  readonly candidates: readonly Candidate[];
  readonly metric: string;
  readonly first: number;
  readonly trials: number;
}

/** Nothing, where the metric has no value. */
export type Reading = Measurement | undefined;

export function isExactReading(reading: Reading): boolean {
  return reading !== undefined && isExact(reading.estimate);
}

/** A search depends on nothing but the answers to its queries, so the same answers always lead the same way. */
export type Search<Outcome> = Generator<Query, Outcome, readonly Reading[]>;

/** Measures one metric for some values of some parameters, with the others held. */
export type Read = (candidates: readonly Candidate[], trials: number) => Search<readonly Reading[]>;

/** The same measurements, with these values of further parameters. */
export function holding(read: Read, held: Candidate): Read {
  return (candidates, trials) =>
    read(
      candidates.map((candidate) => ({ ...held, ...candidate })),
      trials,
    );
}

/** What a result says of a searched parameter. */
export interface Found {
  /** Null if there is none, and `reason` then says why. */
  readonly value: Value;
  /** Null for a choice that is no number. */
  readonly ci95: Interval | null;
  readonly reason?: string;
  /** Of an optimum: how far the parameter alone may move before the objective is 5% worse. */
  readonly flat?: Interval;
  /** Of a choice: the others that were not measurably worse. */
  readonly ties?: readonly Value[];
}

export function notFound(reason?: string): Found {
  return { value: null, ci95: null, reason };
}

/** As a message gives it. */
export function rounded(value: number, digits = 3): string {
  const near = significant(value, digits);
  return near !== 0 && Math.abs(near) < 0.01 ? near.toExponential() : String(near);
}
