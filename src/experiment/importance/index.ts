// The only file of this folder that others may import.
export type { RareSummary, Round, Tuner, Tuning } from "./sampler.js";
export { TUNING_SCHEMA, upgradeTuning } from "./saved-tuning.js";
export { crossEntropySampler as importanceSampler } from "./cross-entropy.js";
