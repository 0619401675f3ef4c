import { simulate } from "hopflow";
import { expect, test } from "vitest";
import { runCommand } from "../support/commands.js";
import { scratch } from "../support/files.js";
import { faultsOf, valuesOf } from "../support/graphs.js";
import { expectEstimate } from "../support/maths.js";
import { network } from "../support/networks.js";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { schemaErrors } from "../support/schemas.js";

const linked = (link, rest = {}) =>
  network(
    { link: ["link.ofdm", { noiseVariance: 0.1, ...link }], snr: "sink.snr" },
    ["map -> link -> snr"],
    rest,
  );
const channel = { like: "link.ofdm", params: { taps: 4, gain: 2 } };
const passed = linked({ pass: ["channel"] }, { groups: { channel } });

const SPELLINGS = [
  ["by pass", passed],
  ["as an object", linked({ channel: { taps: 4, gain: 2 } })],
  ["member by member", linked({ "channel.taps": 4, gain: 2 })],
  ["under another name", linked({ channel: "=firstHop" }, { groups: { firstHop: channel } })],
  [
    "of parameters and lets",
    linked(
      { pass: ["hop"] },
      { params: { taps: 4 }, let: { gain: "=1 + 1" }, groups: { hop: ["taps", "gain"] } },
    ),
  ],
  [
    "of members of its own",
    linked({ pass: ["hop"] }, { groups: { hop: { params: { taps: 4, gain: "=hop.taps / 2", unused: 7 } } } }),
  ],
  [
    "with one member replaced",
    linked(
      { pass: ["channel"], gain: 2 },
      { groups: { channel: { ...channel, params: { taps: 4, gain: 5 } } } },
    ),
  ],
  [
    "by one member's name",
    linked({ pass: ["channel.taps"], gain: "=channel.gain" }, { groups: { channel } }),
  ],
];

test.each(SPELLINGS)("a group given %s is the same as its members given one by one", async (_, flowgraph) => {
  expect(await valuesOf(flowgraph)).toEqual(await valuesOf(linked({ taps: 4, gain: 2 })));
});

test("the published schema takes each of those, and refuses a misspelt member", () => {
  const isValid = (flowgraph) => schemaErrors("flowgraph", flowgraph).length === 0;
  expect(SPELLINGS.filter(([, flowgraph]) => !isValid(flowgraph))).toEqual([]);
  expect(isValid(linked({ channel: { tapz: 4 } }))).toBe(false);
  expect(isValid(linked({ channel: { taps: -1 } }))).toBe(false);
});

test.each([{ "channel.gain": 3 }, { gain: 3 }, { channel: { gain: 3 } }])("%j sets a member", async (set) => {
  const [point] = (await simulate(passed, { set, trials: 2000, threads: 1 })).points;
  expect(point.params["channel.gain"]).toBe(3);
  expectEstimate(point.metrics.snr, 30);
});

test("members are swept, set by curves, drawn and saved", async () => {
  const folder = scratch();
  const curves = [
    { label: "flat", set: { channel: { taps: 1 } } },
    { label: "selective", set: { taps: 8 } },
  ];
  writeFileSync(join(folder, "link.json"), JSON.stringify({ ...passed, curves, plot: { x: "gain" } }));
  const { stdout } = await runCommand(
    "run link.json --sweep channel.gain=1,2 --trials 8 --out . --json",
    folder,
  );
  const seen = JSON.parse(stdout).points.map(({ params }) => [
    params["channel.taps"],
    params["channel.gain"],
  ]);
  expect(seen).toEqual([
    [1, 1],
    [1, 2],
    [8, 1],
    [8, 2],
  ]);
  expect((await runCommand("plot link.result.json --out again.svg", folder)).status).toBe(0);
});

test("a member that is a parameter of the graph is that parameter", async () => {
  const { points } = await simulate("basics/af-relay", { set: { "channel.taps": 2, snrDb: 0 }, trials: 1 });
  expect(points[0].params.taps).toBe(2);
});

