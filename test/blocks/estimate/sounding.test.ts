import { expect, test } from "vitest";
import { expectClose, expectEstimate } from "../../support/maths.js";
import { network, pointOf } from "../../support/networks.js";

const ARRAY = { transmitAntennas: 3, receiveAntennas: 2 };
const TRAINING = { ...ARRAY, subcarriers: 16, cyclicPrefix: 1, noiseVariance: 2 };
const fading = ["channel.rayleigh", { ...ARRAY, powers: [3, 1] }];

test.each([
  [{}, 2 / 3],
  [{ pilotSymbols: 5, pilotPower: 4 }, 0.1],
  [{ prior: [0.75, 0.25] }, 1 / (4 / 3 + 24) + 1 / (4 + 24)],
])("the estimate has the error that it states: %j", async (settings, error) => {
  const blocks = {
    fading,
    sounding: ["estimate.sounding", { ...TRAINING, ...settings }],
    response: ["channel.response", { subcarriers: 16 }],
    gap: ["math.formula", { formula: "abs2(a - b)" }],
    measured: "sink.mean",
    stated: "sink.mean",
  };
  const wires = [
    "fading -> sounding -> gap.a -> measured",
    "fading -> response -> gap.b",
    "sounding.error -> stated",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires), { trials: 1000 });
  expectEstimate(metrics.measured, error);
  expectClose(metrics.stated.value, error);
  expect(warnings).toBeUndefined();
});

test("with LMMSE estimates, a link's record counts their error in full", async () => {
  const each = { repeat: 3 };
  const blocks = {
    fading,
    amplify: ["math.gain", { ...each, gain: "=1 + index" }],
    link: [
      "link.estimated",
      { ...TRAINING, noiseVariance: 0.2, power: 2, pilotPower: 0.01, prior: [0.75, 0.25] },
    ],
    receiver: ["combine.linear", each],
    check: ["sink.mismatch", each],
  };
  const wires = [
    "fading -> link.taps",
    "map -> amplify -> link",
    "link[*] -> receiver -> check.received",
    "map -> receiver.wanted, check.sent",
  ];
  const { metrics } = await pointOf(network(blocks, wires, { senders: 3 }), { trials: 2000 });
  for (const stream of [0, 1, 2]) expectEstimate(metrics[`check[${stream}]`], 1);
});

test("a prior that misses some taps earns a warning", async () => {
  const blocks = {
    fading: ["channel.rayleigh", { taps: 4 }],
    link: ["link.estimated", { subcarriers: 16, cyclicPrefix: 3, noiseVariance: 0.1, prior: [1] }],
    snr: "sink.snr",
  };
  const { warnings } = await pointOf(network(blocks, ["fading -> link.taps", "map -> link -> snr"]));
  expect(warnings).toEqual([
    { block: "link", message: expect.stringContaining("above the noise on its record") },
  ]);
});

test("too few pilot symbols are refused", async () => {
  const blocks = {
    fading,
    sounding: ["estimate.sounding", { ...TRAINING, pilotSymbols: 2 }],
    stated: "sink.mean",
  };
  await expect(pointOf(network(blocks, ["fading -> sounding.error -> stated"]))).rejects.toThrow(
    "3 antennas need as many symbols, not 2",
  );
});
