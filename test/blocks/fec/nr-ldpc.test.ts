import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { BASE_GRAPH_2 } from "../../../src/dsp/fec/nr-ldpc/base-graph-2.js";
import { receive } from "../../support/convolutional.js";
import { decisionsOf, decodePlainly } from "../../support/ldpc.js";
import { expectClose, range, testRandom } from "../../support/maths.js";
import { crcOf } from "../../support/polar.js";

const CRC16 = [16, 12, 5, 0];
const CRC24A = [24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0];
const CRC24B = [24, 23, 6, 5, 1, 0];
const random = testRandom();
const encode = (params, bits) => runBlock("fec.nrLdpcEncode", { params, inputs: { in: bits } }).out;
const decode = (params, llrs) => runBlock("fec.nrLdpcDecode", { params, inputs: { in: llrs } });
const withCrc = (bits, powers) => [...bits, ...crcOf(bits, powers)];

test.each([
  [100, [0]],
  [60, [0, 2, 3]],
  [400, [1]],
])("%i bits of the versions %j are decoded as on the whole matrix", (codeBits, rv) => {
  // 40 bits take base graph 2 with Z = 7, of set 3, and 30 fillers.
  const [k, Z] = [40, 7];
  const checks = BASE_GRAPH_2.split(";").flatMap((row) => {
    const entries = row
      .trim()
      .split(/\s+/)
      .map((entry) => entry.split(",").map(Number));
    return range(Z).map((r) => entries.map((entry) => Z * entry[0] + ((r + entry[4]) % Z)));
  });
  const isFiller = (column) => column >= k && column < 10 * Z;
  const columns = rv.flatMap((version) =>
    range(1000)
      .map((i) => 2 * Z + ((Z * [0, 13, 25, 43][version] + i) % (50 * Z)))
      .filter((column) => !isFiller(column))
      .slice(0, codeBits),
  );
  const params = { infoBits: k, codeBits, rv, iterations: 3 };
  const llrs = receive(encode({ codeBits, rv }, random.bits(k)), random, () => 20 / columns.length);
  const whole = range(52 * Z).map((column) => (isFiller(column) ? 30 : 0));
  columns.forEach((column, i) => (whole[column] += llrs[i]));
  const totals = decodePlainly({ checks }, whole, params);
  expectClose(
    decode(params, llrs),
    { info: totals.slice(0, k), code: columns.map((column) => totals[column]) },
    1e-4,
  );
});

test("a short transport block is one code block with crc16, on the base graph that its payload chooses", () => {
  const bits = random.bits(288);
  expect(encode({ standard: "nr-transport", codeBits: 400 }, bits)).toEqual(
    encode({ codeBits: 400, baseGraph: 2 }, withCrc(bits, CRC16)),
  );
});

test("a long one is parted among code blocks, of which the last take the spare symbols", () => {
  const [bits, shared] = [random.bits(17001), { modulationOrder: 4, rv: 0 }];
  const params = { standard: "nr-transport", infoBits: 17001, codeBits: 24008, ...shared };
  const whole = withCrc(bits, CRC24A);
  const word = [8000, 8004, 8004].flatMap((codeBits, i) =>
    encode({ codeBits, ...shared }, withCrc(whole.slice(5675 * i, 5675 * (i + 1)), CRC24B)),
  );
  expect(encode(params, bits)).toEqual(word);

  const heard = receive(word, random, () => 2);
  const { info, passed } = decode({ ...params, iterations: 12 }, [
    heard,
    heard.map((llr, i) => (i >= 9000 && i < 13000 ? -llr : llr)),
  ]);
  expect(decisionsOf(info[0])).toEqual(bits);
  expect(passed).toEqual([[1], [0]]);
});

test.each([["wifi-648-324"], ["wifi-1296-864"], ["wifi-1944-1458"], ["wifi-1944-1620"]])(
  "%s is systematic, with those lengths",
  (matrix) => {
    const [n, k] = matrix.split("-").slice(1).map(Number);
    const bits = random.bits(k);
    const { out } = runBlock("fec.encode", { params: { matrix }, inputs: { in: bits } });
    expect([out.length, out.slice(0, k)]).toEqual([n, bits]);
  },
);
