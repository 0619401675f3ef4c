// Files as the first release saved them. They are never written again: every later release must open them.
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulate } from "hopflow";
import { describe, expect, test } from "vitest";
import { RunFolder, fingerprint } from "../../src/node/checkpoints.js";
import { openResult } from "../../src/node/open.js";
import { prepareStudy } from "../../src/node/run.js";
import { runCommand } from "../support/commands.js";
import { scratch } from "../support/files.js";
import { expectEstimate } from "../support/maths.js";
import { merge, runFrom } from "../support/saved-runs.js";

const STORED = "test/release/v1";
const stored = JSON.parse(readFileSync(`${STORED}/link-deep.result.json`, "utf8"));

function storedCopy() {
  const folder = scratch();
  cpSync(STORED, folder, { recursive: true });
  return folder;
}

/** BPSK in Rayleigh fading: one branch, two combined, and an odd number of errors on three hops. */
function exactly(snrDb) {
  const p = (1 - Math.sqrt(1 / (1 + 10 ** (-snrDb / 10)))) / 2;
  return { berMrc: p ** 2 * (3 - 2 * p), berLine: (1 - (1 - 2 * p) ** 3) / 2 };
}

/** To six digits, since another version of Node may round exp or pow differently. */
function numbersOf({ trials, metrics }) {
  const estimates = Object.values(metrics).flatMap(({ value, stdError }) => [value, stdError]);
  return [trials, ...estimates.map((number) => number.toPrecision(6))];
}

test("the flowgraph runs, and meets its closed forms", async () => {
  const { points } = await simulate(`${STORED}/link.json`, { trials: 5000, threads: 1 });
  expect(points.map(({ params }) => params.snrDb)).toEqual([0, 6]);
  for (const { params, metrics } of points)
    for (const [name, value] of Object.entries(exactly(params.snrDb)))
      expectEstimate(metrics[name], value, name);
});

/** The first point is plain. The second is weighted, and the draws of the rare-event mode are not those of 0.1. */
function expectSameFindings([plain, weighted], [plainBefore]) {
  expect(numbersOf(plain)).toEqual(numbersOf(plainBefore));
  expectEstimate(weighted.metrics.berMrc, exactly(weighted.params.snrDb).berMrc);
  expect(weighted.metrics.berMrc.stdError).toBeLessThan(0.1 * weighted.metrics.berMrc.value);
}

test("the result is drawn, and runs again to the same findings", async () => {
  const folder = storedCopy();
  expect((await runCommand("plot link-deep.result.json --out again.svg", folder)).status).toBe(0);
  expect(readFileSync(join(folder, "again.svg"), "utf8")).toContain("Two branches");
  const again = await simulate(`${STORED}/link-deep.result.json`, { threads: 1 });
  expectSameFindings(again.points, stored.points);
});

test("the checkpoint carries on to the findings of an unbroken run", async () => {
  const command = "run link.json --experiment deep --precision 0.1 --threads 1 --out . --resume --json";
  const { stdout, stderr } = await runCommand(command, storedCopy());
  expect(stderr).toContain("resuming from");
  const options = { experiment: "deep", stop: { precision: 0.1 }, threads: 1 };
  const unbroken = await simulate(`${STORED}/link.json`, options);
  expectSameFindings(JSON.parse(stdout).points, unbroken.points);
});

