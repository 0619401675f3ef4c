import type { Value } from "../block/params.js";
import { type Term, showTerm } from "../dsp/math/formula.js";
import type { Compiled } from "../graph/compile/compile.js";
import type { TypedNode } from "../graph/compile/infer.js";
import { plural } from "../graph/diagnostics.js";
import { isRecord } from "../graph/format/documents.js";
import type { Flowgraph } from "../graph/model.js";
import { ownerOf } from "../graph/plan.js";
import type { Remark } from "../graph/record/remark.js";
import { describeSignal } from "./describe.js";
import { formatValue } from "./numbers.js";
import { formatRows } from "./table.js";

function showParam(value: unknown): string {
  const text = isRecord(value)
    ? "text" in value || "dataPath" in value
      ? String(value.name)
      : showTerm(value as Term)
    : formatValue(value as Value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

function explainNode({ instance, block, received, outputs }: TypedNode, place: string): string {
  const params = Object.entries(instance.params).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${showParam(value)}`,
  );
  if (instance.every > 1) params.push(`every=${instance.every}`);
  return [
    `${place.padStart(4)}  ${instance.path}: ${[block.type, ...params].join(" ")}`,
    ...received.map(({ port, source, as }) => `        ${port} ← ${source} as ${describeSignal(as)}`),
    ...[...outputs].map(([port, type]) => `        ${port} → ${describeSignal(type)}`),
  ].join("\n");
}

/** Levels in dB say in their descriptions what they charge, and the noise blocks show what comes of that. */
function explainLevels(flowgraph: Flowgraph, { params, nodes }: Compiled): string[] {
  const levels = Object.entries(flowgraph.params)
    .filter(([name]) => name.endsWith("Db"))
    .map(
      ([name, { description }]) =>
        `${name} = ${formatValue(params[name])}: ${description || "(its description does not say)"}`,
    );
  const noise = nodes
    .filter(
      ({ block, instance }) =>
        Object.values(block.outputs).some(({ noisy }) => noisy) && "noiseVariance" in instance.params,
    )
    .map(({ instance }) => [instance.path, showParam(instance.params.noiseVariance)]);
  const table =
    noise.length > 0 ? [formatRows([["noise is added by", "variance of a complex sample"], ...noise])] : [];
  return [...levels, ...table].length > 0 ? ["What the SNR charges", ...levels, ...table] : [];
}

/** The expanded graph at one point, as text. */
export function explain(flowgraph: Flowgraph, compiled: Compiled): string {
  const { plan, params, nodes, needed, records } = compiled;
  const order = new Map(
    plan.nodes.filter(({ path }) => !ownerOf(path)).map(({ path }, i) => [path, String(i + 1)]),
  );
  const added = plan.nodes.length - order.size;
  const remarks = (heading: string, all: readonly Remark[]): string | false =>
    all.length > 0 && [heading, ...all.map(({ block, message }) => `  ${block}: ${message}`)].join("\n");
  const isUsed = ({ instance, block }: TypedNode): boolean =>
    needed.has(instance.path) || "closedForm" in block;
  const idle = nodes.filter((node) => !isUsed(node)).map(({ instance }) => instance.path);
  const paramRows = Object.entries(flowgraph.params).map(([name, { description }]) => [
    name,
    showParam(params[name]),
    description,
  ]);
  const letRows = [...compiled.lets].map(([name, value]) => [name, showParam(value), "let"]);
  const warmup = plan.warmupFrames > 0 ? `, of which metrics skip the first ${plan.warmupFrames}` : "";
  return [
    flowgraph.json.title,
    formatRows([["name", "value", "meaning"], ...paramRows, ...letRows]),
    ...explainLevels(flowgraph, compiled),
    `Blocks in firing order. A trial is ${plan.framesPerTrial === 1 ? "one frame" : `${plan.framesPerTrial} frames`}${warmup}.`,
    nodes
      .filter(isUsed)
      .map((node) => explainNode(node, order.get(node.instance.path) ?? "-"))
      .join("\n"),
    added > 0 && `The compiler adds ${plural(added, "operation")} to keep the records true.`,
    remarks("The receiver assumes", records.assumptions),
    remarks("Warnings", records.warnings),
    idle.length > 0 && `Not run, since they feed no sink: ${idle.join(", ")}`,
    `Metrics: ${plan.metrics.map(({ name }) => name).join(", ") || "none"}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
