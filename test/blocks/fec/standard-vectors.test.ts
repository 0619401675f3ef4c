import { readFileSync } from "node:fs";
import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { decisionsOf } from "../../support/ldpc.js";
import { range } from "../../support/maths.js";
import { network, pointOf } from "../../support/networks.js";

const { vectors } = JSON.parse(readFileSync("test/reference/encoder-vectors.json", "utf8"));
const bitsOf = (hex, count) => range(count).map((i) => (parseInt(hex[i >> 2], 16) >> (3 - (i & 3))) & 1);

test.each(vectors)("$code of $k bits in $n", ({ code, k, n, rv, bitsPerSymbol, crc, message, codeword }) => {
  const params = {
    standard: code.replace("-uplink", ""),
    infoBits: k,
    codeBits: n,
    rv,
    modulationOrder: bitsPerSymbol,
    crc,
  };
  const [bits, word] = [bitsOf(message, k), bitsOf(codeword, n)];
  expect(runBlock("fec.encode", { params, inputs: { in: bits } }).out).toEqual(word);
  // The other redundancy versions may not be decodable alone.
  if (rv > 0) return;
  const decoded = runBlock("fec.decode", { params, inputs: { in: word.map((bit) => 9 - 18 * bit) } });
  expect([decoded.info, decoded.code].map(decisionsOf)).toEqual([bits, word]);
});

test.each([
  [{ standard: "lte-turbo" }, 1000, "no size of 1000 information bits: the nearest are 992 and 1008"],
  [{ standard: "lte-turbo" }, 7000, "the nearest is 6144"],
  [{ standard: "lte-turbo", codeBits: 1024 }, 512, "a word of 1548, not 1024"],
  [
    { standard: "nr-ldpc", codeBits: 20000 },
    4000,
    "base graph 2 cannot hold 4000 information bits: the nearest is 3840",
  ],
  [{ standard: "nr-ldpc", codeBits: 1001, modulationOrder: 6 }, 500, "the nearest are 996 and 1002"],
  [{ standard: "nr-ldpc" }, 500, "give codeBits"],
  [
    { standard: "nr-ldpc", codeBits: 1000, infoBits: 400 },
    500,
    "infoBits is 400, but the words at its input have 500",
  ],
  [{ standard: "nr-ldpc", codeBits: 1000, crc: "crc16" }, 500, "would ignore code.crc"],
  [
    { standard: "nr-transport", codeBits: 30000 },
    20000,
    "among 3 code blocks: the nearest are 19998 and 20001",
  ],
  [{ standard: "polar", codeBits: 600 }, 100, "the nearest are 512 and 1024"],
  [{ standard: "polar", codeBits: 64, crc: "crc11" }, 60, "the most is 53"],
  [{ standard: "nr-polar", codeBits: 64 }, 12, "the nearest is 20"],
  [{ standard: "nr-polar", codeBits: 1200 }, 400, "the nearest is 1087"],
  [{ standard: "nr-polar", codeBits: 100 }, 100, "the nearest is 111"],
])("%j refuses %i bits", (params, k, message) => {
  expect(() => runBlock("fec.encode", { params, inputs: { in: new Array(k).fill(0) } })).toThrow(message);
});

test.each(["nr-transport", "nr-polar"])("%s does not pass a word that was erased", (standard) => {
  const params = { standard, infoBits: 40, iterations: 3 };
  expect(
    runBlock("fec.decode", { params, inputs: { in: [0, 5].map((llr) => new Array(120).fill(llr)) } }).passed,
  ).toEqual([[0], [1]]);
});

test.each([
  [{ standard: "polar", crc: "crc24a" }, { crc: "crc24b" }, "crc"],
  [{ standard: "nr-ldpc", modulationOrder: 4 }, { modulationOrder: null, rv: 3 }, "rv, modulationOrder"],
  [{ standard: "nr-ldpc" }, { rv: 0, baseGraph: 2, modulationOrder: 1 }, undefined],
])("the decoder of %j with %j differs in %s", async (code, own, names) => {
  const both = { infoBits: 32, codeBits: 128, ...code };
  const blocks = {
    encode: ["fec.encode", both],
    awgn: ["channel.binaryAwgn", { noiseVariance: 1 }],
    decode: ["fec.decode", { ...both, ...own }],
    mean: "sink.mean",
  };
  const { warnings } = await pointOf(network(blocks, ["bits -> encode -> awgn -> decode.info -> mean"]));
  expect(warnings).toEqual(
    names && [
      { block: "decode", message: expect.stringContaining(`not that of encode: they differ in ${names}.`) },
    ],
  );
});
