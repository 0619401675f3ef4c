// `hopflow`: the public API.
export { type Block, defineBlock } from "./block/define.js";
export { BlockError } from "./engine/failure.js";
export type { ProbeFrame } from "./engine/replay.js";
export { type SinkFrame, observableSink, observableSource } from "./experiment/execution/observables.js";
export type { RunEvent } from "./experiment/execution/events.js";
export type { Found } from "./experiment/search/goal.js";
export type { Estimate, VectorEstimate } from "./experiment/statistics/estimate.js";
export type { Point, Result } from "./experiment/storage/result.js";
export { type Diagnostic, InputError } from "./graph/diagnostics.js";
export type { FlowgraphJson } from "./graph/format/documents.js";
export { type RunOptions, run, simulate } from "./node/run.js";
export { validate } from "./node/validate.js";
