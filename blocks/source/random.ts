import { type Random, axisNames, defineBlock, frameShape } from "hopflow/block";
import { MAX_POISSON_MEAN, Poisson, drawHold, findStrayParam, fromDb, isRedrawn } from "hopflow/dsp";

const PARAMS_OF = {
  uniform: ["low", "high"],
  normal: ["mean", "deviation"],
  "log-normal": ["meanDb", "deviationDb"],
  exponential: ["mean"],
  poisson: ["mean"],
} as const;

type Distribution = keyof typeof PARAMS_OF;
type Settings = Partial<Record<(typeof PARAMS_OF)[Distribution][number], number>>;

function samplerOf(distribution: Distribution, settings: Settings, random: Random): () => number {
  const { low = 0, high = 1, deviation = 1, meanDb = 0, deviationDb = 0 } = settings;
  const { mean = distribution === "normal" ? 0 : 1 } = settings;
  if (distribution === "uniform") return () => low + (high - low) * random.uniform();
  if (distribution === "normal") return () => mean + deviation * random.normal();
  if (distribution === "log-normal") return () => fromDb(meanDb + deviationDb * random.normal());
  if (distribution === "exponential") return () => -mean * Math.log(random.uniform());
  const poisson = new Poisson(mean);
  return () => poisson.draw(random);
}

const number = { type: "number", optional: true } as const;

export default defineBlock({
  type: "source.random",
  summary: "Draws independent real values or counts: uniform, normal, log-normal, exponential or Poisson.",
  keywords: [
    "random number",
    "uniform",
    "Gaussian",
    "lognormal",
    "shadowing",
    "Poisson",
    "arrivals",
    "traffic",
  ],
  notes:
    "A log-normal value is a power gain, 10^(x/10) for normal x, so scale a signal by its root. `--rare` does not bias these draws.",
  params: {
    distribution: { enum: Object.keys(PARAMS_OF) as Distribution[], description: "Of each value." },
    low: { ...number, description: "Uniform: the lower end; else 0." },
    high: { ...number, description: "Uniform: the upper end; else 1." },
    mean: { ...number, description: "Normal: else 0. Exponential and Poisson: else 1." },
    deviation: { ...number, minimum: 0, description: "Normal: the standard deviation; else 1." },
    meanDb: { ...number, description: "Log-normal: the mean of x; else 0." },
    deviationDb: { ...number, minimum: 0, description: "Log-normal: the standard deviation of x." },
    count: { ...frameShape, default: [1], description: "Values in a frame, or its shape." },
    axes: axisNames,
    hold: { ...drawHold, default: "frame" },
  },
  outputs: { out: { element: "real", shape: ["count"], description: "The values." } },
  axisNames: ({ params }) => params.axes,
  check({ params }) {
    const { distribution, low = 0, high = 1, mean = 1, deviationDb } = params;
    const stray = findStrayParam(params, PARAMS_OF, distribution);
    if (stray) return stray;
    if (low > high) return `low is ${low}, which is above high, ${high}`;
    if (distribution === "log-normal" && deviationDb === undefined) return '"log-normal" needs deviationDb';
    if (distribution !== "normal" && mean < 0) return `"${distribution}" cannot have a mean of ${mean}`;
    if (distribution === "poisson" && mean > MAX_POISSON_MEAN)
      return `a wire cannot hold counts of mean ${mean} exactly; the limit is ${MAX_POISSON_MEAN}`;
  },
  prepareBatch({ params, ports: { out }, trials, streams, clock, workspace }) {
    const values = workspace.allocate(Float32Array, out.length);
    const size = out.length / trials;
    const samplers = Array.from({ length: trials }, (_, lane) =>
      samplerOf(params.distribution, params, streams.lane(lane)),
    );
    return () => {
      if (clock.frame === 0 || isRedrawn(params.hold, clock.frame))
        for (let i = 0; i < values.length; i++) values[i] = samplers[Math.floor(i / size)]();
      out.set(values);
    };
  },
});
