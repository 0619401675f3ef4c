// Signals and crashes in local runs. No trial that a signal meets here would end by itself in time.
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { simulate } from "hopflow";
import { test as base, describe, expect } from "vitest";
import { Cluster, until } from "../support/cluster.js";
import { CLI } from "../support/files.js";
import { link, numbersOf } from "../support/graphs.js";

/** In trial AT, at an SNR above 0, it does what FAULT says: each time, or with IS_ONCE only the first. */
const FAULTY = `import { existsSync, writeFileSync } from "node:fs";
  import { defineBlock } from "hopflow/block";
  export default defineBlock({ type: "my.faulty", summary: "", params: { snrDb: { type: "number" } },
    prepare: ({ params }) => (ports, { trial }) => {
      const { AT, FAULT, IS_ONCE } = process.env;
      if (params.snrDb === 0 || trial !== Number(AT) || (IS_ONCE && existsSync("met"))) return;
      writeFileSync("met", "yes");
      if (FAULT === "edit") writeFileSync("faulty.js", "");
      if (FAULT === "spin") while (!existsSync("go"));
      else if (FAULT === "hoard") for (const heap = []; ; ) heap.push(new Array(1e5).fill(0.5));
      else process.exit(3);
    } });`;
const faulty = { type: "my.faulty", snrDb: "=snrDb" };
const SWEEP = "--sweep snrDb=0,4 --trials 100";
const FAULTY_RUN = `run faulty.json --blocks faulty.js ${SWEEP} --out out --json`;
const expected = (await simulate(link(), { sweep: { snrDb: [0, 4] }, trials: 100, threads: 1 })).points.map(
  numbersOf,
);

/** 100 frames of 4,096 samples, which is more than crosses between threads at once. */
const SAMPLES = Buffer.from(Float32Array.from({ length: 2 * 4096 * 100 }, (_, i) => i).buffer);
const COPY_RUN = "run copy.json --blocks faulty.js --out out";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  place: async ({}, use) => {
    const place = new Cluster();
    place.write("faulty.js", FAULTY);
    place.write("faulty.json", link({ blocks: { faulty } }));
    place.write(
      "long.json",
      link({
        blocks: { bits: { type: "source.bits", count: "=frames > 1 ? 65536 : 64" } },
        params: { frames: { default: 1 } },
        framesPerTrial: "=frames",
      }),
    );
    place.write("in.cf32", SAMPLES);
    place.write("copy.json", {
      blocks: {
        in: { type: "source.file", file: "in.cf32", count: 4096 },
        faulty: { ...faulty, snrDb: 1 },
        out: { type: "sink.file", file: "copy.cf32" },
      },
      connections: ["in -> out"],
    });
    await use(place);
    await place.close();
  },
});

async function reachFault(place, run) {
  await until(
    () => place.read("met"),
    () => run.output,
  );
  return run;
}

function expectFirstPointSaved(place, name) {
  const { isComplete, points } = JSON.parse(place.read(`out/${name}.result.json`));
  expect([isComplete, points[0].metrics]).toEqual([false, expected[0].metrics]);
  expect(JSON.parse(place.read(`out/${name}.checkpoint.json`)).points[0].tally).not.toEqual([]);
}

