import { expect, test } from "vitest";
import { expectEstimate } from "../support/maths.js";
import { simulatePoint, testReference } from "../support/reference.js";

testReference("standard-codes");

function expectSame(a, b) {
  expect(Math.min(a.value, b.value)).toBeGreaterThan(10 * Math.max(a.stdError, b.stdError));
  expectEstimate({ value: a.value, stdError: Math.hypot(a.stdError, b.stdError) }, b.value);
}

test("distributed turbo coding with a perfect relay is the turbo code", async () => {
  const set = { infoBits: 104, ebN0Db: 0.5, iterations: 4 };
  const relayed = await simulatePoint("protocols/distributed-turbo", { ...set, firstHopDb: 60 }, 3000);
  const plain = await simulatePoint(
    "basics/standard-codes",
    { ...set, code: "lte-turbo", method: "exact" },
    3000,
  );
  for (const metric of ["fer", "ber"]) expectSame(relayed.metrics[metric], plain.metrics[metric]);
});

test("cooperative HARQ with a perfect relay takes a second round just when the first fails", async () => {
  const set = { snrDb: 8, infoBits: 80, subcarriers: 32, iterations: 6 };
  const once = await simulatePoint("protocols/cooperative-harq", { ...set, rv: [0] }, 400);
  const { metrics } = await simulatePoint(
    "protocols/cooperative-harq",
    // Version 0 can be decoded alone, however weak the first round was.
    { ...set, rv: [0, 0, 2], relayDb: 60 },
    400,
  );
  expect(once.metrics.fer.value).toBeGreaterThan(0.2);
  expect(metrics.fer.value).toBe(0);
  expect(metrics.roundsUsed.value).toBeCloseTo(1 + once.metrics.fer.value, 9);
  expect(metrics.throughput.value).toBeCloseTo(80 / 32 / metrics.roundsUsed.value, 9);
});

test.each(["df", "dqfMmrc", "def"])("the %s relay takes the NR codes", async (protocol) => {
  for (const code of ["nr-ldpc", "nr-polar"]) {
    const ferAt = async (ebN0Db) =>
      (await simulatePoint("dqf/link", { code, protocol, ebN0Db, iterations: 8 }, 4)).metrics.fer.value;
    expect([await ferAt(-15), await ferAt(25)]).toEqual([1, 0]);
  }
});
