import { readFileSync } from "node:fs";
import { join } from "node:path";
import { defineBlock, simulate } from "hopflow";
import { expect, test } from "vitest";
import { JobRunner } from "../../src/engine/job.js";
import { compilePoint } from "../../src/experiment/design/study.js";
import { AuditRun } from "../../src/experiment/execution/audit-run.js";
import { prepareStudy } from "../../src/node/run.js";
import { runCommand } from "../support/commands.js";
import { scratch } from "../support/files.js";
import { numbersOf } from "../support/graphs.js";
import { expectEstimate, range } from "../support/maths.js";
import { awgn, flat, network, pointOf, qpsk } from "../support/networks.js";

const warning = (block, pattern) => ({ block, message: expect.stringMatching(pattern) });
const decibelsIn = ({ message }) => Number(/([\d.]+) dB/.exec(message)[1]);

test.each([
  ["superposition", warning("snr", /map\[0\] and map\[1\].*observation\.pick/)],
  ["df-selection", warning("best", /second hop alone.*relay\[0\].*"tag"/)],
  ["short-prefix", warning("link", /prefix of 4 samples.*warmupFrames/)],
])("%s earns its warning, and no other", async (name, expected) => {
  expect((await pointOf(`test/faults/${name}.json`)).warnings).toEqual([expected]);
});

const decided = { decide: ["modem.decide", qpsk], ber: "sink.ber" };
const relayed = (relay) =>
  network(
    {
      first: flat(0.1, { repeat: 2 }),
      relay: ["relay.symbolDf", { ...qpsk, repeat: 2, ...relay }],
      second: flat(0.1, { repeat: 2 }),
      best: "combine.selection",
      ...decided,
    },
    ["map -> first -> relay -> second -> best -> decide -> ber.received", "bits -> ber.sent"],
  );

test("the remedies for DF relays work: a tag chooses on both hops, and trust changes no number", async () => {
  const [plain, tagged, trusted] = await Promise.all(
    [{}, { tag: true }, { trusted: true }].map((relay) => pointOf(relayed(relay), { trials: 3000 })),
  );
  expect([tagged.warnings, trusted.warnings]).toEqual([undefined, undefined]);
  expect(trusted.assumptions).toEqual([{ block: "relay[0]", message: "the relay's decisions are right" }]);
  expect(numbersOf(trusted)).toEqual(numbersOf(plain));
  expect(tagged.metrics.ber.ci95[1]).toBeLessThan(plain.metrics.ber.ci95[0]);
});

const twoHops = (relay, blocks, wires) =>
  network(
    {
      first: awgn(1),
      relay: ["relay.symbolDf", { ...qpsk, ...relay }],
      second: awgn(0.1),
      mean: "sink.mean",
      ...blocks,
    },
    ["map -> first -> relay -> second", ...wires],
  );

test.each(["observation.snr", "observation.information"])(
  "%s after a DF relay warns that it reads one hop, unless that is meant",
  async (meter) => {
    const [plain, trusted] = await Promise.all(
      [{}, { trusted: true }].map((relay) => pointOf(twoHops(relay, { meter }, ["second -> meter -> mean"]))),
    );
    expect(plain.warnings).toEqual([warning("mean", /only the hop after relay.*least of both/)]);
    expect(trusted.warnings).toBeUndefined();
  },
);

test("the least of a DF link's two SNRs earns no warning", async () => {
  const blocks = {
    a: "observation.snr",
    b: "observation.snr",
    least: ["math.formula", { formula: "min(x, y)" }],
  };
  const { metrics, warnings } = await pointOf(
    twoHops({}, blocks, ["first -> a -> least.x", "second -> b -> least.y -> mean"]),
  );
  expect([metrics.mean.value, warnings]).toEqual([1, undefined]);
});

test("a delay in a trial of one frame earns a warning", async () => {
  const late = (frames) =>
    network({ delay: "flow.delay", link: awgn(1), snr: "sink.snr" }, ["map -> delay -> link -> snr"], frames);
  expect((await pointOf(late())).warnings).toEqual([warning("delay", /one frame.*framesPerTrial/)]);
  expect((await pointOf(late({ framesPerTrial: 2 }))).warnings).toBeUndefined();
});

