import { runBlock, runTrials } from "hopflow/testing";
import { describe, expect, test } from "vitest";
import { fixedChannel, signalsOf } from "../../support/antennas.js";
import { faultsOf } from "../../support/graphs.js";
import {
  conj,
  expectClose,
  expectEstimate,
  expectMean,
  phasor,
  plus,
  power,
  range,
  scaled,
  times,
} from "../../support/maths.js";
import { network, pointOf } from "../../support/networks.js";
import { mrcBer } from "../../support/rayleigh.js";

const TRANSMIT = [
  [1, [0.3, 0.4]],
  [[0.3, -0.4], 1],
];
const ARRAY = {
  receiveAntennas: 3,
  transmitAntennas: 2,
  receiveCorrelation: -0.6,
  transmitCorrelation: TRANSMIT,
};
const PAIRS = range(6).map((i) => [i >> 1, i & 1]);

const kronecker = ([r, t], [otherR, otherT]) =>
  scaled([[TRANSMIT[t][otherT]].flat(), 0].flat(), (-0.6) ** Math.abs(r - otherR));

/** The first tap of a pair, in the last slot if there are several. */
const tapOf = ({ re, im }, [r, t]) =>
  [re, im].map((part) => (Array.isArray(part[r][t][0]) ? part[r][t].at(-1)[0] : part[r][t][0]));

const drawsOf = (block, params) => runTrials(block, { params, trials: 1500 }).map(([{ out }]) => out);

function expectCovariance(draws, expected) {
  for (const a of PAIRS) {
    for (const b of [PAIRS[0], PAIRS[3]]) {
      const products = draws.map((draw) => times(tapOf(draw, a), conj(tapOf(draw, b))));
      for (const part of a === b ? [0] : [0, 1])
        expectMean(
          products.map((each) => each[part]),
          expected(a, b)[part],
          `${a} with ${b}`,
        );
    }
  }
}

test.each([
  ["channel.rayleigh", {}],
  ["channel.jakes", { doppler: 0.1, slots: 3 }],
  ["channel.nakagami", { m: 1 }],
])("%s has the Kronecker covariance", (block, own) => {
  expectCovariance(drawsOf(block, { ...ARRAY, ...own, powers: [3, 1] }), (a, b) =>
    scaled(kronecker(a, b), 0.75),
  );
});

test("ageing keeps that covariance", () => {
  const channel = { ...ARRAY, taps: 2 };
  const aged = {
    outputs: { out: {} },
    blocks: {
      drawn: { type: "channel.rayleigh", ...channel },
      age: { type: "channel.age", ...channel, correlation: 0.3 },
    },
    connections: ["drawn -> age -> out"],
  };
  expectCovariance(drawsOf(aged, {}), (a, b) => scaled(kronecker(a, b), 0.5));
});

test("a Rician channel is a plane wave beside correlated scatter", () => {
  const draws = drawsOf("channel.rician", {
    ...ARRAY,
    taps: 1,
    kFactor: 3,
    arrivalAngle: 30,
    departureAngle: -90,
  });
  const wave = (a, b) => phasor(Math.PI * (0.5 * (a[0] - b[0]) - (a[1] - b[1])));
  expectCovariance(draws, (a, b) => plus(scaled(wave(a, b), 0.75), scaled(kronecker(a, b), 0.25)));
});

test.each([0, 0.9])("Nakagami taps keep their law at a correlation of %s", (receiveCorrelation) => {
  const powers = drawsOf("channel.nakagami", {
    ...ARRAY,
    transmitCorrelation: 0,
    receiveCorrelation,
    taps: 1,
    m: 2.5,
  }).map((draw) => power(tapOf(draw, [2, 1])));
  expectMean(powers, 1);
  expectMean(
    powers.map((each) => each ** 2),
    1 + 1 / 2.5,
  );
});

test.each([
  [
    [
      [1, 0.5],
      [0.5, 1],
    ],
    "must be 3 × 3",
  ],
  [
    [
      [1, 0.5, 0],
      [0.4, 1, 0],
      [0, 0, 1],
    ],
    "must be Hermitian, but [1][0]",
  ],
  [
    [
      [1, 0, 0],
      [0, 2, 0],
      [0, 0, 1],
    ],
    "[1][1] must be 1",
  ],
  [
    [
      [1, 0.9, 0],
      [0.9, 1, 0.9],
      [0, 0.9, 1],
    ],
    "not positive semidefinite",
  ],
  [1.5, "or a matrix as a list of rows"],
])("the correlation %j is refused", (receiveCorrelation, message) => {
  expect(() => runBlock("channel.rayleigh", { params: { ...ARRAY, taps: 1, receiveCorrelation } })).toThrow(
    message,
  );
});

