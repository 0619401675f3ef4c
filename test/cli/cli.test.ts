import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCommand } from "../support/commands.js";
import { CLI, hopflow, scratch } from "../support/files.js";
import { link, numbersOf } from "../support/graphs.js";

test("--json prints the contract's fields and nothing else", () => {
  const { status, stdout, stderr } = hopflow(
    "run af-relay --set snrDb=-5 --set modulation=16-QAM --trials 1e3 --json",
    scratch(),
  );
  const estimate = {
    value: expect.any(Number),
    stdError: expect.any(Number),
    ci95: [expect.any(Number), expect.any(Number)],
  };
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    formatVersion: 1,
    points: [
      {
        params: { snrDb: -5, modulation: "16qam" },
        trials: 1000,
        seconds: expect.any(Number),
        metrics: { berCombined: estimate },
      },
    ],
  });
  expect(stderr).toMatch(/^\[1\/1\].*1,000 trials, [\d,]+ errors.*\n$/);
});

test.each([
  ["run awgn --set ebn0db=3", 'did you mean "ebN0Db"?'],
  ["run awgn --set ebN0Db=1,5", "decimal point"],
  ["run awgn --set symbols=0", "symbols must be a whole number ≥ 1, not 0"],
  ["run awgn --set symbols", "--set wants name=value"],
  ["run awgn --sweep ebN0Db=0:-1:5", "a step of -1 never takes ebN0Db from 0 to 5"],
  ["run awgn --experiment modulation", 'did you mean "modulations"?'],
  ["run awgn --trials many", '--trials must be a whole number ≥ 1 and ≤ 9007199254740991, not "many"'],
  ["run awgn --seed 1 --seed 2", "--seed is given more than once"],
  ["run awgn --trails 5", 'did you mean "--trials"?'],
  ["run awgn --probe mapp", 'did you mean "map"?'],
  ["run awgn --blocks none.ts", "none.ts: there is no such file"],
  ["run basics/awng", 'did you mean "basics/awgn"?'],
  ["validate package.json", 'package.json:1:1: error: the file needs "blocks"'],
  ["plot flowgraphs/basics/awgn.json", "is a flowgraph, not a result"],
  ["blocks link.odfm", 'did you mean "link.ofdm"?'],
  ["blocks teleport", 'no block matches "teleport"'],
  ["rnu", 'did you mean "run"?'],
])("hopflow %s is bad input", async (args, message) => {
  const { status, stdout, stderr } = await runCommand(args);
  expect(stderr).toContain(message);
  expect([status, stdout]).toEqual([2, ""]);
});

test("bad input ends the process with status 2, and no stack trace", () => {
  const { status, stdout, stderr } = hopflow("run awgn --set symbols=0");
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([2, ""]);
});

test.each([
  ["run ofdm-rayleigh --set snrDb=9 --trials 2000 --threads 1 --profile", /\| link\/multipath +\| [\d.]+% /],
  ["blocks", /^link\.ofdm +One OFDM hop/m],
  ["blocks ofdm.cpInsert", /length +\| a whole number ≥ 0, or a list of such +\| required/],
  ["blocks block error rate", /^sink\.fer +Measures/],
  ["list", /^basics\/af-relay .*\n +--experiment diversity/m],
  [
    "explain af-relay --set relays=2",
    /slots are charged[^]*secondHop\[1\]\/awgn +\| 0\.1 [^]*out → complex time \[67\]/,
  ],
  ["graph af-relay --format dot --expand", /"firstHop\/fft" -> "firstHop\/seen\/seen"/],
  ["validate blocks/link/ofdm.json flowgraphs/basics/awgn.json", /ofdm.json is valid\n.*awgn.json is valid/],
])("hopflow %s", (args, expected) => {
  expect(hopflow(args).stdout).toMatch(expected);
});

test("--out keeps earlier results, and a result runs again without its flowgraph", () => {
  const folder = scratch({ "a.json": link({ sweep: { snrDb: [0, 5] } }) });
  for (const seed of [5, 6]) hopflow(`run a.json --trials 300 --threads 1 --seed ${seed} --out out`, folder);
  const endings = [".checkpoint.json", ".csv", ".html", ".mat", ".npz", ".png", ".result.json", ".svg"];
  expect(readdirSync(join(folder, "out"))).toEqual(
    ["a-2", "a"].flatMap((stem) => endings.map((ending) => stem + ending)),
  );

  const saved = readFileSync(join(folder, "out/a.result.json"), "utf8");
  const again = hopflow("run saved.json --json --threads 1", scratch({ "saved.json": saved }));
  expect(JSON.parse(again.stdout).points.map(numbersOf)).toEqual(JSON.parse(saved).points.map(numbersOf));

  const plot = "plot out/a.result.json out/a-2.result.json --out both.svg --at 0.1";
  expect(hopflow(plot, folder).stdout).toMatch(/\| a-2 +\| [12]\.\d\d /);
  expect(hopflow(plot, folder).stderr).toContain("both.svg already exists");
});

test("a TypeScript block runs on threads, and its failure says how to replay it", () => {
  const block = `import { defineBlock } from "hopflow/block";
    const limit: number = 500;
    export const flaky = defineBlock({ type: "my.flaky", summary: "", metric: {},
      prepare: () => (ports, { trial }) => { ports.metric[0] = trial < limit ? 1 : NaN; } });`;
  const folder = scratch({
    "flaky.ts": block,
    "a.json": link({ blocks: { flaky: { type: "my.flaky" } }, sweep: { snrDb: [3] } }),
  });
  const { status, stderr } = hopflow("run a.json --blocks flaky.ts --threads 2 --trials 9999", folder);
  expect(stderr).toContain("flaky (my.flaky) failed in trial 500 at snrDb = 3: its metric is NaN");
  expect(stderr).toContain("--set snrDb=3 --trial 500");
  expect(status).toBe(1);
});

test("Ctrl-C prints the points so far and exits 130", async () => {
  const child = spawn(process.execPath, [
    CLI,
    ..."run awgn --sweep ebN0Db=0,30 --max-trials 1e12 --threads 2 --json".split(" "),
  ]);
  let stdout = "";
  child.stdout.on("data", (data) => (stdout += data));
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect((await once(child, "close"))[0]).toBe(130);
  expect(JSON.parse(stdout).points[0].stoppedBy).toBe("precision");
});
