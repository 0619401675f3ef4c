import { simulate } from "hopflow";
import { expect, test } from "vitest";
import { RARE_CASES } from "../../../bench/rare-cases.js";
import { expectEstimate, range } from "../../support/maths.js";
import { simulatePoint } from "../../support/reference.js";

async function run({ flowgraph, exact, options }, seed) {
  const [[metric, value]] = Object.entries(exact);
  const { points } = await simulate(flowgraph, { ...options, rare: true, seed, threads: 1 });
  return { found: points[0].metrics[metric], value };
}

// The reference cases have the others.
const OWN_CASES = RARE_CASES.filter(
  ({ flowgraph }) => !["basics/af-relay", "antennas/surface"].includes(flowgraph),
);

test.each(OWN_CASES)("$name has its exact value", async (each) => {
  const { found, value } = await run(each, 1);
  expectEstimate(found, value);
  expect(found.stdError).toBeLessThan(0.1 * value);
});

test("intervals under a stop rule cover the exact value", async () => {
  const cases = RARE_CASES.filter(({ name }) => /three flat|aged|Nakagami/.test(name));
  let covered = 0;
  for (const seed of range(60)) {
    const { found, value } = await run(cases[seed % 3], seed);
    covered += Number(found.ci95?.[0] <= value && value <= found.ci95[1]);
  }
  // Three standard errors below 95%.
  expect(covered).toBeGreaterThanOrEqual(52);
});

test.each([
  [{ type: "channel.rayleigh", profile: "eva", sampleRate: 3.84e6, delays: "exact" }, {}],
  [
    { type: "channel.rayleigh", taps: 3, hold: 3 },
    { framesPerTrial: 8, warmupFrames: 1 },
  ],
  [{ type: "channel.jakes", taps: 3, doppler: 0.2, slots: 3 }, { framesPerTrial: 3 }],
  [{ type: "channel.jakes", taps: 2, doppler: 0.02, stepwise: true }, {}],
])("a subcarrier of %j fades by Rayleigh's law", async (fading, framing) => {
  const flowgraph = {
    ...framing,
    blocks: {
      fading,
      response: { type: "channel.response", subcarriers: 64 },
      each: { type: "math.power" },
      outage: { type: "sink.outage", limit: 1e-7 },
      power: { type: "sink.mean" },
    },
    connections: ["fading -> response -> each -> outage, power"],
  };
  const { outage, power } = (await simulatePoint(flowgraph, {}, 2000, { rare: true })).metrics;
  expectEstimate(outage, 1e-7);
  expectEstimate(power, 1);
  expect(outage.stdError).toBeLessThan(1e-8);
});

test("each of six paths fails by one of its two hops", async () => {
  const hop = { type: "channel.rayleigh", taps: 1, repeat: 6 };
  const flowgraph = {
    blocks: {
      first: hop,
      second: hop,
      works: { type: "math.formula", formula: "min(abs2(a), abs2(b)) > 0.01", repeat: 6 },
      paths: { type: "math.add" },
      outage: { type: "sink.outage", limit: 0.5 },
    },
    connections: ["first -> works.a -> paths -> outage", "second -> works.b"],
  };
  const { outage } = (await simulatePoint(flowgraph, {}, 10_000, { rare: true })).metrics;
  const exact = (-Math.expm1(-0.02)) ** 6;
  expectEstimate(outage, exact);
  expect(outage.stdError).toBeLessThan(0.1 * exact);
});
