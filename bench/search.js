// How often a search's 95% intervals hold the exact answer, and its trials beside those of a sweep.
import { simulate } from "hopflow";
import { SEARCH_CASES } from "./search-cases.js";

const STEP_DB = 0.5;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const count = (value) => Number(value.toPrecision(2)).toLocaleString("en");

/**
 * A sweep in steps of 0.5 dB that is read to ±0.1 dB. Its points all have the trials that those beside the answer
 * need, or else each stops at their precision and the curve ends at the first point past the target.
 */
async function sweepTrials({ flowgraph, options: { solve, target, ...options }, exact }) {
  const [[name, { from, to }]] = Object.entries(solve);
  const [metric] = Object.keys(target);
  const run = async (axis, stop) =>
    (
      await simulate(flowgraph, {
        ...options,
        sweep: { [name]: axis },
        stop: { ...stop, metrics: [metric], maxTrials: 1e8 },
      })
    ).points;
  const last = Math.ceil(exact[name] / STEP_DB) * STEP_DB;
  const [before, after] = (await run([last - STEP_DB, last], { precision: 0.01 })).map(
    ({ metrics }) => metrics[metric].value,
  );
  const points = await run(
    { from, to: last, step: STEP_DB },
    { precision: (0.1 * Math.log(before / after)) / STEP_DB },
  );
  const trials = points.map((point) => point.trials + (point.rare?.tuningTrials ?? 0));
  return [mean(trials.slice(-2)) * ((to - from) / STEP_DB + 1), mean(trials) * trials.length];
}

async function rowsOf(each, seeds) {
  const { name, flowgraph, options, exact } = each;
  const points = [];
  for (let seed = 1; seed <= seeds; seed++)
    points.push((await simulate(flowgraph, { ...options, seed, threads: 1 })).points[0]);
  const trials = mean(
    points.map((point) => point.trials + point.search.trials + (point.rare?.tuningTrials ?? 0)),
  );
  const sweeps = options.optimise ? [] : await sweepTrials(each);
  return Object.entries(exact).map(([param, value], i) => {
    const found = points.map((point) => point.found[param]).filter(({ ci95 }) => ci95);
    return [
      i === 0 ? name : "",
      `${param} = ${value.toFixed(3)}`,
      found.filter(({ ci95: [low, high] }) => low <= value && value <= high).length,
      `±${mean(found.map(({ ci95: [low, high] }) => (high - low) / 2)).toFixed(2)}`,
      Math.sqrt(mean(found.map((one) => (one.value - value) ** 2))).toFixed(3),
      ...(i === 0
        ? [count(trials), ...sweeps.map((sweep) => `${Number(((100 * trials) / sweep).toPrecision(2))}%`)]
        : []),
    ];
  });
}

export async function searchRows(seeds = 100, cases = SEARCH_CASES) {
  const rows = [
    [
      "case",
      "exact",
      `covered of ${seeds}`,
      "interval",
      "RMS error",
      "trials",
      "of a whole sweep's",
      "of a shortened sweep's",
    ],
  ];
  for (const each of cases) rows.push(...(await rowsOf(each, seeds)));
  return rows;
}
