import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { RELIABILITY } from "../../../src/dsp/fec/polar/sequence.js";
import { receive } from "../../support/convolutional.js";
import { decisionsOf } from "../../support/ldpc.js";
import { range, testRandom } from "../../support/maths.js";
import { crcOf, decodeList, polarTransform } from "../../support/polar.js";

const CRC6 = [6, 5, 0];
const random = testRandom();
const run = (type, params, values) => runBlock(type, { params, inputs: { in: values } });

const positionsOf = (count, n) =>
  RELIABILITY.trim()
    .split(/\s+/)
    .map(Number)
    .filter((position) => position < n)
    .slice(-count)
    .sort((a, b) => a - b);

test.each([
  [1, 2, "none", 1],
  [3, 4, "none", 2],
  [8, 8, "none", 4],
  [5, 16, "crc6", 3],
  [20, 32, "none", 1],
  [26, 64, "crc6", 8],
  [50, 64, "crc6", 32],
  [20, 128, "crc6", 4],
  [128, 256, "none", 1],
])("%i bits in %i, with %s and a list of %i, are decoded as leaf by leaf", (k, n, crc, listSize) => {
  const code = { infoBits: k, codeBits: n, crc };
  const checksOf = (bits) => (crc === "none" ? [] : crcOf(bits, CRC6));
  const positions = positionsOf(k + checksOf([0]).length, n);
  const messages = range(13).map(() => random.bits(k));
  const words = messages.map((bits) =>
    polarTransform(range(n).map((i) => [...bits, ...checksOf(bits)][positions.indexOf(i)] ?? 0)),
  );
  expect(run("fec.polarEncode", code, messages).out).toEqual(words);

  const rows = words.map((word, i) => receive(word, random, () => ((0.4 + 0.15 * i) * k) / n));
  const decoded = run("fec.polarDecode", { ...code, listSize }, rows);
  rows.forEach((llrs, i) => {
    const paths = decodeList(llrs, positions, listSize);
    const bitsOf = (u) => positions.map((position) => u[position]);
    const sound = paths.find((u) => String(bitsOf(u).slice(k)) === String(checksOf(bitsOf(u).slice(0, k))));
    const u = sound ?? paths[0];
    expect([decisionsOf(decoded.info[i]), decisionsOf(decoded.code[i]), decoded.passed[i]]).toEqual([
      bitsOf(u).slice(0, k),
      polarTransform(u),
      [sound ? 1 : 0],
    ]);
  });
});

test("an adaptive list gives the result of the first size whose CRC holds", () => {
  const code = { standard: "nr-polar", infoBits: 60, codeBits: 110 };
  const words = run(
    "fec.polarEncode",
    code,
    range(60).map(() => random.bits(60)),
  ).out;
  const rows = words.map((word) => receive(word, random, () => 0.8));
  const bySize = [1, 2, 4, 6].map((listSize) => run("fec.polarDecode", { ...code, listSize }, rows));
  const firsts = rows.map((_, i) => bySize.find(({ passed }) => passed[i][0]) ?? bySize[3]);
  expect(new Set(firsts).size).toBe(4);
  expect(run("fec.polarDecode", { ...code, listSize: 6, adaptive: true }, rows).info).toEqual(
    firsts.map(({ info }, i) => info[i]),
  );
});

test("a CRC with a preset and an inversion is that of fec.crcAppend", () => {
  const bits = random.bits(20);
  const plain = run("fec.polarEncode", { codeBits: 128 }, run("fec.crcAppend", { crc: "crc32" }, bits).out);
  expect(run("fec.polarEncode", { codeBits: 128, crc: "crc32" }, bits)).toEqual(plain);
});
