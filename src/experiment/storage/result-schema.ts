import { Diagnostics, InputError } from "../../graph/diagnostics.js";
import { FORMAT_VERSION, isRecord } from "../../graph/format/documents.js";
import { readAgainst } from "../../graph/format/read.js";
import { type Schema, list, number, open, ref, text } from "../../graph/format/schema-parts.js";
import { definitions } from "../../graph/format/schema.js";
import { searchKeys } from "../../graph/format/study-schema.js";
import type { Source } from "../../graph/text/json.js";
import { STOP_REASONS } from "../statistics/stop.js";
import { CHECKPOINT_SCHEMA, REMARKS } from "./checkpoint.js";
import type { Point, Result } from "./result.js";

function table(description: string, entry: Schema): Schema {
  return { type: "object", description, additionalProperties: entry };
}
function whole(description: string): Schema {
  return { type: "integer", minimum: 0, description };
}
function counts(description: string): Schema {
  return { ...whole(description), type: ["integer", "array"], items: { type: "integer", minimum: 0 } };
}

const estimate = open(
  "A metric at one point. For a vector, the value, its error, its interval and the counts are lists.",
  {
    value: { type: ["number", "array"], items: { type: "number" }, description: "The mean over trials." },
    stdError: {
      type: ["number", "array", "null"],
      items: { type: ["number", "null"] },
      description: "Null after one trial.",
    },
    ci95: {
      type: ["array", "null"],
      items: { type: ["number", "array", "null"] },
      description: "The 95% interval.",
    },
    positions: list("Where a vector's entries stand, if not at 0, 1, 2, …", { type: "number" }),
    edges: list("For a histogram: the edges of its bins.", { type: "number" }),
    countedTrials: whole("For a metric with a condition: the trials in which that held."),
    sharedTrials: whole("For a paired difference: the trials that both sides had."),
    errors: counts("Errors counted."),
    gain: number("In the rare-event mode: how many plain trials each trial was worth."),
    effectiveTrials: number("In the rare-event mode: the effective sample size."),
    tailShape: number("In the rare-event mode: the Pareto shape of the largest weighted values."),
    isUnreliable: {
      type: "boolean",
      description: "In the rare-event mode: the weights are too uneven to trust.",
    },
    errorTrials: counts("Trials that had any."),
    upperBound: number("With no error seen, the rate is below this with 95% confidence."),
  },
  ["value", "stdError", "ci95"],
);

const interval = (description: string): Schema => ({
  ...list(description, { type: "number" }),
  type: ["array", "null"],
});

const found = open(
  "A searched parameter.",
  {
    value: ref("value", "Null if none was found."),
    ci95: interval("The 95% interval. Null for a choice that is no number."),
    reason: text("Why none was found."),
    flat: interval("Of an optimum: how far the parameter alone may move before the objective is 5% worse."),
    ties: list("Of a choice: the others that were not measurably worse.", ref("value")),
  },
  ["value", "ci95"],
);

const point = open(
  "One setting of the parameters.",
  {
    params: table("Every parameter in force.", ref("value")),
    curves: list("The curves that it belongs to, by their place in the list.", {
      type: "integer",
      minimum: 0,
    }),
    trials: whole("Trials counted."),
    seconds: number("Wall-clock time."),
    workSeconds: number("Time spent simulating, summed over threads."),
    stoppedBy: { enum: STOP_REASONS, description: "Why it stopped." },
    metrics: table("By name.", estimate),
    found: table("What a search found, by parameter.", found),
    search: open(
      "What the search took.",
      {
        metric: text("The metric that it went by."),
        candidates: whole("Settings tried."),
        trials: whole("Beyond the point's own trials."),
      },
      ["metric", "candidates", "trials"],
    ),
    differences: table("Each scalar metric or solved parameter, less that of the baseline.", estimate),
    rare: open(
      "In the rare-event mode.",
      {
        tuningTrials: whole("Spent on tuning the importance sampling, beyond trials."),
        pilotTrials: { ...whole("Another name for tuningTrials."), deprecated: true },
        gain: number("That of the rarest metric."),
      },
      ["pilotTrials"],
    ),
    profile: table("Seconds that each block took.", { type: "number" }),
    written: list("The files that its sinks wrote.", { type: "string" }),
    warnings: {
      ...REMARKS,
      description: "Where a receiver's record is not true, so that its numbers may mislead.",
    },
    assumptions: { ...REMARKS, description: "What the flowgraph says that its receivers assume." },
    notes: list("What to know before trusting the numbers.", { type: "string" }),
  },
  ["params", "curves", "trials", "seconds", "metrics"],
);

