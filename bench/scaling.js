// How time and memory grow with threads, trials and the size of the graph.
import { spawnSync } from "node:child_process";
import { simulate, validate } from "hopflow";
import { measureHopflow, race } from "./measure.js";

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
const OFDM = "run basics/ofdm-rayleigh --set snrDb=20 --quiet";
const LONG_SWEEP = "run basics/awgn --sweep ebN0Db=0.01:0.01:20 --trials 16 --threads 2 --quiet";

/** A whole command, start-up included. */
function command(line) {
  const start = performance.now();
  const args = ["--import", REPORT_MEMORY, "dist/bin/hopflow.js", ...line.split(" ")];
  const { stderr } = spawnSync(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  const seconds = (performance.now() - start) / 1000;
  return { speed: 1 / seconds, seconds, megabytes: Math.round(Number(stderr) / 1024) };
}

async function commands(...lines) {
  return race(Object.fromEntries(lines.map((line) => [line, () => command(line)])));
}

/** How many times slower a trial is with the second setting, without the time to compile and audit. */
async function slowdown(flowgraph, ...sets) {
  const contenders = sets.map((set, i) => [i, (seed) => measureHopflow({ flowgraph, set }, seed, 1.5)]);
  const [small, large] = await race(Object.fromEntries(contenders));
  return `${(large.trialSeconds / small.trialSeconds).toFixed(1)}×`;
}

const chain = (count) => ({
  params: { count },
  blocks: {
    noise: { type: "source.gaussian", count: 64 },
    step: { type: "channel.awgn", noiseVariance: 1, repeat: { serial: "=count" } },
    power: { type: "math.power" },
    mean: { type: "sink.mean" },
  },
  connections: ["noise -> step -> power -> mean"],
});

async function compileSeconds(flowgraph) {
  const start = performance.now();
  if ((await validate(flowgraph)).length > 0) throw new Error("the benchmark's flowgraph is not valid");
  return `${((performance.now() - start) / 1000).toFixed(2)} s`;
}

async function engineShare() {
  const options = { set: { snrDb: 20 }, trials: 1e6, threads: 1, profile: true };
  const [{ profile, workSeconds }] = (await simulate("basics/ofdm-rayleigh", options)).points;
  return `${(100 - (100 * Object.values(profile).reduce((a, b) => a + b)) / workSeconds).toFixed(1)}%`;
}

async function interfererRows() {
  const rows = [];
  for (const relays of [8, 16, 32]) {
    const sets = [4, relays].map((count) => ({ snrDb: 10, relays: count, rate: 0.05 }));
    rows.push([
      `with ${relays} relays that share an interferer against 4`,
      await slowdown("networks/interference", ...sets),
    ]);
  }
  return rows;
}

export async function scalingRows() {
  const compile = await compileSeconds(chain(1000));
  const [one, two, fewer] = await commands(
    `${OFDM} --trials 3e6 --threads 1`,
    `${OFDM} --trials 3e6 --threads 2`,
    `${OFDM} --trials 3e5 --threads 2`,
  );
  const [short, check] = await commands(`${OFDM} --trials 1000`, "validate basics/af-relay");
  return [
    ["measure", "result"],
    [
      "two threads against one: `ofdm`, 3·10⁶ trials, start-up included",
      `${(one.seconds / two.seconds).toFixed(2)}×`,
    ],
    ["peak memory on two threads: 3·10⁵ and 3·10⁶ trials", `${fewer.megabytes} and ${two.megabytes} MB`],
    ["peak memory through a sweep of 2,000 points of `awgn`", `${command(LONG_SWEEP).megabytes} MB`],
    ["time of `ofdm` outside its blocks, the profiler's timers included", await engineShare()],
    ["a run of 1,000 trials, start-up included", `${short.seconds.toFixed(2)} s`],
    ["`hopflow validate basics/af-relay`", `${check.seconds.toFixed(2)} s`],
    ["compiling 1,000 blocks", compile],
    [
      "a trial's time with 2,560 subcarriers against 256",
      await slowdown(
        "basics/ofdm-rayleigh",
        { snrDb: 20 },
        { snrDb: 20, subcarriers: 2560, cyclicPrefix: 320 },
      ),
    ],
    [
      "with 20 relays against 2 (41 links against 5)",
      await slowdown("basics/af-relay", { snrDb: 10, relays: 2 }, { snrDb: 10, relays: 20 }),
    ],
    ...(await interfererRows()),
    ["with 1,000 blocks against 100", await slowdown(chain(1), { count: 100 }, { count: 1000 })],
  ];
}
