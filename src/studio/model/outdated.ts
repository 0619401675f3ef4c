import type { Result } from "../../experiment/storage/result.js";
import { isRecord } from "../../graph/format/documents.js";
import { type Documents, movedPath, textOf } from "./documents.js";
import { jsonOf, tableAt } from "./json.js";

function withoutLayout(graph: unknown): unknown {
  if (!isRecord(graph)) return graph;
  const composites = Object.entries(tableAt(graph, "composites")).map(([type, each]) => [
    type,
    withoutLayout(each),
  ]);
  return { ...graph, layout: undefined, composites };
}

function meaningOf(text = ""): string {
  return JSON.stringify(withoutLayout(jsonOf(text))) ?? text;
}

/** Whether the files that made a result now say something else. Comments and the places of blocks say nothing. */
export function isOutdated({ files, flowgraph }: Result, documents: Documents): boolean {
  return Object.entries(files).some(([path, text]) => {
    // The flowgraph may have been saved under another name since.
    const now = textOf(documents, movedPath(path, flowgraph, documents.file));
    return now !== text && meaningOf(now) !== meaningOf(text);
  });
}
