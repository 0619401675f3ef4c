// Values that are moved and moved back are the same origins. Where the compiler loses track, it says so.
import { expect, test } from "vitest";
import { faultsOf } from "../support/graphs.js";
import { expectClose } from "../support/maths.js";
import { awgn, network, pointOf, qpsk } from "../support/networks.js";

const take = (at) => ["flow.take", { at }];
const reverse = take("=15 - range(16)");
const order = ["source.permutation", { length: 16 }];
const meter = { snr: "sink.snr" };
const warning = (block, pattern) => ({ block, message: expect.stringMatching(pattern) });

// Noise of 0.2 on a shared first hop and on each of two second hops leaves 1/(0.2 + 0.1).
const shared = { first: awgn(0.2), left: awgn(0.2), right: awgn(0.2), mrc: "combine.mrc" };
const rows = { stack: "flow.stack", top: ["flow.row", { at: 0 }], bottom: ["flow.row", { at: 1 }] };
const pairing = { order, gather: "flow.gather", scatter: "flow.scatter" };

test.each([
  [
    "stacked and parted",
    1 / 0.3,
    { ...shared, ...rows },
    ["map -> first -> left, right -> stack -> top, bottom -> mrc -> snr"],
  ],
  [
    "reversed twice",
    1 / 0.3,
    { ...shared, there: reverse, back: reverse },
    ["map -> first -> right -> mrc -> snr", "first -> there -> left -> back -> mrc"],
  ],
  [
    "interleaved at random and back",
    1 / 0.3,
    { ...shared, ...pairing },
    [
      "map -> first -> right -> mrc -> snr",
      "first -> gather -> left -> scatter -> mrc",
      "order -> gather.indices, scatter.indices",
    ],
  ],
  [
    "paired, beside a direct link",
    1 / 0.2 + 1 / 0.5,
    { hop: awgn(0.2), direct: awgn(0.5), ...pairing, best: "combine.linear" },
    [
      "map -> gather -> hop -> scatter -> best -> snr",
      "map -> direct -> best",
      "map -> best.wanted",
      "order -> gather.indices, scatter.indices",
    ],
  ],
  [
    "repeated in one frame",
    20,
    {
      join: "flow.join",
      link: awgn(0.1),
      early: take("=range(16)"),
      late: take("=16 + range(16)"),
      best: "combine.linear",
    },
    ["map -> join.first, join.second, best.wanted", "join -> link -> early, late -> best -> snr"],
  ],
  [
    "left in another order",
    10,
    { there: reverse, hop: awgn(0.1), direct: awgn(0.1), best: "combine.linear" },
    ["map -> there -> hop -> best -> snr", "map -> direct -> best", "map -> best.wanted"],
  ],
  [
    "broadcast to two rows",
    20,
    {
      two: ["source.real", { values: [1, 1] }],
      column: ["flow.reshape", { shape: [2, 1] }],
      times: "math.multiply",
      link: awgn(0.1),
      top: rows.top,
      direct: awgn(0.1),
      best: "combine.linear",
    },
    [
      "two -> column -> times",
      "map -> times -> link -> top -> best -> snr",
      "map -> direct -> best",
      "map -> best.wanted",
    ],
  ],
])("the SINR of symbols that are %s", async (_, expected, blocks, wires) => {
  const { metrics, warnings } = await pointOf(network({ ...blocks, ...meter }, wires));
  expect(warnings).toBeUndefined();
  expectClose([metrics.snr.value], [expected], 1e-4);
});

const measured = { sum: "observation.snr", mean: "sink.mean" };

test("a meter of several branches says what it cannot follow, since the audit cannot test it", async () => {
  const { first, left, right } = shared;
  const held = network({ first, left, right, hold: ["flow.hold", { period: 2 }], ...measured }, [
    "map -> first -> left, hold",
    "hold -> right",
    "left, right -> sum -> mean",
  ]);
  expect((await pointOf(held)).warnings).toEqual([warning("sum", /share noise.*hold.*combine\.linear/)]);
  const strangers = network({ link: awgn(0.1, { repeat: 2 }), ...measured }, ["map -> link -> sum -> mean"], {
    senders: 2,
  });
  expect((await pointOf(strangers)).warnings).toEqual([
    warning("sum", /different senders, map\[0\] and map\[1\]/),
  ]);
});

test.each([
  ["in a fixed order", { move: reverse }, [], "observation.snr"],
  ["in an order on a wire", { move: "flow.gather", order }, ["order -> move.indices"], "observation.snr"],
  ["a frame late", { move: "flow.delay" }, [], "observation.snr"],
  [
    "in an order on a wire, though their sender is named",
    { move: "flow.gather", order },
    ["order -> move.indices", "map -> sum.wanted"],
    "observation.information",
  ],
])("a meter warns of a branch that has the symbols %s", async (_, blocks, wires, sum) => {
  const flowgraph = network(
    { ...blocks, direct: awgn(0.1), hop: awgn(0.1), ...measured, sum },
    ["map -> direct -> sum -> mean", "map -> move -> hop -> sum", ...wires],
    { framesPerTrial: 2 },
  );
  expect((await pointOf(flowgraph)).warnings).toEqual([warning("sum", /map are reordered or delayed/)]);
});

