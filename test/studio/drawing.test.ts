import fc from "fast-check";
import { expect, test } from "vitest";
import { library } from "../../src/library.js";
import { disk } from "../../src/node/disk.js";
import { shippedFlowgraphs } from "../../src/node/package.js";
import { arrange } from "../../src/studio/model/arrange.js";
import { brief } from "../../src/studio/model/box.js";
import { check } from "../../src/studio/model/check.js";
import { drawingOf } from "../../src/studio/model/drawing.js";
import { probe } from "../../src/studio/model/probe.js";
import { openSheet } from "../../src/studio/model/sheet.js";
import { drawn, sheetOf, subjectOf } from "../support/sheets.js";

const bits = { type: "source.bits", count: [3, 128] };
const map = { type: "modem.map", modulation: "16qam" };
const AF_RELAY = disk.read("flowgraphs/basics/af-relay.json");

test("an unfinished graph has shapes as far as they can be told", () => {
  const { boxes } = drawn({
    blocks: { bits, map, ber: { type: "sink.ber" } },
    connections: ["bits -> map, ber.sent"],
  });
  expect(boxes.map.inputs).toMatchObject([{ element: "bit", shape: "3×128" }]);
  expect(boxes.map.outputs).toMatchObject([{ element: "complex", shape: "3×32" }]);
  expect([boxes.map.faults, boxes.ber.faults.map(({ message }) => message)]).toEqual([
    [],
    ["nothing is wired to ber.received"],
  ]);
});

test.each([
  ["sink.ber", "map -> x.sent", "x.sent wants bits, but map.out gives complex values"],
  ["ofdm.fft", "map -> x", "x.in wants time samples, but map.out gives frequency-domain symbols"],
])("a wrong wire into %s is explained before either end is complete", (type, wire, message) => {
  const { arrows } = drawn({ blocks: { map: { type: "modem.map" }, x: { type } }, connections: [wire] });
  expect(Object.values(arrows).map(({ fault }) => fault.message)).toEqual([message]);
});

test("of two wires written together, only the wrong one is marked", () => {
  const { arrows } = drawn({
    blocks: { bits, map, mrc: { type: "combine.mrc" } },
    connections: ["bits -> map", "map, bits -> mrc"],
  });
  expect(Object.keys(arrows).filter((name) => arrows[name].fault)).toEqual(["bits → mrc"]);
});

test("counts, values and insides are those of the chosen point", () => {
  const at = { experiment: "diversity", point: "relays = 3, snrDb = 20" };
  const { boxes, arrows } = drawn(AF_RELAY, at);
  expect(boxes.firstHop).toMatchObject({ copies: "×3", settings: [{ value: "0.01" }, { value: "4" }] });
  expect(arrows["relay → secondHop"].signals.map(({ name }) => name)).toEqual(
    [0, 1, 2].map((i) => `relay[${i}].out`),
  );
  // 64 subcarriers and a prefix of taps − 1.
  expect(drawn(AF_RELAY, { ...at, trail: ["firstHop"] }).boxes.cpInsert.outputs[0].shape).toBe("67");
});

test("a dropped block is marked with its wires, and copies that differ show no one value", () => {
  const { boxes, arrows } = drawn({
    blocks: { bits: { ...bits, count: "=4 * (index + 1)", repeat: 2 }, map: { ...map, when: false } },
    connections: ["bits[0] -> map"],
  });
  expect([boxes.map.isDropped, arrows["bits[0] → map"].isDropped]).toEqual([true, true]);
  expect(boxes.bits).toMatchObject({
    settings: [{ value: "=4 * (index + 1)" }],
    outputs: [{ shape: "4 | 8" }],
  });
});

test.each([
  ["0.0316227766", "0.03162"],
  ["12345", "12345"],
  ["20000000", "2e7"],
  ["[128]", "128"],
  ["[0.25,0.25,0.25,0.25]", undefined],
])("a box shows %s as %s", (value, shown) => expect(brief(value)).toBe(shown));

test("a probe sees the chosen point's noise", () => {
  const flowgraph = {
    params: { variance: 1 },
    blocks: {
      zeros: { type: "source.constant", re: new Array(64).fill(0) },
      noise: { type: "channel.awgn", noiseVariance: "=variance" },
    },
    connections: ["zeros -> noise"],
    sweep: { variance: [0.25, 4] },
  };
  const [subject, environment] = subjectOf(flowgraph, { point: "variance = 4" });
  const parts = probe(subject, { name: "noise.out", seed: 1 }, environment).flatMap(({ planes }) =>
    planes.flatMap((plane) => [...plane]),
  );
  const power = (2 * parts.reduce((sum, x) => sum + x * x, 0)) / parts.length;
  expect(Math.abs(power / 4 - 1)).toBeLessThan(4.5 * Math.sqrt(2 / parts.length));
});

test.each([...shippedFlowgraphs()])("%s is drawn whole, with no fault and no box on another", (_, file) => {
  const environment = { registry: library, files: disk };
  const { faults, facts } = check({ file, drafts: {} }, environment);
  const sheet = openSheet(file, [], environment);
  const { boxes, arrows } = drawingOf(sheet, facts, faults);
  expect([faults.map(({ hint }) => hint), boxes.length, arrows.length]).toEqual([
    [],
    sheet.graph.blocks.size,
    sheet.graph.wires.length,
  ]);

  const { spots } = arrange(boxes, arrows);
  const frames = boxes.map((box) => ({ ...box, ...spots.get(box.id) }));
  const reaches = (a, b) => a.x + a.width > b.x && a.y + a.height > b.y;
  expect(frames.filter((a) => frames.some((b) => a !== b && reaches(a, b) && reaches(b, a)))).toEqual([]);
});

test("half-typed text is either drawn or has a fault that says why not", () => {
  const typed = fc.constantFrom(
    "",
    "5",
    "null",
    "{}",
    "[]",
    '""',
    '"=("',
    '"constructor"',
    '"map -> map"',
    '[{ "a": 1 }]',
  );
  const tokens = [
    ...AF_RELAY.matchAll(/"[^"]*"|\d+|\{[^{}]*\}|\[[^[\]]*\]/g),
    ...AF_RELAY.matchAll(/\{[^{}]*\}|"[^"]*"/g),
  ];
  const property = fc.property(fc.constantFrom(...tokens), typed, (token, replacement) => {
    const text = AF_RELAY.slice(0, token.index) + replacement + AF_RELAY.slice(token.index + token[0].length);
    if (!sheetOf(text)) return void expect(check(...subjectOf(text)).faults[0].location).toBeDefined();
    const { boxes, arrows, faults } = drawn(text);
    expect(faults.filter(({ location }) => !location)).toEqual([]);
    expect(arrange(Object.values(boxes), Object.values(arrows)).spots.size).toBe(Object.keys(boxes).length);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
