// The links that one point's blocks have with the outside.
import type { AnyPorts } from "../../block/define.js";
import { type ByteWriter, type Stream, type StreamContext, findOutputNameFault } from "../../block/stream.js";
import { InputError, Problem, messageOf } from "../../graph/diagnostics.js";
import type { Plan, PlanNode } from "../../graph/plan.js";
import { openBytes } from "../../graph/text/files.js";
import type { Study } from "../design/study.js";
import type { Point } from "../storage/result.js";

/** Where sinks write. */
export interface OutputFolder {
  /** Starts a file for each ending, under `stem`, or `stem-2` and so on if any of them is there already. */
  create(stem: string, endings: readonly string[]): ByteWriter[];
}

/** File systems allow names of about 255 bytes. */
const MAX_LABEL_LENGTH = 120;

export function hasStreams({ blockTypes, registry }: Study): boolean {
  return [...blockTypes].some((type) => registry.block(type).stream);
}

/** A stream sees each trial of a point once, in order, in one process. */
export function checkStreamOptions(
  study: Study,
  { queue, states }: { readonly queue?: string; readonly states?: ReadonlyMap<string, unknown> },
): void {
  const conflict = [
    study.request.shard && "be shared out in shards",
    queue !== undefined && "go to a queue",
    Boolean(states?.size) && "be resumed",
    study.outline.searched && "be searched",
    study.design.rare && "use the rare-event mode",
  ].find(Boolean);
  if (conflict && hasStreams(study))
    throw new InputError({
      message: `a flowgraph that reads or writes a file or a stream cannot ${conflict}`,
    });
}

/** Tells the blocks that their run is over, with the error if one ended it. */
export function endStreams({ blockTypes, registry }: Study, error?: unknown): void {
  for (const type of blockTypes) registry.block(type).stream?.end?.(error);
}

function typesAt({ inputs, outputs }: PlanNode, { wires }: Plan): StreamContext<unknown, unknown>["types"] {
  return Object.fromEntries([
    ...Object.entries(inputs).flatMap(([port, feeds]) => feeds.map(({ as }) => [port, as] as const)),
    ...Object.entries(outputs).map(([port, wire]) => [port, wires[wire]] as const),
  ]);
}

/** What tells a file from those of other copies and points: "_1_snrDb=10" for `tap[1]` at "snrDb = 10". */
function labelOf(path: string, point: string): string {
  const copies = path.match(/(?<=\[)\d+/g) ?? [];
  const label = [...copies, point.replaceAll(" = ", "=")].filter(Boolean).map((part) => `_${part}`);
  return label
    .join("")
    .replace(/[^\w.=+-]+/g, "_")
    .slice(0, MAX_LABEL_LENGTH);
}

export class PointStreams {
  /** By their blocks' paths. */
  readonly byPath = new Map<string, Stream<AnyPorts>>();
  /** The paths of the files that they write. */
  readonly written: string[] = [];
  private readonly notes: string[] = [];
  /** The block that writes each file, by the name that it asked for. */
  private readonly writers = new Map<string, string>();
  private readonly framesPerTrial: number;
  private isClosed = false;

  /** `point` is the point's name. */
  constructor(
    { registry, files }: Study,
    plan: Plan,
    private readonly point: string,
    private readonly output?: OutputFolder,
  ) {
    this.framesPerTrial = plan.framesPerTrial;
    for (const node of plan.nodes) {
      const { path, type, params, sizes } = node;
      try {
        const stream = registry.block(type).stream?.open({
          params,
          sizes,
          frames: plan.framesPerTrial,
          types: typesAt(node, plan),
          open: (name) => openBytes(files, name),
          create: (stem, endings) => this.create(path, stem, endings),
        });
        if (stream) this.byPath.set(path, stream);
      } catch (error) {
        this.close();
        const hint = error instanceof Problem ? error.hint : undefined;
        throw new InputError({ message: `${path}: ${messageOf(error)}`, hint });
      }
    }
  }

  get hasSource(): boolean {
    return [...this.byPath.values()].some((stream) => "available" in stream);
  }

  /** The trials that the sources have in all, as far as they know. */
  get trials(): number {
    return Math.min(
      ...[...this.byPath.values()].map(({ length = Infinity }) => length / this.framesPerTrial),
    );
  }

  /** Waits until every source has a trial to give, or one has run dry, and says how many they have. */
  async available(): Promise<number> {
    let frames = Infinity;
    for (const stream of this.byPath.values())
      frames = Math.min(frames, (await stream.available?.(this.framesPerTrial)) ?? Infinity);
    return Math.floor(frames / this.framesPerTrial);
  }

  /** Closes them all, even if one fails to. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    const failures = [];
    for (const stream of this.byPath.values()) {
      try {
        this.notes.push(...(stream.close?.() ?? []));
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  /** Adds the files that they write, and what they had to say when they were closed. */
  annotate(point: Point): Point {
    const { written } = this;
    const notes = [...(point.notes ?? []), ...this.notes];
    return { ...point, ...(notes.length > 0 && { notes }), ...(written.length > 0 && { written }) };
  }

  private create(path: string, wanted: string, endings: readonly string[]): ByteWriter[] {
    const stem = wanted + labelOf(path, this.point);
    const name = stem + endings[0];
    const fault = findOutputNameFault(stem + endings.join(""));
    if (fault) throw new Problem(fault);
    if (this.writers.has(name))
      throw new Problem(`${this.writers.get(name)} writes ${name} too`, "rename one");
    if (!this.output)
      throw new Problem(
        `there is no output folder for ${name}`,
        "use hopflow run with --out; the studio cannot write recordings",
      );
    const files = this.output.create(stem, endings);
    this.writers.set(name, path);
    this.written.push(...files.map((file) => file.path));
    return files;
  }
}
