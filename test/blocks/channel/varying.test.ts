// Taps that change from sample to sample.
import { runBlock, runFrames, runTrials } from "hopflow/testing";
import { expect, test } from "vitest";
import { besselJ0 } from "../../support/fading.js";
import { faultsOf } from "../../support/graphs.js";
import {
  conj,
  expectClose,
  expectEstimate,
  expectMean,
  mean,
  pairsOf,
  planar,
  range,
  testRandom,
  times,
  total,
} from "../../support/maths.js";
import { network, pointOf } from "../../support/networks.js";

test("each sample meets its own taps, through rows and frames", () => {
  const x = testRandom(1).complex(20);
  const taps = range(20).map((n) => testRandom(2 + n).complex(7));
  const rowsAt = (values, at) => planar([values.slice(at, at + 5), values.slice(at + 5, at + 10)]);
  const frames = [0, 10].map((at) => ({ in: rowsAt(x, at), perSample: rowsAt(taps, at) }));
  expectClose(
    runFrames("channel.multipath", { frames }).flatMap(({ out }) => pairsOf(out).flat()),
    range(20).map((n) => total(taps[n].slice(0, n + 1).map((tap, l) => times(tap, x[n - l])))),
  );
});

test("channel.meanTaps leaves out the prefix", () => {
  const inputs = {
    in: planar(
      [9, 1, 2].map((n) => [
        [n, 0],
        [10 * n, -n],
      ]),
    ),
  };
  const { out } = runBlock("channel.meanTaps", { params: { cyclicPrefix: 1 }, inputs });
  expect(out).toEqual({ re: [1.5, 15], im: [0, -1.5] });
});

test("Jakes taps follow J0 from sample to sample, through slots and frames", () => {
  const params = { taps: 1, doppler: 0.2, slots: 2, samples: 5 };
  const processes = runTrials("channel.jakes", { params, frames: [{}, {}], trials: 2000 }).map((frames) =>
    frames.flatMap(({ out }) => pairsOf(out).flat(2)),
  );
  for (const lag of [0, 3, 6, 10, 18])
    expectMean(
      processes.map((h) => times(h[1 + lag], conj(h[1]))[0]),
      besselJ0((2 * Math.PI * 0.2 * lag) / 5),
    );
});

/** Symbols of 16 subcarriers and a prefix of 2, over 3 Jakes taps. */
const moving = (fading, link, { count = 32, sink = "sink.snr" } = {}) =>
  network(
    {
      fading: ["channel.jakes", { taps: 3, doppler: 0.1, ...fading }],
      link: ["link.multipath", { cyclicPrefix: 2, noiseVariance: 1e-3, ...link }],
      sink,
    },
    [
      "map -> link",
      "fading -> link.taps",
      ...(sink === "sink.snr" ? ["link -> sink"] : ["link -> sink.received", "map -> sink.sent"]),
    ],
    { count },
  );

test.each([0.05, 0.4])("a Doppler shift of %d spacings leaks the power that J0 gives", async (shift) => {
  const fading = { doppler: (shift * 18) / 16, samples: 18, slots: 2 };
  const kept = mean(
    range(16).flatMap((m) => range(16).map((n) => besselJ0((2 * Math.PI * shift * (m - n)) / 16))),
  );
  const { metrics } = await pointOf(
    moving(fading, { perSample: true }, { count: [2, 32], sink: "sink.mismatch" }),
    { trials: 4000 },
  );
  expectEstimate(metrics.sink, 1 + (1 - kept) / 1e-3);
});

test.each([
  ["leak that the record lacks", { samples: 18 }, { perSample: true }, /record/],
  ["taps that stand still", {}, {}, /about 18 dB below the signal/],
  ["taps that are meant to", { stepwise: true }, {}, undefined],
  ["a leak far below the noise", {}, { noiseVariance: 1 }, undefined],
  ["the same noise, and a strong sender", {}, { noiseVariance: 1, power: 1000 }, /stand still/],
])("the warning for %s", async (_, fading, link, message) => {
  const { warnings = [] } = await pointOf(moving(fading, link));
  expect(warnings).toMatchObject(message ? [{ message: expect.stringMatching(message) }] : []);
});

test.each([
  [{ samples: 18 }, {}, 32, '"perSample": true'],
  [{ samples: 18 }, { perSample: true }, [4, 32], '"slots": 4'],
  [{ samples: 16 }, { perSample: true }, 32, "18"],
  [{ samples: 18, stepwise: true }, { perSample: true }, 32, "stepwise holds the taps"],
])("fading of %j is refused by a link of %j", async (fading, link, count, message) => {
  expect((await faultsOf(moving(fading, link, { count }))).join()).toContain(message);
});
