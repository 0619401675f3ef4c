import { runBlock, runTrials } from "hopflow/testing";
import { expect, test } from "vitest";
import {
  dft,
  expectClose,
  expectMean,
  minus,
  over,
  pairsOf,
  planar,
  power,
  range,
  testRandom,
  times,
} from "../../support/maths.js";

const x = testRandom().complex(24);
const relayed = { y: planar(x), h: { re: 0, im: 2 }, noise: 3 };

test("link.ofdm without noise is y = H·x on every subcarrier of a burst", () => {
  const burst = [x.slice(0, 12), x.slice(12)];
  const { out } = runBlock("link.ofdm", {
    params: { powers: [1, 2, 1], tapSpacing: 2, noiseVariance: 0 },
    inputs: { in: planar(burst) },
  });
  const [response, again] = pairsOf(out.h);
  expect(again).toEqual(response);
  expectClose(out.y, planar(burst.map((symbol) => symbol.map((value, k) => times(response[k], value)))));
});

test("link.ofdm carries a relay's gain and noise through the hop", () => {
  const through = (input) =>
    runBlock("link.ofdm", { params: { taps: 4, noiseVariance: 0.5 }, inputs: { in: input } }).out;
  const response = pairsOf(through(planar(x)).h);
  const expected = {
    h: planar(response.map((gain) => times(gain, [0, 2]))),
    noise: response.map((gain) => 3 * power(gain) + 0.5),
  };
  expectClose(through(relayed), expected);
});

test("with no prefix, all 14 symbols of 72 subcarriers come back", () => {
  const burst = range(14).map((row) => testRandom(row + 1).complex(72));
  const { out } = runBlock("link.ofdm", {
    params: { taps: 1, cyclicPrefix: 0, noiseVariance: 0 },
    inputs: { in: planar(burst) },
  });
  const gain = pairsOf(out.h)[0][0];
  expectClose(
    pairsOf(out.y).map((symbol) => symbol.map((value) => over(value, gain))),
    burst,
    1e-4,
  );
});

test("link.awgn adds noise and records it", () => {
  const outputs = runTrials("link.awgn", {
    params: { noiseVariance: 0.5 },
    frames: [{ in: relayed }],
    trials: 500,
  }).flat();
  expectClose(outputs[0].out, { h: planar(x.map(() => [0, 2])), noise: x.map(() => 3.5) });
  expectMean(
    outputs.flatMap(({ out }) => pairsOf(out.y).map((y, k) => power(minus(y, x[k])))),
    0.5,
  );
});

test("link.multipath gives each row the response of its own taps", () => {
  const [burst, taps] = [[x.slice(0, 12), x.slice(12)], [1, 2].map((seed) => testRandom(seed).complex(3))];
  const inputs = { in: planar(burst), taps: planar(taps) };
  const { out } = runBlock("link.multipath", { params: { cyclicPrefix: 2, noiseVariance: 0 }, inputs });
  const responses = taps.map((row) => dft(row, 12));
  expectClose(out, {
    y: planar(burst.map((symbol, row) => symbol.map((value, k) => times(responses[row][k], value)))),
    h: planar(responses),
  });
});

test.each([
  { taps: 5, kFactor: 2 },
  { profile: "eva", sampleRate: 3.84e6, delays: "exact" },
  { taps: 3, senders: 2, power: [1, 4], receiveAntennas: 2 },
])("on the subcarriers alone, link.ofdm gives what it gives in time: %o", (channel) => {
  const burst = (seed) => planar([0, 1].map((row) => testRandom(seed + row).complex(64)));
  const inputs = { in: channel.senders ? [burst(1), burst(3)] : burst(1) };
  const [inTime, onSubcarriers] = ["time", "frequency"].map(
    (domain) => runBlock("link.ofdm", { params: { ...channel, domain, noiseVariance: 0 }, inputs }).out,
  );
  expectClose(onSubcarriers, inTime, 1e-4);
});

test("on the subcarriers alone, the noise has its variance", () => {
  const outputs = runTrials("link.multipath", {
    params: { domain: "frequency", cyclicPrefix: 1, noiseVariance: 0.5 },
    frames: [{ in: planar(x), taps: { re: [2, 0], im: [0, 0] } }],
    trials: 500,
  }).flat();
  expectMean(
    outputs.flatMap(({ out }) => pairsOf(out.y).map((y, k) => power(minus(y, times(x[k], [2, 0]))))),
    0.5,
  );
});

test("the subcarriers alone are refused where they would hide interference", () => {
  const params = { domain: "frequency", cyclicPrefix: 2, noiseVariance: 0 };
  expect(() => runBlock("link.ofdm", { params: { ...params, taps: 4 }, inputs: { in: planar(x) } })).toThrow(
    "a cyclic prefix of 2 does not cover 4 taps",
  );
  expect(() =>
    runBlock("link.multipath", {
      params: { ...params, perSample: true },
      inputs: { in: planar(x), taps: planar(range(26).map(() => [[1, 0]])) },
    }),
  ).toThrow("need the domain time");
});