test("a composite with two groups of one kind keeps them apart", async () => {
  const hop = (id) => ({ type: "link.ofdm", noiseVariance: 0.1, channel: `=${id}` });
  const two = {
    groups: {
      near: { like: "link.ofdm", params: { taps: 1 } },
      far: { like: "link.ofdm", params: { taps: 1 } },
    },
    inputs: { in: {} },
    outputs: { a: {}, b: {} },
    blocks: { first: hop("near"), second: hop("far") },
    connections: ["in -> first -> a", "in -> second -> b"],
  };
  const using = (given) =>
    network(
      { two: ["two", given], near: "sink.snr", far: "sink.snr" },
      ["map -> two.a -> near", "two.b -> far"],
      { composites: { two } },
    );
  const [{ metrics }] = (
    await simulate(using({ near: { gain: 4 }, "far.gain": 0.5 }), { trials: 3000, threads: 1 })
  ).points;
  expectEstimate(metrics.near, 40);
  expectEstimate(metrics.far, 5);
  expect(await faultsOf(using({ gain: 4 }))).toEqual([expect.stringMatching(/no parameter "gain"/)]);
});

const jakes = (params) =>
  network(
    { taps: ["channel.jakes", { doppler: 0.1, pass: ["channel"] }], power: "math.power", mean: "sink.mean" },
    ["taps -> power -> mean"],
    { groups: { channel: { ...channel, params } } },
  );

test("a block with such a group may lack only the members that have no effect", async () => {
  expect(await faultsOf(jakes({ taps: 2 }))).toEqual([]);
  expect(await faultsOf(jakes({ taps: 2, kFactor: 3 }))).toEqual([
    expect.stringContaining("would ignore channel.kFactor, which is 3"),
  ]);
});

test.each([
  [linked({ channel: { tapz: 4 } }), /no parameter "channel.tapz".*did you mean "channel.taps"/],
  [linked({ channel: 4 }), /channel is a group.*its members are/],
  [linked({ channel: { taps: 4 }, taps: 2 }), /"taps" is given twice/],
  [linked({ taps: "=channel" }, { groups: { channel } }), /channel is a group; name one of its members/],
  [
    linked({ pass: ["channel"] }, { groups: { channel: { ...channel, params: { taps: 1, tapz: 4 } } } }),
    /no member "tapz".*"taps"/,
  ],
  [
    linked({ pass: ["channel"] }, { groups: { channel: { ...channel, params: { taps: 0 } } } }),
    /channel.taps must be a whole number ≥ 1/,
  ],
  [linked({ taps: 1, pass: ["hop"] }, { groups: { hop: ["gain"] } }), /no parameter or let "gain"/],
  [
    linked({ taps: 1, pass: ["hop"] }, { groups: { hop: { params: { colour: 1 } } } }),
    /takes no member of the group hop/,
  ],
  [linked({ taps: 1 }, { groups: { relay: { like: "relay.coded" } } }), /no group "relay".*code, decoder/],
  [linked({ taps: 1 }, { params: { channel: 1 }, groups: { channel } }), /in both groups and params/],
  [{ ...passed, sweep: { channel: [1] } }, /name one member of a group: channel.taps/],
  [{ ...passed, sweep: { taps: [1], "channel.taps": [2] } }, /sweep gives channel.taps twice/],
  [linked({ taps: 1, power: [1, 2] }), /power has 2 values, but senders is 1/],
])("fault %# is named", async (flowgraph, message) => {
  expect(await faultsOf(flowgraph)).toEqual([expect.stringMatching(message)]);
});

test("a parameter answers to its earlier name", async () => {
  const graph = linked(
    { taps: 1, gain: "=firstHopGain" },
    { params: { firstHopGain: { default: 1, alias: "uplinkGain" } } },
  );
  expect(await valuesOf(graph, { set: { uplinkGain: 2 } })).toEqual(
    await valuesOf(linked({ taps: 1, gain: 2 })),
  );
});
