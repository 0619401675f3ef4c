import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { antennasOf, energy, fixedChannel } from "../../support/antennas.js";
import { faultsOf } from "../../support/graphs.js";
import { expectClose, expectEstimate, range, testRandom } from "../../support/maths.js";
import { awgn, flat, network, pointOf, qpsk } from "../../support/networks.js";

const random = testRandom(9);

/** `link` carries the columns of a code, whose encoders are fed by `source`. */
function coded(code, blocks, connections, source = "map") {
  const own = {
    encode: ["sfbc.encode", { ...code, repeat: code.relays, column: "=index" }],
    receive: ["sfbc.receive", code],
    snr: "sink.snr",
    check: "sink.mismatch",
  };
  const wires = [
    `${source} -> encode, receive.sent`,
    "encode -> link, receive.columns",
    "link -> receive -> snr, check.received",
    "map -> check.sent",
  ];
  return network({ ...own, ...blocks }, [...wires, ...connections], { count: [6, 24] });
}

test("a code over time takes consecutive rows", () => {
  const symbols = {
    re: [
      [1, 2],
      [3, 4],
    ],
    im: [
      [5, 6],
      [7, 8],
    ],
  };
  const { out } = runBlock("sfbc.encode", {
    params: { relays: 2, column: 0, axis: "time" },
    inputs: { in: symbols },
  });
  expectClose(out, {
    re: [
      [1, 2],
      [-3, -4],
    ],
    im: [
      [5, 6],
      [7, 8],
    ],
  });
});

test.each([
  [2, -1],
  [2, "time"],
  [3, "time"],
  [4, -1],
])("%i antennas along the axis %s gather all the channel's energy", async (relays, axis) => {
  const matrix = range(2).map(() => random.complex(relays));
  const blocks = {
    ...fixedChannel("h", matrix),
    link: ["link.multipath", { ...antennasOf(matrix), cyclicPrefix: 0, noiseVariance: 0.5 }],
  };
  const { metrics, warnings } = await pointOf(
    coded({ relays, axis }, blocks, ["hValues -> h -> link.taps"]),
    { trials: 100 },
  );
  expectClose(metrics.snr.value, energy(matrix) / 0.5);
  expectEstimate(metrics.check, 1);
  expect(warnings).toBeUndefined();
});

test.each([
  ["one AF relay's array", {}, 0.8 / (0.2 + 0.5 / 2)],
  ["two AF relays", { repeat: 2 }, (0.8 + 0.5) / (0.2 + 0.5 + 0.5)],
])("the noise of %s is on the record", async (_, each, snr) => {
  const blocks = {
    first: awgn(each.repeat ? "=[0.25, 1][index]" : 0.25, each),
    relay: ["relay.af", each],
    link: awgn(0.5, { senders: 2 }),
  };
  const { metrics, warnings } = await pointOf(
    coded({ relays: 2 }, blocks, ["map -> first -> relay"], "relay"),
    { trials: 100 },
  );
  expectClose(metrics.snr.value, snr);
  expectEstimate(metrics.check, 1);
  expect(warnings).toBeUndefined();
});

test("the record stays true on fading hops whose gains change within a code block", async () => {
  const hop = { taps: 6, repeat: 2 };
  const blocks = {
    first: flat(0.05, hop),
    relay: ["relay.af", { repeat: 2 }],
    link: flat(0.01, { taps: 6, senders: 2, receiveAntennas: 2 }),
  };
  const { metrics } = await pointOf(coded({ relays: 2 }, blocks, ["map -> first -> relay"], "relay"), {
    trials: 300,
  });
  expectEstimate(metrics.check, 1);
});

test("the decisions of two relays earn the warning of any combiner", async () => {
  const blocks = {
    first: awgn(0.5, { repeat: 2 }),
    relay: ["relay.symbolDf", { ...qpsk, repeat: 2 }],
    link: awgn(0.1, { senders: 2 }),
  };
  const { warnings } = await pointOf(coded({ relays: 2 }, blocks, ["map -> first -> relay"], "relay"));
  expect(warnings).toEqual([
    { block: "receive", message: expect.stringContaining("takes the decisions of relay") },
  ]);
});

test("another axis than the encoders' earns a warning, and another code an error", async () => {
  const withReceiver = (code) =>
    coded({ relays: 2 }, { receive: ["sfbc.receive", code], link: awgn(0.1, { senders: 2 }) }, []);
  const { warnings } = await pointOf(withReceiver({ relays: 2, axis: "time" }));
  expect(warnings).toEqual([{ block: "receive", message: expect.stringContaining("the encoders' code") }]);
  expect(String(await faultsOf(withReceiver({ relays: 3 })))).toContain(
    "give it the encoders' relays, design and axis",
  );
});
