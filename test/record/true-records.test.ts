// On links without fading, every SINR can be worked out by hand.
import { defineBlock } from "hopflow";
import { expect, test } from "vitest";
import { compilePoint, loadAllStudies } from "../../src/experiment/design/study.js";
import { library } from "../../src/library.js";
import { disk } from "../../src/node/disk.js";
import { faultsOf } from "../support/graphs.js";
import { expectClose, expectEstimate } from "../support/maths.js";
import { awgn, flat, network, pointOf, qpsk } from "../support/networks.js";
import { testReference } from "../support/reference.js";

testReference("records");

const gain = (factor) => ["math.gain", { gain: factor }];
const noise = (noiseVariance) => ["channel.awgn", { noiseVariance }];
const sharedRelay = { first: awgn(0.25), relay: "relay.af", second: awgn(0.4, { repeat: 2 }) };
const twoSenders = { link: awgn(0.5, { senders: 2, power: [9, 1] }) };

test.each([
  [
    "a gain and noise before a link",
    10,
    { up: gain(2), hiss: noise(0.1), link: awgn(0.3) },
    ["map -> up -> hiss -> link -> snr"],
  ],
  [
    "a gain and noise after one",
    4 / 1.3,
    { up: gain(2), hiss: noise(0.1), link: awgn(0.3) },
    ["map -> link -> up -> hiss -> snr"],
  ],
  [
    "a complex gain on a wire",
    25 / 0.5,
    { weight: ["source.constant", { re: 3, im: 4 }], times: "math.multiply", link: awgn(0.5) },
    ["weight, map -> times -> link -> snr"],
  ],
  [
    "a jammer",
    1 / 2.5,
    { jam: ["source.gaussian", { count: 16, variance: 2 }], sum: "math.add", link: awgn(0.5) },
    ["jam, map -> sum -> link -> snr"],
  ],
  [
    "MRC of shared noise",
    2,
    { ...sharedRelay, mrc: "combine.mrc" },
    ["map -> first -> relay -> second -> mrc -> snr"],
  ],
  [
    "equal gains on it",
    2,
    { ...sharedRelay, sum: "combine.equalGain" },
    ["map -> first -> relay -> second -> sum -> snr"],
  ],
  ["a sum of it", 2, { ...sharedRelay, sum: "math.add" }, ["map -> first -> relay -> second -> sum -> snr"]],
  [
    "a choice from it",
    0.8 / 0.6,
    { ...sharedRelay, best: "combine.selection" },
    ["map -> first -> relay -> second -> best -> snr"],
  ],
  [
    "relays that send together",
    (4 * 0.8) / (2 * 0.2 + 0.4),
    {
      first: awgn(0.25, { repeat: 2 }),
      relay: ["relay.af", { repeat: 2 }],
      second: awgn(0.4, { senders: 2 }),
    },
    ["map -> first -> relay -> second -> snr"],
  ],
  [
    "a pick",
    6,
    { ...twoSenders, pick: "observation.pick" },
    ["map -> link -> pick -> snr", "map[0] -> pick.wanted"],
    { senders: 2 },
  ],
  [
    "a cancelled sender",
    2,
    { ...twoSenders, cancel: "observation.cancel" },
    ["map -> link -> cancel -> snr", "map[0] -> cancel.known"],
    { senders: 2 },
  ],
  [
    "AF, which counts every sender",
    9 / (1.5 + 10.5),
    { ...twoSenders, relay: "relay.af", second: awgn(1), pick: "observation.pick" },
    ["map -> link -> relay -> second -> pick -> snr", "map[0] -> pick.wanted"],
    { senders: 2 },
  ],
  [
    "noise that is shared after it is reordered and put back",
    2,
    {
      ...sharedRelay,
      order: ["source.permutation", { length: 16 }],
      mix: "flow.gather",
      back: ["flow.scatter", { repeat: 2 }],
      mrc: "combine.mrc",
    },
    ["map -> first -> relay -> mix -> second -> back -> mrc -> snr", "order -> mix.indices, back.indices"],
  ],
  [
    "an echo of the frame before",
    1 / 0.75,
    { delay: "flow.delay", link: awgn(0.5, { senders: 2, power: [1, 0.25] }), pick: "observation.pick" },
    ["map -> delay, pick.wanted", "map, delay -> link -> pick -> snr"],
    { framesPerTrial: 2, warmupFrames: 1 },
  ],
  [
    // With a loop gain of ¼ in power, the relay's input settles at 1.5/(1 − ¼) = 2.
    "a loop of any length",
    1,
    { link: awgn(0.5, { senders: 2, power: [1, 0.25] }), delay: "flow.delay", pick: "observation.pick" },
    ["map, delay -> link -> delay, pick", "map -> pick.wanted", "pick -> snr"],
    { framesPerTrial: 30, warmupFrames: 29 },
  ],
  [
    "distortion whose variance comes on a wire",
    1 / (0.1 + 0.15 + 0.25),
    {
      level: ["source.real", { values: 0.15 }],
      distort: ["channel.awgn", { noiseVariance: 0.1 }],
      link: awgn(0.25),
    },
    ["level -> distort.variance", "map -> distort -> link -> snr"],
  ],
])("the SINR is right after %s", async (_, expected, blocks, connections, options = {}) => {
  const { metrics, warnings } = await pointOf(network({ ...blocks, snr: "sink.snr" }, connections, options));
  expectClose(metrics.snr.value, expected);
  expect(warnings).toBeUndefined();
});

