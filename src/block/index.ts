// `hopflow/block`: what it takes to write a block.
export { pow } from "../dsp/math/pow.js";
export type { Random } from "../dsp/random/random.js";
export { viewAxis } from "../dsp/runtime/axes.js";
export { type Complex, type Observation, type Plane, planesOf, sizeOf } from "../dsp/runtime/signals.js";
export { type Step, sequence } from "../dsp/runtime/step.js";
export type { Workspace } from "../dsp/runtime/workspace.js";
export { AXIS_NAMES, UNSTATED_AXIS, axisNames, isParallel, signalCount } from "./axes.js";
export { axis, frameShape } from "./common-params.js";
export { type Block, defineBlock } from "./define.js";
export { type ExpressionFunction, defineFunction } from "./function.js";
export type { DataFile, Value } from "./params.js";
export { plural } from "./plural.js";
export { servedCopies } from "./record.js";
export type { Recording } from "./recording.js";
export type { Clock } from "./setup.js";
