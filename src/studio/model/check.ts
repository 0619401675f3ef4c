// All that the editor asks the compiler after an edit.
import { type Environment, type Study, loadStudy, notesOf } from "../../experiment/design/study.js";
import { Variation } from "../../experiment/design/variation.js";
import { compilePartly } from "../../graph/compile/compile.js";
import { type Diagnostic, Diagnostics, type TakeNote } from "../../graph/diagnostics.js";
import { Loader } from "../../graph/load/loader.js";
import { Reader } from "../../graph/load/reader.js";
import type { Flowgraph, Written } from "../../graph/model.js";
import type { Subject } from "../protocol.js";
import { type Facts, factsOf } from "./facts.js";
import { type Fault, diagnosticsOf, placeFault } from "./faults.js";
import { wrongWires } from "./mismatch.js";
import { type Slider, slidersOf } from "./sliders.js";

export interface Findings {
  readonly faults: readonly Fault[];
  /** What is accepted, though it may not be what the user meant. */
  readonly notes: readonly string[];
  readonly facts?: Facts;
  /** The names of the points that can be shown. */
  readonly points: readonly string[];
  /** The point that the facts are about. Absent for the defaults. */
  readonly point?: string;
  readonly sliders: readonly Slider[];
  /** The path of every file that was asked for. */
  readonly reads: readonly string[];
}

type Settings = ReadonlyMap<string, Written>;

/** A baseline's points are another flowgraph's. */
function pointsOf(study: Study | undefined): Map<string, Settings> {
  const points = study?.points.filter(({ flowgraph, name }) => name && flowgraph === study.flowgraph) ?? [];
  return new Map(points.map(({ name, settings }) => [name, settings]));
}

function experimentSettings(flowgraph: Flowgraph, experiment?: string): Settings {
  const reader = Reader.of(flowgraph, new Diagnostics());
  const set = Object.entries(new Variation(flowgraph, experiment, new Diagnostics()).json.set ?? {});
  return new Map(set.map(([name, value]) => [name, reader.written(value, flowgraph.site)]));
}

/** The values in force at a subject's point. */
export function settingsOf(
  flowgraph: Flowgraph,
  study: Study | undefined,
  { experiment, point = "" }: Subject,
): Settings {
  return pointsOf(study).get(point) ?? experimentSettings(flowgraph, experiment);
}

function isSamePlace({ location: a }: Diagnostic, { location: b }: Diagnostic): boolean {
  return a?.file === b?.file && a?.line === b?.line && a?.column === b?.column;
}

export function check(subject: Subject, environment: Environment): Findings {
  const { file, experiment, point } = subject;
  const reads = new Set<string>();
  const read = (path: string, takeNote?: TakeNote): string => {
    reads.add(path);
    return environment.files.read(path, takeNote);
  };
  const { registry, files } = { ...environment, files: { read, open: environment.files.open } };

  const found: Diagnostic[] = [];
  let study: Study | undefined;
  try {
    study = loadStudy(file, { experiment }, { registry, files });
  } catch (error) {
    found.push(...diagnosticsOf(error));
  }
  const ignored = new Diagnostics();
  const flowgraph =
    study?.flowgraph ?? ignored.absorb(() => new Loader(registry, files, ignored).flowgraph(file));
  const facts = flowgraph && factsOf(compilePartly(flowgraph, settingsOf(flowgraph, study, subject)));
  for (const wrong of flowgraph && !study ? wrongWires(flowgraph, facts) : []) {
    if (!found.some((other) => isSamePlace(other, wrong))) found.unshift(wrong);
  }
  const points = [...pointsOf(study).keys()];
  return {
    faults: found.map((diagnostic) => placeFault(diagnostic, environment.files)),
    notes: study ? notesOf(study) : [],
    facts,
    points,
    point: points.find((name) => name === point),
    sliders: study ? slidersOf(study, facts) : [],
    reads: [...reads],
  };
}
