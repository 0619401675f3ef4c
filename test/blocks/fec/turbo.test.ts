import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { receive } from "../../support/convolutional.js";
import { decisionsOf } from "../../support/ldpc.js";
import { expectClose, range, testRandom } from "../../support/maths.js";
import { decodeTurbo } from "../../support/turbo.js";

const [K, QPP] = [48, [7, 12]];
const random = testRandom();
const encode = (bits, params) => runBlock("fec.turboEncode", { params, inputs: { in: bits } }).out;
const decode = (llrs, params) => runBlock("fec.turboDecode", { params, inputs: { in: llrs } });

/** Words that stop after different numbers of iterations, in more rows than there are lanes. */
const messages = range(11).map(() => random.bits(K));
const words = encode(messages);
const rows = words.map((word, i) => receive(word, random, () => 0.1 + 0.08 * i));

test.each([
  { method: "exact", iterations: 3 },
  { method: "max-log", iterations: 4 },
  { method: "max-log", iterations: 2, factor: 1, stopAt: "never" },
])("%j agrees with float64", (params) => {
  const { info, code } = decode(rows, params);
  rows.forEach((llrs, i) =>
    expectClose({ info: info[i], code: code[i] }, decodeTurbo(llrs, QPP, params), 2e-4),
  );
});

test("fixed point agrees with float64 to its rounding, whatever its neighbours", () => {
  const params = { method: "max-log", iterations: 1, arithmetic: "fixed" };
  const rounded = rows.map((llrs) => llrs.map((llr) => Math.round(16 * llr) / 16));
  const { info, code } = decode(rounded, params);
  rounded.forEach((llrs, i) => {
    expectClose({ info: info[i], code: code[i] }, decodeTurbo(llrs, QPP, params), 0.2);
    expect(decode(llrs, params).info).toEqual(info[i]);
  });
});

test.each(["float", "fixed"])("%s arithmetic does not overflow on LLRs at their limits", (arithmetic) => {
  const llrs = words.map((word) => word.map((bit, i) => 1e6 * (1 - 2 * bit) * (i % 17 === 0 ? -1 : 1)));
  expect(decode(llrs, { method: "max-log", arithmetic, stopAt: "never" }).info.map(decisionsOf)).toEqual(
    messages,
  );
});

test("a known bit stays known", () => {
  const llrs = words[0].map((bit) => 30 - 60 * bit).with(3, 1e30 * (2 * messages[0][1] - 1));
  expect(decisionsOf(decode(llrs, { iterations: 4 }).info)[1]).toBe(1 - messages[0][1]);
});

test("punctured bits are left out, and count as erasures", () => {
  const puncture = [
    [1, 1],
    [1, 0],
    [0, 1],
  ];
  const isSent = (i) => i >= 3 * K || i % 6 === 0 || i % 6 === 1 || i % 6 === 3 || i % 6 === 5;
  const sent = (word) => word.filter((_, i) => isSent(i));
  expect(encode(messages, { puncture })).toEqual(words.map(sent));
  const params = { method: "max-log", iterations: 2 };
  const { info, code } = decodeTurbo(
    rows[4].map((llr, i) => (isSent(i) ? llr : 0)),
    QPP,
    params,
  );
  expectClose(decode(sent(rows[4]), { ...params, puncture }), { info, code: sent(code) }, 2e-4);
  expect(() => decode(new Array(100).fill(0), { puncture })).toThrow(
    "no word of 100 bits: the nearest are 92 and 108",
  );
});