test("observation.snr gives what MRC really leaves, and observation.information what the best weights do", async () => {
  const blocks = {
    first: awgn(1),
    near: awgn(1),
    far: awgn(3),
    snr: "observation.snr",
    information: "observation.information",
    mrc: "sink.mean",
    rate: "sink.mean",
  };
  const { metrics } = await pointOf(
    network(blocks, ["map -> first -> near, far -> snr, information", "snr -> mrc", "information -> rate"]),
  );
  // MRC's weights are 2/3 and 1/3, and the best are 3/4 and 1/4.
  expectClose([metrics.mrc.value, metrics.rate.value], [1 / (1 + 4 / 9 + 3 / 9), Math.log2(1 + 1 / 1.75)]);
});

test("a link's channel can be used again", async () => {
  const blocks = {
    first: ["link.ofdm", { taps: 3, power: 4, noiseVariance: 1 }],
    again: ["link.multipath", { cyclicPrefix: 2, noiseVariance: 1 }],
    one: "sink.snr",
    other: "sink.snr",
  };
  const { metrics } = await pointOf(
    network(blocks, ["map -> first -> one", "map -> again -> other", "first.channel -> again.taps"]),
  );
  expectClose(metrics.one.value, 4 * metrics.other.value);
});

test("each sender of a link has its own channel, gain and distance", async () => {
  const blocks = {
    link: flat(0, { senders: 2, gain: [1, 12], distance: [1, 2] }),
    pick: "observation.pick",
    snr: "observation.snr",
    outage: ["sink.outage", { limit: 1 }],
  };
  const flowgraph = network(blocks, ["map -> link -> pick -> snr -> outage", "map[0] -> pick.wanted"], {
    senders: 2,
  });
  // For exponential gains of means 1 and 3, P(a < b) = 3/4.
  expectEstimate((await pointOf(flowgraph, { trials: 4000 })).metrics.outage, 0.75);
});

test("a block that declares that it scales keeps the record true, with a random gain too", async () => {
  const port = { element: "complex", description: "" };
  const flutter = defineBlock({
    type: "test.flutter",
    summary: "Scales each value by 0 or 2, at random.",
    inputs: { in: port },
    outputs: { out: port },
    record: { scales: "in" },
    prepare:
      ({ random }) =>
      ({ in: x, out }) =>
        x.re.forEach((re, i) => {
          const factor = 2 * random.integer(2);
          [out.re[i], out.im[i]] = [factor * re, factor * x.im[i]];
        }),
  });
  const blocks = {
    before: flutter.type,
    link: awgn(1),
    after: flutter.type,
    hiss: noise(1),
    check: "sink.mismatch",
    snr: "sink.snr",
  };
  const flowgraph = network(blocks, [
    "map -> before -> link -> after -> hiss -> check.received, snr",
    "map -> check.sent",
  ]);
  const { metrics, warnings } = await pointOf(flowgraph, { trials: 2000, blocks: [flutter] });
  expectEstimate(metrics.check, 1);
  expectEstimate(metrics.snr, 16 / 5 / 4);
  expect(warnings).toBeUndefined();
});

