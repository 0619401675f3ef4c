import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { describeDifference } from "../../../src/experiment/storage/fingerprint.js";
import { relativePath } from "../../../src/graph/text/paths.js";
import { fingerprint } from "../../../src/node/checkpoints.js";
import { LoadedBlocks } from "../../../src/node/queue/requirements.js";
import { prepareStudy } from "../../../src/node/run.js";
import { scratch } from "../../support/files.js";
import { link } from "../../support/graphs.js";

const hop = (gain, more = {}) => ({
  params: { label: "near", size: { default: 1, description: "Its size." } },
  let: { notes: "=1" },
  inputs: { in: {} },
  outputs: { out: {} },
  blocks: { gain: { type: "math.gain", gain } },
  connections: ["in -> gain -> out"],
  ...more,
});

const main = (blocks = {}, more = {}) =>
  link({
    blocks: {
      first: { type: "a/hop.json" },
      second: { type: "b/hop.json" },
      own: { type: "my.reader", table: "table.json", rows: "rows.txt", label: "x" },
      ...blocks,
    },
    connections: ["bits -> map -> first -> second -> channel -> decide -> ber.received", "bits -> ber.sent"],
    ...more,
  });

const MODULE = `import { defineBlock } from "hopflow/block";
  import type { Unused } from "./types.js";
  import "./lib/typed.js";
  const file = { type: "file", description: "" };
  export default defineBlock({ type: "my.reader", summary: "", prepare: () => () => {},
    params: { table: file, rows: file, label: { type: "string", description: "" } } });`;

const PROJECT = {
  "link.json": main(),
  "a/hop.json": hop(1),
  "b/hop.json": hop(1),
  "table.json": { taps: [1, 2] },
  "rows.txt": "1 0\n1 1\n",
  "mine.ts": MODULE,
  "types.ts": "export type Unused = 1;",
  "lib/typed.ts": `export * from "./modern.mjs"; export const later = () => import("./lazy");`,
  "lib/lazy.ts": "export default 1;",
  "lib/modern.mjs": `import { createRequire } from "node:module"; import "./old.cjs"; import "outer";
    const load = createRequire(import.meta.url); export const taps = load("./taps.json");`,
  "lib/old.cjs": `require("./gains.json"); require("./old.cjs");`,
  "lib/taps.json": [1],
  "lib/gains.json": [1],
  "node_modules/outer/package.json": { version: "1.0.0", dependencies: { inner: "*" } },
  "node_modules/outer/index.js": "",
  "node_modules/inner/package.json": { version: "1.0.0" },
};

/** Each is in a folder of its own, so every comparison is also of a project that has moved. */
async function fingerprintOf(files = {}, { module = "mine.ts", ...options } = {}) {
  const folder = scratch({ ...PROJECT, ...files });
  const blocks = [join(folder, module)];
  return fingerprint(await prepareStudy(join(folder, "link.json"), { ...options, blocks }), blocks);
}

let original;
const differenceAfter = async (...change) =>
  describeDifference((original ??= await fingerprintOf()), await fingerprintOf(...change));

test.each([
  [
    "comments, titles and stop rules",
    { "link.json": `// New.\n${JSON.stringify(main({}, { title: "New", stop: { errors: 5 } }))}` },
  ],
  [
    "prose",
    {
      "a/hop.json": hop(1, {
        summary: "New.",
        params: { label: "near", size: { default: 1, label: "Size" } },
      }),
    },
  ],
  ["line endings", { "rows.txt": "1 0\r\n1 1\r\n", "mine.ts": MODULE.replaceAll("\n", "\r\n") }],
  ["types that a module imports", { "types.ts": "export type Unused = 2;" }],
  ["a module's name", { "other.ts": MODULE }, { module: "other.ts" }],
])("%s may change", async (_, files, options = {}) => {
  expect(await differenceAfter(files, options)).toBeUndefined();
});

