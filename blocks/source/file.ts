import { type Recording, UNSTATED_AXIS, defineBlock, frameShape, plural, sizeOf } from "hopflow/block";
import { DATATYPE_NAMES, Playback, datatypeNamed, extentOf, partsOf, splitName } from "hopflow/recording";

/** A raw file says nothing of itself, so parameters may. */
function recordingOf(params: { file: Recording; datatype?: string; channels?: number }): Recording {
  const { file, datatype, channels = file.channels } = params;
  return { ...file, channels, datatype: datatype === undefined ? file.datatype : datatypeNamed(datatype) };
}

export default defineBlock({
  type: "source.file",
  summary:
    "Reads a recording frame by frame: raw samples as GNU Radio writes them, SigMF, or an array from NumPy or MATLAB.",
  keywords: ["load", "read", "import", "playback", "IQ", "SigMF", "NumPy", "MATLAB", "measured", "GNU Radio"],
  notes:
    "Each point reads from the start, and ends with the file. Whatever is left over is noted in the result. Integer waveforms in raw and SigMF files are scaled to −1 … 1.",
  params: {
    file: {
      type: "file",
      isRecording: true,
      description:
        "A `.sigmf-meta`, `.sigmf`, `.npy`, `.npz` or `.mat` file. Any other is raw samples. `data.mat#h` names one array of several.",
    },
    count: {
      ...frameShape,
      optional: true,
      description:
        "Samples of each channel in a frame, or their shape. The default is all of them, or one row of an array with several axes.",
    },
    skip: { type: "integer", minimum: 0, default: 0, description: "Samples to pass over at the start." },
    element: {
      enum: ["real", "llr", "bit", "index"],
      optional: true,
      description:
        "What a file's real values stand for. The default is `real`, or `bit` for NumPy's bool and MATLAB's logical.",
    },
    datatype: {
      enum: DATATYPE_NAMES,
      optional: true,
      description:
        "Of a raw file. The default follows an ending such as `.cs16`, and is otherwise `cf32_le`.",
    },
    channels: {
      type: "integer",
      minimum: 1,
      optional: true,
      description: "Interleaved in a raw file; else 1.",
    },
  },
  outputs: {
    out: {
      element: "any",
      shape: ["axes"],
      noisy: true,
      description: "Fits either domain. Several channels make a first axis.",
    },
  },
  outputElement: (params) => params.element ?? recordingOf(params).datatype.element,
  check({ params }) {
    const { name, format, datatype } = recordingOf(params);
    const { ending, hasUnclearType } = splitName(name);
    if (format === "raw" && hasUnclearType && !params.datatype)
      return `the ending ${ending} of ${name} names a type that is ambiguous or not supported: give datatype, one of ${DATATYPE_NAMES.join(", ")}`;
    if (format !== "raw" && (params.datatype ?? params.channels))
      return `${name} states its own layout, so leave out datatype and channels`;
    if (params.element && partsOf(datatype) > 1)
      return `element "${params.element}" is for real values, and those of ${name} are complex`;
  },
  derive({ params }) {
    const recording = recordingOf(params);
    const { name, channels, shape = [] } = recording;
    const { samples, spareBytes } = extentOf(recording);
    const frame = params.count ?? (shape.length > 1 ? shape.slice(1) : [samples - params.skip]);
    if (sizeOf(frame) > 0 && params.skip + sizeOf(frame) <= samples)
      return { axes: channels > 1 ? [channels, ...frame] : frame, frameSize: sizeOf(frame) };
    const held = plural(samples, "sample") + (spareBytes > 0 ? ` and ${plural(spareBytes, "byte")}` : "");
    const needed = plural(params.skip + Math.max(sizeOf(frame), 1), "sample");
    throw new Error(`${name} holds ${held}, and the first frame needs ${needed}`);
  },
  axisNames: ({ params }) => (recordingOf(params).channels > 1 ? [UNSTATED_AXIS] : []),
  stream: {
    isSeekable: true,
    open({ params, sizes: { frameSize }, frames, types, open }) {
      const cutting = { skip: params.skip, frameSize, framesPerTrial: frames };
      return new Playback(recordingOf(params), types.out.element, cutting, open);
    },
  },
});
