import { expect, test } from "vitest";
import { compilePoint, loadAllStudies } from "../../src/experiment/design/study.js";
import { library } from "../../src/library.js";
import { disk } from "../../src/node/disk.js";
import { prepareStudy } from "../../src/node/run.js";
import { diagramOf } from "../../src/report/diagram.js";
import { networkDiagram, unknownPaths } from "../../src/report/network-diagram.js";
import { link } from "../support/graphs.js";

test("wires of two elements between the same composites are both drawn", () => {
  const [{ design, points }] = loadAllStudies("flowgraphs/sfbc/link.json", {
    registry: library,
    files: disk,
  });
  const { arrows } = diagramOf(compilePoint(design, points[0]).compiled, 0);
  const between = arrows.filter(({ from, to }) => from === "network" && to === "pic");
  expect(between.map(({ element }) => element).sort()).toEqual(["complex", "real"]);
});

test("a network's diagram frames each node's blocks, and wires pass through hidden ones", async () => {
  const diagram = { nodes: { Receiver: ["channel/*", "decide"] }, hide: ["map", "bits -> ber", "typo/a"] };
  const { design, points, flowgraph } = await prepareStudy(link({ diagram }), {});
  const { boxes, arrows } = networkDiagram(compilePoint(design, points[0]).compiled, diagram);
  expect(boxes.filter(({ parent }) => !parent).map(({ name }) => name)).toEqual(["Receiver", "bits", "ber"]);
  expect(arrows.filter(({ from }) => from === "bits").map(({ to }) => to.split("/")[0])).toContain("channel");
  expect(arrows.filter(({ to }) => to === "ber").map(({ from }) => from)).toEqual(["decide"]);
  expect(unknownPaths(flowgraph)).toEqual(["typo/a"]);
});