test.each([
  [
    "flowgraph differs at blocks.bits.count",
    { "link.json": main({ bits: { type: "source.bits", count: 32 } }) },
  ],
  [
    "flowgraph differs at blocks.own.label",
    { "link.json": main({ own: { ...main().blocks.own, label: "y" } }) },
  ],
  ["flowgraph differs at derived.twice", { "link.json": main({}, { derived: { twice: "=2 * ber" } }) }],
  ["a/hop.json differs at blocks.gain.gain", { "a/hop.json": hop(2) }],
  ["b/hop.json differs at blocks.gain.gain", { "b/hop.json": hop(2) }],
  ["a/hop.json differs at let.notes", { "a/hop.json": hop(1, { let: { notes: "=2" } }) }],
  [
    "a/hop.json differs at params.label",
    { "a/hop.json": hop(1, { params: { label: "far", size: { default: 1 } } }) },
  ],
  ["table.json differs", { "table.json": { taps: [1, 3] } }],
  ["rows.txt differs", { "rows.txt": "1 0 1\n1\n" }],
  ["mine.ts differs", { "mine.ts": `${MODULE};` }],
  ["other.ts differs", { "other.ts": `${MODULE};` }, { module: "other.ts" }],
  ["lib/lazy.ts, which mine.ts imports, differs", { "lib/lazy.ts": "export default 2;" }],
  ["lib/taps.json, which mine.ts imports, differs", { "lib/taps.json": [2] }],
  ["lib/gains.json, which mine.ts imports, differs", { "lib/gains.json": [2] }],
  [
    "package inner, which mine.ts imports, differs",
    { "node_modules/inner/package.json": { version: "1.0.1" } },
  ],
  ["rare-event setting is false, not true", {}, { rare: true }],
])("it says that its %s", async (expected, files, options = {}) => {
  expect(await differenceAfter(files, options)).toBe(`its ${expected}`);
});

test("a file that did not move with the flowgraph is still compared", async () => {
  const [saved, present] = [await fingerprintOf(), await fingerprintOf({ "rows.txt": "1 0 1\n1\n" })];
  const { "rows.txt": rows, ...others } = saved.sources.files;
  const sources = { ...saved.sources, files: { ...others, "../shared/rows.txt": rows } };
  expect(describeDifference({ ...saved, sources }, present)).toBe("its rows.txt differs");
});

test.each([
  ["link.json", "a/hop.json", "a/hop.json"],
  ["./study/link.json", "data/h.alist", "../data/h.alist"],
  ["C:\\study\\link.json", "C:/study/a/hop.json", "a/hop.json"],
  ["../study/link.json", "../data/h.alist", "../data/h.alist"],
  ["/study/link.json", "h.alist", "./h.alist"],
  ["../link.json", "h.alist", "./h.alist"],
  ["link.json", "/data/h.alist", "/data/h.alist"],
])("from %s, %s is %s", (from, path, expected) => {
  expect(relativePath(from, path)).toBe(expected);
});

describe("a queue's worker", () => {
  const stockIn = (folder) => LoadedBlocks.load([join(folder, "mine.ts")]);

  test("must have the run's imports, wherever it keeps them", async () => {
    const needs = (await stockIn(scratch(PROJECT))).requirementsOf(["my.reader"]);
    expect((await stockIn(scratch(PROJECT))).refusalOf(needs)).toBeUndefined();
    const other = await stockIn(scratch({ ...PROJECT, "lib/gains.json": [2] }));
    expect(other.refusalOf(needs)).toBe("its module for my.reader differs from the run's");
  });

  test("refuses once an import is edited", async () => {
    const folder = scratch(PROJECT);
    const loaded = await stockIn(folder);
    writeFileSync(join(folder, "lib/old.cjs"), "");
    expect(loaded.refusalOf(loaded.requirementsOf([]))).toContain(
      "its lib/old.cjs has changed since it started",
    );
  });
});
