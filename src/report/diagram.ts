// A compiled graph → boxes and arrows, with composites folded below a chosen depth.
import type { Element } from "../block/ports.js";
import type { Compiled } from "../graph/compile/compile.js";
import type { Instance } from "../graph/compile/expand.js";
import { showShape } from "../graph/compile/shapes.js";
import { isComposite } from "../graph/model.js";
import { withoutCopyNumbers } from "../graph/plan.js";

/** A block, or all copies of a repeated one. */
export interface Box {
  readonly id: string;
  /** The expanded composite that it is in. */
  readonly parent?: string;
  readonly name: string;
  readonly type: string;
  /** "×3", for a repeated block. */
  readonly copies?: string;
  readonly kind: "block" | "composite" | "sink" | "group";
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly element: Element;
  readonly label: string;
  /** It is read a frame later. */
  readonly isDelayed: boolean;
}

export interface Diagram {
  readonly title?: string;
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

export const WIRE_COLOURS: Readonly<Record<Element, string>> = {
  bit: "#555555",
  index: "#a06a00",
  real: "#007a59",
  llr: "#b0508a",
  complex: "#0072b2",
  observation: "#c45500",
};

const stepsOf = ({ path }: Instance): string[] => withoutCopyNumbers(path).split("/");

/** `opened` is the number of levels of composites to open, or says of each path whether to. */
export function diagramOf(
  { instances, nodes }: Compiled,
  opened: number | ((path: string) => boolean),
  title?: string,
): Diagram {
  const isOpen = typeof opened === "number" ? (path: string) => path.split("/").length <= opened : opened;
  const boxOf = (instance: Instance): string => {
    const paths = stepsOf(instance).map((_, i, steps) => steps.slice(0, i + 1).join("/"));
    return paths.find((path) => !isOpen(path)) ?? paths[paths.length - 1];
  };
  const boxes = new Map<string, Box>();
  for (const instance of instances) {
    const { use, part, level } = instance;
    const steps = stepsOf(instance);
    if (boxOf(instance) !== steps.join("/") || boxes.has(steps.join("/"))) continue;
    const count = level.copies.get(use.id)?.filter(Boolean).length ?? 1;
    boxes.set(steps.join("/"), {
      id: steps.join("/"),
      parent: steps.slice(0, -1).join("/") || undefined,
      name: use.id,
      type: part.type,
      copies: use.repeat && `×${count}${use.repeat.chain ? " in series" : ""}`,
      kind: isComposite(part)
        ? isOpen(steps.join("/"))
          ? "group"
          : "composite"
        : part.metric
          ? "sink"
          : "block",
    });
  }

  const outputs = new Map(nodes.map((node) => [node.instance, node.outputs]));
  const arrows = new Map<string, Arrow>();
  for (const { instance, block, feeds } of nodes) {
    for (const [port, sources] of feeds) {
      for (const source of sources) {
        const [from, to, type] = [
          boxOf(source.from),
          boxOf(instance),
          outputs.get(source.from)?.get(source.port),
        ];
        if (from === to || !type) continue;
        const namesPort = (name: string, box: string): boolean =>
          !["in", "out"].includes(name) && boxes.get(box)?.kind !== "composite";
        const ports = [
          namesPort(source.port, from) && `${source.port}:`,
          showShape(type.shape),
          namesPort(port, to) && `→ ${port}`,
        ];
        const label = ports.filter(Boolean).join(" ");
        arrows.set(`${from} ${to} ${type.element} ${label}`, {
          from,
          to,
          element: type.element,
          label,
          isDelayed: block.inputs[port].previous ?? false,
        });
      }
    }
  }
  return { title, boxes: [...boxes.values()], arrows: [...arrows.values()] };
}

export function diagramDot({ title, boxes, arrows }: Diagram): string {
  const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replace(/\n/g, "\\n")}"`;
  const within = (parent: string | undefined, indent: string): string[] =>
    boxes
      .filter((box) => box.parent === parent)
      .flatMap(({ id, name, type, copies, kind }) => {
        const label = quote(`${[name, copies].filter(Boolean).join(" ")}${type && `\n${type}`}`);
        if (kind !== "group")
          return [`${indent}${quote(id)} [label=${label}${copies ? ", shape=box3d" : ""}];`];
        return [
          `${indent}subgraph ${quote(`cluster_${id}`)} {`,
          `${indent}  label=${label};`,
          ...within(id, `${indent}  `),
          `${indent}}`,
        ];
      });
  const edges = arrows.map(({ from, to, element, label, isDelayed }) => {
    const style = `label=${quote(`${element} ${label}`)}, color=${quote(WIRE_COLOURS[element])}${isDelayed ? ", style=dashed" : ""}`;
    return `  ${quote(from)} -> ${quote(to)} [${style}];`;
  });
  const heading = [
    "digraph flowgraph {",
    "  rankdir=LR;",
    `  label=${quote(title ?? "")};`,
    "  node [shape=box];",
  ];
  return [...heading, ...within(undefined, "  "), ...edges, "}", ""].join("\n");
}