const request = open(
  "What was asked for, beside the flowgraph.",
  {
    experiment: text("Its name."),
    set: table("Pinned parameters.", ref("setting")),
    sweep: table("Axes added or replaced.", ref("axis")),
    stop: ref("stop"),
    ...searchKeys,
    tolerance: {
      type: ["number", "object"],
      additionalProperties: { type: "number" },
      description: "Of searched parameters.",
    },
    compare: text("The baseline."),
    trials: whole("Trials a point."),
    trial: whole("The first trial of a replay."),
    probes: list("Wires watched.", { type: "string" }),
    rare: { type: "boolean", description: "Overrides the flowgraph's setting." },
    shard: open("The share of the work.", { index: whole("From 1."), count: whole("Of shares.") }, [
      "index",
      "count",
    ]),
    seed: whole("Keys all random numbers."),
  },
  ["seed"],
);

const sweptParam = open(
  "A swept parameter.",
  { name: text("Its name."), label: text("On a plot."), scale: { enum: ["linear", "log"] } },
  ["name"],
);
const metricInfo = open(
  "A metric.",
  {
    kind: { enum: ["rate", "mean", "closedForm", "derived"] },
    label: text("On a plot."),
    axisLabel: text("Names a vector's positions."),
    distribution: { enum: ["cdf", "histogram", "density"], description: "For the distribution of a signal." },
  },
  ["kind"],
);

export const RESULT_SCHEMA: Schema = {
  ...open(
    "The result of a hopflow run. `hopflow run` repeats it, and `hopflow plot` draws it.",
    {
      formatVersion: {
        type: "integer",
        minimum: 1,
        maximum: FORMAT_VERSION,
        description: "Version of this format.",
      },
      hopflow: text("The version that made it."),
      title: text("The flowgraph's or the experiment's."),
      description: text("Likewise."),
      sweep: list("The swept parameters.", sweptParam),
      searched: list("The parameters that were solved for or optimised.", sweptParam),
      baseline: text("What the points' differences are taken from."),
      curves: list("The curves.", ref("curve")),
      plots: list("The figure's panels.", ref("plot")),
      labels: table("What figures call metrics, parameters and choices.", { type: "string" }),
      metrics: table("What each metric is.", metricInfo),
      isComplete: { type: "boolean", description: "False if the run was interrupted or failed." },
      points: list("In sweep order, curve by curve.", point),
      request,
      checkpoint: CHECKPOINT_SCHEMA,
      flowgraph: text("The flowgraph's key in files."),
      files: table("The text of every file that the run read.", { type: "string" }),
    },
    [
      "formatVersion",
      "hopflow",
      "title",
      "sweep",
      "curves",
      "plots",
      "metrics",
      "points",
      "request",
      "flowgraph",
      "files",
    ],
  ),
  definitions: Object.fromEntries(
    (["value", "setting", "axis", "searchRange", "stop", "curve", "plot"] as const).map((name) => [
      name,
      definitions[name],
    ]),
  ),
};

/** Tells a result, which is strict JSON, from a flowgraph. */
export function isResultText(text: string): boolean {
  try {
    const json: unknown = JSON.parse(text);
    return isRecord(json) && "points" in json && !("blocks" in json);
  } catch {
    return false;
  }
}

/** Hopflow 0.1 saved their number only as `pilotTrials`. */
function withTuningTrials(point: Point): Point {
  const { rare } = point;
  return rare ? { ...point, rare: { ...rare, tuningTrials: rare.pilotTrials } } : point;
}

export function readResult(source: Source): Result {
  const diagnostics = new Diagnostics();
  const { json } = readAgainst<Result>(RESULT_SCHEMA, source, diagnostics);
  if ("blocks" in json) {
    throw new InputError({
      message: `${source.file} is a flowgraph, not a result`,
      hint: "run it with --out to get one",
    });
  }
  diagnostics.throwIfAny();
  return { ...json, points: json.points.map(withTuningTrials) };
}