test("channel.entry picks an entry, and channel.reverse transposes", () => {
  const matrix = range(2).map((r) =>
    range(3).map((t) => [
      [r, t],
      [t, -r],
    ]),
  );
  const blocks = {
    ...fixedChannel("h", matrix),
    reverse: "channel.reverse",
    pair: ["channel.entry", { receive: 2, transmit: 1 }],
  };
  const { entry } = signalsOf(blocks, ["hValues -> h -> reverse -> pair"], { entry: "pair" });
  expectClose(entry, { re: [1, 2], im: [2, -1] });
});

describe("a link", () => {
  const received = (link) =>
    network(
      {
        link: ["link.ofdm", { noiseVariance: 0.25, ...link }],
        mrc: "combine.mrc",
        decide: ["modem.decide", { modulation: "qpsk" }],
        ber: "sink.ber",
      },
      ["map -> link -> mrc -> decide -> ber.received", "bits -> ber.sent"],
      { count: 128 },
    );

  test.each([
    [{ taps: 3 }, mrcBer(4, 3)],
    [{ profile: "tdl-a", sampleRate: 7.68e6, delaySpread: 1e-7, delays: "nearest" }, mrcBer(4, 3)],
    [{ taps: 2, receiveCorrelation: 1 }, mrcBer(12, 1)],
  ])("to three antennas has the BER of MRC: %j", async (channel, ber) => {
    const { metrics, warnings } = await pointOf(received({ receiveAntennas: 3, ...channel }), {
      trials: 4000,
    });
    expectEstimate(metrics.ber, ber);
    expect(warnings).toBeUndefined();
  });

  test("gives each sender's antennas that sender's power", async () => {
    const link = {
      taps: 2,
      senders: 2,
      transmitAntennas: 2,
      receiveAntennas: 2,
      power: [1, 3],
      gain: [1, 2],
      noiseVariance: 0,
    };
    const blocks = {
      link: ["link.ofdm", link],
      pick: ["observation.pick", { repeat: 4 }],
      parts: ["observation.unpack", { repeat: 4 }],
      gain: ["math.power", { repeat: 4 }],
      mean: ["sink.mean", { repeat: 4 }],
    };
    const flowgraph = network(
      blocks,
      ["map -> link, pick.wanted", "link[1] -> pick -> parts.h -> gain -> mean"],
      { senders: 4 },
    );
    const { metrics } = await pointOf(flowgraph, { trials: 1000 });
    [1, 1, 6, 6].forEach((gain, i) => expectEstimate(metrics[`mean[${i}]`], gain));
  });

  test("refuses a channel for other antennas, and ageing with another correlation", async () => {
    const faultWith = async (link, age) => {
      const blocks = {
        fading: ["channel.rayleigh", { taps: 1, receiveAntennas: 2, receiveCorrelation: 0.5 }],
        age: ["channel.age", { taps: 1, correlation: 0.9, receiveAntennas: 2, ...age }],
        link: ["link.multipath", { cyclicPrefix: 0, noiseVariance: 1, ...link }],
        snr: "sink.snr",
      };
      return String(
        await faultsOf(network(blocks, ["fading -> age -> link.taps", "map -> link", "link[0] -> snr"])),
      );
    };
    expect(await faultWith({}, { receiveCorrelation: 0.5 })).toContain(
      "has 2 receiveAntennas, and the block that uses it 1",
    );
    expect(await faultWith({ receiveAntennas: 2 }, {})).toContain(
      "correlated otherwise than those of fading",
    );
  });

  test("warns if each copy of a receiver gets one of its antennas", async () => {
    const blocks = {
      link: ["link.ofdm", { taps: 1, transmitAntennas: 2, receiveAntennas: 2, noiseVariance: 1 }],
      lmmse: ["combine.linear", { repeat: 2 }],
      snr: ["sink.snr", { repeat: 2 }],
    };
    const { warnings } = await pointOf(
      network(blocks, ["map -> link -> lmmse -> snr", "map -> lmmse.wanted"], { senders: 2 }),
    );
    expect(warnings).toEqual([
      { block: "lmmse[0]", message: expect.stringContaining("only one antenna at its port in") },
    ]);
  });
});
