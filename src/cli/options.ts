// The flags of every command. The commands' own modules are loaded only when they run.
import type { InferredOptionTypes, Options } from "yargs";
import { expandHome } from "../node/home.js";

export const asPaths = (given: string[]): string[] => given.map(expandHome);
/** A repeated flag arrives as a list, which is refused later. */
export const asPath = (given: string): string => (typeof given === "string" ? expandHome(given) : given);

const text = (describe: string) => ({ type: "string", requiresArg: true, describe }) as const;
const texts = (describe: string) => ({ ...text(describe), array: true }) as const;
const path = (describe: string) => ({ ...text(describe), coerce: asPath }) as const;
const paths = (describe: string) => ({ ...texts(describe), coerce: asPaths }) as const;
const flag = (describe: string) => ({ type: "boolean", describe }) as const;

const blocks = paths("A JavaScript or TypeScript module of your own blocks");
const threads = text("Threads to simulate on (default: all cores)");
const force = flag("Replace the file if it exists");
const at = texts("Read off where each curve reaches this value, such as 1e-3, and the gaps between them");

const onePoint = {
  experiment: text("Use this experiment of the flowgraph"),
  set: texts("Pin a parameter: name=value"),
  blocks,
};

/** Numbers arrive as text, so that a bad one is reported as it was typed. */
export const OPTIONS = {
  run: {
    ...onePoint,
    sweep: texts("Vary a parameter: name=from:step:to or name=a,b,c"),
    solve: texts("Find the value of a parameter at which --target is met: name=from:to"),
    target: text("For --solve: metric=value, or a value alone for each curve's own metric"),
    optimise: {
      ...texts("Find the best value of a parameter: name=from:to, from:step:to or a,b,c"),
      alias: "optimize",
    },
    minimise: { ...text("For --optimise: the metric to make least"), alias: "minimize" },
    maximise: { ...text("For --optimise: the metric to make greatest"), alias: "maximize" },
    tolerance: texts("Half the interval wanted of a searched parameter: a value, or name=value"),
    compare: text("Give paired differences from this curve: its label, or name=value"),
    trials: text("Run exactly this many trials a point"),
    precision: text("Stop a point when half its 95% interval is this share of its value"),
    errors: text("Stop a point at this many errors"),
    "max-trials": text("Limit on a point's trials"),
    "max-seconds": text("Limit on a point's time"),
    "end-below": text("End a curve after its first point below this error rate"),
    "end-at-no-errors": flag("End a curve after its first point with no errors"),
    rare: flag("Measure very low error rates by importance sampling of the fading"),
    seed: text("Keys all random numbers (default 1)"),
    threads,
    json: flag("Print the result as JSON"),
    out: path("Folder for the result, CSV, plots, HTML report and recordings"),
    at,
    resume: flag("Carry on from the checkpoint in --out"),
    shard: text("Do one share of the work, as i/n, for hopflow merge to join"),
    queue: text("Hand the work to the workers of this Redis server: redis://host:port"),
    profile: flag("Print each block's share of the time"),
    strict: flag("Exit with 2 if any point has a warning"),
    quiet: flag("Show no progress"),
    probe: texts("Look at a wire, such as map.out or direct/fft.in, at one point"),
    view: { ...texts("How to draw the probes"), choices: ["constellation", "spectrum", "time"] },
    trial: text("Replay this trial, at one point"),
  },
  merge: {
    blocks,
    json: flag("Print the result as JSON"),
    out: path("Folder for the result, CSV, plots and HTML report"),
    at,
  },
  worker: {
    queue: { ...text("The Redis server to take work from: redis://host:port"), demandOption: true },
    threads,
    blocks,
  },
  studio: { blocks, port: text("Listen on this port (default: any that is free)") },
  validate: { blocks },
  explain: onePoint,
  graph: {
    ...onePoint,
    out: path("A .svg, .png, .pdf or .dot file (default: standard output)"),
    format: { ...text("Else as --out ends, or svg"), choices: ["svg", "png", "pdf", "dot"] },
    expand: flag("Open every composite"),
    depth: text("Open composites this many levels deep, and show every block and shape"),
    force,
  },
  plot: {
    out: path("A .svg, .png, .pdf or .tex file (default: plot.svg and plot.png, under a free name)"),
    metric: texts("Draw only this metric"),
    label: texts("What to call each result, in order"),
    title: { ...text("Shown above the plot"), requiresArg: false },
    "x-label": text("Of the x axis"),
    "y-label": text("Of the y axis"),
    "x-range": text("from:to, of which either may be left out"),
    "y-range": text("Likewise"),
    "x-scale": { ...text("Of the x axis"), choices: ["linear", "log"] },
    "y-scale": { ...text("Of the y axis"), choices: ["linear", "log"] },
    rename: texts("Change a legend's entry: OLD=NEW, where OLD is its text or its place"),
    hide: texts("Leave out a curve, by its text or its place in the legend"),
    legend: { ...text("Where the legend goes"), choices: ["right", "below", "none"] },
    panel: text("Draw only this panel, from 1"),
    width: text("In inches, as printed (default for .pdf and .tex: 3.5, an IEEE column)"),
    overlay: paths("A CSV file of points to lay over the first panel"),
    at,
    force,
  },
  blocks: { blocks },
  schema: { blocks, out: path("The file to write (default: standard output)"), force },
  init: { block: flag("Write a block and its test, not a flowgraph") },
} as const satisfies Record<string, Record<string, Options>>;

export type Flags<Command extends keyof typeof OPTIONS> = InferredOptionTypes<(typeof OPTIONS)[Command]>;
