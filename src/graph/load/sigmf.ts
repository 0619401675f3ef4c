// Reads as much of SigMF's metadata as it takes to find the samples.
import type { Value, ValueSpec } from "../../block/params.js";
import type { Recording } from "../../block/recording.js";
import { DATATYPE_NAMES, datatypeNamed } from "../../recording/datatype.js";
import { SIGMF_DATA, SIGMF_META, splitName } from "../../recording/endings.js";
import { sampleBytes } from "../../recording/layout.js";
import { Diagnostics, InputError, Problem } from "../diagnostics.js";
import { isRecord, own } from "../format/documents.js";
import { checkValue } from "../format/values.js";
import { withCommas } from "../limits.js";
import { type Files, openBytes } from "../text/files.js";
import { type Site, parseJson } from "../text/json.js";
import { resolvePath } from "../text/paths.js";

const TEXT = { type: "string" } as const;
const FLAG = { type: "boolean" } as const;
const WHOLE = { type: "integer", minimum: 0, maximum: Number.MAX_SAFE_INTEGER } as const;
const COUNT = { ...WHOLE, minimum: 1 } as const;
/** Some programs give single bytes a byte order, which does no harm. */
const DATATYPE = {
  enum: DATATYPE_NAMES.flatMap((name) => (name.endsWith("8") ? [name, `${name}_le`, `${name}_be`] : [name])),
};

/** One object of the metadata. Its site is looked up only for a fault. */
class Section {
  private readonly json: Readonly<Record<string, unknown>>;

  constructor(
    name: string,
    json: unknown,
    private readonly root: Site,
    private readonly path: readonly (string | number)[] = [],
  ) {
    if (!isRecord(json)) throw new InputError(root.at(...path).fault(`SigMF needs ${name} to be an object`));
    this.json = json;
  }

  get<T extends Value>(key: string, spec: ValueSpec): T | undefined {
    const value = own(this.json, key) ?? undefined;
    try {
      return value === undefined ? value : (checkValue(key, spec, value as Value) as T);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return this.refuse(key, error.message, spec.enum && error.hint);
    }
  }

  section(key: string): Section {
    return new Section(`"${key}"`, own(this.json, key), this.root, [...this.path, key]);
  }

  list(key: string): Section[] {
    const items = own(this.json, key) ?? [];
    if (!Array.isArray(items)) return this.refuse(key, `${key} must be a list`);
    return items.map((item, i) => new Section(`each of "${key}"`, item, this.root, [...this.path, key, i]));
  }

  refuse(key: string, message: string, hint?: string): never {
    throw new InputError(this.root.at(...this.path, key).fault(message, hint));
  }
}

function readMetadata(file: string, files: Files): Section {
  const diagnostics = new Diagnostics();
  const { value, site } = parseJson({ file, text: files.read(file) }, diagnostics);
  diagnostics.throwIfAny();
  return new Section("the file", value, site);
}

function refuseUnknownRules(global: Section): void {
  if (parseInt(global.get<string>("core:version", TEXT) ?? "") > 1)
    global.refuse("core:version", "only SigMF up to version 1 is known");
  for (const extension of global.list("core:extensions")) {
    if (extension.get("optional", FLAG) !== false) continue;
    const hint = 'set "optional" to true if it does not change how the samples are stored';
    extension.refuse("name", "the recording cannot be read without this extension, which is not known", hint);
  }
}

function exists(path: string, files: Files): boolean {
  try {
    openBytes(files, path).close();
    return true;
  } catch (error) {
    if (error instanceof Problem) return false;
    throw error;
  }
}

/** The file of the pair that has this ending: in the case of the one that is named, or else in either. */
function pairedFile(named: string, ending: string, files: Files): string {
  const { stem } = splitName(named);
  const alike = ending.replace(/./g, (letter, i: number) =>
    /[A-Z]/.test(named[stem.length + i]) ? letter.toUpperCase() : letter,
  );
  const paths = [alike, ending, ending.toUpperCase()].map((each) => stem + each);
  return paths.find((path) => exists(path, files)) ?? paths[0];
}

function dataPathOf(global: Section, named: string, files: Files): string {
  const dataset = global.get<string>("core:dataset", TEXT);
  if (dataset === undefined && global.get("core:metadata_only", FLAG))
    global.refuse("core:metadata_only", "this metadata comes without samples");
  if (dataset === undefined) return pairedFile(named, SIGMF_DATA, files);
  if (/[/\\:]/.test(dataset))
    global.refuse("core:dataset", "core:dataset must name a file in the same folder");
  return resolvePath(named, dataset);
}

/**
 * The number of the file's first sample. As in SigMF's own library it is 0, whatever `core:offset` says,
 * unless the captures fit the file only when they are counted from that offset.
 */
function originOf(global: Section, captures: readonly Section[], samples: number): number {
  const offset = global.get<number>("core:offset", WHOLE) ?? 0;
  const starts = captures.map((capture) => capture.get<number>("core:sample_start", WHOLE) ?? 0);
  return starts.some((start) => start >= samples) && starts.every((start) => start >= offset) ? offset : 0;
}

/** The samples lie between the headers that captures may have, and before any trailer. */
function spansOf(
  global: Section,
  captures: readonly Section[],
  size: number,
  step: number,
): Recording["spans"] {
  const trailer = global.get<number>("core:trailing_bytes", WHOLE) ?? 0;
  const end = size - trailer;
  const beyond = `the data file has only ${withCommas(size)} bytes`;
  if (end < 0) global.refuse("core:trailing_bytes", beyond);
  const spans = [];
  let start = 0;
  const headers = captures.map((capture) => capture.get<number>("core:header_bytes", WHOLE) ?? 0);
  let sample = originOf(global, captures, headers.reduce((bytes, header) => bytes - header, end) / step);
  for (const [i, capture] of captures.entries()) {
    const header = headers[i];
    if (header === 0) continue;
    const first = capture.get<number>("core:sample_start", WHOLE) ?? 0;
    if (first < sample) capture.refuse("core:sample_start", `this capture starts before sample ${sample}`);
    const bytes = (first - sample) * step;
    spans.push({ start, bytes });
    [start, sample] = [start + bytes + header, first];
    if (start > end) capture.refuse("core:header_bytes", `this header lies past the samples: ${beyond}`);
  }
  return [...spans, { start, bytes: end - start }];
}

/** `named` is the path of either file of the pair. */
export function inspectSigmf(named: string, files: Files): Recording {
  const name = pairedFile(named, SIGMF_META, files);
  const metadata = readMetadata(name, files);
  const [global, captures] = [metadata.section("global"), metadata.list("captures")];
  refuseUnknownRules(global);
  const datatype =
    global.get<string>("core:datatype", DATATYPE) ??
    metadata.refuse("global", 'global needs "core:datatype"');
  const form = {
    datatype: datatypeNamed(datatype),
    channels: global.get<number>("core:num_channels", COUNT) ?? 1,
  };
  const dataPath = dataPathOf(global, named, files);
  const data = openBytes(files, dataPath);
  data.close();
  return {
    name,
    format: "sigmf",
    dataPath,
    ...form,
    spans: spansOf(global, captures, data.size, sampleBytes(form)),
    sha512: global.get<string>("core:sha512", TEXT)?.toLowerCase(),
    notes:
      captures.length > 1 ? [`the ${captures.length} captures of ${name} are read as one, with no gaps`] : [],
  };
}
