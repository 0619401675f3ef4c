import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectEstimate } from "../support/maths.js";
import { simulatePoint, testReference } from "../support/reference.js";

testReference("antennas");

const cases = JSON.parse(readFileSync("test/reference/antennas.json", "utf8"));

test.each(cases.filter(({ flowgraph }) => !flowgraph.includes("surface")))(
  "case %# keeps its means over four taps",
  async ({ flowgraph, params, metrics }) => {
    const point = await simulatePoint(flowgraph, { ...params, taps: 4 }, 6000);
    expect(point.warnings).toBeUndefined();
    for (const [name, { value, stdError }] of Object.entries(metrics)) {
      const found = point.metrics[name];
      expectEstimate({ value: found.value, stdError: Math.hypot(found.stdError, stdError) }, value, name);
    }
  },
);

test.each([
  { protocol: "df", detector: "sphere", csi: "lmmse", modulation: "8psk" },
  { protocol: "af", detector: "lmmse", csi: "ls", modulation: "16qam" },
  { protocol: "af", detector: "sphere", csi: "perfect", modulation: "qpsk" },
])("the coded relay loses every word in deep noise, and none without: %j", async (set) => {
  const ferAt = async (snrDb) =>
    (await simulatePoint("antennas/coded-relay", { ...set, snrDb }, 8)).metrics.fer.value;
  expect([await ferAt(-10), await ferAt(60)]).toEqual([1, 0]);
});
