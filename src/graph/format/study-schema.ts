// The JSON Schemas of the keys that say what to run and draw: sweeps, stop rules, curves and plots.
import { MEMBER, type Schema, count, flag, list, number, record, ref, table, text } from "./schema-parts.js";

function scale(description: string): Schema {
  return { enum: ["linear", "log"], description };
}

export const axis = {
  ...record(
    "A list of values, or a range with both ends included.",
    {
      from: number("First value."),
      to: number("Last value."),
      step: number("Distance between values."),
      points: count("Number of values, in place of step."),
      scale: scale("How `points` are spaced."),
    },
    ["from", "to"],
  ),
  type: ["array", "object"],
  items: ref("value"),
  minItems: 1,
};

export const stop = record("A point ends when it meets all the targets given, or at a limit.", {
  precision: number("Target: half the 95% interval ÷ the value.", {
    exclusiveMinimum: 0,
    exclusiveMaximum: 1,
  }),
  errors: count("Target: errors counted by each error rate."),
  metrics: list("The metrics that must meet the targets; else all that are drawn.", { type: "string" }),
  floor: number("An error rate whose interval lies below this counts as meeting the targets.", {
    exclusiveMinimum: 0,
  }),
  endBelow: number("Ends a curve after its first point whose error rates lie below this.", {
    exclusiveMinimum: 0,
  }),
  endAtNoErrors: flag("Ends a curve after its first point that sees no errors."),
  minTrials: count("Trials before a target counts. The default is 100."),
  maxTrials: count("Limit on trials. With no limit given it is 1,000,000."),
  maxSeconds: number("Limit on a point's wall-clock time.", { exclusiveMinimum: 0 }),
});

export const set = table("Values for parameters.", ref("setting"), MEMBER);

export const searchRange = record(
  "Where to search.",
  {
    from: number("One end."),
    to: number("The other end."),
    step: number("Tries only values that are this far apart.", { exclusiveMinimum: 0 }),
    scale: scale("The default is log if the ends are positive and 100 times apart, unless they are in dB."),
    tolerance: number("Half the 95% interval that is wanted; on a log scale, as a share of the value.", {
      exclusiveMinimum: 0,
    }),
  },
  ["from", "to"],
);

const optimise = table(
  "Up to four parameters to find the best values of, each with a range or a list of choices.",
  { ...searchRange, type: ["object", "array"], items: ref("value"), minItems: 1 },
  MEMBER,
);

export const searchKeys = {
  solve: table(
    "The parameter to find the value of at which a metric meets `target`.",
    ref("searchRange"),
    MEMBER,
  ),
  target: {
    type: ["number", "object"],
    additionalProperties: { type: "number" },
    description: 'Such as { "ber": 1e-3 }. A number alone is for the metric that each curve draws.',
  },
  optimise,
  minimise: text("The metric, or the solved parameter, that `optimise` makes least."),
  maximise: text("The metric, or the solved parameter, that `optimise` makes greatest."),
  optimize: { ...optimise, description: "The same as `optimise`." },
  minimize: text("The same as `minimise`."),
  maximize: text("The same as `maximise`."),
};

export const curve = record("A line of the figure, or a family of lines.", {
  label: text("Its name in the legend."),
  metric: text("The metric to draw; else each of the plot's."),
  set,
  flowgraph: text("Another flowgraph, as a baseline. It takes those swept and set parameters that it has."),
  isTheory: flag(
    "Draws it as a bare line, like a closed form. It shares the colour of a curve with the same label.",
  ),
  ...searchKeys,
});

export const plot = record("How to draw the results.", {
  title: text("Shown above the plot."),
  metrics: list("The metrics to draw; else all.", { type: "string" }),
  where: table("Draws only the points with these values of parameters.", ref("value"), MEMBER),
  x: text("The swept parameter along the x axis; else the first."),
  xLabel: text("With its unit; else the parameter's label."),
  yLabel: text("With its unit."),
  xScale: scale("The default is the sweep's scale."),
  yScale: scale("The default is log for error rates."),
  xMin: number("Left end of the x axis."),
  xMax: number("Right end of the x axis."),
  yMin: number("Bottom of the y axis."),
  yMax: number("Top of the y axis."),
  normalise: {
    type: "boolean",
    description: "Scales each curve to a peak of 1. The results stay as they are.",
  },
  guides: list(
    "Straight lines across the plot, such as a threshold.",
    record("A line.", {
      x: number("Where an upright line stands."),
      y: number("Where a level line lies."),
      label: text("Its name in the legend."),
    }),
  ),
});

export const studyKeys = {
  title: text("A few words."),
  description: text("What it models or shows."),
  sweep: table("Parameters to vary. Every combination is a point.", ref("axis"), MEMBER),
  stop: ref("stop"),
  rare: flag("Draws deep fades more often and weights the trials, to measure very low error rates."),
  derived: table('Metrics computed from others, such as "=toDb(a / b)".', { type: "string", pattern: "^=" }),
  curves: list("The lines of the figure.", ref("curve")),
  ...searchKeys,
  compare: text(
    "The baseline from which the other curves' differences are given: a curve's label, or name=value.",
  ),
  labels: {
    type: "object",
    additionalProperties: { type: "string" },
    description:
      'What figures call metrics, parameters and choices. Mathematics goes between dollar signs: "$N_b$".',
  },
  plot: { ...plot, type: ["object", "array"], items: ref("plot") },
};
