// A flowgraph and a request → the points to run, each checked by compiling it.
import type { Value } from "../../block/params.js";
import { type Compiled, compile, structureKey } from "../../graph/compile/compile.js";
import type { Instance } from "../../graph/compile/expand.js";
import { Diagnostics, InputError } from "../../graph/diagnostics.js";
import { type Table } from "../../graph/format/documents.js";
import { Loader } from "../../graph/load/loader.js";
import type { Flowgraph } from "../../graph/model.js";
import type { Registry } from "../../graph/registry.js";
import { type Files, RecordedFiles } from "../../graph/text/files.js";
import { type MetricInfo, MetricSet } from "../statistics/metrics.js";
import type { StopReason } from "../statistics/stop.js";
import { type Design, readDesign } from "./design.js";
import { matchDrawnMetrics } from "./drawn-metrics.js";
import type { Outline } from "./outline.js";
import { type PointSpec, listPoints } from "./points.js";
import { type Request, checkRequest } from "./request.js";
import { checkGoal, extremesOf, searchedParams } from "./goal-checks.js";
import { refuseShards, shareOfPoints } from "./shard.js";

export interface Environment {
  readonly registry: Registry;
  readonly files: Files;
}

/** Where a point of an earlier run stopped. */
export interface FinishedPoint {
  readonly params: Table<Value>;
  readonly curves: readonly number[];
  readonly trials: number;
  readonly stoppedBy?: StopReason;
  readonly metrics: Table<object>;
  readonly rare?: { readonly gain?: number };
}

export interface Study {
  readonly flowgraph: Flowgraph;
  readonly request: Request;
  readonly design: Design;
  readonly outline: Outline;
  readonly points: readonly PointSpec[];
  /** The primitive blocks that any point runs. */
  readonly blockTypes: ReadonlySet<string>;
  readonly registry: Registry;
  readonly files: RecordedFiles;
  /** The points of a saved result that it repeats. */
  readonly repeats?: readonly FinishedPoint[];
}

interface CompiledPoint {
  readonly compiled: Compiled;
  readonly metrics: MetricSet;
}

/** A study's first point, from when it was checked. Many studies have no other, and keeping all would cost memory. */
const firstPoints = new WeakMap<PointSpec, CompiledPoint>();

export function compilePoint(
  design: Design,
  point: PointSpec,
  probes: readonly string[] = [],
): CompiledPoint {
  const known = probes.length === 0 && firstPoints.get(point);
  if (known) return known;
  const { flowgraph, settings } = point;
  const compiled = compile(flowgraph, settings, probes);
  const settingNames = new Set(flowgraph.names.keys());
  return { compiled, metrics: new MetricSet(compiled, design.derived, settingNames) };
}

/** Text that sorts sinks as they are written, and derived metrics after them, whichever points have them. */
function placeOf(name: string, { instances }: Compiled, { derived }: Design): string {
  const digits = (count: number): string => String(count).padStart(6, "0");
  const within = ({ level, use, index }: Instance): string =>
    (level.owner ? within(level.owner) : "") +
    digits([...level.scope.graph.blocks.keys()].indexOf(use.id)) +
    digits(index);
  const sink = instances.find(({ path }) => path === name);
  return sink ? within(sink) : `derived ${digits([...derived.keys()].indexOf(name))}`;
}

function blockNotesOf({ nodes, instances }: Compiled): string[] {
  const spare = [...new Set(instances.map(({ level }) => level.scope.graph))]
    .flatMap(({ blocks }) => [...blocks.values()].filter(({ idle }) => idle === "spare"))
    .map(({ id, part }) => `${id} (${part?.type}) is not wired, so it is left out`);
  return [
    ...spare,
    ...nodes.flatMap(({ block, instance: { params }, sizes }) => block.warn?.({ params, sizes }) || []),
  ];
}

/**
 * Checks every point, so that a fault at the last one shows before the first has run. Of points that differ
 * only in real values, such as an SNR, the first is compiled and the rest only have their values checked.
 */
