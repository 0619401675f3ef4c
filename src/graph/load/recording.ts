// A recording's path → where its samples lie. Only headers and metadata are read.
import type { Recording } from "../../block/recording.js";
import { startsWith } from "../../block/stream.js";
import { datatypeNamed } from "../../recording/datatype.js";
import { splitName } from "../../recording/endings.js";
import { NPY_MAGIC, inspectNpy } from "../../recording/npy.js";
import { InputError, Problem, messageOf } from "../diagnostics.js";
import { type Files, openBytes } from "../text/files.js";
import { ARCHIVES } from "./archives.js";
import { inspectSigmf } from "./sigmf.js";

/** What GNU Radio's File Sink writes for a complex stream. */
const RAW_DATATYPE = "cf32_le";

/** Files that would pass for raw samples and give nonsense, with what to do about each. */
const FOREIGN_ENDINGS: readonly (readonly [RegExp, string])[] = [
  [/^\.(tar|tgz|gz|xz|bz2|zst|zip)$/, "unpack it, and name a file inside"],
  [/^\.sigmf-collection$/, "name the .sigmf-meta of one of its recordings"],
  [/^\.(wav|h5|hdf5|csv|txt|json|pkl)$/, "convert it to raw samples, SigMF, .npy or .mat"],
];

/** GNU Radio's File Meta Sink puts serialised dictionaries among the samples. One starts: dictionary, pair, symbol. */
const META_SINK_START = [9, 7, 2, 0];

/** "taps.mat#h" is the variable h of taps.mat. In any other name, "#" is a letter like the rest. */
function splitMember(written: string): [path: string, member?: string] {
  const at = written.lastIndexOf("#");
  const [path, member] = [written.slice(0, Math.max(at, 0)), written.slice(at + 1)];
  return ARCHIVES.has(splitName(path).ending) ? [path, member] : [written];
}

export function inspectRecording(written: string, files: Files): Recording {
  const [name, member] = splitMember(written);
  const { ending, format, datatype = RAW_DATATYPE } = splitName(name);
  const remedy = FOREIGN_ENDINGS.find(([endings]) => endings.test(ending))?.[1];
  if (remedy) throw new Problem(`cannot read ${name}: a ${ending} file is not plain samples`, remedy);
  const file = openBytes(files, name);
  try {
    const inArchive = ARCHIVES.get(ending)?.(name, file, member);
    if (inArchive) return inArchive;
    if (format === "sigmf") return inspectSigmf(name, files);
    if (format === "npy" || startsWith(file, NPY_MAGIC)) return inspectNpy(name, file);
    if (startsWith(file, META_SINK_START))
      throw new Error(
        "it has the headers of GNU Radio's File Meta Sink; record with detached headers, or with File Sink",
      );
    const spans = [{ start: 0, bytes: file.size }];
    return { name, format, dataPath: name, datatype: datatypeNamed(datatype), channels: 1, spans };
  } catch (error) {
    if (error instanceof Problem || error instanceof InputError) throw error;
    throw new Problem(`cannot read ${name}: ${messageOf(error)}`);
  } finally {
    file.close();
  }
}
