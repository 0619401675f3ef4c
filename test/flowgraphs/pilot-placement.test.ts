import { simulate } from "hopflow";
import { expect, test } from "vitest";
import { expectClose, expectEstimate, mean, range, sum } from "../support/maths.js";
import { comb, errorVariances } from "../support/pilots.js";
import { simulatePoint, testReference } from "../support/reference.js";

testReference("pilot-placement");

const metricsOf = async (loop, set, trials) =>
  (await simulatePoint(`pilot-placement/${loop}-loop`, { snrDb: 20, ...set }, trials)).metrics;

test("equal pilots leave the MMSE error, even when they are fewer than the taps", async () => {
  const set = { subcarriers: 14, pilots: 4, gainSrDb: 3, pilotBoostDb: -2, snrDb: 12, doppler: 0.1 };
  const profile = range(6).map((l) => Math.exp(-l / 3));
  const prior = profile.map((v) => (10 ** 0.3 * v) / sum(profile));
  const errors = errorVariances(
    { prior, noiseVariance: 10 ** -1.2, pilotPower: 10 ** -0.2 },
    comb(4, 14),
    14,
  );
  expectEstimate((await metricsOf("closed", { ...set, placement: "equal" }, 2000)).mseSr, mean(errors));
});

test("the first plan comes into force after one feedback period", async () => {
  const planned = async (frames) =>
    (await metricsOf("closed", { feedbackPeriod: 4, warmupFrames: 0, frames }, 16)).minSnrPlanned.value;
  expect(await planned(4)).toBe(0);
  expect(await planned(5)).toBeGreaterThan(0);
});

test("IterPR from the decoupled placement starts at its score, and improves on it", async () => {
  const set = { start: "decoupled", pairing: "inverse" };
  const still = await metricsOf("open", { ...set, iterations: 0 }, 64);
  expect(still.minSnrIterative.value).toBe(still.minSnrDecoupled.value);
  const moved = await metricsOf("open", set, 64);
  expect(moved.minSnrIterative.value).toBeGreaterThan(moved.minSnrDecoupled.value);
});

test("the slopes are (27) and (34), which the gains per subcarrier approach", async () => {
  const [N, alpha, beta, ell, c] = [4000, 0.25, 0.6, 0.2, 2];
  const settings = {
    priors: range(2).fill(range(ell * N).fill(1)),
    noiseVariance: 0.01,
    pilotPower: 2,
    subcarriers: N,
    pilots: alpha * N,
    fixedPilots: alpha * beta * N,
    rmsDelay: (c * ell * N) / 5,
  };
  const forms = ["uniform", "uniform-slope", "paired", "paired-slope"];
  const blocks = forms.map((form, i) => [`form${i}`, { type: "theory.feedbackGain", form, ...settings }]);
  const [{ metrics }] = (await simulate({ blocks: Object.fromEntries(blocks) })).points;
  const loss = (1 + ell / (2 * alpha)) / (1 + ell / (2 * alpha * beta));
  const common = c * ell * alpha * (1 - beta) * loss;
  const slopes = [
    common * Math.exp((alpha * (1 - beta)) / (1 - alpha)),
    (2 * common * (1 - alpha)) / (1 - alpha * beta),
  ];
  slopes.forEach((slope, i) => {
    expectClose(metrics[`form${2 * i + 1}`].value, slope, 1e-12);
    expect(Math.abs(metrics[`form${2 * i}`].value / N / slope - 1)).toBeLessThan(0.01);
  });
});

test.each(["none", "inverse"])("at 300 dB with pairing %s, the loop makes no errors", async (pairing) => {
  const { ser } = await metricsOf("closed", { snrDb: 300, pairing, directLink: true }, 16);
  expect(ser.value).toBe(0);
});

test.each([
  ["open", { exhaustive: true }, "8 pilots among 64 subcarriers make 4,426,165,368 sets"],
  ["closed", { placement: "optimal", pairing: "inverse", subcarriers: 32, pilots: 4 }, "1,293,121,600 pairs"],
  ["open", { pilots: 4 }, "fixedPilots may not exceed pilots"],
  ["closed", { cyclicPrefix: 4 }, "the prefix must cover the longest channel"],
])("the %s loop refuses %j", async (loop, set, message) => {
  await expect(metricsOf(loop, set, 1)).rejects.toThrow(message);
});

test("feedback takes the bits that count the pilot sets and the pairings", async () => {
  const options = { experiment: "feedback-bits", set: { subcarriers: 8, pilots: 3 }, threads: 1 };
  const [{ metrics, trials }] = (await simulate("pilot-placement/open-loop", options)).points;
  expectClose(
    [metrics.setBits.value, metrics.pairedBits.value, trials],
    [Math.log2(56), Math.log2(56 * 56 * 120), 0],
  );
});