test("users on subcarriers of their own decode as they would alone", async () => {
  const blocks = {
    places: ["source.indices", { repeat: 2, values: "=2 * range(16) + index" }],
    place: ["flow.scatter", { repeat: 2, length: 32 }],
    sum: "math.add",
    link: ["link.ofdm", { taps: 3, noiseVariance: 0 }],
    own: "flow.gather",
    decide: ["modem.decide", qpsk],
    ber: "sink.ber",
  };
  const wires = [
    "map -> place -> sum -> link -> own -> decide -> ber.received",
    "places -> place.indices",
    "places[1] -> own.indices",
    "bits[1] -> ber.sent",
  ];
  expect((await pointOf(network(blocks, wires, { senders: 2 }))).metrics.ber.value).toBe(0);
});

test("a constant SNR on a noisy link is precise at once", async () => {
  const point = await pointOf(network({ link: awgn(0.5), snr: "sink.snr" }, ["map -> link -> snr"]), {
    trials: undefined,
  });
  expect(point).toMatchObject({ stoppedBy: "precision", trials: 112 });
});

test.each(["basics/af-relay", "basics/ofdm-rayleigh", "basics/awgn", "dqf/link"])(
  "%s needs no origin apart, so nothing is added",
  (name) => {
    const [{ design, points }] = loadAllStudies(`flowgraphs/${name}.json`, {
      registry: library,
      files: disk,
    });
    expect(
      compilePoint(design, points[0]).compiled.plan.nodes.filter(({ path }) => path.includes("#")),
    ).toEqual([]);
  },
);

test.each([
  [
    { link: awgn(1), pick: "observation.pick" },
    ["map[0] -> link -> pick -> snr", "map[1] -> pick.wanted"],
    /names map\[1\], but the signal comes from map\[0\]/,
  ],
  [
    { link: awgn(1) },
    ["map -> link -> snr"],
    /link.in has 2 wires, but its parameter senders is 1.*"senders": 2/,
  ],
  [
    { link: awgn(1, { senders: 2, power: [1, 2, 3] }) },
    ["map -> link -> snr"],
    /power has 3 values, but senders is 2/,
  ],
  [
    { ...twoSenders, spy: awgn(1), cancel: "observation.cancel" },
    ["map -> link -> cancel -> snr", "map[0] -> spy -> cancel.known"],
    /no noise.*modem.slice/,
  ],
  [
    { ...twoSenders, slice: ["modem.slice", qpsk], cancel: "observation.cancel", pick: "observation.pick" },
    ["map -> link -> cancel -> pick -> snr", "link -> slice -> cancel.known", "map[1] -> pick.wanted"],
    /decisions of slice stand for a sender only if.*observation\.pick/,
  ],
  [
    { mix: ["math.formula", { formula: "a + b" }], link: awgn(1), pick: "observation.pick" },
    ["map[0] -> mix.a, pick.wanted", "map[1] -> mix.b -> link -> pick -> snr"],
    /names map\[0\], whose symbols are mixed.*apart through mix.*math\.add/,
  ],
  [
    { mix: ["math.formula", { formula: "a + b" }], link: awgn(1), direct: awgn(1), best: "combine.linear" },
    ["map[0] -> mix.a, best.wanted, direct", "map[1] -> mix.b -> link", "link, direct -> best -> snr"],
    /names map\[0\], whose symbols are mixed/,
  ],
  [
    { link: awgn(1, { repeat: 2 }), times: "math.multiply" },
    ["map -> link -> times -> snr"],
    /multiplies two observations/,
  ],
  [
    { link: awgn(1), shift: ["math.gain", { offset: 1 }] },
    ["map[0] -> link -> shift -> snr"],
    /adds a constant to an observation/,
  ],
  [
    { ...twoSenders, receiver: ["combine.linear", { method: "zero-forcing" }] },
    ["map -> link -> receiver -> snr", "map[0] -> receiver.wanted"],
    /a branch for each of 2 senders, and has 1/,
  ],
])("what no record can describe is refused: %#", async (blocks, connections, message) => {
  expect(await faultsOf(network({ ...blocks, snr: "sink.snr" }, connections, { senders: 2 }))).toEqual([
    expect.stringMatching(message),
  ]);
});
