import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { simulate } from "hopflow";
import { describe, expect, test } from "vitest";
import { writeAtomically } from "../../src/node/write.js";
import { runCommand } from "../support/commands.js";
import { CLI, hopflow, scratch } from "../support/files.js";
import { link, numbersOf } from "../support/graphs.js";

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const printed = ({ stdout, stderr }) => JSON.parse(stdout || expect.fail(stderr)).points.map(numbersOf);
const unbroken = async (flowgraph, options) =>
  (await simulate(flowgraph, { threads: 1, ...options })).points.map(numbersOf);

/** Counts the trials that it is asked for, and dawdles if IS_SLOW is set. */
const WATCHER = `import { appendFileSync } from "node:fs";
  import { defineBlock } from "hopflow/block";
  export default defineBlock({ type: "my.watcher", summary: "", prepareBatch: ({ clock }) => () => {
    appendFileSync("batches.txt", clock.trial + "\\n");
    if (process.env.IS_SLOW) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  } });`;

describe("checkpoints", () => {
  test.each([
    ["SIGKILL", null],
    ["SIGTERM", 130],
  ])("after %s, --resume ends with the bits of an unbroken run", async (signal, status) => {
    const folder = scratch({
      "a.json": link({ blocks: { watcher: { type: "my.watcher" } }, stop: { precision: 0.01 } }),
      "watcher.ts": WATCHER,
    });
    const args = "run a.json --blocks watcher.ts --threads 1 --out out --json --resume";
    const child = spawn(process.execPath, [CLI, ...args.split(" ")], {
      cwd: folder,
      env: { ...process.env, IS_SLOW: 1 },
      stdio: "ignore",
    });
    const checkpoint = join(folder, "out/a.checkpoint.json");
    while (!existsSync(checkpoint) || readJson(checkpoint).points.length === 0) await sleep(50);
    child.kill(signal);
    expect((await once(child, "close"))[0]).toBe(status);
    if (status) expect(readJson(folder, "out/a.result.json").isComplete).toBe(false);

    writeFileSync(join(folder, "batches.txt"), "");
    expect(printed(hopflow(args, folder))).toEqual(await unbroken(link({ stop: { precision: 0.01 } })));
    expect(parseInt(readFileSync(join(folder, "batches.txt"), "utf8"))).toBeGreaterThan(0);
    expect(readdirSync(join(folder, "out")).filter((name) => name.endsWith(".result.json"))).toEqual([
      "a.result.json",
    ]);
    expect(readJson(folder, "out/a.result.json").isComplete).toBe(true);
  });

  test("a tighter rule and more points carry on from a finished run, in the rare-event mode too", async () => {
    const folder = scratch();
    const run = "run af-relay --set taps=1 --set subcarriers=8 --rare --threads 1 --out . --json";
    await runCommand(`${run} --sweep snrDb=0,20 --precision 0.2 --max-trials 777`, folder);
    const resumed = await runCommand(`${run} --sweep snrDb=0,10,20 --precision 0.1 --resume`, folder);
    const options = {
      set: { taps: 1, subcarriers: 8 },
      sweep: { snrDb: [0, 10, 20] },
      stop: { precision: 0.1 },
      rare: true,
    };
    expect(printed(resumed)).toEqual(await unbroken("af-relay", options));
    expect(readJson(folder, "af-relay.result.json").points).toHaveLength(2);

    const refused = await runCommand(`${run} --seed 2 --resume`, folder);
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("its seed is 1, not 2")]);
  });

  test("a finished run that is resumed writes only the files that are missing", async () => {
    const folder = scratch({ "a.json": link() });
    const run = "run a.json --trials 10 --threads 1 --out out --resume";
    await runCommand(run, folder);
    const names = readdirSync(join(folder, "out"));
    rmSync(join(folder, "out/a.csv"));
    expect((await runCommand(run, folder)).stderr).toContain("a.result.json has this result already");
    expect(readdirSync(join(folder, "out"))).toEqual(names);
  });

  test.skipIf(!existsSync("/dev/full"))("a full disk leaves the last checkpoint whole", () => {
    const path = join(scratch({ "a.json": "earlier" }), "a.json");
    symlinkSync("/dev/full", `${path}.${process.pid}.tmp`);
    expect(() => writeAtomically(path, "later", true)).toThrow("a.json: the disk is full");
    expect(readFileSync(path, "utf8")).toBe("earlier");
  });
});

describe("shards", () => {
  const run = "run af-relay --sweep snrDb=10,20 --set taps=1 --threads 1 --quiet --json";
  const options = { sweep: { snrDb: [10, 20] }, set: { taps: 1 } };
  const shard = async (flags, name) => (await runCommand(`${run} ${flags} --shard ${name}`)).stdout;

  test.each([
    ["--trials 1001 --rare", { trials: 1001, rare: true }],
    ["--precision 0.3", { stop: { precision: 0.3 } }],
  ])("with %s they merge to the run on one machine", async (flags, rule) => {
    const folder = scratch();
    for (const i of [0, 1, 2]) writeFileSync(join(folder, `${i}.json`), await shard(flags, `${i}/3`));
    expect(printed(hopflow("merge 0.json 1.json 2.json --json", folder))).toEqual(
      await unbroken("af-relay", { ...options, ...rule }),
    );
  });

  test("shards of other runs and gaps are all named", async () => {
    const folder = scratch({
      "0.json": await shard("--trials 10", "1/5"),
      "seed.json": await shard("--trials 10 --seed 2", "2/5"),
    });
    await runCommand(`${run} --trials 20 --shard 4/5 --out out`, folder);
    const { status, stderr } = await runCommand("merge 0.json seed.json out", folder);
    expect(stderr).toContain("seed.json does not belong with 0.json: its seed is 2, not 1");
    expect(stderr).toContain(
      "shard-4-of-5.result.json does not belong with 0.json: its request differs in trials",
    );
    expect(stderr).toContain("missing shards: 3/5, 5/5");
    expect(status).toBe(2);
  });
});
