import { rmSync } from "node:fs";
import { join } from "node:path";
import { simulate } from "hopflow";
import { test as base, describe, expect, vi } from "vitest";
import { VERSION } from "../../src/version.js";
import { Cluster, PASSWORD, until } from "../support/cluster.js";
import { link, numbersOf } from "../support/graphs.js";

/** Logs each batch under its process's NAME. From trial HOLD_FROM on it waits for a file called go. */
const GATE = `import { appendFileSync, existsSync, rmSync } from "node:fs";
  import { defineBlock } from "hopflow/block";
  export default defineBlock({ type: "my.gate", summary: "", prepareBatch: ({ clock }) => () => {
    const { NAME = "worker", HOLD_FROM, FAULT } = process.env;
    appendFileSync(NAME + ".log", clock.trial + "\\n");
    if (FAULT === "throw") throw new Error("out of cheese");
    if (FAULT === "exit") process.exit(3);
    if (FAULT === "kill") process.kill(process.pid, "SIGKILL");
    if (clock.trial >= 1000 && existsSync("crash")) rmSync("crash"), process.exit(3);
    if (!(clock.trial >= Number(HOLD_FROM))) return;
    appendFileSync(NAME + ".held", "yes");
    while (!existsSync("go")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  } });`;
const BLOCKS = "--blocks gate.js";
const GATED = `gated.json ${BLOCKS}`;
const stop = { precision: 0.01 };

// Much of the time goes in waiting for locks and leases to expire, so each test has its own cluster and they overlap.
vi.setConfig({ maxConcurrency: 6 });
const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  cluster: async ({}, use) => {
    const cluster = new Cluster();
    cluster.write("gate.js", GATE);
    cluster.write("plain.json", link({ stop }));
    cluster.write("gated.json", link({ blocks: { gate: { type: "my.gate" } }, stop }));
    await cluster.startRedis();
    await use(cluster);
    await cluster.close();
    expect(cluster.everythingSaid()).not.toContain("hunter2");
  },
});

const local = async (flowgraph, options) =>
  (await simulate(flowgraph, { threads: 1, ...options })).points.map(numbersOf);
const expected = await local(link({ stop }));

async function pointsOf(run) {
  const { status, stdout, stderr } = await run.ended();
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout).points.map(numbersOf);
}

async function failureOf(run, status = 1) {
  expect((await run.ended()).status, run.stderr).toBe(status);
  return run.stderr;
}

/** A worker that happened to see the run end may hold its lease for a moment. */
const emptied = (cluster) => until(async () => (await cluster.keys()).length === 0);

/** Starts a run, and waits until its only worker is stuck in a chunk part of the way through. */
async function heldRun(cluster, args = "") {
  const worker = await cluster.worker(BLOCKS, { env: { NAME: "first", HOLD_FROM: 1000 } });
  const run = cluster.run(`${GATED} ${args}`);
  await until(
    () => cluster.read("first.held"),
    () => worker.output + run.output,
  );
  return { worker, run };
}

