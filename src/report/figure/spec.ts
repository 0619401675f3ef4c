// Panels → one Vega-Lite specification. Users' text goes in as data, never into an expression.
import { textWidth, wrapped } from "../svg.js";
import type { AxisSpec } from "./axes.js";
import { type Drawing, type LegendEntry, type Marks, drawingOf } from "./marks.js";
import type { Panel } from "./panels.js";
import { BOUND_MARKER, CONFIG, FONT_SIZE, type Layout, SCREEN, type Style } from "./style.js";

export type Spec = Readonly<Record<string, unknown>>;

const MARKER = { type: "point", size: 46, strokeWidth: 1.3, opacity: 1 };
const LINE = { strokeWidth: 1.4, clip: true };
/** In pixels: an entry's height, its sample of the line, where its text starts, and the room under the x axis. */
const [ROW, SAMPLE, INDENT, UNDER_AXIS] = [17, 34, 41, 56];
/** A legend under the plot starts this far to its left, beneath the y axis's labels. */
const OUTDENT = 50;
const GUTTER = 10;
const WIDEST_LABEL = 420;

function layer(values: readonly object[], mark: object, encoding: object = {}): Spec {
  return { data: { values }, mark, encoding };
}

function inPixels(places: Readonly<Record<string, number>>): object {
  return Object.fromEntries(Object.entries(places).map(([channel, value]) => [channel, { value }]));
}

function textLayer(label: string, mark: object): Spec {
  return layer([{ label }], { type: "text", fontSize: FONT_SIZE, ...mark }, { text: { field: "label" } });
}

function markerOf({ marker = "stroke", colour, isFilled }: Style): object {
  return { ...MARKER, shape: marker, stroke: colour, ...(isFilled && { fill: colour, size: 24 }) };
}

function channel(field: string, { type, scale, axis }: AxisSpec): object {
  return { field, type, scale, axis };
}

/** Unseen, and larger than the markers, so that they are easy to point at. */
function readingLayer({ marks, x, y }: Drawing): Spec {
  return layer(
    marks.flatMap(({ readings }) => readings),
    { type: "circle", size: 200, opacity: 0, aria: true },
    { x: channel("x", x), y: channel("y", y), description: { field: "text" } },
  );
}

function markLayers({ style, lines, rules, markers, bars, bounds }: Marks, axes: Drawing): Spec[] {
  const [x, y] = [channel("x", axes.x), channel("y", axes.y)];
  const [bottom, top] = axes.y.domain;
  const stroke = { ...LINE, stroke: style.colour, strokeDash: style.dash };
  const caps = bars.flatMap((bar) =>
    [bar.y, bar.high].filter((end) => end > bottom && end < top).map((end) => ({ x: bar.x, y: end })),
  );
  const onLines = lines.flatMap((spots, run) => spots.map((spot, order) => ({ ...spot, run, order })));
  return [
    ...rules.map((rule) => layer([rule], { type: "rule", ...stroke }, rule.y === undefined ? { x } : { y })),
    layer(
      onLines,
      { type: "line", ...stroke },
      { x, y, detail: { field: "run" }, order: { field: "order" } },
    ),
    layer(bars, { type: "rule", stroke: style.colour, strokeWidth: 1 }, { x, y, y2: { field: "high" } }),
    layer(caps, { ...MARKER, strokeWidth: 1, shape: "M-0.8,0H0.8", stroke: style.colour }, { x, y }),
    layer(markers, markerOf(style), { x, y }),
    layer(bounds, markerOf({ colour: style.colour, marker: BOUND_MARKER }), { x, y }),
  ];
}

function widthOf(column: readonly LegendEntry[]): number {
  return INDENT + Math.max(...column.map(({ label }) => textWidth(label, FONT_SIZE))) + GUTTER;
}

/** In as many columns as fit. */
function inColumns(entries: readonly LegendEntry[], room: number): (readonly LegendEntry[])[] {
  for (let rows = 1; rows < entries.length; rows++) {
    const columns = Array.from({ length: Math.ceil(entries.length / rows) }, (_, i) =>
      entries.slice(i * rows, (i + 1) * rows),
    );
    if (columns.reduce((sum, column) => sum + widthOf(column), -GUTTER) <= room) return columns;
  }
  return [entries];
}

/** Vega's own legend cannot show a dash and a marker together. */
function entryLayers(entry: LegendEntry, lines: readonly string[], x: number, y: number): Spec[] {
  const { colour, marker, dash } = entry;
  const sample = { type: "rule", ...LINE, clip: false, stroke: colour, strokeDash: dash };
  return [
    ...(dash ? [layer([{}], sample, inPixels({ x, x2: x + SAMPLE, y }))] : []),
    ...(marker
      ? [layer([{}], { ...markerOf(entry), x: x + SAMPLE / 2, y: marker === BOUND_MARKER ? y - 6 : y })]
      : []),
    ...lines.map((line, row) => textLayer(line, { x: x + INDENT, y: y + ROW * row, align: "left" })),
  ];
}

function legendLayers({ legend: entries, x: axis }: Drawing, { width, height, legend }: Layout): Spec[] {
  const isBelow = legend === "below";
  const isSlanted = axis.type === "ordinal" && axis.domain.length > 5;
  const slant = isSlanted
    ? 0.6 * Math.max(...axis.domain.map((place) => textWidth(String(place), FONT_SIZE)))
    : 0;
  const layers: Spec[] = [];
  let x = isBelow ? -OUTDENT : width + 14;
  for (const column of isBelow ? inColumns(entries, width + OUTDENT) : [entries]) {
    let y = isBelow ? height + UNDER_AXIS + slant : 10;
    for (const entry of column) {
      const lines = wrapped(entry.label, FONT_SIZE, isBelow ? width + OUTDENT - INDENT : WIDEST_LABEL);
      layers.push(...entryLayers(entry, lines, x, y));
      y += ROW * lines.length;
    }
    x += widthOf(column);
  }
  return layers;
}

function panelSpec(panel: Panel, title: string, layout: Layout): Spec {
  const { width, height, legend } = layout;
  const drawing = drawingOf(panel);
  const frame = layer(
    [{}],
    { type: "rect", filled: false, stroke: "black", strokeWidth: 0.8 },
    inPixels({ x: 0, x2: width, y: 0, y2: height }),
  );
  const fontSize = legend === "right" ? 14 : 13;
  const titles = wrapped(title, fontSize, width + (legend === "right" ? 80 : 0)).map(
    (line, row, { length }) => textLayer(line, { x: width / 2, y: 3 - ROW * (length - row), fontSize }),
  );
  const layers = drawing.marks.flatMap((marks) => markLayers(marks, drawing));
  return {
    width,
    height,
    layer: [
      ...layers,
      frame,
      ...titles,
      ...(legend === "none" ? [] : legendLayers(drawing, layout)),
      ...(layout.hasReadings ? [readingLayer(drawing)] : []),
    ],
  };
}

export function stack(panels: readonly Spec[], padding = 12): Spec {
  return { config: { ...CONFIG, padding }, vconcat: panels };
}

/** A title that the panel above has too is not repeated. */
export function titlesOf(panels: readonly Panel[]): string[] {
  return panels.map(({ title }, i) => (title === panels[i - 1]?.title ? "" : title));
}

export function plotSpec(panels: readonly Panel[], layout = SCREEN): Spec {
  const titles = titlesOf(panels);
  return stack(
    panels.map((panel, i) => panelSpec(panel, titles[i], layout)),
    layout.width === SCREEN.width ? undefined : 4,
  );
}