function validatePoints(
  design: Design,
  points: readonly PointSpec[],
  diagnostics: Diagnostics,
): { metrics: Table<MetricInfo>; blockTypes: Set<string> } | undefined {
  const metrics = new Map<string, { info: MetricInfo; place: string }>();
  const blockTypes = new Set<string>();
  const compiledKeys = new Set<string>();
  const goals = new Set<unknown>();
  const all = points.flatMap((point) => [point, ...extremesOf(point)]);
  for (const [i, point] of all.entries()) {
    const key = all.length > 1 ? structureKey(point.flowgraph, point.settings) : undefined;
    const isNewGoal = point.goal && !goals.has(point.goal);
    if (key !== undefined && compiledKeys.has(key) && !isNewGoal) continue;
    const notes = i > 0 ? [`at the point ${point.name}`] : [];
    const found = diagnostics.absorb(() => compilePoint(design, point), ...notes);
    if (!found) return undefined;
    if (i === 0) firstPoints.set(point, found);
    if (key !== undefined) compiledKeys.add(key);
    goals.add(point.goal);
    if (point.goal) checkGoal(point.goal, found.metrics, diagnostics);
    const graph = design.variants.findIndex(({ flowgraph }) => flowgraph === point.flowgraph);
    for (const [name, info] of found.metrics.info)
      metrics.set(name, {
        info,
        place: metrics.get(name)?.place ?? `${graph} ${placeOf(name, found.compiled, design)}`,
      });
    for (const note of blockNotesOf(found.compiled)) design.notes.add(note);
    for (const { type } of found.compiled.plan.nodes) blockTypes.add(type);
  }
  const ordered = [...metrics].sort(([, a], [, b]) => (a.place < b.place ? -1 : 1));
  return { metrics: Object.fromEntries(ordered.map(([name, { info }]) => [name, info])), blockTypes };
}

/** Reads a flowgraph once, for any number of requests, and gathers the faults of them all. */
class StudyLoader {
  readonly diagnostics = new Diagnostics();
  readonly flowgraph: Flowgraph;
  private readonly loader: Loader;
  private readonly files: RecordedFiles;

  constructor(
    file: string,
    private readonly environment: Environment,
  ) {
    this.files = new RecordedFiles(environment.files);
    this.loader = new Loader(environment.registry, this.files, this.diagnostics);
    const flowgraph = this.diagnostics.absorb(() => this.loader.flowgraph(file));
    if (!flowgraph || this.loader.damaged) this.diagnostics.throwIfAny();
    this.flowgraph = flowgraph as Flowgraph;
  }

  /** Gives nothing if it has found a fault. */
  study(request: Request): Study | undefined {
    const { flowgraph, diagnostics, files } = this;
    const written = readDesign(flowgraph, request, this.loader, diagnostics);
    const points = this.loader.damaged ? [] : listPoints(written);
    const found = validatePoints(written, points, diagnostics);
    if (!found || diagnostics.any) return undefined;
    const { metrics, blockTypes } = found;
    const design = matchDrawnMetrics(written, Object.keys(metrics));
    const { title, description, plots, curves, axes } = design;
    const sweep = axes.map(({ name, label, scale }) => ({ name, label, scale }));
    const searched = searchedParams(design);
    const outline = {
      ...{ title, description, sweep, curves, plots, metrics },
      ...(Object.keys(design.labels).length > 0 && { labels: design.labels }),
      ...(searched.length > 0 && { searched }),
      ...(design.baseline && { baseline: design.baseline.label }),
    };
    refuseShards(design, request);
    return {
      flowgraph,
      request,
      design,
      outline,
      points: shareOfPoints(points, request),
      blockTypes,
      files,
      registry: this.environment.registry,
    };
  }
}

export function loadStudy(file: string, request: Request, environment: Environment): Study {
  checkRequest(request);
  const loader = new StudyLoader(file, environment);
  const study = loader.study(request);
  loader.diagnostics.throwIfAny();
  if (!study) throw new InputError({ message: `${file} cannot be compiled` });
  return study;
}

/** What a study accepts, though it may not be what the user meant. */
export function notesOf({ files, design }: Study): string[] {
  return [...new Set([...files.notes, ...design.notes])];
}

export function refuseUnmeasured({ outline, flowgraph }: Study): void {
  if (Object.keys(outline.metrics).length > 0) return;
  throw new InputError(
    flowgraph.site.at("blocks").key.fault("this flowgraph measures nothing", "add a sink, such as sink.ber"),
  );
}

/** Checks the top level and every experiment. Gives their studies, or throws all their faults. */
export function loadAllStudies(file: string, environment: Environment): Study[] {
  const loader = new StudyLoader(file, environment);
  const names = [undefined, ...Object.keys(loader.flowgraph.json.experiments ?? {})];
  const studies = names.flatMap((experiment) => loader.study({ experiment }) ?? []);
  loader.diagnostics.throwIfAny();
  return studies;
}
