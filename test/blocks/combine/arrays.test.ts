import { expect, test } from "vitest";
import {
  adjoint,
  antennasOf,
  energy,
  fixedChannel,
  identity,
  inverse,
  product,
} from "../../support/antennas.js";
import { faultsOf } from "../../support/graphs.js";
import { expectClose, expectEstimate, plus, range, scaled, testRandom } from "../../support/maths.js";
import { network, pointOf, qpsk } from "../../support/networks.js";

const random = testRandom(3);
const randomMatrix = (rows, columns) => range(rows).map(() => random.complex(columns));
const added = (a, b) => a.map((row, i) => row.map((entry, j) => plus(entry, b[i][j])));
const hop = (matrix) => ["link.multipath", { ...antennasOf(matrix), cyclicPrefix: 0, noiseVariance: 0.2 }];

/** Two streams reach `last`, and each has a receiver there. */
function detected(method, blocks, connections) {
  const meters = {
    receiver: ["combine.linear", { method, repeat: 2, ...qpsk }],
    snr: ["sink.snr", { repeat: 2 }],
    check: ["sink.mismatch", { repeat: 2 }],
  };
  const wires = ["last[*] -> receiver -> snr, check.received", "map -> receiver.wanted, check.sent"];
  return network({ ...blocks, ...meters }, [...connections, ...wires], { senders: 2 });
}

const overOneHop = (method, matrix) =>
  detected(method, { ...fixedChannel("h", matrix), last: hop(matrix) }, [
    "hValues -> h -> last.taps",
    "map -> last",
  ]);

test.each(["zero-forcing", "lmmse"])("%s allows for the noise of an AF relay's array", async (method) => {
  const [first, second] = [randomMatrix(3, 2), randomMatrix(4, 3)];
  const gain = Math.sqrt(2 / (energy(first) + 3 * 0.2));
  const forward = second.map((row) => row.map((entry) => scaled(entry, gain)));
  const covariance = added(product(product(forward, identity(3, 0.2)), adjoint(forward)), identity(4, 0.2));
  const whole = product(forward, first);
  const prior = Number(method === "lmmse");
  const errors = inverse(
    added(product(product(adjoint(whole), inverse(covariance)), whole), identity(2, prior)),
  );

  const blocks = {
    ...fixedChannel("f", first),
    ...fixedChannel("g", second),
    first: hop(first),
    relay: ["relay.af", { repeat: 3, power: 2 }],
    last: hop(second),
  };
  const wires = [
    "fValues -> f -> first.taps",
    "gValues -> g -> last.taps",
    "map -> first -> relay -> last",
    "first[*] -> relay.array",
  ];
  const { metrics } = await pointOf(detected(method, blocks, wires), { trials: 500 });
  for (const k of range(2)) {
    expectClose(metrics[`snr[${k}]`].value, 1 / errors[k][k][0] - prior, 1e-4);
    expectEstimate(metrics[`check[${k}]`], 1);
  }
});

test.each(["zero-forcing", "lmmse", "mrc"])("%s has a true record on a singular channel", async (method) => {
  const twins = [
    [
      [1, 0],
      [0, 1],
    ],
    [
      [2, 0],
      [0, 2],
    ],
  ];
  const { metrics, warnings } = await pointOf(overOneHop(method, twins), { trials: 500 });
  expect(warnings).toBeUndefined();
  expectEstimate(metrics["check[1]"], 1);
  // Both streams arrive with a power of 5 in the same direction.
  if (method !== "mrc") expectClose(metrics["snr[0]"].value, 5 / 5.2, 1e-3);
});

test("an AF relay whose copies each get one antenna as their array earns a warning", async () => {
  const blocks = {
    first: ["link.awgn", { noiseVariance: 1, repeat: 2 }],
    relay: ["relay.af", { repeat: 2 }],
    snr: "sink.snr",
  };
  const { warnings } = await pointOf(
    network(blocks, ["map -> first -> relay, relay.array", "relay[0] -> snr"]),
  );
  expect(warnings).toEqual([
    { block: "relay[0]", message: expect.stringContaining("one antenna at its port array") },
  ]);
});

test("zero forcing of more streams than antennas is refused", async () => {
  expect(String(await faultsOf(overOneHop("zero-forcing", randomMatrix(1, 2))))).toMatch(
    /receiver\[0\]: zero forcing needs a branch for each of 2 senders, and has 1/,
  );
});

test("streams that a relay has parted keep their shared noise on the next hop", async () => {
  const [first, second] = [randomMatrix(2, 2), randomMatrix(2, 2)];
  const blocks = {
    ...fixedChannel("f", first),
    ...fixedChannel("g", second),
    first: hop(first),
    part: ["combine.linear", { repeat: 2 }],
    last: hop(second),
  };
  const wires = [
    "fValues -> f -> first.taps",
    "gValues -> g -> last.taps",
    "map -> first, part.wanted",
    "first[*] -> part -> last",
  ];
  const { metrics } = await pointOf(detected("lmmse", blocks, wires), { trials: 500 });
  for (const k of range(2)) expectEstimate(metrics[`check[${k}]`], 1);
});
