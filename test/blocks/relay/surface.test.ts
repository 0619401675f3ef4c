import { expect, test } from "vitest";
import { fixedChannel, signalsOf } from "../../support/antennas.js";
import { faultsOf } from "../../support/graphs.js";
import {
  convolve,
  expectClose,
  expectEstimate,
  minus,
  pairsOf,
  phasor,
  planar,
  power,
  range,
  testRandom,
  times,
  total,
} from "../../support/maths.js";
import { network, pointOf } from "../../support/networks.js";

const random = testRandom(11);
const randomChannel = (rows, columns, taps) =>
  range(rows).map(() => range(columns).map(() => random.complex(taps)));
const WIRES = ["fValues -> f -> surface.incoming", "gValues -> g -> surface.outgoing"];

test("the channel is the product of the matrices, with their taps convolved", () => {
  const [incoming, outgoing, reflection] = [
    randomChannel(3, 2, 2),
    randomChannel(2, 3, 3),
    random.complex(3),
  ];
  const blocks = {
    ...fixedChannel("f", incoming),
    ...fixedChannel("g", outgoing),
    factors: ["source.constant", planar(reflection)],
    surface: "channel.reflect",
  };
  const { taps } = signalsOf(blocks, [...WIRES, "factors -> surface.reflection"], { taps: "surface" });
  for (const [r, t] of range(4).map((i) => [i >> 1, i & 1])) {
    const paths = range(3).map((n) =>
      convolve([...outgoing[r][n], [0, 0]], incoming[n][t]).map((tap) => times(tap, reflection[n])),
    );
    expectClose(
      { re: taps.re[r][t], im: taps.im[r][t] },
      planar(range(4).map((l) => total(paths.map((path) => path[l])))),
    );
  }
});

test.each([0, 1, 3])("phases of %i bits bring each path nearest to the direct one", (phaseBits) => {
  const [incoming, outgoing, [direct]] = [randomChannel(9, 1, 1), randomChannel(1, 9, 1), random.complex(1)];
  const blocks = {
    ...fixedChannel("f", incoming),
    ...fixedChannel("g", outgoing),
    direct: ["source.constant", planar([direct])],
    surface: ["relay.surfacePhases", { phaseBits }],
  };
  const { factors } = signalsOf(blocks, [...WIRES, "direct -> surface.direct"], { factors: "surface" });
  const levels = 2 ** (phaseBits || 14);
  pairsOf(factors).forEach((factor, n) => {
    const path = times(incoming[n][0][0], outgoing[0][n][0]);
    const gap = (turn) => power(minus(times(path, turn), direct));
    const best = range(levels)
      .map((i) => phasor((2 * Math.PI * i) / levels))
      .reduce((a, b) => (gap(b) < gap(a) ? b : a));
    expectClose(factor, best, 1e-3);
  });
});

test("channels for different numbers of elements are refused", async () => {
  const blocks = {
    ...fixedChannel("f", randomChannel(3, 1, 1)),
    ...fixedChannel("g", randomChannel(1, 4, 1)),
    surface: "relay.surfacePhases",
  };
  expect(String(await faultsOf(network(blocks, WIRES)))).toContain(
    "3 receiveAntennas, and the outgoing one 4",
  );
});

test("a direct path joins at its own delays, and math.add warns that it would not", async () => {
  const paths = {
    f: ["channel.rayleigh", { taps: 1 }],
    g: ["channel.rayleigh", { taps: 1 }],
    direct: ["channel.rayleigh", { taps: 4 }],
    one: ["source.constant", { re: 1 }],
    surface: "channel.reflect",
  };
  const blocks = {
    ...paths,
    link: ["link.multipath", { cyclicPrefix: 3, noiseVariance: 1 }],
    snr: "sink.snr",
  };
  const wires = [
    "f -> surface.incoming",
    "g -> surface.outgoing",
    "one -> surface.reflection",
    "map -> link -> snr",
  ];
  const joined = await pointOf(
    network(blocks, [...wires, "direct -> surface.direct", "surface -> link.taps"]),
    { trials: 2000 },
  );
  expectEstimate(joined.metrics.snr, 2);
  const added = await pointOf(
    network({ ...blocks, sum: "math.add" }, [...wires, "surface, direct -> sum -> link.taps"]),
  );
  expect(added.warnings).toEqual([
    { block: "sum", message: expect.stringContaining("channels of 1 and 4 taps") },
  ]);
});
