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

test("one sender can be picked or cancelled after two have shared a code", async () => {
  const blocks = {
    other: ["source.bits", { count: [6, 24] }],
    second: ["modem.map", qpsk],
    both: awgn(0.25, { senders: 2, power: [0.5, 0.25] }),
    link: awgn(0.5, { senders: 2 }),
    encode: ["sfbc.encode", { relays: 2, repeat: 2, column: "=index" }],
    receive: ["sfbc.receive", { relays: 2 }],
    pick: "observation.pick",
    cancel: "observation.cancel",
    picked: "sink.snr",
    left: "sink.snr",
  };
  const wires = [
    "other -> second",
    "map, second -> both -> encode, receive.sent",
    "encode -> link, receive.columns",
    "link -> receive -> pick, cancel",
    "map -> pick.wanted, cancel.known",
    "pick -> picked",
    "cancel -> left",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires, { count: [6, 24] }));
  expectClose([metrics.picked.value, metrics.left.value], [0.5 / 0.75, 0.25 / 0.5]);
  expect(warnings).toBeUndefined();
});

test("an AF relay that hears a code with zeros earns a warning", async () => {
  const blocks = {
    encode: ["sfbc.encode", { relays: 4, column: 0 }],
    link: awgn(0.1),
    relay: "relay.af",
    snr: "sink.snr",
  };
  const { warnings } = await pointOf(
    network(blocks, ["map -> encode -> link -> relay -> snr"], { count: 24 }),
  );
  expect(warnings).toEqual([{ block: "relay", message: expect.stringContaining("a mean of 0.75") }]);
});

test.each([
  [
    { receive: ["sfbc.receive", { relays: 2, axis: "time" }] },
    "needs axis -2 on wire 0 of its port columns, but encode[0] has -1",
  ],
  [{ encode: ["sfbc.encode", { relays: 2, repeat: 2, column: 0 }] }, "needs column 1 on wire 1"],
  [{ receive: ["sfbc.receive", { relays: 3 }] }, "give it the encoders' relays, design and axis"],
])("a decoder that does not fit its encoders is refused: %j", async (blocks, message) => {
  expect(
    String(await faultsOf(coded({ relays: 2 }, { ...blocks, link: awgn(0.1, { senders: 2 }) }, []))),
  ).toContain(message);
});
