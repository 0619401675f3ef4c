// What the canvas shows at one time: the flowgraph, or a composite that the user has stepped into.
import type { Environment } from "../../experiment/design/study.js";
import { Diagnostics } from "../../graph/diagnostics.js";
import { Loader } from "../../graph/load/loader.js";
import { Reader } from "../../graph/load/reader.js";
import { type Graph, type Part, isComposite } from "../../graph/model.js";
import { type JsonPath, stringAt } from "./json.js";

export interface Sheet {
  readonly graph: Graph;
  readonly file: string;
  /** The whole file's text, and the way to this graph in it. */
  readonly text: string;
  readonly path: JsonPath;
  /** The graph as it is written, faults and all. */
  readonly json: unknown;
  readonly isReadOnly: boolean;
  /** Each block's part, even where its entry has a fault. */
  readonly parts: ReadonlyMap<string, Part | undefined>;
  readonly findPart: (type: string) => Part | undefined;
  /** The same sheet once its file has this text, for an edit in several steps. */
  readonly reopen: (text: string) => Sheet;
}

/** `trail` is the ids of the composites to step into. Gives nothing if the text does not lead there. */
export function openSheet(
  file: string,
  trail: readonly string[],
  { registry, files }: Environment,
): Sheet | undefined {
  const reader = new Reader(new Diagnostics(), []);
  const loader = new Loader(registry, files, reader.diagnostics);
  const flowgraph = reader.attempt(undefined, () => loader.flowgraph(file));
  const graph = trail.reduce<Graph | undefined>((outer, id) => {
    const part = outer?.blocks.get(id)?.part;
    return part && isComposite(part) ? part : undefined;
  }, flowgraph);
  if (!flowgraph || !graph) return undefined;

  const { source, path, value: json } = graph.site;
  const nest = source === flowgraph.site.source ? flowgraph : { json: {}, site: graph.site };
  const findPart = (type: string): Part | undefined =>
    reader.attempt(undefined, () => loader.part(type, nest));
  const parts = [...graph.blocks.values()].map(
    ({ id, part, idle }) =>
      [
        id,
        (idle === "bypassed" ? undefined : part) ?? findPart(stringAt(json, "blocks", id, "type") ?? ""),
      ] as const,
  );
  const isReadOnly = source.fromLibrary ?? false;
  return {
    graph,
    file: source.file,
    text: source.text,
    path,
    json,
    isReadOnly,
    parts: new Map(parts),
    findPart,
    reopen(text) {
      const read = (name: string): string => (name === source.file ? text : files.read(name));
      return openSheet(file, trail, { registry, files: { read } }) as Sheet;
    },
  };
}
