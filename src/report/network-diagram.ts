// The block diagram as a flowgraph's `diagram` key asks: blocks framed by the node that they are in.
import type { Compiled } from "../graph/compile/compile.js";
import type { DiagramJson } from "../graph/format/documents.js";
import { type Flowgraph, type Graph, isComposite } from "../graph/model.js";
import { type Arrow, type Box, type Diagram, diagramOf } from "./diagram.js";

const endsOf = (entry: string): string[] => entry.split("->").map((path) => path.trim());

function pathsOf({ nodes = {}, hide = [] }: DiagramJson = {}): string[] {
  return [...Object.values(nodes).flat(), ...hide.flatMap(endsOf)];
}

/** Those that the diagram names and no block has. */
export function unknownPaths(flowgraph: Flowgraph): string[] {
  const has = (graph: Graph, [id, ...rest]: readonly string[]): boolean => {
    if (id === "*") return rest.length === 0;
    const part = graph.blocks.get(id)?.part;
    return part !== undefined && (rest.length === 0 || (isComposite(part) && has(part, rest)));
  };
  return pathsOf(flowgraph.json.diagram).filter((path) => !has(flowgraph, path.split("/")));
}

/** One arrow for each pair of boxes and kind of signal. It passes through hidden boxes, and is of the kind that arrives. */
function shownArrows(arrows: readonly Arrow[], isHidden: (id: string) => boolean): Arrow[] {
  const sourcesOf = (arrow: Arrow, passed: Set<string>): Arrow[] => {
    if (!isHidden(arrow.from)) return [arrow];
    if (passed.has(arrow.from)) return [];
    passed.add(arrow.from);
    const inputs = arrows.filter(({ to }) => to === arrow.from);
    return inputs.flatMap(({ from, isDelayed }) =>
      sourcesOf({ ...arrow, from, isDelayed: isDelayed || arrow.isDelayed }, passed),
    );
  };
  const all = arrows.filter(({ to }) => !isHidden(to)).flatMap((arrow) => sourcesOf(arrow, new Set()));
  const byEnds = all
    .filter(({ from, to }) => from !== to)
    .map((arrow) => [`${arrow.from} ${arrow.to} ${arrow.element}`, { ...arrow, label: "" }] as const);
  return [...new Map(byEnds).values()];
}

export function networkDiagram(compiled: Compiled, json: DiagramJson | undefined, title?: string): Diagram {
  if (!json) return diagramOf(compiled, 0, title);
  const { nodes = {}, hide = [] } = json;
  const paths = pathsOf(json);
  const { boxes, arrows } = diagramOf(
    compiled,
    (path) => paths.some((each) => each.startsWith(`${path}/`)),
    title,
  );
  const isWithin =
    (id: string) =>
    (path: string): boolean =>
      id === path || id.startsWith(`${path.replace(/\/\*$/, "")}/`);
  const isHidden = (id: string): boolean => hide.some(isWithin(id));
  const isShown = ({ from, to }: Arrow): boolean =>
    !hide.map(endsOf).some(([start, end]) => end !== undefined && isWithin(from)(start) && isWithin(to)(end));
  const nodeOf = (id: string): string | undefined =>
    Object.keys(nodes).find((name) => nodes[name].some(isWithin(id)));
  // An opened composite has no frame, so its blocks show its copies.
  const copiesOf = ({ copies, parent }: Box): string | undefined =>
    copies ?? boxes.filter(({ id }) => id === parent).map(copiesOf)[0];
  const shown = boxes
    .filter(({ id, kind }) => kind !== "group" && !isHidden(id))
    .map((box) => ({ ...box, copies: copiesOf(box), parent: nodeOf(box.id) && `node ${nodeOf(box.id)}` }));
  const frames = Object.keys(nodes)
    .map((name): Box => ({ id: `node ${name}`, name, type: "", kind: "group" }))
    .filter(({ id }) => shown.some(({ parent }) => parent === id));
  return { title, boxes: [...frames, ...shown], arrows: shownArrows(arrows, isHidden).filter(isShown) };
}