describe("a project with two hop.json, saved under Node 20 and 24", () => {
  const FLOWGRAPH = `${STORED}/project/relay.json`;
  const shardsIn = (name) =>
    [1, 2].map((i) => openResult(`${STORED}/project/out/${name}/relay.shard-${i}-of-2.result.json`));
  const unbroken = async () =>
    (await simulate(FLOWGRAPH, { trials: 1000, threads: 1 })).points.map(numbersOf);
  const reopen = async (folder) => {
    const study = await prepareStudy(join(folder, "relay.json"), {});
    return new RunFolder(join(folder, "out"), study, await fingerprint(study, []), true);
  };

  test("resumes every point", async () => {
    const { store, unchecked } = await reopen(join(storedCopy(), "project"));
    const saved = store.toCheckpoint();
    const { result } = await runFrom(saved, FLOWGRAPH, { trials: 500 });
    expect(result.points.map(({ seconds }) => seconds)).toEqual(saved.points.map(({ seconds }) => seconds));
    expect((await runFrom(saved, FLOWGRAPH, { trials: 1000 })).result.points.map(numbersOf)).toEqual(
      await unbroken(),
    );
    expect(unchecked).toEqual([]);
  });

  test("shows a change to the first hop by its result, and with no result says that it cannot", async () => {
    const folder = join(storedCopy(), "project");
    const edit = (file) =>
      writeFileSync(
        join(folder, file),
        readFileSync(join(folder, file), "utf8").replace(/"gain": [\d.]+/, "$&1"),
      );
    edit("a/hop.json");
    await expect(reopen(folder)).rejects.toThrow("its a/hop.json differs at blocks.gain.gain");
    rmSync(join(folder, "out/relay.result.json"));
    expect((await reopen(folder)).unchecked).toEqual(["a/hop.json"]);
    edit("b/hop.json");
    await expect(reopen(folder)).rejects.toThrow("its hop.json differs at blocks.gain.gain");
  });

  test("merges its shards, with each other and with a new one", async () => {
    const [first, second] = shardsIn("split");
    const { result: anew } = await runFrom(undefined, FLOWGRAPH, first.request);
    for (const shards of [
      [first, second],
      [anew, second],
    ])
      expect((await merge(FLOWGRAPH, shards)).points.map(numbersOf)).toEqual(await unbroken());

    second.files["a/hop.json"] = second.files["b/hop.json"];
    await expect(merge(FLOWGRAPH, [first, second])).rejects.toThrow("its a/hop.json differs");
  });

  test("keeps the points of its shards as its own rule stopped them", async () => {
    const shards = shardsIn("whole");
    const ends = ({ points }) =>
      points.map(({ trials, stoppedBy, metrics }) => [trials, stoppedBy, metrics.ber.value]);
    expect(ends(await merge(FLOWGRAPH, shards))).toEqual(shards.flatMap(ends));
  });

  test("gets no second copy of a shard that is submitted again", async () => {
    const folder = join(storedCopy(), "project");
    const { checkpoint } = shardsIn("split")[1];
    writeFileSync(join(folder, "out/split/relay.shard-2-of-2.checkpoint.json"), JSON.stringify(checkpoint));
    const names = readdirSync(join(folder, "out/split"));
    const { stderr } = await runCommand(
      "run relay.json --trials 1000 --shard 2/2 --out out/split --resume",
      folder,
    );
    expect(stderr).toContain("has this result already");
    expect(readdirSync(join(folder, "out/split"))).toEqual(names);
  });
});

test("a checkpoint of a shipped flowgraph carries on, though that file's text has changed", async () => {
  const command = "run dqf/link --set ebN0Db=2 --trials 32 --out shipped --resume --json";
  const { points } = JSON.parse((await runCommand(command, storedCopy())).stdout);
  expect(points[0].notes).toContainEqual(expect.stringContaining("holds trials of engine version 1"));
});

test("a saved point carries on if its flowgraph has since gained a parameter, unless that is set", async () => {
  const { checkpoint } = await runFrom(undefined, "basics/coded-awgn", { set: { ebN0Db: 1 }, trials: 4 });
  const [flowgraph, { factor, ...params }, watched] = JSON.parse(checkpoint.points[0].key);
  const points = [
    { ...checkpoint.points[0], key: JSON.stringify([flowgraph, params, watched]), workSeconds: 3600 },
  ];
  for (const set of [{}, { factor: factor / 2 }]) {
    const { result } = await runFrom({ ...checkpoint, points }, "basics/coded-awgn", {
      set: { ebN0Db: 1, ...set },
      trials: 8,
    });
    expect(result.points[0].workSeconds >= 3600).toBe(!set.factor);
  }
});

test("trials with a false record start again, and the old ones stay in the checkpoint", async () => {
  const folder = storedCopy();
  cpSync("test/faults/shared-noise.json", join(folder, "shared-noise.json"));
  const { stderr } = await runCommand("run shared-noise.json --trials 48 --out . --resume", folder);
  expect(stderr).toContain("it started again, since engine version 2 corrected mrc");
  const { points } = JSON.parse(readFileSync(join(folder, "shared-noise.checkpoint.json"), "utf8"));
  expect(points.map(({ engine }) => engine)).toEqual([1, 2]);
});
