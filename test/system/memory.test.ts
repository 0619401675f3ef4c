import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { CLI } from "../support/files.js";

test("a 2,000-point sweep fits in 250 MB", () => {
  const report =
    "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
  const args = "run awgn --sweep ebN0Db=0.01:0.01:20 --trials 16 --threads 2 --quiet".split(" ");
  // With memory to spare, V8 lets garbage grow to three times the live heap. The cap leaves it only what is kept.
  const flags = ["--max-old-space-size=64", "--import", report];
  const { status, stderr } = spawnSync(process.execPath, [...flags, CLI, ...args], { encoding: "utf8" });
  expect(status).toBe(0);
  expect(Number(stderr) / 1024).toBeGreaterThan(30);
  expect(Number(stderr) / 1024).toBeLessThan(250);
});

test("a finished point of a relay network keeps only its numbers in memory", () => {
  const program = `import { run } from "hopflow";
    const sweep = { snrDb: { from: 0.1, to: 16, step: 0.1 } };
    run("af-relay", { sweep, trials: 16, threads: 1 }).subscribe(({ type, index }) => {
      if (type !== "point" || (index !== 59 && index !== 159)) return;
      gc();
      console.log(process.memoryUsage().heapUsed);
    });`;
  // Compiled code would count as growth.
  const flags = ["--expose-gc", "--no-opt", "--no-sparkplug", "--input-type=module"];
  const { stdout } = spawnSync(process.execPath, flags, { input: program, encoding: "utf8" });
  const [before, after] = stdout.split("\n").map(Number);
  expect(before).toBeGreaterThan(1e6);
  expect((after - before) / 100).toBeLessThan(8000);
});
