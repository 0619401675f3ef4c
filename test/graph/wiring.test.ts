// Composites, repeat, when and loops, seen through sums whose values can be worked out by hand.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { faultsOf, valuesOf } from "../support/graphs.js";

const real = (values, more) => ({ type: "source.real", values, ...more });
const gain = (factor, more) => ({ type: "math.gain", gain: factor, ...more });
const [add, mean] = [{ type: "math.add" }, { type: "sink.mean" }];
const graph = (blocks, connections, more) => ({ blocks: { ...blocks, result: mean }, connections, ...more });
const resultOf = async (...args) => (await valuesOf(graph(...args))).result;

describe("repeat", () => {
  const many = real("=index + 1", { repeat: 3 });

  test("fans out, pairs by index, and gathers", async () => {
    const tens = gain("=10 ^ index", { repeat: 3 });
    expect(await resultOf({ one: real(2), tens, add }, ["one -> tens -> add -> result"])).toBe(222);
    expect(await resultOf({ many, tens, add }, ["many -> tens -> add -> result"])).toBe(321);
  });

  test("pairs into a repeated variadic input, unless [*] gathers", async () => {
    const blocks = { many, each: { ...add, repeat: 3 } };
    expect(await resultOf(blocks, ["many -> each", "each[1] -> result"])).toBe(2);
    expect(await resultOf(blocks, ["many[*] -> each", "each[1] -> result"])).toBe(6);
  });

  test("index in brackets counts the other end of the wire", async () => {
    const blocks = { many, six: gain("=10 ^ index", { repeat: 6 }), two: { ...add, repeat: 2 } };
    const connections = ["many[index % 3] -> six", "six -> two[floor(index / 2) % 2]"];
    expect(await resultOf(blocks, [...connections, "two[0] -> result"])).toBe(320021);
    expect(await resultOf(blocks, [...connections, "two[1] -> result"])).toBe(1300);
  });

  test("brackets pick among the wires of a composite's ports", async () => {
    const reverse = {
      inputs: { in: { variadic: true } },
      outputs: { out: {} },
      blocks: { each: gain(1, { repeat: 3 }) },
      connections: ["in[2 - index] -> each -> out"],
    };
    const wired = (last) => [
      { many, reverse: { type: "reverse" } },
      ["many -> reverse", last],
      { composites: { reverse } },
    ];
    expect(await resultOf(...wired("reverse[0] -> result"))).toBe(3);
    expect(String(await faultsOf(graph(...wired("reverse[3] -> result"))))).toContain(
      "reverse has 3 wires, so there is no reverse[3]",
    );
  });

  test.each([
    ["many[index + 1] -> each", "many has 3 copies, so there is no many[3]"],
    ["many[index] -> each[index]", "only one end of a wire can use index"],
  ])("%s is refused", async (wire, message) => {
    const blocks = { many, each: gain(1, { repeat: 3 }) };
    expect(String(await faultsOf(graph(blocks, [wire, "each[0] -> result"])))).toContain(message);
  });

  test("an index may be an expression, at either end", async () => {
    const connections = ["many[n - 1] -> pair[0]", "many[0] -> pair[1]", "pair -> add -> result"];
    expect(
      await resultOf({ many, pair: gain("=10 ^ index", { repeat: 2 }), add }, connections, {
        params: { n: 3 },
      }),
    ).toBe(13);
  });

  test.each([
    [0, 1],
    [1, 2],
    [3, 12],
  ])("a chain of %i copies gives %i", async (serial, expected) => {
    const step = gain(2, { offset: "=index", repeat: { serial } });
    expect(await resultOf({ one: real(1), step }, ["one -> step -> result"])).toBe(expected);
  });

  test("a chain runs through the named ports, and its other inputs reach every copy", async () => {
    const stage = {
      inputs: { x: {}, step: {} },
      outputs: { y: {} },
      blocks: { add },
      connections: ["x, step -> add -> y"],
    };
    const blocks = {
      start: real(100),
      five: real(5),
      stage: { type: "stage", repeat: { serial: 3, through: ["y -> x"] } },
      early: mean,
    };
    const connections = ["start -> stage.x -> result", "five -> stage.step", "stage[0] -> early"];
    expect(await valuesOf(graph(blocks, connections, { composites: { stage } }))).toEqual({
      early: 105,
      result: 115,
    });
  });

  test("a repeated sink gives a metric for each copy, and a list to derive from", async () => {
    const flowgraph = {
      blocks: { many, each: { ...mean, repeat: 3 } },
      connections: ["many -> each"],
      derived: { all: "=sum(each)" },
    };
    expect(await valuesOf(flowgraph)).toEqual({ "each[0]": 1, "each[1]": 2, "each[2]": 3, all: 6 });
  });
});