test.each([
  [16, [warning("scale", /each tap of other with a subcarrier.*channel\.response/)]],
  [1, undefined],
])("the powers of %d taps scale 16 subcarriers", async (taps, expected) => {
  const blocks = { other: ["channel.rayleigh", { taps }], power: "math.power", scale: "math.multiply" };
  const flowgraph = network({ ...blocks, link: awgn(1), snr: "sink.snr" }, [
    "other -> power -> scale",
    "map -> scale -> link -> snr",
  ]);
  expect((await pointOf(flowgraph)).warnings).toEqual(expected);
});

test("a short prefix in the steady state troubles only a receiver that relies on the noise", async () => {
  const link = ["link.ofdm", { taps: 8, cyclicPrefix: 2, noiseVariance: 0.001 }];
  const steady = { framesPerTrial: 2, warmupFrames: 1 };
  const slicing = network(
    { link, ...decided },
    ["map -> link -> decide -> ber.received", "bits -> ber.sent"],
    steady,
  );
  expect((await pointOf(slicing)).warnings).toBeUndefined();
  const metering = network({ link, snr: "sink.snr" }, ["map -> link -> snr"], steady);
  expect((await pointOf(metering)).warnings).toEqual([warning("link", /prefix is shorter/)]);
});

const clipping = (more = {}, wire = "fft -> link") =>
  network(
    {
      ifft: "ofdm.ifft",
      amplifier: ["channel.rapp", { saturationPower: 1 }],
      fft: "ofdm.fft",
      link: flat(0.01),
      snr: "sink.snr",
      ...more,
    },
    ["map -> ifft -> amplifier -> fft", wire, "link -> snr"],
  );

test("the audit finds a clipping amplifier, unless the flowgraph says that the receiver ignores it", async () => {
  const found = await pointOf(clipping());
  expect(found.warnings).toEqual([warning("amplifier", /link\.out is [\d.]+ dB above.*observation\.assume/)]);
  const said = await pointOf(
    clipping({ say: ["observation.assume", { that: "no clipping" }] }, "fft -> say -> link"),
  );
  expect(said).toMatchObject({
    assumptions: [{ block: "say", message: "no clipping" }],
    metrics: found.metrics,
  });
  expect(said.warnings).toBeUndefined();
});

const misreport = defineBlock({
  type: "test.misreport",
  summary: "Scales the recorded noise, and not the real one.",
  params: { factor: { type: "number", description: "" } },
  inputs: { in: { element: "observation", description: "" } },
  outputs: { out: { element: "observation", description: "" } },
  prepare:
    ({ params }) =>
    ({ in: seen, out }) => {
      for (const part of ["y", "h"])
        for (const plane of ["re", "im"]) out[part][plane].set(seen[part][plane]);
      out.noise.set(seen.noise.map((variance) => params.factor * variance));
    },
});

test.each([
  [0.5, "above"],
  [2, "below"],
  [0.85, "above"],
])("it names the block that records %s of the noise, and the size", async (factor, side) => {
  const blocks = {
    first: flat(0.1),
    mine: [misreport.type, { factor }],
    relay: "relay.af",
    second: flat(0.001),
    snr: "sink.snr",
  };
  const { warnings } = await pointOf(network(blocks, ["map -> first -> mine -> relay -> second -> snr"]), {
    blocks: [misreport],
  });
  expect(warnings).toEqual([warning("mine", new RegExp(`mine\\.out is [\\d.]+ dB ${side}`))]);
  // 512 trials of 16 exponential values, and the message's rounding.
  expectEstimate(
    { value: decibelsIn(warnings[0]), stdError: 4.34 / Math.sqrt(512 * 16) + 0.012 },
    Math.abs(10 * Math.log10(factor)),
  );
});

