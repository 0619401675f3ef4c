// A sheet, and what the compiler has found of it → the boxes and arrows of the canvas.
import { type Element, type SignalType, isGeneric } from "../../block/ports.js";
import { isExpression } from "../../graph/expression/parse.js";
import type { CompositePort } from "../../graph/format/documents.js";
import { type BlockUse, type Part, isComposite } from "../../graph/model.js";
import { innerPort } from "../../graph/ports.js";
import type { Link } from "./arrange.js";
import { type BoxContent, type PortMark, brief, sizeOfBox } from "./box.js";
import type { Facts, Signal } from "./facts.js";
import { type Fault, faultOfWire, faultsUnder } from "./faults.js";
import { valueText } from "./field-text.js";
import { stringAt, valueAt } from "./json.js";
import type { Sized } from "./layout.js";
import { entryOf, passedSettings } from "./settings.js";
import type { Sheet } from "./sheet.js";
import { type WholeWire, boxOf, copyText, isSameTerminal, wiresOf } from "./wires.js";

export interface Box extends BoxContent, Sized {
  readonly isDropped: boolean;
  readonly idle?: BlockUse["idle"];
  readonly faults: readonly Fault[];
}

export interface Arrow extends Link {
  readonly wire: WholeWire;
  readonly element?: Element;
  readonly signals: readonly Signal[];
  /** Names the copies that it joins, if it does not join all. */
  readonly label: string;
  readonly isDropped: boolean;
  readonly fault?: Fault;
}

export interface Drawing {
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

type Side = "inputs" | "outputs";

/** An input shows what it wants, and an output what it gives. */
function markOf(
  name: string,
  port: CompositePort,
  side: Side,
  signals: readonly Signal[],
  part?: Part,
): PortMark {
  const spec = part && innerPort(part, side, name);
  const declared = spec && !isGeneric(spec.element) ? spec.element : undefined;
  const inferred: SignalType | undefined = signals.at(0)?.type;
  return {
    name,
    description: port.description,
    isVariadic: port.variadic ?? false,
    isOptional: port.optional ?? false,
    element: side === "inputs" ? (declared ?? inferred?.element) : (inferred?.element ?? declared),
    domain: inferred?.domain ?? spec?.domain,
    shape: [...new Set(signals.map(({ type }) => type.shape.join("×") || "1"))].join(" | "),
  };
}

class DrawingBuilder {
  private readonly wires: Map<string, WholeWire>;

  constructor(
    private readonly sheet: Sheet,
    private readonly facts: Facts | undefined,
    private readonly faults: readonly Fault[],
  ) {
    this.wires = wiresOf(sheet.graph);
  }

  draw(): Drawing {
    const { inputs, outputs, blocks } = this.sheet.graph;
    const ports = (side: Side): Box[] =>
      Object.entries(side === "inputs" ? inputs : outputs)
        .filter(([name]) => !blocks.has(name))
        .map(([name, port]) => this.portBox(name, port, side));
    const boxes = [
      ...ports("inputs"),
      ...[...blocks.keys()].map((id) => this.blockBox(id)),
      ...ports("outputs"),
    ];
    return { boxes, arrows: [...this.wires].flatMap(([id, wire]) => this.arrow(id, wire, boxes) ?? []) };
  }

  private signalsAt(end: "from" | "to", box: string, port: string): Signal[] {
    return [...this.wires]
      .filter(([, wire]) => boxOf(wire[end]) === box && wire[end].port === port)
      .flatMap(([name]) => this.facts?.wires.get(name)?.signals ?? []);
  }

  /** From inside, a composite's input gives and its output takes. */
  private portBox(id: string, port: CompositePort, side: Side): Box {
    const isInput = side === "inputs";
    const marks = [markOf(id, port, "outputs", this.signalsAt(isInput ? "from" : "to", id, id))];
    const [inputs, outputs] = isInput ? [[], marks] : [marks, []];
    const content: BoxContent = { id, type: side.slice(0, -1), kind: "port", inputs, outputs, settings: [] };
    return { ...content, ...sizeOfBox(content), isDropped: false, faults: [] };
  }

  private blockBox(id: string): Box {
    const { parts, graph, file, path } = this.sheet;
    const { idle } = graph.blocks.get(id) ?? {};
    const [part, entry, facts] = [parts.get(id), entryOf(this.sheet, id), this.facts?.blocks.get(id)];
    const marks = (side: Side): PortMark[] =>
      Object.entries<CompositePort>(part?.[side] ?? {}).map(([name, port]) => {
        const signals = side === "inputs" ? this.signalsAt("to", id, name) : facts?.outputs.get(name);
        return markOf(name, port, side, signals ?? [], part);
      });
    // The rows set the box's size, so they must follow from the text alone: it is laid out before there are facts.
    const settings = [...Object.entries(entry), ...passedSettings(this.sheet, id)]
      .filter(([name]) => !["type", "repeat", "randomKey", idle].includes(name))
      .map(([name, value]) => {
        const worked = isExpression(value) ? facts?.values.get(name) : undefined;
        return { name, value: (worked && brief(worked)) ?? valueText(value) };
      });
    const serial = valueAt(entry, "repeat", "serial");
    const count = facts?.copies ?? valueText(serial ?? entry.repeat).replace(/^=/, "");
    const content: BoxContent = {
      id,
      type: stringAt(entry, "type") ?? "",
      kind: part?.metric ? "sink" : part && isComposite(part) ? "composite" : "block",
      copies: entry.repeat === undefined ? undefined : `×${count}${serial === undefined ? "" : " in series"}`,
      inputs: marks("inputs"),
      outputs: marks("outputs"),
      settings,
    };
    const inside =
      part && isComposite(part) ? faultsUnder(this.faults, part.site.source.file, part.site.path) : [];
    const faults = [...faultsUnder(this.faults, file, [...path, "blocks", id]), ...inside];
    return { ...content, ...sizeOfBox(content), isDropped: !idle && facts?.copies === 0, idle, faults };
  }

  private arrow(id: string, wire: WholeWire, boxes: readonly Box[]): Arrow | undefined {
    const [source, target] = [wire.from, wire.to].map(boxOf);
    const output = boxes
      .find((box) => box.id === source)
      ?.outputs.find(({ name }) => name === wire.from.port);
    const input = boxes.find((box) => box.id === target)?.inputs.find(({ name }) => name === wire.to.port);
    if (!output || !input) return undefined;
    const { isDropped = false, signals = [] } = this.facts?.wires.get(id) ?? {};
    const label = this.labelOf(wire);
    const fault = faultOfWire(this.faults, wire, [...this.wires.values()]);
    return { id, source, target, wire, element: output.element, signals, label, isDropped, fault };
  }

  /** Wires between the same two ports lie on each other, so the last speaks for them all. */
  private labelOf(wire: WholeWire): string {
    const alike = [...this.wires.values()].filter(
      ({ from, to }) => isSameTerminal(from, wire.from) && isSameTerminal(to, wire.to),
    );
    const [sources, targets] = (["from", "to"] as const).map((end) =>
      [...new Set(alike.map((each) => copyText(each[end])))].join(""),
    );
    return wire === alike.at(-1) ? `${sources}${targets && ` → ${targets}`}`.trim() : "";
  }
}

export function drawingOf(sheet: Sheet, facts: Facts | undefined, faults: readonly Fault[]): Drawing {
  return new DrawingBuilder(sheet, facts, faults).draw();
}
