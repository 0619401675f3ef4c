// The JSON files as they are written. `schema.ts` describes each field to users.
import type { ParamSpec, Value } from "../../block/params.js";

export const FORMAT_VERSION = 1;

export type Table<T> = Readonly<Record<string, T>>;

export interface ParamJson extends Partial<ParamSpec> {
  readonly like?: string;
  readonly as?: string;
  readonly label?: string;
  readonly per?: string;
  readonly alias?: string;
}

export interface GroupJson {
  readonly description?: string;
  readonly like?: string;
  readonly as?: string;
  readonly params?: Table<ParamJson | Value>;
  readonly pass?: readonly string[];
}

export interface SerialJson {
  readonly serial: Value;
  readonly through?: readonly string[];
  readonly until?: string;
}

export interface BlockJson {
  readonly type: string;
  readonly repeat?: Value | SerialJson;
  readonly when?: Value;
  readonly every?: Value;
  readonly pass?: readonly string[];
  readonly randomKey?: Value;
  readonly disabled?: Value;
  readonly bypassed?: Value;
  readonly [param: string]: unknown;
}

export interface GraphJson {
  readonly formatVersion?: number;
  readonly params?: Table<ParamJson | Value>;
  readonly groups?: Table<GroupJson | readonly string[]>;
  readonly let?: Table<Value>;
  readonly require?: readonly { readonly that: Value; readonly message: string }[];
  readonly composites?: Table<CompositeJson>;
  readonly blocks?: Table<BlockJson>;
  readonly connections?: readonly (string | { readonly wire: string; readonly when: Value })[];
  readonly layout?: Table<readonly number[]>;
}

export interface CompositePort {
  readonly description?: string;
  readonly variadic?: boolean;
  readonly wires?: string | readonly string[];
  readonly optional?: boolean;
}

/** The sink inside a composite whose metric takes the composite's name. */
export interface CompositeMetric {
  readonly of: string;
  readonly label?: string;
}

export interface CompositeJson extends GraphJson {
  readonly type?: string;
  readonly summary?: string;
  readonly keywords?: readonly string[];
  readonly formula?: string;
  readonly notes?: string;
  readonly inputs?: Table<CompositePort>;
  readonly outputs?: Table<CompositePort>;
  readonly metric?: CompositeMetric;
}

export interface RangeJson {
  readonly from: number;
  readonly to: number;
  readonly step?: number;
  readonly points?: number;
  readonly scale?: "linear" | "log";
}

export type AxisJson = readonly Value[] | RangeJson;

/** Where a search looks. */
export interface SearchRangeJson extends Omit<RangeJson, "points"> {
  readonly tolerance?: number;
}

/** Each key of a search can stand at the top level, in an experiment, in a curve and in a request. */
export interface SearchJson {
  readonly solve?: Table<SearchRangeJson>;
  /** A number alone is for the metric that the curve draws. */
  readonly target?: number | Table<number>;
  readonly optimise?: Table<SearchRangeJson | readonly Value[]>;
  readonly minimise?: string;
  readonly maximise?: string;
  /** Other spellings. */
  readonly optimize?: SearchJson["optimise"];
  readonly minimize?: string;
  readonly maximize?: string;
}

export interface StopJson {
  readonly precision?: number;
  readonly errors?: number;
  readonly floor?: number;
  readonly endBelow?: number;
  readonly endAtNoErrors?: boolean;
  readonly minTrials?: number;
  readonly maxTrials?: number;
  readonly maxSeconds?: number;
  readonly metrics?: readonly string[];
}

export interface CurveJson extends SearchJson {
  readonly label?: string;
  readonly metric?: string;
  readonly set?: Table<Value>;
  readonly flowgraph?: string;
  readonly isTheory?: boolean;
}

/** A straight line across a plot. */
export interface GuideJson {
  readonly x?: number;
  readonly y?: number;
  readonly label?: string;
}

export interface DiagramJson {
  readonly nodes?: Table<readonly string[]>;
  readonly hide?: readonly string[];
}

export interface PlotJson {
  readonly title?: string;
  readonly metrics?: readonly string[];
  readonly where?: Table<Value>;
  readonly x?: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly xScale?: "linear" | "log";
  readonly yScale?: "linear" | "log";
  readonly xMin?: number;
  readonly xMax?: number;
  readonly yMin?: number;
  readonly yMax?: number;
  readonly normalise?: boolean;
  readonly guides?: readonly GuideJson[];
}

/** What to run and draw: at the top level of a flowgraph, and again in each experiment. */
export interface StudyJson extends SearchJson {
  readonly title?: string;
  readonly description?: string;
  readonly sweep?: Table<AxisJson>;
  readonly stop?: StopJson;
  readonly rare?: boolean;
  readonly derived?: Table<string>;
  readonly curves?: readonly CurveJson[];
  readonly compare?: string;
  readonly labels?: Table<string>;
  readonly plot?: PlotJson | readonly PlotJson[];
}

export interface ExperimentJson extends StudyJson {
  readonly like?: string;
  readonly set?: Table<Value>;
}

export interface FlowgraphJson extends GraphJson, StudyJson {
  readonly framesPerTrial?: Value;
  readonly warmupFrames?: Value;
  readonly diagram?: DiagramJson;
  readonly experiments?: Table<ExperimentJson>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Looks a user's name up without reaching the prototype. */
export function own<T>(table: Table<T> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}
