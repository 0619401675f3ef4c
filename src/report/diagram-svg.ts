import * as dagre from "@dagrejs/dagre";
import { Graph } from "@dagrejs/graphlib";
import type { Element } from "../block/ports.js";
import { type Arrow, type Box, type Diagram, WIRE_COLOURS } from "./diagram.js";
import { FONT, escapeMarkup, textWidth } from "./svg.js";

interface Spot {
  x: number;
  y: number;
}
interface Frame extends Spot {
  width: number;
  height: number;
}

/** The place of a wire's label, and its way. */
interface Route extends Frame {
  points: Spot[];
}
type Axis = "x" | "y";

// dagre's declarations do not resolve under Node's module rules.
const layout = dagre.layout as (graph: Graph) => void;

const BOX_HEIGHT = 40;
const MARGIN = 16;
const FILLS = { block: "#ffffff", composite: "#e8f1f8", sink: "#f3f3f3", group: "#f6f9fc" };
/** A diagram wider than this runs down the page. */
const MAX_WIDTH = 1700;

const round = (value: number): number => Math.round(value * 10) / 10;

function text(content: string, { x, y }: Spot, size: number, style = ""): string {
  return `<text x="${round(x)}" y="${round(y)}" font-size="${size}" ${style}>${escapeMarkup(content)}</text>`;
}

function heading({ name, copies }: Box): string {
  return copies ? `${name} ${copies}` : name;
}

