import { runBlock, runTrials } from "hopflow/testing";
import { expect, test } from "vitest";
import { expectEstimate, expectMean, pairsOf, power, total } from "../../support/maths.js";
import { ricianBer, fadingLink } from "../../support/fading.js";
import { simulatePoint } from "../../support/reference.js";

test("the line of sight joins the first path at any phase, and a subcarrier has Rice's moments", () => {
  const params = { kFactor: 3, powers: [0, 1, 3], gain: 2 };
  const draws = runTrials("channel.rician", { params, trials: 4000 }).map(([{ out }]) => pairsOf(out));
  [0, 1.5 + 0.125, 0.375].forEach((expected, l) =>
    expectMean(
      draws.map((taps) => power(taps[l])),
      expected,
    ),
  );
  expectMean(
    draws.map((taps) => taps[1][0]),
    0,
  );
  // E|H|⁴ = g²·(2 + 4K + K²)/(K + 1)²
  expectMean(
    draws.map((taps) => power(total(taps)) ** 2),
    (4 * 23) / 16,
  );
});

test("a gain of 0 gives no channel", () => {
  const { out } = runBlock("channel.rician", { params: { kFactor: 3, taps: 1, gain: 0 } });
  expect(out).toEqual({ re: [0], im: [0] });
});

test("link.ofdm with kFactor has the exact Rician BER, over several taps", async () => {
  const { ber } = (await simulatePoint(fadingLink({ kFactor: 4, taps: 3 }, 5), {}, 40_000)).metrics;
  expectEstimate(ber, ricianBer(4, 5));
});

test.each([
  [2, 1e6],
  [10, 1e3],
])("the rare-event mode finds the exact BER at K = %d and an SNR of %d", async (kFactor, snr) => {
  const { ber } = (await simulatePoint(fadingLink({ kFactor, taps: 1 }, snr), {}, 20_000, { rare: true }))
    .metrics;
  expectEstimate(ber, ricianBer(kFactor, snr));
  expect(ber.stdError).toBeLessThan(0.1 * ber.value);
});

test("a stronger line of sight is simulated plainly", async () => {
  const { notes } = await simulatePoint(fadingLink({ kFactor: 40, taps: 2 }, 30), {}, 10, { rare: true });
  expect(notes.join()).toContain("no block here has fading to bias");
});
