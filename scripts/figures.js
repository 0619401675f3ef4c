// Draws each figure that the manual shows: `npm run figures [-- TEXT]` for those whose names contain TEXT.
// With `--resume` it keeps the trials of the last time, which is quick if only the drawing has changed.
// A figure's name says how: FOLDER.FLOWGRAPH.EXPERIMENT.svg, or FOLDER.FLOWGRAPH.diagram.svg.
import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs, promisify } from "node:util";

/** Results stay here, out of version control, for whoever wants the numbers behind a figure. */
const RESULTS = "figure-results";

const { values, positionals } = parseArgs({
  options: { resume: { type: "boolean" } },
  allowPositionals: true,
});
const [wanted = ""] = positionals;

const pages = ["README.md", ...readdirSync("docs", { recursive: true }).map((file) => `docs/${file}`)];
const names = pages
  .filter((page) => page.endsWith(".md"))
  .flatMap((page) => [...readFileSync(page, "utf8").matchAll(/figures\/([\w-]+\.[\w-]+\.[\w-]+)\.svg/g)])
  .map(([, name]) => name)
  .filter((name) => name.includes(wanted));

const hopflow = (...args) => promisify(execFile)(process.execPath, ["dist/bin/hopflow.js", ...args]);

async function draw(name, threads) {
  const [folder, flowgraph, experiment] = name.split(".");
  const [file, figure, out] = [
    `flowgraphs/${folder}/${flowgraph}.json`,
    `docs/figures/${name}.svg`,
    `${RESULTS}/${name}`,
  ];
  if (experiment === "diagram") return hopflow("graph", file, "--out", figure, "--force");
  mkdirSync(out, { recursive: true });
  for (const saved of readdirSync(out))
    if (!values.resume || !saved.endsWith(".checkpoint.json")) rmSync(`${out}/${saved}`);
  await hopflow(
    "run",
    file,
    "--experiment",
    experiment,
    "--quiet",
    "--threads",
    String(threads),
    "--out",
    out,
    "--resume",
  );
  copyFileSync(`${out}/${flowgraph}-${experiment}.svg`, figure);
}

mkdirSync("docs/figures", { recursive: true });
if ("studio".includes(wanted)) await import("./screenshot-studio.js");

// One figure to a core keeps every core busy while others start and draw. Those of DQF take longest, so they go first.
const waiting = [...new Set(names)].sort((a, b) => b.startsWith("dqf.") - a.startsWith("dqf."));
const lanes = Math.min(availableParallelism(), waiting.length);
async function drawInTurn() {
  for (let name; (name = waiting.shift());) {
    const start = performance.now();
    await draw(name, Math.floor(availableParallelism() / lanes));
    console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(0)} s`);
  }
}
await Promise.all(Array.from({ length: lanes }, drawInTurn));
