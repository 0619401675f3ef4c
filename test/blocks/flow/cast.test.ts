import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { faultsOf } from "../../support/graphs.js";

const cast = (input, to, more = {}) =>
  runBlock("flow.cast", { params: { to, ...more }, inputs: { in: input } }).out;

test.each([
  [{ bits: [0, 1] }, "index", [0, 1]],
  [{ bits: [0, 1] }, "real", [0, 1]],
  [{ bits: [0, 1] }, "llr", [30, -30]],
  [{ indices: [1, 0] }, "bit", [1, 0]],
  [{ indices: [300, 2 ** 24] }, "real", [300, 2 ** 24]],
  [[1, 0], "bit", [1, 0]],
  [[0, 300], "index", [0, 300]],
  [[1, -2.5], "llr", [1, -2.5]],
  [{ llrs: [1, -2.5] }, "real", [1, -2.5]],
])("%j as %s", (input, to, expected) => {
  expect(cast(input, to)).toEqual(expected);
});

test("magnitude sets the LLR of a bit", () => {
  expect(cast({ bits: [1, 0] }, "llr", { magnitude: 2 })).toEqual([-2, 2]);
});

test.each([
  [[0.5], "bit", "0.5 is not 0 or 1"],
  [{ indices: [2] }, "bit", "2 is not 0 or 1"],
  [[1.5], "index", "1.5 is not a whole number"],
  [[-1], "index", "-1 is not a whole number from 0"],
  [[2 ** 31], "index", "2147483648 is not a whole number from 0"],
  [{ indices: [2 ** 24 + 1] }, "real", "16777217 has too many digits"],
  [{ llrs: [1] }, "index", "cast to real first"],
  [{ llrs: [1] }, "bit", "use modem.harden"],
  [{ re: [1], im: [0] }, "real", "take re, im or abs first"],
])("%j as %s is refused", (input, to, message) => {
  expect(() => cast(input, to)).toThrow(message);
});

test.each([
  ["bit", { type: "sink.mean" }, "real"],
  ["index", { type: "math.gain", gain: 2 }, "real"],
  ["real", { type: "math.logic", operation: "not" }, "bit"],
  ["real", { type: "modem.harden" }, "llr"],
])("a wire of %s into %j is refused with the cast that mends it", async (given, last, to) => {
  const blocks = {
    bits: { type: "source.bits", count: 4 },
    given: { type: "flow.cast", to: given },
    last,
    ber: { type: "sink.ber" },
  };
  const wires = ["bits -> given, ber.sent, ber.received"];
  const [fault] = await faultsOf({ blocks, connections: [...wires, "given -> last"] });
  expect(fault).toContain(`flow.cast with "to": "${to}"`);
  const mended = {
    blocks: { ...blocks, cast: { type: "flow.cast", to } },
    connections: [...wires, "given -> cast -> last"],
  };
  expect(await faultsOf(mended)).toEqual([]);
});
