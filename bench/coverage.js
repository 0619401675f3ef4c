// How often the rare-event mode's 95% intervals hold the exact value.
import { simulate } from "hopflow";
import { RARE_CASES } from "./rare-cases.js";

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

async function rowOf({ name, flowgraph, exact, options }, seeds) {
  const [[metric, value]] = Object.entries(exact);
  const points = [];
  for (let seed = 1; seed <= seeds; seed++)
    points.push((await simulate(flowgraph, { ...options, rare: true, seed, threads: 1 })).points[0]);
  const estimates = points.map(({ metrics }) => metrics[metric]);
  const intervals = estimates.flatMap(({ ci95 }) => (ci95 ? [ci95] : []));
  return [
    name,
    value.toExponential(2),
    options.stop ? `±${100 * options.stop.precision}%` : `${options.trials.toLocaleString("en")} trials`,
    intervals.filter(([low, high]) => low <= value && value <= high).length,
    (mean(estimates.map((estimate) => estimate.value)) / value).toFixed(3),
    `±${(100 * mean(intervals.map(([low, high]) => (high - low) / 2 / value))).toFixed(0)}%`,
    Math.round(mean(points.map(({ trials, rare }) => trials + rare.tuningTrials))).toLocaleString("en"),
  ];
}

export async function coverageRows(seeds = 100, cases = RARE_CASES) {
  const rows = [
    ["case", "exact", "stops at", `covered of ${seeds}`, "mean ÷ exact", "interval", "trials, with tuning"],
  ];
  for (const each of cases) rows.push(await rowOf(each, seeds));
  return rows;
}
