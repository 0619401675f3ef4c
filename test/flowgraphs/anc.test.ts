import { describe, expect, test } from "vitest";
import {
  expectEstimate,
  expectMean,
  mean,
  minus,
  over,
  plus,
  qamPoint,
  range,
  scaled,
  testRandom,
  times,
} from "../support/maths.js";
import { simulatePoint, testReference } from "../support/reference.js";

testReference("anc");

const ODD = { subcarriers: 37, cyclicPrefix: 9, taps: 3, tapSpacing: 4 };
const SCHEMES = ["twoSlot", "fourSlot"];

const metricsOf = async (name, set, trials) => (await simulatePoint(`anc/${name}`, set, trials)).metrics;

describe("estimation", () => {
  // The paths lie at delays 0, 4 and 8, with a third of the power each, and a window holds 9 delays.
  test.each([
    { pilotScheme: "twoSlot", pilotShift: 9, strayPaths: 0 },
    { pilotScheme: "twoSlot", pilotShift: 28, strayPaths: 0 },
    { pilotScheme: "twoSlot", pilotShift: 8, strayPaths: 1 },
    { pilotScheme: "twoSlot", pilotShift: 33, strayPaths: 2 },
    { pilotScheme: "twoSlot", pilotShift: 0, strayPaths: 3 },
    { pilotScheme: "fourSlot", pilotShift: 0, strayPaths: 0 },
    { pilotScheme: "fourSlot", pilotShift: 128, strayPaths: 0 },
  ])("the MSE is the noise and the partner's paths in the window, at %j", async ({ strayPaths, ...set }) => {
    const metrics = await metricsOf("estimation", { ...ODD, ...set, ebN0Db: 10 }, 2000);
    const noise = (0.5 * (1 + 9 / 37)) / 10;
    expect(metrics.mseTheory.value).toBeCloseTo((noise * 9) / 37, 12);
    expectEstimate(metrics.mseUplink, (noise * 9) / 37 + strayPaths / 3);
    expectEstimate(metrics.mseDownlink, (noise * 9) / 37);
    expectEstimate(metrics.mseRaw, noise);
  });
});

describe("error-model", () => {
  test.each(["unit", "normalized"])(
    "counted errors meet the exact analysis with %s gain",
    async (relayGain) => {
      const metrics = await metricsOf(
        "error-model",
        { ...ODD, relayGain, ebN0Db: 8, errorVariance: 0.1 },
        4000,
      );
      expectEstimate(metrics.berPerfect, metrics.berPerfectAnalytic.value);
      expectEstimate(metrics.berSelf, metrics.berSelfAnalytic.value);
    },
  );

  test.each([
    { ebN0Db: 300, errorVariance: 0, ber: 0 },
    { ebN0Db: 4000, errorVariance: 0, ber: 0 },
    { ebN0Db: -100, errorVariance: 1e12, ber: 0.5 },
  ])("every metric is $ber at $ebN0Db dB with errors of variance $errorVariance", async ({ ber, ...set }) => {
    const metrics = Object.values(await metricsOf("error-model", { ...ODD, ...set }, 200));
    expect(metrics).toHaveLength(8);
    for (const metric of metrics) expectEstimate({ value: metric.value, stdError: ber / 100 }, ber);
  });
});

