// Edits that move wires must leave the flowgraph meaning what the user sees.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Problem } from "../../src/graph/diagnostics.js";
import { makeComposite } from "../../src/studio/model/composite.js";
import { jsonOf } from "../../src/studio/model/json.js";
import { plugIn, splice } from "../../src/studio/model/splice.js";
import { link, valuesOf } from "../support/graphs.js";
import { sheetOf } from "../support/sheets.js";

const relay = readFileSync("flowgraphs/basics/af-relay.json", "utf8");
const out = (id) => ({ id, port: "out" });
const into = (id) => ({ id, port: "in" });

test("a spliced block takes the wire's place among those of a variadic input", () => {
  const blocks = {
    a: { type: "source.real" },
    b: { type: "source.real" },
    gain: { type: "math.power" },
    join: { type: "math.add" },
  };
  const text = splice(sheetOf({ blocks, connections: ["a, b -> join"] }), "a → join", "gain");
  expect(jsonOf(text).connections).toEqual(["a -> gain -> join", "b -> join"]);
});

test("a new wire replaces that of a plain input, and joins those of a variadic one", () => {
  const sheet = sheetOf(link({ blocks: { sum: { type: "math.add" } } }));
  expect(jsonOf(plugIn(sheet, out("map"), into("decide"))).connections).toEqual([
    "bits -> map -> channel",
    "decide -> ber.received",
    "bits -> ber.sent",
    "map -> decide",
  ]);
  const once = sheet.reopen(plugIn(sheet, out("map"), into("sum")));
  expect(jsonOf(plugIn(once, out("channel"), into("sum"))).connections.slice(2)).toEqual([
    "map -> sum",
    "channel -> sum",
  ]);
});

describe("a new composite", () => {
  test("changes no result, whichever pair of blocks or whole branch goes into it", async () => {
    const options = { sweep: { snrDb: [3] }, set: { relays: 2 } };
    const before = await valuesOf(jsonOf(relay), options);
    const ids = ["bits", "map", "direct", "decide", "decideDirect"];
    const pairs = ids.flatMap((a, i) => ids.slice(i + 1).map((b) => [a, b]));
    const sound = pairs.filter((pair) => !pair.includes("map"));
    for (const chosen of [...sound, ["map", "firstHop", "relay", "secondHop", "mrc"]]) {
      const { text } = makeComposite(sheetOf(relay), chosen, new Map());
      expect(Object.keys(jsonOf(text).composites.part.blocks).sort()).toEqual([...chosen].sort());
      expect(await valuesOf(jsonOf(text), options), chosen.join()).toEqual(before);
    }
  });

  test.each([[["decide", "berCombined"]], [["relay"]], [["map"]]])("is refused for %j", (chosen) => {
    expect(() => makeComposite(sheetOf(relay), chosen, new Map())).toThrow(Problem);
  });
});
