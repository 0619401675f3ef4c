// What the engine promises to whoever writes a block.
import { BlockError, defineBlock, simulate } from "hopflow";
import { runBlock, runTrials } from "hopflow/testing";
import { expect, test } from "vitest";
import { link, valuesOf } from "../support/graphs.js";
import { expectMean } from "../support/maths.js";

const out = { element: "real", shape: [2], description: "" };
const source = (prepare) => defineBlock({ type: "test.source", summary: "", outputs: { out }, prepare });
const measured = {
  framesPerTrial: 3,
  composites: {
    box: { outputs: { out: {} }, blocks: { inner: { type: "test.source" } }, connections: ["inner -> out"] },
  },
  blocks: { box: { type: "box" }, result: { type: "sink.mean" } },
  connections: ["box -> result"],
};
const failingAt = (fail) =>
  source(
    () =>
      (ports, { trial, frame }) =>
        trial >= 37 && frame === 2 && fail(ports),
  );
const fail = (message) => {
  throw new Error(message);
};

test.each([
  [() => fail("out of luck"), "out of luck"],
  [({ out }) => (out[1] = NaN), "its output out is NaN at position 1"],
  [({ out }) => (out[0] = 1 / 0), "its output out is Infinity at position 0"],
])("a failing block stops the run with its path and first bad trial (%#)", async (failure, reason) => {
  const error = await simulate(measured, { trials: 1000, blocks: [failingAt(failure)] }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(BlockError);
  expect(error.message).toBe(`box/inner (test.source) failed in trial 37, frame 2: ${reason}`);
});

test("a slip in a block's code is reported with its file and line", async () => {
  const slip = failingAt(({ out }) => (out.re[0] = 1));
  await expect(simulate(measured, { trials: 100, blocks: [slip] })).rejects.toThrow(
    /, at blocks\.test\.ts:\d+$/,
  );
});

test("a size that no input gives is reported with the way to give it", () => {
  const inputs = { in: { element: "real", shape: ["N + 1"], description: "" } };
  const block = defineBlock({
    type: "my.short",
    summary: "",
    inputs,
    outputs: { out },
    prepare: () => () => {},
  });
  expect(() => runBlock(block, { inputs: { in: [1, 2] } })).toThrow(/size "N".*stand alone/s);
});

test.each([
  [{ y: [1], h: [1], noise: [1] }, "in takes several wires, so give it a list"],
  [[{ y: [1], h: [1], v: [1] }], "lacks noise"],
])("runBlock says what is wrong with the input %j", (input, message) => {
  expect(() => runBlock("combine.mrc", { inputs: { in: input } })).toThrow(message);
});

test("a failure past the last trial asked for does not count", async () => {
  expect(await valuesOf(measured, { trials: 37, blocks: [failingAt(() => fail("late"))] })).toEqual({
    result: 0,
  });
});

test("a block that fails to prepare is named", async () => {
  await expect(valuesOf(measured, { blocks: [source(() => fail("no table"))] })).rejects.toThrow(
    "box/inner (test.source) failed before the first trial: no table",
  );
});

test("state belongs to one trial, and outputs start as zeros", async () => {
  const counter = source(() => {
    let count = 0;
    return { reset: () => (count = 0), fire: ({ out }) => (out[0] += 2 * ++count) };
  });
  expect(await valuesOf(measured, { trials: 100, blocks: [counter] })).toEqual({ result: 2 });
});

test("the test harness exposes state that is never reset", () => {
  const leaky = source(() => {
    let count = 0;
    return ({ out }) => (out[0] = count++);
  });
  expect(() => runBlock(leaky)).toThrow("clear its state in reset");
});

test("a block's own random numbers are fresh in each trial", () => {
  const dice = source(
    ({ random }) =>
      ({ out }) =>
        (out[0] = random.integer(6)),
  );
  expectMean(
    runTrials(dice, { trials: 3000 }).map(([{ out }]) => out[0]),
    2.5,
  );
});

test("adding a block leaves the draws of the others alone", async () => {
  const { connections } = link();
  const more = link({
    blocks: { aa: { type: "source.bits", count: 64 }, other: { type: "sink.ber" } },
    connections: ["aa -> other.received", "bits -> other.sent", ...connections],
  });
  expect((await valuesOf(more, { trials: 200 })).ber).toBe((await valuesOf(link(), { trials: 200 })).ber);
});

test.each([
  [{ type: "plain" }, "family.name"],
  [{ params: { when: { description: "" } } }, '"when" is reserved'],
  [{ inputs: { out } }, '"out" names both'],
  [{ prepareBatch() {} }, "exactly one of"],
])("defineBlock refuses %j", (change, message) => {
  expect(() => defineBlock({ type: "a.b", summary: "", outputs: { out }, prepare() {}, ...change })).toThrow(
    message,
  );
});