describe("link", () => {
  const besselJ0 = (x) => mean(range(32).map((i) => Math.cos(x * Math.cos((Math.PI * (i + 0.5)) / 32))));

  /** One noiseless subcarrier, whose own uplink, partner's uplink and downlink were sounded `ages` slots ago. */
  function staleErrors(random, doppler, ages) {
    const held = random.complex(3);
    const [own, partner, down] = ages.map((age, link) => {
      const correlation = besselJ0(2 * Math.PI * doppler * age);
      return plus(
        scaled(held[link], correlation),
        scaled(random.complex(1)[0], Math.sqrt(1 - correlation ** 2)),
      );
    });
    const [ownSymbol, bits] = [qamPoint(random.bits(2)), random.bits(2)];
    const heard = times(down, plus(times(own, ownSymbol), times(partner, qamPoint(bits))));
    const found = over(minus(heard, times(times(held[2], held[0]), ownSymbol)), times(held[2], held[1]));
    return mean(bits.map((bit, i) => Number(found[i] < 0 !== (bit === 1))));
  }

  test.each([
    { pilotScheme: "twoSlot", upSlots: [0, 0], downSlots: [1, 1], pilotSlots: 2 },
    { pilotScheme: "fourSlot", upSlots: [0, 1], downSlots: [2, 3], pilotSlots: 4 },
  ])(
    "$pilotScheme estimates age from their own slots",
    async ({ pilotScheme, upSlots, downSlots, pilotSlots }) => {
      const set = { ...ODD, pilotScheme, pilotShift: 18, ebN0Db: 300, doppler: 0.02, dataFrames: 2 };
      const metrics = await metricsOf("link", set, 20_000);
      const random = testRandom();
      const modelled = range(20_000).map((i) => {
        const [user, slot] = [i % 2, pilotSlots + (i & 2)];
        return staleErrors(random, 0.02, [
          slot - upSlots[user],
          slot - upSlots[1 - user],
          slot + 1 - downSlots[user],
        ]);
      });
      expectMean(modelled, metrics.ber.value);
      expect(metrics.berPerfect.value).toBeLessThan(1e-6);
    },
  );

  test.each(SCHEMES)(
    "noiseless %s pilots on still channels are as good as the truth",
    async (pilotScheme) => {
      const smallest = { subcarriers: 2, cyclicPrefix: 1, taps: 1, pilotShift: 1, dataFrames: 1 };
      const set = { ...smallest, pilotScheme, relayGain: "normalized", doppler: 0, estimationNoise: false };
      const { ber, berPerfect } = await metricsOf("link", { ...set, ebN0Db: 10 }, 500);
      expect(ber.errors).toBeGreaterThan(100);
      expect(ber.errors).toBe(berPerfect.errors);
    },
  );
});

test.each([
  ["estimation", { taps: 17, tapSpacing: 2 }, "delay must be less than the prefix"],
  ["error-model", { taps: 33 }, "delay must be less than the prefix"],
  ["link", { taps: 33 }, "delay must be less than the prefix"],
  ["estimation", { cyclicPrefix: 129 }, "at most half a symbol"],
  ["error-model", { subcarriers: 63 }, "at most half a symbol"],
  ["link", { cyclicPrefix: 129 }, "at most half a symbol"],
  ["estimation", { pilotShift: 256 }, "pilotShift must be less than subcarriers"],
  ["link", { subcarriers: 128 }, "pilotShift must be less than subcarriers"],
  ["link", { dataFrames: 0 }, "dataFrames"],
  ["error-model", { errorVariance: -1 }, "errorVariance"],
])("%s refuses %j", async (name, set, message) => {
  await expect(metricsOf(name, { ebN0Db: 10, ...set }, 1)).rejects.toThrow(message);
});

test("the relay's estimate holds each user's taps at its own delays, above the noise", async () => {
  const { metrics } = await simulatePoint(
    "anc/impulse-response",
    { ebN0Db: 0, subcarriers: 64, cyclicPrefix: 8, taps: 4, pilotShift: 20 },
    2000,
  );
  const noise = (0.5 * (1 + 8 / 64)) / 64;
  const expected = {
    both: (delay) => noise + (delay < 4 || (delay >= 20 && delay < 24) ? 1 / 4 : 0),
    second: (delay) => (delay < 8 ? noise : 0) + (delay < 4 ? 1 / 4 : 0),
  };
  for (const [name, powerAt] of Object.entries(expected)) {
    const { value, stdError } = metrics[name];
    value.forEach((power, delay) =>
      expect(Math.abs(power - powerAt(delay))).toBeLessThan(4.5 * stdError[delay] + 1e-9),
    );
  }
});