describe.concurrent("a run on a queue", () => {
  test("gives up on a Redis that stays away, with its checkpoint saved", async ({ cluster }) => {
    const { worker, run } = await heldRun(cluster, "--out out");
    await cluster.redis.kill("SIGKILL");
    expect(await failureOf(run)).toMatch(
      /lost Redis at [^]*error: cannot reach Redis at 127\.0\.0\.1:\d+: nothing/,
    );
    expect(JSON.parse(cluster.read("out/gated.checkpoint.json")).points[0].tally).not.toEqual([]);
    expect((await worker.kill("SIGTERM")).status).toBe(130);
  });

  test("resumes after its coordinator is killed, and the dead run's keys go", async ({ cluster }) => {
    const { run } = await heldRun(cluster, "--out out");
    await run.kill("SIGTERM");
    expect(run.status).toBe(130);
    await emptied(cluster);

    rmSync(join(cluster.folder, "first.held"));
    const killed = cluster.run(`${GATED} --out out --resume`);
    await until(() => cluster.read("first.held"));
    await killed.kill("SIGKILL");
    expect(await cluster.keys()).not.toEqual([]);

    cluster.write("go", "");
    cluster.write("first.log", "");
    expect(await pointsOf(cluster.run(`${GATED} --out out --resume`))).toEqual(expected);
    expect(cluster.read("first.log").split("\n")).not.toContain("0");
    await emptied(cluster);
  });

  test("has a killed worker's chunk redone by one that joins late", async ({ cluster }) => {
    const { worker, run } = await heldRun(cluster);
    const lost = cluster.read("first.log").trim().split("\n").at(-1);
    await worker.kill("SIGKILL");
    await cluster.worker(BLOCKS, { env: { NAME: "late" } });
    expect(await pointsOf(run)).toEqual(expected);
    expect(cluster.read("late.log").split("\n")).toContain(lost);
    await emptied(cluster);
  });

  test("counts a chunk once when a worker that was given up for dead finishes it too", async ({
    cluster,
  }) => {
    const { worker, run } = await heldRun(cluster, "--trials 20000");
    const lost = cluster.read("first.log").trim().split("\n").at(-1);
    worker.child.kill("SIGSTOP");
    // Holding the last trials keeps the run alive until the first worker has woken.
    cluster.write("second.log", "");
    await cluster.worker(BLOCKS, { threads: 2, env: { NAME: "second", HOLD_FROM: lost } });
    await until(() => cluster.read("second.held"));
    cluster.write("go", "");
    await until(() => cluster.read("second.log").split("\n").includes(lost));
    worker.child.kill("SIGCONT");
    expect(await pointsOf(run)).toEqual(await local(link(), { trials: 20000 }));
    await emptied(cluster);
  });

  test("says so when Redis does not answer", async ({ cluster }) => {
    cluster.redis.child.kill("SIGSTOP");
    expect(await failureOf(cluster.run("plain.json"))).toMatch(
      /cannot reach Redis at .*: it does not answer/,
    );
  });

  test("says that it has no workers, even with --quiet, and carries on when one comes", async ({
    cluster,
  }) => {
    const run = await cluster.run("plain.json").says(/waiting for workers at 127\.0\.0\.1/);
    await cluster.worker();
    expect(await pointsOf(run)).toEqual(expected);
  });

  test("fails with the reasons when every worker refuses, and not when one can serve", async ({
    cluster,
  }) => {
    const cli = cluster.install({
      edit: (text) => text.replace(`VERSION = "${VERSION}"`, 'VERSION = "0.0.0"'),
    });
    cluster.write("other.js", `${GATE} // altered`);
    const [old] = await Promise.all([
      cluster.worker("", { cli }),
      cluster.worker(),
      cluster.worker("--blocks other.js"),
    ]);
    const reasons = [
      `it has hopflow 0.0.0, and the run has ${VERSION}`,
      "it lacks the block my.gate",
      "its module for my.gate differs",
    ];
    const failure = await failureOf(cluster.run(GATED));
    for (const reason of ["no worker can serve this run", ...reasons]) expect(failure).toContain(reason);
    expect(old.stderr).toContain(reasons[0]);
    await emptied(cluster);

    const { run } = await heldRun(cluster);
    for (const reason of reasons) await run.says(new RegExp(reason));
    cluster.write("go", "");
    expect(await pointsOf(run)).toEqual(expected);
    expect(cluster.read("worker.log")).toBe("");
  });

  test("has the bits of a local run, with stop rules, data files, --rare and a search, beside other runs", async ({
    cluster,
  }) => {
    await Promise.all([cluster.worker("", { threads: 2 }), cluster.worker()]);
    const rare = {
      set: { taps: 1, subcarriers: 8 },
      sweep: { snrDb: [0, 20, 40] },
      stop: { precision: 0.1 },
      rare: true,
    };
    const viaApi = simulate("af-relay", { ...rare, queue: cluster.url });
    const search = { solve: { snrDb: { from: 0, to: 20 } }, target: { ber: 0.01 } };
    const searched = simulate(link(), { ...search, queue: cluster.url });
    const viaCli = cluster.run("plain.json --sweep snrDb=0:2:6 --errors 5000 --out out");
    expect((await searched).points.map(numbersOf)).toEqual(await local(link(), search));
    expect((await viaApi).points.map(numbersOf)).toEqual(await local("af-relay", rare));
    expect(JSON.stringify(await viaApi)).not.toContain("hunter2");
    expect(await pointsOf(viaCli)).toEqual(
      await local(link({ stop }), { sweep: { snrDb: [0, 2, 4, 6] }, stop: { errors: 5000 } }),
    );
    await emptied(cluster);
  });

  test("outlasts a Redis that comes back empty", async ({ cluster }) => {
    const { run } = await heldRun(cluster);
    await cluster.redis.kill("SIGKILL");
    await run.says(/lost Redis/);
    await cluster.startRedis();
    cluster.write("go", "");
    expect(await pointsOf(run)).toEqual(expected);
    await emptied(cluster);
  });

  test("outlasts cut connections", async ({ cluster }) => {
    const { run } = await heldRun(cluster);
    await cluster.ask("CLIENT", "KILL", "TYPE", "normal");
    await run.says(/is back/);
    cluster.write("go", "");
    expect(await pointsOf(run)).toEqual(expected);
    await emptied(cluster);
  });

  test("outlasts a failover, as do its workers, however often they land on the replica", async ({
    cluster,
  }) => {
    const { worker, run } = await heldRun(cluster);
    const refused = async () =>
      Number(/cmdstat_del:.*rejected_calls=(\d+)/.exec(await cluster.ask("INFO", "commandstats"))?.[1]);
    await cluster.demote();
    await Promise.all([run.says(/lost Redis/), worker.says(/lost Redis/)]);
    cluster.write("go", "");
    await cluster.ask("CONFIG", "SET", "replica-serve-stale-data", "no");
    const late = await cluster.worker(BLOCKS);
    await late.says(/lost Redis/);
    await until(async () => (await refused()) > 6);
    expect(run.stderr + worker.stderr).not.toContain("is back");
    await cluster.ask("REPLICAOF", "NO", "ONE");
    expect(await pointsOf(run)).toEqual(expected);
    await Promise.all([worker.says(/is back/), late.says(/is back/)]);
    await emptied(cluster);
  });

  test("has an idle worker leave a server that becomes a replica", async ({ cluster }) => {
    const worker = await cluster.worker();
    await cluster.demote();
    await worker.says(/lost Redis/);
    expect((await worker.kill("SIGINT")).status).toBe(130);
  });

  test("hears of a thread's crash on a worker, and carries on", async ({ cluster }) => {
    cluster.write("crash", "");
    const worker = await cluster.worker(BLOCKS);
    const run = cluster.run(GATED);
    expect(await pointsOf(run)).toEqual(expected);
    for (const { stderr } of [run, worker]) expect(stderr).toMatch(/a thread crashed in trials \d+ to \d+/);
  });

  test("ends when a chunk has killed its sixth worker", async ({ cluster }) => {
    const run = cluster.run(`${GATED} --trials 1`);
    for (let deaths = 0; deaths < 6; deaths++) {
      expect(run.status, run.stderr).toBeUndefined();
      await (await cluster.worker(BLOCKS, { env: { FAULT: "kill" } })).ended();
      // This saves waiting for the lock to expire.
      await cluster.ask("DEL", ...(await cluster.ask("KEYS", "*:lock")));
    }
    expect(await failureOf(run)).toContain("6 workers died on the same chunk, trial 0");
    await emptied(cluster);
  });

  test.for(["SIGTERM", "SIGHUP"])(
    "gets its chunk back at once from a worker on %s",
    async (signal, { cluster }) => {
      const { worker, run } = await heldRun(cluster);
      worker.child.stderr.destroy();
      expect((await worker.kill(signal)).status).toBe(130);
      expect(await cluster.ask("KEYS", "*:lock")).toEqual([]);
      await run.kill("SIGINT");
      expect(run.status).toBe(130);
      expect(await cluster.keys()).toEqual([]);
    },
  );

  test("takes nothing more from a worker whose module is edited", async ({ cluster }) => {
    const { run } = await heldRun(cluster);
    cluster.write("original.js", GATE);
    cluster.write("gate.js", `${GATE} // altered`);
    await run.says(/its gate\.js has changed since it started/);
    await cluster.worker("--blocks original.js");
    expect(await pointsOf(run)).toEqual(expected);
  });

  test.for([
    ["throw", /gate \(my\.gate\) failed in trial 0.*out of cheese/],
    ["exit", /error: on worker .*, trials 0 to \d+ crashed 3 threads: it exited with code 3/],
  ])("reports a block's %s on a worker", async ([FAULT, message], { cluster }) => {
    const worker = await cluster.worker(BLOCKS, { env: { FAULT } });
    expect(await failureOf(cluster.run(GATED))).toMatch(message);
    await emptied(cluster);
    expect(await pointsOf(cluster.run("plain.json"))).toEqual(expected);
    expect(worker.status).toBeUndefined();
  });

  test("says why it cannot connect, and so does a worker", async ({ cluster }) => {
    const place = `127.0.0.1:${cluster.port}`;
    const both = async (url, reason) => {
      for (const command of ["run plain.json", "worker"])
        expect(await failureOf(cluster.hopflow(`${command} --queue ${url}`))).toContain(
          `Redis at ${place}: ${reason}`,
        );
    };
    await both(`redis://:hunter2-wrong@${place}`, "the user or password is wrong");
    await both(`redis://${place}`, "it wants a password");
    await both(`${cluster.url}/99`, "ERR DB index is out of range");
    const env = { HOPFLOW_QUEUE_PASSWORD: PASSWORD };
    await (await cluster.hopflow(`worker --queue redis://${place}`, { env }).says(/is ready/)).kill("SIGINT");
    await cluster.redis.kill("SIGKILL");
    await both(cluster.url, "nothing is listening there");
  });

  test("needs BullMQ only when it is asked for", async ({ cluster }) => {
    const cli = cluster.install({ without: ["bullmq", "ioredis"] });
    expect(await pointsOf(cluster.hopflow("run plain.json --json", { cli }))).toEqual(expected);
    for (const command of ["run plain.json", "worker"]) {
      const refused = cluster.hopflow(`${command} --queue ${cluster.url}`, { cli });
      expect(await failureOf(refused, 2)).toContain("npm install bullmq ioredis");
    }
  });
});