describe("when", () => {
  test.each([
    ["a", 1],
    ["b", 2],
    ["c", 3],
  ])("chooses among blocks and wires: %s", async (choice, expected) => {
    const blocks = {
      a: real(1, { when: "=choice == 'a'" }),
      b: real(2, { when: "=choice == 'b'" }),
      c: real(3),
    };
    const connections = ["a, b -> result", { wire: "c -> result", when: "=choice == 'c'" }];
    expect(await resultOf(blocks, connections, { params: { choice } })).toBe(expected);
  });

  test("drops single copies", async () => {
    expect(
      await resultOf({ many: real("=10 ^ index", { repeat: 3, when: "=index != 1" }), add }, [
        "many -> add -> result",
      ]),
    ).toBe(101);
  });

  test("a dropped block's values are not worked out", async () => {
    const blocks = { one: real(1), never: real("=bad", { when: false }) };
    expect(
      await resultOf(blocks, ["one, never -> result"], { params: { n: 0 }, let: { bad: "=1 / n" } }),
    ).toBe(1);
  });
});

describe("composites", () => {
  const scale = {
    params: { by: { default: 2 }, then: { default: "=by + 1" } },
    inputs: { in: {} },
    outputs: { out: {} },
    blocks: { first: gain("=by"), second: gain("=then") },
    connections: ["in -> first -> second -> out"],
  };

  test("a file names others relative to itself, and defaults may be expressions", async () => {
    const outer = {
      ...scale,
      blocks: { inner: { type: "../scale.json", by: "=then" } },
      connections: ["in -> inner -> out"],
    };
    const main = graph({ one: real(1), outer: { type: "parts/outer.json", by: 4 } }, [
      "one -> outer -> result",
    ]);
    const folder = scratch({ "main.json": main, "parts/outer.json": outer, "scale.json": scale });
    expect(await valuesOf(join(folder, "main.json"))).toEqual({ result: 30 });
  });

  test("a variadic port carries a bundle in, and repeated blocks carry one out", async () => {
    const bank = {
      inputs: { in: { variadic: true } },
      outputs: { out: {} },
      blocks: { tens: gain("=10 ^ index", { repeat: 2 }) },
      connections: ["in -> tens -> out"],
    };
    const blocks = { a: real(1), b: real(2), bank: { type: "bank" }, add };
    expect(await resultOf(blocks, ["a, b -> bank -> add -> result"], { composites: { bank } })).toBe(21);
  });
});

describe("loops", () => {
  const accumulator = graph({ step: real([1, 3]), add, delay: { type: "flow.delay" } }, [
    "step, delay -> add -> delay",
    "add -> result",
  ]);

  test("a loop's shape is inferred, and every trial starts afresh", async () => {
    expect(await valuesOf({ ...accumulator, framesPerTrial: 4 }, { trials: 50 })).toEqual({
      result: (2 + 4 + 6 + 8) / 4,
    });
  });

  test("metrics skip the warm-up frames", async () => {
    expect(await valuesOf({ ...accumulator, framesPerTrial: 4, warmupFrames: 2 })).toEqual({
      result: (6 + 8) / 2,
    });
  });

  test("two delays in a ring swap their values", async () => {
    const blocks = { one: real(1), ten: real(10), a: { type: "flow.delay" }, b: { type: "flow.delay" } };
    expect(
      await resultOf(blocks, ["one -> a.first", "ten -> b.first", "a -> b -> a -> result"], {
        framesPerTrial: 3,
      }),
    ).toBe(4);
  });
});

test("ids that objects inherit are ordinary names", async () => {
  const blocks = { constructor: real("=toString"), valueOf: gain(2) };
  expect(await resultOf(blocks, ["constructor -> valueOf -> result"], { params: { toString: 4 } })).toBe(8);
});

test("a chain as long as the documented limit runs", async () => {
  expect(
    await resultOf({ one: real(0), step: gain(1, { offset: 1, repeat: { serial: 2498 } }) }, [
      "one -> step -> result",
    ]),
  ).toBe(2498);
});
