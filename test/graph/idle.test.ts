// Blocks that are disabled, bypassed or not wired.
import { expect, test } from "vitest";
import { faultsOf, link, noticesOf, valuesOf } from "../support/graphs.js";

const constant = (value) => ({ type: "source.real", values: [value] });
const doubling = { type: "math.formula", formula: "2 * x" };
const through = (middle, wires = ["three -> middle -> sum -> mean", "five -> sum"]) => ({
  blocks: {
    three: constant(3),
    five: constant(5),
    middle,
    sum: { type: "math.add" },
    mean: { type: "sink.mean" },
  },
  connections: wires,
});

test.each([
  [doubling, 11],
  [{ ...doubling, disabled: false, bypassed: false }, 11],
  [{ ...doubling, repeat: { serial: 2 } }, 17],
  [{ ...doubling, disabled: true }, 5],
  [{ ...doubling, bypassed: true }, 8],
  [{ ...doubling, bypassed: true, repeat: 4 }, 17],
  [{ ...doubling, bypassed: true, repeat: { serial: 4 } }, 8],
  [{ ...doubling, bypassed: true, when: false }, 5],
  [{ type: "link.ofdm", disabled: true }, 5],
  [{ type: "link.ofdm", bypassed: true }, 8],
])("3 through %j, plus 5, is %d", async (middle, mean) => {
  expect(await valuesOf(through(middle))).toEqual({ mean });
});

test("what cannot be switched says why", async () => {
  const [bits, channel] = [
    { type: "source.bits", count: 64 },
    { type: "link.awgn", noiseVariance: 1 },
  ];
  expect(await faultsOf(link({ blocks: { bits: { ...bits, bypassed: true } } }))).toEqual([
    "bits has no input, so it cannot be bypassed | disable it",
  ]);
  expect(await faultsOf(link({ blocks: { channel: { ...channel, disabled: "=snrDb > 3" } } }))).toEqual([
    "disabled must be true or false | for a condition, use when",
  ]);
  expect(await faultsOf(link({ blocks: { channel: { ...channel, disabled: true } } }))).toEqual([
    expect.stringMatching(/nothing is wired to decide\.in.*disabled/),
  ]);
});

test("a block that no wire touches is left out with a note, and a half-wired one is a fault", async () => {
  const blocks = { hop: { type: "link.ofdm" }, fer: { type: "sink.fer" } };
  expect(await valuesOf(link({ blocks }))).toEqual(await valuesOf(link()));
  expect(await noticesOf(link({ blocks }))).toEqual([
    "note: hop (link.ofdm) is not wired, so it is left out",
    "note: fer (sink.fer) is not wired, so it is left out",
  ]);
  const connections = [...link().connections, "bits -> fer.sent"];
  expect(await faultsOf(link({ blocks, connections }))).toEqual([
    expect.stringContaining("nothing is wired to fer.received"),
  ]);
});

test("a block is wired whatever space stands before its name", async () => {
  expect(await valuesOf(through(doubling, ["three ->\tmiddle ->\nsum -> mean", "five ->\tsum"]))).toEqual({
    mean: 11,
  });
});