/** A receiver that takes its own echo out again, which leaves the newest symbols and noise. */
const echoing = (blocks, echo, framesPerTrial) =>
  network(
    {
      ...{ sum: "math.add", link: awgn(0.1), echo: ["math.gain", { gain: 0.9 }], delay: "flow.delay" },
      ...{ undo: "math.subtract", pick: "observation.pick", ...meter, ...blocks },
    },
    ["map -> sum -> link -> echo -> delay -> sum", "link -> undo -> pick -> snr", "map -> pick.wanted", echo],
    { framesPerTrial, warmupFrames: framesPerTrial - 1 },
  );

test.each([4, 10, 11, 60])("all that went round a loop cancels after %d frames", async (frames) => {
  const { metrics, warnings } = await pointOf(echoing({}, "delay -> undo.less", frames));
  expectClose([metrics.snr.value], [1 / 0.1], 1e-4);
  expect(warnings).toBeUndefined();
});

test("what half cancels after a long loop is a quarter of its power", async () => {
  const half = { half: ["math.gain", { gain: 0.5 }] };
  const { metrics } = await pointOf(echoing(half, "delay -> half -> undo.less", 100));
  const echoPower = (1.1 * 0.81) / (1 - 0.81);
  expectClose([metrics.snr.value], [1 / (0.1 + echoPower / 4)], 1e-4);
});

test.each([12, 60])("the oldest origins of two delays are audited, in %d frames", async (frames) => {
  const { warnings } = await pointOf(echoing({ late: "flow.delay" }, "echo -> late -> undo.less", frames));
  expect(warnings).toEqual([warning("undo", /round the loop through delay/)]);
});

test("a descrambler on an observation, and a product with no symbols in it, earn warnings", async () => {
  const scrambled = network(
    { scramble: "math.multiply", link: awgn(0.1), undo: "math.multiply", ...meter },
    ["map -> scramble -> link -> undo -> snr", "map[1] -> undo"],
    { senders: 2 },
  );
  expect((await pointOf(scrambled)).warnings).toEqual([
    warning("undo", /symbols of map\[1\] count here as a known gain/),
  ]);
  const gaussian = {
    noise: ["source.gaussian", { count: 16, repeat: 2 }],
    times: "math.multiply",
    link: awgn(0.1),
    ...meter,
  };
  expect((await pointOf(network(gaussian, ["noise -> times -> link -> snr"]))).warnings).toEqual([
    warning("times", /flow\.asObservation/),
  ]);
});

test("an oscillator's phasors never go on the record", async () => {
  const blocks = {
    phase: ["source.oscillator", { count: 16, linewidth: 0.01, sampleRate: 1 }],
    turn: "flow.asFrequency",
    times: "math.multiply",
    link: awgn(0.1),
    ...meter,
  };
  const before = await pointOf(network(blocks, ["phase -> turn -> times", "map -> times -> link -> snr"]));
  expect(before.warnings).toEqual([warning("times", /dB above/)]);
  const after = network(blocks, ["phase -> turn -> times", "map -> link -> times -> snr"]);
  expect(JSON.stringify(await faultsOf(after))).toContain("would put phase noise on the record");
});

test("ordered cancelling leaves a jammer alone, and refuses a sender of another modulation", async () => {
  const blocks = {
    link: awgn(0.05, { senders: 2 }),
    best: ["combine.linear", { method: "ordered-cancelling", ...qpsk }],
    ...meter,
  };
  const wires = ["map, other -> link -> best -> snr", "map -> best.wanted"];
  const jammed = await pointOf(
    network({ ...blocks, other: ["source.gaussian", { count: 16, variance: 4 }] }, wires),
  );
  expectClose([jammed.metrics.snr.value], [1 / 4.05], 1e-5);
  const mixed = network(
    { ...blocks, more: ["source.bits", { count: 64 }], other: ["modem.map", { modulation: "16qam" }] },
    [...wires, "more -> other"],
  );
  expect(JSON.stringify(await faultsOf(mixed))).toContain("symbols of other by another modulation");
});

test("a silent relay's wrong decisions trouble no record", async () => {
  const blocks = {
    first: awgn(0.5),
    relay: ["relay.symbolDf", qpsk],
    shut: ["source.real", { values: [0] }],
    gate: "relay.gate",
    second: awgn(0.1),
    direct: awgn(0.1),
    mrc: "combine.mrc",
    ...meter,
  };
  const wires = [
    "map -> first -> relay -> gate -> second -> mrc -> snr",
    "shut -> gate.open",
    "map -> direct -> mrc",
  ];
  expect((await pointOf(network(blocks, wires))).warnings).toBeUndefined();
});

test("soft symbols stand for the source's, so a receiver that wants those uses them", async () => {
  const soft = {
    first: awgn(0.7),
    llr: ["modem.llr", qpsk],
    soften: ["modem.softMap", qpsk],
    scale: "relay.scaleSoft",
    second: awgn(0.2),
    direct: awgn(0.5),
  };
  const wires = [
    "map -> first -> llr -> soften -> scale -> second -> best -> snr",
    "soften.energy -> scale.energy",
    "map -> direct -> best",
  ];
  const [named, mrc] = await Promise.all([
    pointOf(network({ ...soft, best: "combine.linear", ...meter }, [...wires, "map -> best.wanted"])),
    pointOf(network({ ...soft, best: "combine.mrc", ...meter }, wires)),
  ]);
  expect(mrc.metrics.snr.value).toBeGreaterThan(2.5);
  expectClose([named.metrics.snr.value], [mrc.metrics.snr.value], 1e-4);
});
