// Rare-event files as the first release saved them: a plain point, a weighted one, and one with only a bound.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openResult } from "../../src/node/open.js";
import { runCommand } from "../support/commands.js";
import { scratch } from "../support/files.js";
import { expectEstimate } from "../support/maths.js";
import { merge, runFrom } from "../support/saved-runs.js";

const STORED = "test/release/v1/rare";
const FLOWGRAPH = `${STORED}/diversity.json`;
const CHECKPOINT = "out/diversity.checkpoint.json";

/** BPSK over two Rayleigh branches, at 0 and 30 dB. The third point sees no error. */
function expectTrueValues({ points }, trials) {
  expect(points.map((point) => [point.trials, point.rare.tuningTrials])).toEqual(
    [256, 4352, 4352].map((tuningTrials) => [trials, tuningTrials]),
  );
  [1, 1000].forEach((snr, i) => {
    const low = (1 - Math.sqrt(snr / (1 + snr))) / 2;
    expectEstimate(points[i].metrics.ber, low ** 2 * (3 - 2 * low));
  });
  // The first of each block's stored scales is 1, so that no weight exceeds 1 ÷ the product of their shares.
  const { ladders } = checkpointIn(STORED).points[2].rare;
  const largestWeight = 1 / (ladders[0].shares[0] * ladders[1].shares[0]);
  expect(points[2].metrics.ber.upperBound).toBeCloseTo(largestWeight * (1 - 0.05 ** (1 / trials)), 9);
}

const checkpointIn = (folder) => JSON.parse(readFileSync(join(folder, CHECKPOINT), "utf8"));

function storedCopy() {
  const folder = scratch();
  cpSync(STORED, folder, { recursive: true });
  return folder;
}

const resume = (folder, trials) =>
  runCommand(`run diversity.json --trials ${trials} --threads 1 --out out --resume --json`, folder);

test("the result opens with its tuning trials", () => {
  const stored = openResult(`${STORED}/out/diversity.result.json`);
  expectTrueValues(stored, 512);
});

test("the checkpoint carries on with its own mixtures, and again once it is saved anew", async () => {
  const folder = storedCopy();
  for (const trials of [768, 1024]) {
    const result = JSON.parse((await resume(folder, trials)).stdout);
    expectTrueValues(result, trials);
    for (const { notes } of result.points)
      expect(notes).toContainEqual(expect.stringContaining("holds trials of engine version 1"));
  }
  const [old, anew] = [STORED, folder].map((place) => checkpointIn(place).points[1].rare);
  const [fades] = anew.proposal.components[0].choices;
  expect(fades.map(({ probability }) => probability)).toEqual(old.ladders[0].shares.slice(1));
});

test("a checkpoint whose tuning is damaged is refused", async () => {
  const folder = storedCopy();
  const path = join(folder, CHECKPOINT);
  writeFileSync(path, readFileSync(path, "utf8").replace('"pilotTrials":256,', ""));
  const { status, stderr } = await resume(folder, 768);
  expect(status).not.toBe(0);
  expect(stderr).toContain("tuningTrials");
});

test("the shards merge, with each other and with a new one", async () => {
  const [first, second] = [1, 2].map((i) =>
    openResult(`${STORED}/shards/diversity.shard-${i}-of-2.result.json`),
  );
  const { result: anew } = await runFrom(undefined, FLOWGRAPH, first.request);
  expectTrueValues(await merge(FLOWGRAPH, [first, second]), 1024);
  const { points } = await merge(FLOWGRAPH, [anew, second]);
  expect(points.map(({ trials }) => trials)).toEqual([1024, 1024, 1024]);
  expectEstimate(points[1].metrics.ber, 1.872e-7);
});