describe.concurrent("a signal", () => {
  test.for([
    ["SIGINT", "--threads 1"],
    ["SIGTERM", ""],
  ])("%s stops a long trial, with flags %j", async ([signal, flags], { place }) => {
    const run = place.hopflow(
      `run long.json --set snrDb=0 --sweep frames=1,1e6 --trials 100 --out out ${flags}`,
    );
    await run.says(/\[1\/2\]/);
    await sleep(200);
    expect((await run.kill(signal)).status).toBe(130);
    expectFirstPointSaved(place, "long");
  });

  test("stops a replay in the middle of a frame", async ({ place }) => {
    const run = place.hopflow("run faulty.json --blocks faulty.js --trial 7", {
      env: { AT: 7, FAULT: "spin" },
    });
    await reachFault(place, run);
    expect((await run.kill("SIGINT")).status).toBe(130);
  });

  test("in the middle of a frame leaves a recording with the frames before it", async ({ place }) => {
    const run = await reachFault(place, place.hopflow(COPY_RUN, { env: { AT: 90, FAULT: "spin" } }));
    expect((await run.kill("SIGINT")).status).toBe(130);
    const copy = place.bytes("out/copy.cf32");
    expect([90, 91]).toContain(copy.length / (8 * 4096));
    expect(copy.equals(SAMPLES.subarray(0, copy.length))).toBe(true);
  });

  describe.runIf(process.platform === "linux" && existsSync("/usr/bin/script"))(
    "from a terminal that closes",
    () => {
      /** The shell passes the hang-up on to its job, as a login shell does. */
      async function hangUp(place, prefix) {
        const command = `${prefix} "$NODE" "$CLI" ${FAULTY_RUN} --threads 1`;
        place.write(
          "login.sh",
          `${command} <&0 & trap "kill -HUP $!; echo > hung" HUP; wait; wait $!; echo $? > status`,
        );
        const env = { NODE: process.execPath, CLI, AT: 50, FAULT: "spin", TERM: "xterm" };
        const terminal = place.spawn("script", ["-qc", "exec bash login.sh", "/dev/null"], env);
        await reachFault(place, terminal);
        await terminal.kill("SIGKILL");
        await until(() => place.read("hung"));
      }

      test("saves the result and the checkpoint", async ({ place }) => {
        await hangUp(place, "");
        await until(() => place.read("status"));
        expect(place.read("status")).toBe("130\n");
        expectFirstPointSaved(place, "faulty");
      });

      test("is ignored under nohup", async ({ place }) => {
        await hangUp(place, "nohup");
        place.write("go", "");
        await until(() => place.read("status"));
        expect(place.read("status")).toBe("0\n");
        expect(JSON.parse(place.read("out/faulty.result.json")).points.map(numbersOf)).toEqual(expected);
      });
    },
  );
});

describe.concurrent("a thread's crash", () => {
  test.for([
    ["exit", "--threads 1", "it exited with code 3"],
    ["hoard", "--threads 2", "it ran out of memory"],
  ])("by %s is retried, with %s", async ([FAULT, flags, reason], { place }) => {
    const env = { AT: 50, FAULT, IS_ONCE: 1, NODE_OPTIONS: "--max-old-space-size=150" };
    const { status, stdout, stderr } = await place.hopflow(`${FAULTY_RUN} ${flags}`, { env }).ended();
    expect(status, stderr).toBe(0);
    expect(stderr).toContain(`${reason}; trying again on a fresh one`);
    expect(JSON.parse(stdout).points.map(numbersOf)).toEqual(expected);
  });

  test.for([
    ["exit", /error: at snrDb = 4, trials 0 to \d+ crashed 3 threads: it exited with code 3/],
    ["edit", /crashed 1 thread: .*cannot try again, as its faulty\.js has changed/],
  ])("ends the run if it cannot be got past (%s)", async ([FAULT, message], { place }) => {
    const { status, stderr } = await place
      .hopflow(`${FAULTY_RUN} --threads 1`, { env: { AT: 0, FAULT } })
      .ended();
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expectFirstPointSaved(place, "faulty");
  });

  test("costs a recording no frame, and repeats none", async ({ place }) => {
    const { status, stderr } = await place.hopflow(COPY_RUN, { env: { AT: 90, IS_ONCE: 1 } }).ended();
    expect([status, stderr]).toEqual([0, expect.stringContaining("a thread crashed")]);
    expect(place.bytes("out/copy.cf32").equals(SAMPLES)).toBe(true);
  });
});

test("a sink that fails away from its thread is blamed for the right trial", async ({ place }) => {
  place.write(
    "sink.js",
    `import { defineBlock } from "hopflow/block";
    export default defineBlock({ type: "my.sink", summary: "", inputs: { in: { element: "bit" } },
      stream: { open: () => ({ fire(ports, { trial }) { if (trial === 30) throw new Error("full"); } }) } });`,
  );
  const graph = link({ blocks: { sink: { type: "my.sink" } } });
  place.write("sink.json", { ...graph, connections: [...graph.connections, "bits -> sink"] });
  const { status, stderr } = await place.hopflow("run sink.json --blocks sink.js --trials 100").ended();
  expect([status, stderr]).toEqual([1, expect.stringContaining("sink (my.sink) failed in trial 30: full")]);
});
