import { readFileSync } from "node:fs";
import { join } from "node:path";
import { simulate, validate } from "hopflow";
import { defineBlock, defineFunction } from "hopflow/block";
import { runBlock } from "hopflow/testing";
import { describe, expect, test } from "vitest";
import { loadParts } from "../../src/graph/catalogue.js";
import { Registry } from "../../src/graph/registry.js";
import { library } from "../../src/library.js";
import { disk } from "../../src/node/disk.js";
import { inspectModule } from "../../src/node/user-blocks.js";
import { innerPort } from "../../src/graph/ports.js";
import { scratch } from "../support/files.js";
import { publishedSchema, schemaErrors } from "../support/schemas.js";

const meanOf = (value) => ({
  params: { x: 0 },
  blocks: { source: { type: "source.real", values: value }, mean: { type: "sink.mean" } },
  connections: ["source -> mean"],
});

describe("a supplied function", () => {
  const half = defineFunction({
    name: "half",
    summary: "",
    params: { of: { type: "number", minimum: 0, default: 10, description: "" } },
    evaluate: ({ of }) => (of === 1 ? NaN : of / 2),
  });

  test("serves values, settings and derived metrics, from a module of its own", async () => {
    const source = `import { defineFunction } from "hopflow/block";
      export default defineFunction({ name: "twice", params: { of: {} }, evaluate: ({ of }) => 2 * of });`;
    const module = join(scratch({ "twice.ts": source }), "twice.ts");
    const flowgraph = { ...meanOf("=twice(x)"), derived: { more: "=twice(mean)" } };
    const { points } = await simulate(flowgraph, { blocks: [module], set: { x: "=twice(3)" }, trials: 2 });
    expect([points[0].metrics.mean.value, points[0].metrics.more.value]).toEqual([12, 24]);
    // A checkpoint follows a module's code by these names.
    expect((await inspectModule(module)).types).toEqual(["twice()"]);
  });

  test("serves a block's shapes, and null stands for an argument's default", () => {
    const block = defineBlock({
      type: "my.zeros",
      summary: "",
      outputs: { out: { element: "real", shape: ["half(null)"], description: "" } },
      prepare: () => () => {},
    });
    expect(runBlock(block, { blocks: [half] }).out).toHaveLength(5);
  });

  test.each([
    ["=half(-1)", "of must be a number ≥ 0, not -1"],
    ["=half(2, 3)", "half takes 1 argument, not 2"],
    ["=half(1)", "half(1) must give a finite number"],
  ])("%s is refused", async (value, message) => {
    expect((await validate(meanOf(value), { blocks: [half] }))[0].message).toContain(message);
  });

  test("is unknown to other registries, and cannot take a name that is in use", async () => {
    expect((await validate(meanOf("=half(2)")))[0].message).toContain('unknown function "half"');
    expect(new Registry([]).functions.has("ldpcLength")).toBe(false);
    expect(() => library.with([{ ...half, name: "sqrt" }])).toThrow('two functions have the name "sqrt"');
  });
});

describe("an alias", () => {
  test("stands for its type, with its own defaults", () => {
    const [alias, present] = loadParts(library, disk, ["estimate.jointTaps", "estimate.lsTaps"]);
    expect(alias.type).toBe("estimate.lsTaps");
    expect([alias.params.phaseBins.default, present.params.phaseBins.default]).toEqual([2, 0]);
  });

  test("may stand for a composite", () => {
    const aliases = [{ type: "old.hop", aliasOf: "link.awgn", defaults: { power: 4 } }];
    const registry = new Registry(library.definitions.values(), aliases);
    expect(loadParts(registry, disk, ["old.hop"])[0].params.power.default).toBe(4);
  });

  test("is neither listed nor suggested", async () => {
    const [{ hint }] = await validate({ blocks: { a: { type: "estimate.jointTap" } }, connections: [] });
    expect(hint).not.toContain("jointTaps");
    expect(readFileSync("docs/blocks.md", "utf8")).not.toContain("jointTaps");
  });

  test("is checked by the published schema, but not completed", () => {
    const schema = publishedSchema("flowgraph");
    const accepts = (flowgraph) => schemaErrors("flowgraph", flowgraph).length === 0;
    const using = (params) => ({ blocks: { a: { type: "estimate.jointTaps", ...params } }, connections: [] });
    expect([accepts(using({ taps: 4 })), accepts(using({ taps: 0 }))]).toEqual([true, false]);
    expect(schema.definitions.block.properties.type.anyOf[0].enum).not.toContain("estimate.jointTaps");
  });

  test("keeps its name from a user's block", () => {
    const block = { ...library.block("math.add"), type: "estimate.jointTaps" };
    expect(() => library.with([block])).toThrow('two blocks have the type "estimate.jointTaps"');
  });
});

test.each(["link.awgn", "link.ofdm", "link.multipath", "link.estimated"])(
  "%s is listed as giving an observation",
  (type) => {
    expect(innerPort(loadParts(library, disk, [type])[0], "outputs", "out").element).toBe("observation");
  },
);
