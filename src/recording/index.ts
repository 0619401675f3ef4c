// `hopflow/recording`: raw, SigMF and .npy samples, for blocks that read or write files.
export { findOutputNameFault } from "../block/stream.js";
export { npyContainer, rawContainer, sigmfContainer } from "./containers.js";
export { DATATYPE_NAMES, datatypeNamed, exactDatatype, partsOf } from "./datatype.js";
export { PLAIN_ENDINGS, splitName } from "./endings.js";
export { extentOf, openSamples } from "./layout.js";
export { Playback } from "./playback.js";
export { Recorder } from "./recorder.js";