test.each([
  [
    "symbols of the wrong energy",
    { loud: ["source.constant", { re: [2, -2] }], link: awgn(1), snr: "sink.snr" },
    ["loud -> link -> snr"],
    warning("loud", /6\.0 dB above/),
  ],
  [
    "a gain that a slicer does not know",
    { up: ["math.gain", { gain: 2 }], hiss: ["channel.awgn", { noiseVariance: 0.1 }], ...decided },
    ["map -> up -> hiss -> decide -> ber.received", "bits -> ber.sent"],
    warning("decide", /flow\.asObservation/),
  ],
  [
    "branches in different orders",
    {
      link: awgn(0.1, { repeat: 2 }),
      turn: ["flow.take", { at: "=15 - range(16)" }],
      mrc: "combine.mrc",
      snr: "sink.snr",
    },
    ["map -> link", "link[0] -> turn", "link[1], turn -> mrc -> snr"],
    warning("mrc", /same symbols in the same places/),
  ],
])("it finds %s", async (_, blocks, connections, expected) => {
  expect((await pointOf(network(blocks, connections))).warnings).toEqual([expected]);
});

test("a precoder makes new symbols, and earns no warning", async () => {
  const blocks = { serial: "flow.asTime", spread: "ofdm.fft", link: flat(0.1), snr: "sink.snr" };
  expect(
    (await pointOf(network(blocks, ["map -> serial -> spread -> link -> snr"]))).warnings,
  ).toBeUndefined();
});

test("a true record earns no warning at any of 300 seeds, even with one symbol a trial", async () => {
  const blocks = { link: flat(0.1, { senders: 2 }), pick: "observation.pick", snr: "sink.snr" };
  const flowgraph = network(blocks, ["map -> link -> pick -> snr", "map[0] -> pick.wanted"], {
    senders: 2,
    count: 2,
  });
  const study = await prepareStudy(flowgraph, {});
  const { records } = compilePoint(study.design, study.points[0]).compiled;
  const [plan, runner] = [records.audit(), new JobRunner(study.registry)];
  expect(records.warnings).toEqual([]);
  for (const seed of range(300)) {
    const audit = new AuditRun(plan, seed);
    audit.runWith(runner);
    expect(audit.warnings).toEqual([]);
  }
});

test("threads and shards find the same warnings", async () => {
  const [alone, ...others] = await Promise.all(
    [{ threads: 1 }, { threads: 2 }, { threads: 1, shard: { index: 2, count: 2 } }].map(
      async (options) => (await simulate(clipping(), { trials: 10, ...options })).points[0].warnings,
    ),
  );
  expect(others).toEqual([alone, alone]);
  expect(alone).toHaveLength(1);
});

test("warnings are printed and reported, and fail a run only with --strict", async () => {
  const folder = scratch();
  const command = `run ${process.cwd()}/test/faults/superposition.json --trials 2 --quiet`;
  const lenient = await runCommand(`${command} --out .`, folder);
  expect([lenient.status, (await runCommand(`${command} --strict`, folder)).status]).toEqual([0, 2]);
  expect(lenient.stderr).toContain("warning: snr: it hears several senders");
  expect(readFileSync(join(folder, "superposition.html"), "utf8")).toContain("several senders");
});

test.each([1, 8])("a steady mismatch of 0.4 dB is found in frames of %d symbols", async (symbols) => {
  const blocks = {
    first: ["link.awgn", { noiseVariance: 0.1 }],
    parts: "observation.unpack",
    // The record cannot see through this, and so leaves out the first hop's noise.
    relay: ["math.formula", { formula: "y + 0 * abs(y)" }],
    second: ["link.awgn", { noiseVariance: 1 }],
    snr: "sink.snr",
  };
  const wires = ["map -> first -> parts", "parts.y -> relay -> second -> snr"];
  for (const seed of range(5)) {
    const { warnings } = await pointOf(network(blocks, wires, { count: 2 * symbols }), { seed });
    expect(Math.abs(decibelsIn(warnings[0]) - 0.41)).toBeLessThan(0.16);
  }
});

test("the metric of a block that also has outputs stays out of the audit", async () => {
  const meter = defineBlock({
    type: "my.meter",
    summary: "",
    inputs: { in: { element: "bit" } },
    outputs: { out: { element: "bit" } },
    metric: {},
    prepare: () => (ports) => {
      ports.out.set(ports.in);
      ports.metric[0] = 5;
    },
  });
  const flowgraph = {
    ...network({ meter: "my.meter", link: awgn(0.1), snr: "sink.snr" }, []),
    connections: ["bits -> meter -> map -> link -> snr"],
  };
  const { metrics, warnings } = await pointOf(flowgraph, { blocks: [meter] });
  expect([metrics.meter.value, warnings]).toEqual([5, undefined]);
});