function layOut({ boxes, arrows }: Diagram, along: Axis) {
  const graph = new Graph({ compound: true, multigraph: true });
  graph.setGraph({
    rankdir: along === "x" ? "LR" : "TB",
    nodesep: 22,
    ranksep: along === "x" ? 44 : 34,
    edgesep: 14,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  // The prefix keeps an id such as "constructor" apart from what every object inherits.
  const key = (id: string): string => `#${id}`;
  for (const box of boxes) {
    const width = Math.max(textWidth(heading(box), 13), textWidth(box.type, 10)) + 20;
    graph.setNode(key(box.id), { width, height: BOX_HEIGHT });
    if (box.parent) graph.setParent(key(box.id), key(box.parent));
  }
  arrows.forEach(({ from, to, label }, i) => {
    graph.setEdge(
      key(from),
      key(to),
      label ? { width: textWidth(label, 10) + 4, height: 12, labelpos: "c" } : {},
      String(i),
    );
  });
  layout(graph);
  return {
    along,
    size: graph.graph() as Frame,
    frames: boxes.map(({ id }) => graph.node(key(id)) as Frame),
    routes: arrows.map(({ from, to }, i) => graph.edge(key(from), key(to), String(i)) as Route),
  };
}

function drawBox(box: Box, { x, y, width, height }: Frame): string {
  const [left, top] = [x - width / 2, y - height / 2];
  const stroke = box.kind === "group" ? "#9db4c8" : "#333333";
  const rect = (shift: number): string =>
    `<rect x="${round(left + shift)}" y="${round(top + shift)}" width="${round(width)}" height="${round(height)}" ` +
    `rx="${box.kind === "sink" ? 14 : 4}" fill="${FILLS[box.kind]}" stroke="${stroke}"/>`;
  const stack = (box.copies ? [5, 2.5, 0] : [0]).map(rect).join("");
  if (box.kind === "group") return stack;
  const centred = 'text-anchor="middle"';
  return (
    stack +
    text(heading(box), { x, y: y - 2 }, 13, centred) +
    text(box.type, { x, y: y + 12 }, 10, `${centred} fill="#666666"`)
  );
}

/** Wires leave and enter on the faces that look along the flow, spread out in the order in which they arrive. */
function attachToFaces(
  { boxes, arrows }: Diagram,
  frames: readonly Frame[],
  routes: readonly Route[],
  along: Axis,
): void {
  const [across, length, breadth] =
    along === "x" ? (["y", "width", "height"] as const) : (["x", "height", "width"] as const);
  boxes.forEach(({ id }, box) => {
    const frame = frames[box];
    const ends = arrows.flatMap(({ from, to }, i) => {
      const { points } = routes[i];
      return [
        ...(from === id ? [points.slice(0, 2)] : []),
        ...(to === id ? [points.slice(-2).reverse()] : []),
      ];
    });
    for (const side of [-1, 1]) {
      const onFace = ends.filter(([, next]) => Math.sign(next[along] - frame[along]) === side);
      onFace.sort(([, a], [, b]) => a[across] - b[across]);
      onFace.forEach(([end], i) => {
        end[along] = frame[along] + (side * frame[length]) / 2;
        end[across] = frame[across] + frame[breadth] * ((i + 1) / (onFace.length + 1) - 0.5);
      });
    }
  });
}

/** A curve that runs with the flow at each point of its route. */
function drawArrow({ element, isDelayed }: Arrow, points: readonly Spot[], along: Axis): string {
  const at = ({ x, y }: Spot): string => `${round(x)},${round(y)}`;
  const [before, tip] = points.slice(-2);
  const direction = Math.sign(tip[along] - before[along]);
  const stops = [...points.slice(0, -1), { ...tip, [along]: tip[along] - 7 * direction }];
  const curves = stops.slice(1).map((to, i) => {
    const halfway = (stops[i][along] + to[along]) / 2;
    return `C${at({ ...stops[i], [along]: halfway })} ${at({ ...to, [along]: halfway })} ${at(to)}`;
  });
  const angle = (along === "x" ? 0 : 90) + (direction < 0 ? 180 : 0);
  const colour = WIRE_COLOURS[element];
  const dash = isDelayed ? ' stroke-dasharray="5 3"' : "";
  return (
    `<path d="M${at(points[0])}${curves.join("")}" fill="none" stroke="${colour}" stroke-width="1.3"${dash}/>` +
    `<path d="M0,0L-7,3.2V-3.2Z" fill="${colour}" transform="translate(${at(tip)}) rotate(${angle})"/>`
  );
}

/** It is drawn last, over any wire that passes. */
function drawGroupName(box: Box, { x, y, width, height }: Frame): string {
  const name = [heading(box), box.type].filter(Boolean).join(": ");
  const [left, top] = [x - width / 2 + 3, y - height / 2 + 2];
  const backing = `<rect x="${round(left)}" y="${round(top)}" width="${round(textWidth(name, 11) + 6)}" height="14" fill="${FILLS.group}"/>`;
  return backing + text(name, { x: left + 3, y: top + 11 }, 11, 'fill="#3d5a73"');
}

function drawLabel({ label, element }: Arrow, { x, y, width }: Frame): string {
  const backing = `<rect x="${round(x - width / 2)}" y="${round(y - 6)}" width="${round(width)}" height="12" rx="3" fill="white"/>`;
  return backing + text(label, { x, y: y + 3.5 }, 10, `text-anchor="middle" fill="${WIRE_COLOURS[element]}"`);
}

function drawKey(elements: readonly Element[], y: number): string[] {
  let x = MARGIN;
  return elements.map((element) => {
    const entry =
      `<path d="M${round(x)},${y}h18" stroke="${WIRE_COLOURS[element]}" stroke-width="2"/>` +
      text(element, { x: x + 23, y: y + 4 }, 11);
    x += 40 + textWidth(element, 11);
    return entry;
  });
}

export function diagramSvg(diagram: Diagram): string {
  const { title = "", boxes, arrows } = diagram;
  const across = layOut(diagram, "x");
  const { along, size, frames, routes } = across.size.width > MAX_WIDTH ? layOut(diagram, "y") : across;
  attachToFaces(diagram, frames, routes, along);
  const elements = [...new Set(arrows.map(({ element }) => element))];
  const top = title ? 24 : 0;
  const width = Math.ceil(
    Math.max(size.width || 0, textWidth(title, 14) + 2 * MARGIN, 100 * elements.length, 100),
  );
  const height = Math.ceil(top + Math.max(size.height || 0, 0) + 24);
  const drawn = (isGroup: boolean): string[] =>
    boxes.flatMap((box, i) => ((box.kind === "group") === isGroup ? drawBox(box, frames[i]) : []));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    text(title, { x: MARGIN, y: 22 }, 14),
    `<g transform="translate(0,${top})">`,
    ...drawn(true),
    ...drawn(false),
    ...arrows.map((arrow, i) => drawArrow(arrow, routes[i].points, along)),
    ...arrows.map((arrow, i) => (arrow.label ? drawLabel(arrow, routes[i]) : "")),
    ...boxes.flatMap((box, i) => (box.kind === "group" ? drawGroupName(box, frames[i]) : [])),
    "</g>",
    ...drawKey(elements, height - 16),
    "</svg>",
    "",
  ].join("\n");
}
