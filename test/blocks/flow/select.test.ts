import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { faultsOf } from "../../support/graphs.js";
import { expectClose, expectEstimate } from "../../support/maths.js";
import { awgn, flat, network, pointOf, qpsk } from "../../support/networks.js";

const scores = [
  [1, 5, 2],
  [3, 5, 1],
  [2, 0, 4],
];

test.each([
  [{}, [1, 0, 2], [3, 5, 4]],
  [{ rank: 1 }, [2, 1, 0], [2, 5, 2]],
  [{ rank: 2 }, [0, 2, 1], [1, 0, 1]],
  [{ best: "lowest" }, [0, 2, 1], [1, 0, 1]],
])("flow.rank with %j", (params, out, score) => {
  expect(runBlock("flow.rank", { params, inputs: { in: scores } })).toEqual({ out, score });
});

test("flow.select chooses for each value, or with one score for the whole frame", () => {
  const candidates = [{ bits: [0, 0, 1] }, { bits: [1, 1, 0] }, { bits: [0, 1, 0] }];
  expect(runBlock("flow.select", { inputs: { in: candidates, score: scores } }).out).toEqual([1, 0, 0]);
  expect(runBlock("flow.select", { inputs: { in: candidates, score: [[0], [1], [2]] } })).toEqual({
    out: [0, 1, 0],
    index: [2],
    chosenScore: [2],
  });
});

test("an index past the wires, and scores that do not match the candidates, are refused", async () => {
  expect(() => runBlock("flow.switch", { inputs: { in: [[1], [2]], index: [2] } })).toThrow(
    "names none of its 2 wires",
  );
  const blocks = {
    link: awgn(0.1, { repeat: 2 }),
    score: ["source.real", { values: 1 }],
    best: "flow.select",
  };
  expect(await faultsOf(network(blocks, ["map -> link -> best", "score -> best.score"]))).toEqual([
    expect.stringContaining("best.score has 1 wire, but best.in has 2"),
  ]);
});

const meters = { snr: "sink.snr", mismatch: "sink.mismatch" };

test("the best 2 of 4 Rayleigh branches have a mean SNR of 2 + 2·(1/3 + 1/4) times one's", async () => {
  const blocks = {
    link: flat(0.1, { repeat: 4 }),
    each: ["observation.snr", { repeat: 4 }],
    best: ["flow.select", { repeat: 2, rank: "=index" }],
    mrc: "combine.mrc",
    ...meters,
  };
  const wires = [
    "map -> link -> each",
    "link[*] -> best -> mrc -> snr, mismatch.received",
    "each[*] -> best.score",
    "map -> mismatch.sent",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires), { trials: 3000 });
  expect(warnings).toBeUndefined();
  expectEstimate(metrics.snr, 10 * (2 + 2 * (1 / 3 + 1 / 4)));
  expectEstimate(metrics.mismatch, 1);
});

test("a chosen branch keeps the noise that it shares with another, and a branch that is switched off has none", async () => {
  const blocks = {
    first: awgn(0.2),
    second: awgn(0.2, { repeat: 2 }),
    direct: awgn(1),
    index: ["source.indices", { values: 1 }],
    chosen: "flow.switch",
    shut: ["source.real", { values: 0 }],
    gate: "relay.gate",
    mrc: "combine.mrc",
    snr: "sink.snr",
  };
  const wires = [
    "map -> first -> second",
    "map -> direct",
    "direct, second[0] -> chosen -> mrc -> snr",
    "second[1] -> mrc",
    "index -> chosen.index",
    "first -> gate -> mrc",
    "shut -> gate.open",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires));
  expect(warnings).toBeUndefined();
  expectClose([metrics.snr.value], [1 / 0.3], 1e-5);
});

test("among several users, whoever is chosen is the wanted one", async () => {
  const blocks = {
    link: flat(0.1, { repeat: 3 }),
    each: ["observation.snr", { repeat: 3 }],
    best: "flow.select",
    sent: "flow.switch",
    ...meters,
  };
  const wires = [
    "map -> link -> each -> best.score",
    "link -> best -> snr, mismatch.received",
    "map -> sent -> mismatch.sent",
    "best.index -> sent.index",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires, { senders: 3 }), { trials: 3000 });
  expect(warnings).toBeUndefined();
  expectEstimate(metrics.snr, 10 * (1 + 1 / 2 + 1 / 3));
  expectEstimate(metrics.mismatch, 1);
});

test("choosing among DF relays by a score earns no warning, until the choice is combined with a direct link", async () => {
  const relays = {
    first: flat(0.2, { repeat: 2 }),
    heard: ["observation.snr", { repeat: 2 }],
    relay: ["relay.symbolDf", { ...qpsk, repeat: 2 }],
    second: awgn(0.1, { repeat: 2 }),
    best: "flow.select",
    mrc: "combine.mrc",
    decide: ["modem.decide", qpsk],
    ber: "sink.ber",
  };
  const wires = [
    "map -> first -> relay -> second -> best -> mrc -> decide -> ber.received",
    "first -> heard -> best.score",
    "bits -> ber.sent",
  ];
  expect((await pointOf(network(relays, wires))).warnings).toBeUndefined();
  const metered = await pointOf(network({ ...relays, snr: "sink.snr" }, [...wires, "best -> snr"]));
  expect(metered.warnings).toEqual([
    { block: "snr", message: expect.stringContaining("only the hop after") },
  ]);
  const combined = await pointOf(
    network({ ...relays, direct: awgn(0.1) }, [...wires, "map -> direct -> mrc"]),
  );
  expect(combined.warnings).toEqual([{ block: "mrc", message: expect.stringContaining("to be right") }]);
});
