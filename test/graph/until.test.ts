import { defineBlock } from "hopflow";
import { expect, test } from "vitest";
import { faultsOf, numbersOf } from "../support/graphs.js";
import { expectClose, expectEstimate } from "../support/maths.js";
import { awgn, network, pointOf } from "../support/networks.js";

let firings = 0;
const counted = defineBlock({
  type: "test.uniform",
  summary: "Draws one uniform value, and counts its firings.",
  params: { width: { type: "integer", default: 1, description: "" } },
  outputs: { out: { element: "real", shape: ["width"], description: "" } },
  prepare:
    ({ random }) =>
    ({ out }) => {
      firings++;
      out.fill(random.uniform());
    },
});

/** Each round adds 1 to a count, and stops with probability p. */
const trying = ({ p = 0.4, most = 5, width = 1, ...rest } = {}) => ({
  composites: {
    round: {
      inputs: { in: {} },
      outputs: { out: {}, done: {} },
      blocks: {
        add: { type: "math.gain", offset: 1 },
        draw: { type: "test.uniform", width },
        test: { type: "math.formula", formula: `u < ${p}` },
      },
      connections: ["in -> add -> out", "draw -> test -> done"],
    },
  },
  blocks: {
    zero: { type: "source.real", values: 0 },
    tries: { type: "round", repeat: { serial: most, until: "done" } },
    count: { type: "sink.mean" },
    rounds: { type: "sink.mean" },
    success: { type: "sink.mean" },
  },
  connections: ["zero -> tries -> count", "tries.rounds -> rounds", "tries.done -> success"],
  ...rest,
});
const run = (graph, trials) => pointOf(graph, { blocks: [counted], trials });

test.each([1, 3])(
  "the rounds are geometric, and outputs are the last round's, in %d frames",
  async (framesPerTrial) => {
    const { metrics } = await run(trying({ framesPerTrial }), 4000);
    expectEstimate(metrics.rounds, (1 - 0.6 ** 5) / 0.4);
    expectEstimate(metrics.success, 1 - 0.6 ** 5);
    expect(metrics.count.value).toBe(metrics.rounds.value);
  },
);

test("later rounds do not run", async () => {
  firings = 0;
  const { metrics } = await run(trying({ most: 20, width: 1024 }), 200);
  expect(firings).toBe(Math.round(200 * metrics.rounds.value));
});

test("a trial does not depend on the others in its batch", async () => {
  const [narrow, wide] = await Promise.all([1, 1024].map((width) => run(trying({ width }), 203)));
  expect(numbersOf(narrow)).toEqual(numbersOf(wide));
});

test("a counter in a round starts each trial afresh, even if the round was skipped in the first frame", async () => {
  const graph = trying({ most: 2, p: 0.5, framesPerTrial: 2, warmupFrames: 1 });
  const { blocks, connections } = graph.composites.round;
  graph.composites.round.outputs.total = {};
  Object.assign(blocks, { one: { type: "source.real", values: 1 }, frames: { type: "flow.counter" } });
  connections.push("one -> frames -> total");
  graph.connections[2] = "tries.total -> success";
  // The last frame ends in the second round half the time, and that round ran in half of the first frames.
  expectEstimate((await run(graph, 2000)).metrics.success, 0.5 + 0.5 * 0.5);
});

test("the record is that of the rounds that ran", async () => {
  const round = {
    inputs: { in: { optional: true }, word: {} },
    outputs: { out: {}, done: {} },
    blocks: {
      link: { type: "link.awgn", noiseVariance: 0.4 },
      mrc: { type: "combine.linear" },
      snr: { type: "observation.snr" },
      test: { type: "math.formula", formula: "snr > 2.3" },
    },
    connections: ["word -> link -> mrc -> out, snr", "in -> mrc", "snr -> test -> done"],
  };
  // With n rounds the SINR is 1/(0.25 + 0.4/n), which first passes 2.3 at n = 3.
  const blocks = {
    first: awgn(0.25),
    harq: ["round", { repeat: { serial: 6, until: "done" } }],
    snr: "sink.snr",
    rounds: "sink.mean",
    mismatch: "sink.mismatch",
  };
  const wires = [
    "map -> first -> harq.word",
    "harq -> snr, mismatch.received",
    "harq.rounds -> rounds",
    "map -> mismatch.sent",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires, { composites: { round } }), {
    trials: 200,
  });
  expect([metrics.rounds.value, warnings]).toEqual([3, undefined]);
  expectClose([metrics.snr.value], [1 / (0.25 + 0.4 / 3)], 1e-5);
  expectEstimate(metrics.mismatch, 1);
});

test("the first copy always runs, and without a stop wire all of them do", async () => {
  const graph = trying();
  graph.connections = ["zero -> tries -> count", "tries[0].done -> success", "tries[0] -> rounds"];
  const { metrics } = await run(graph, 1000);
  expectEstimate(metrics.success, 0.4);
  expect(metrics.rounds.value).toBe(1);

  graph.composites.round.blocks.test.when = false;
  graph.connections[1] = "zero -> success";
  expect((await run(graph, 10)).metrics.count.value).toBe(5);
});

test.each([
  [(graph) => (graph.blocks.tries.repeat.until = "finished"), /has no output "finished"/],
  [(graph) => (graph.connections[2] = "tries[1].done -> success"), /may stop early.*write tries.done/],
  [
    ({ composites: { round } }) => {
      round.blocks.inner = { type: "sink.mean" };
      round.connections.push("draw -> inner");
    },
    /its round may be skipped/,
  ],
  [
    (graph) => (graph.blocks.spare = { type: "math.gain", repeat: { serial: 2, until: "out" } }),
    /until needs a composite/,
  ],
])("fault %# is named", async (change, message) => {
  const graph = trying();
  graph.composites.round.blocks.draw = { type: "source.real", values: 0.5 };
  change(graph);
  expect(await faultsOf(graph)).toEqual([expect.stringMatching(message)]);
});
