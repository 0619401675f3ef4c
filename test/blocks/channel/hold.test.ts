import { runTrials } from "hopflow/testing";
import { expect, test } from "vitest";
import { expectEstimate, range } from "../../support/maths.js";
import { simulatePoint } from "../../support/reference.js";

const LAWS = [
  ["channel.rayleigh", {}],
  ["channel.rician", { kFactor: 2 }],
  ["channel.nakagami", { m: 2 }],
];

test.each(LAWS)("%s draws anew as often as hold says", (type, law) => {
  const firstSeen = (hold) => {
    const [frames] = runTrials(type, {
      params: { taps: 2, hold, ...law },
      frames: range(5).fill({}),
      trials: 1,
    });
    const draws = frames.map((frame) => JSON.stringify(frame));
    return draws.map((draw) => draws.indexOf(draw));
  };
  expect(firstSeen("trial")).toEqual([0, 0, 0, 0, 0]);
  expect(firstSeen("frame")).toEqual([0, 1, 2, 3, 4]);
  expect(firstSeen(2)).toEqual([0, 0, 2, 2, 4]);
});

/** The outage of the SNRs of two frames added, each of mean 1. */
const twoRounds = (settings, limit) => ({
  framesPerTrial: 2,
  warmupFrames: 1,
  blocks: {
    bits: { type: "source.bits", count: 1 },
    map: { type: "modem.map", modulation: "bpsk" },
    link: { type: "link.ofdm", taps: 1, noiseVariance: 1, ...settings },
    snr: { type: "observation.snr" },
    before: { type: "flow.delay" },
    isShort: { type: "math.formula", formula: `a + b < ${limit} ? 1 : 0` },
    outage: { type: "sink.mean" },
  },
  connections: ["bits -> map -> link -> snr -> before -> isShort.a", "snr -> isShort.b", "isShort -> outage"],
});

test.each([{}, { kFactor: 0 }, { m: 1 }])(
  "link.ofdm with %j gives two rounds their diversity, also with rare",
  async (law) => {
    const point = await simulatePoint(twoRounds({ hold: "frame", ...law }, 0.2), {}, 20_000, { rare: true });
    expectEstimate(point.metrics.outage, 1 - 1.2 * Math.exp(-0.2));
    expect(point.rare.gain).toBeGreaterThan(2);
  },
);
