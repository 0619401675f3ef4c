// Panels → LaTeX source for pgfplots. Users' text is escaped, so it can run no command.
import { significant } from "../../dsp/math/numbers.js";
import { type Run, SYMBOLS, runsOf } from "../rich-text.js";
import type { AxisSpec } from "./axes.js";
import { type LegendEntry, type Marks, type Spot, drawingOf } from "./marks.js";
import type { Panel } from "./panels.js";
import { titlesOf } from "./spec.js";
import { BOUND_MARKER, type Layout, MARKERS, type Style } from "./style.js";

/** In the order of `MARKERS`. */
const MARKS = ["o", "square", "triangle", "diamond", "x", "pentagon", "+", "asterisk"];
const FILLED_MARKS = ["*", "square*", "triangle*", "diamond*", "x", "pentagon*", "+", "asterisk"];
const POINTS_PER_PIXEL = 2 / 3;
const POINTS_PER_INCH = 72;
/** For the y axis's label and numbers. */
const LEFT_MARGIN_POINTS = 42;

const ESCAPES = new Map([
  ...[..."#$%&_{}"].map((char) => [char, `\\${char}`] as const),
  ...[...SYMBOLS].map(([name, char]) => [char, `\\ensuremath{\\${name}}`] as const),
  ...[..."<>|"].map((char) => [char, `\\ensuremath{${char}}`] as const),
  ...Object.entries({
    "\\": "\\textbackslash{}",
    "^": "\\textasciicircum{}",
    "~": "\\textasciitilde{}",
    "−": "\\ensuremath{-}",
  }),
]);

function runSource({ text, level, isItalic }: Run): string {
  const escaped = [...text.replace(/\p{Cc}/gu, " ")].map((char) => ESCAPES.get(char) ?? char).join("");
  const set = isItalic ? `\\ensuremath{${escaped}}` : escaped;
  return level === 0 ? set : `\\text${level > 0 ? "superscript" : "subscript"}{${set}}`;
}

export function tex(label: string): string {
  return `{${runsOf(label).map(runSource).join("")}}`;
}

const number = (value: number): string => String(significant(value, 7));

function colourOf({ colour }: Style): string {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return `color={rgb,255:red,${red};green,${green};blue,${blue}}`;
}

function dashOf({ dash = [] }: Style): string {
  const parts = dash.map((length, i) => `${i % 2 ? "off" : "on"} ${number(length * POINTS_PER_PIXEL)}pt`);
  return dash.length > 0 ? `dash pattern=${parts.join(" ")}` : "solid";
}

function markOf({ marker, isFilled }: Style): string {
  if (marker === BOUND_MARKER)
    return String.raw`mark=text, text mark={$\downarrow$}, text mark style={anchor=north, inner sep=0pt}`;
  return `mark=${(isFilled ? FILLED_MARKS : MARKS)[MARKERS.indexOf(marker ?? "")] ?? "-"}`;
}

function plotsOf({ style, lines, rules, markers, bars, bounds }: Marks, x: AxisSpec): string[] {
  const at = (spot: Spot): string =>
    `(${typeof spot.x === "number" && x.type !== "ordinal" ? number(spot.x) : x.domain.indexOf(spot.x)},${number(spot.y)})`;
  const plot = (options: string, coordinates: readonly string[]): string[] =>
    coordinates.length > 0
      ? [`\\addplot[${colourOf(style)}, ${options}, forget plot] coordinates {${coordinates.join(" ")}};`]
      : [];
  const across = rules.map((rule) => {
    const spot = `{axis cs:${number(rule.x ?? 1)},${number(rule.y ?? 1)}}`;
    const corner = rule.y === undefined ? "|-" : "-|";
    return `\\draw[${colourOf(style)}, ${dashOf(style)}] (${spot} ${corner} {rel axis cs:0,0}) -- (${spot} ${corner} {rel axis cs:1,1});`;
  });
  return [
    ...across,
    ...lines.flatMap((spots) => plot(dashOf(style), spots.map(at))),
    ...plot(
      "draw=none, error bars/y dir=plus, error bars/y explicit, error bars/error mark=none",
      bars.map((bar) => `${at(bar)} += (0,${number(bar.high - bar.y)})`),
    ),
    ...plot(`only marks, ${markOf(style)}`, markers.map(at)),
    ...plot(`only marks, ${markOf({ ...style, marker: BOUND_MARKER })}`, bounds.map(at)),
  ];
}

function legendEntry(entry: LegendEntry): string {
  const options = [
    colourOf(entry),
    entry.dash ? dashOf(entry) : "only marks",
    entry.marker ? markOf(entry) : "no marks",
  ];
  return `\\addlegendimage{${options.join(", ")}}\\addlegendentry${tex(entry.label)}`;
}

function rangeOf(name: "x" | "y", { type, domain, isLog }: AxisSpec): string {
  if (type === "ordinal")
    return `xmin=-0.5, xmax=${domain.length - 0.5}, xtick={${domain.map((_, i) => i).join(",")}}, xticklabels={${domain.map((place) => tex(String(place))).join(",")}}`;
  const [low, high] = domain.map(Number).map(number);
  return `${name}mode=${isLog ? "log" : "normal"}, ${name}min=${low}, ${name}max=${high}`;
}

function pictureOf(panel: Panel, title: string, { legend: place }: Layout, inches: number): string[] {
  const { x, y, xLabel, yLabel, marks, legend } = drawingOf(panel);
  const width = POINTS_PER_INCH * inches - LEFT_MARGIN_POINTS;
  const columns = Math.max(
    Math.floor(
      (POINTS_PER_INCH * inches) / (34 + 3.6 * Math.max(...legend.map(({ label }) => label.length))),
    ),
    1,
  );
  const legendStyle =
    place === "right"
      ? "at={(1.02,1)}, anchor=north west"
      : `at={(0.5,0)}, xshift=-${LEFT_MARGIN_POINTS / 2 - 4}pt, yshift=-28pt, anchor=north, legend columns=${columns}, /tikz/every even column/.append style={column sep=6pt}`;
  return [
    String.raw`\begin{tikzpicture}`,
    String.raw`\begin{axis}[`,
    `  scale only axis, width=${number(width)}pt, height=${number(Math.min(0.78 * width, 220))}pt, font=\\footnotesize,`,
    `  title=${tex(title)}, title style={align=center, text width=${number(width)}pt},`,
    `  xlabel=${tex(xLabel)}, ${rangeOf("x", x)},`,
    `  ylabel=${tex(yLabel)}, ${rangeOf("y", y)},`,
    "  grid=major, grid style={black!15}, clip mode=individual,",
    "  every axis plot/.append style={line width=0.7pt, mark size=1.8pt, mark options={solid}},",
    `  legend cell align=left, legend style={draw=none, ${legendStyle}},`,
    "]",
    ...marks.flatMap((each) => plotsOf(each, x)),
    ...(place === "none" ? [] : legend.map(legendEntry)),
    String.raw`\end{axis}`,
    String.raw`\end{tikzpicture}`,
  ];
}

export function pgfplotsSource(panels: readonly Panel[], layout: Layout, inches: number): string {
  const titles = titlesOf(panels);
  const pictures = panels.map((panel, i) => pictureOf(panel, titles[i], layout, inches).join("\n"));
  const usage = String.raw`% Made by hopflow. \input this file after \usepackage{pgfplots} and \pgfplotsset{compat=1.16}.`;
  return `${usage}\n${pictures.join("\n\n")}\n`;
}
