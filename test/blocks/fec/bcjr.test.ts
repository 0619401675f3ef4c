import { runBlock } from "hopflow/testing";
import { describe, expect, test } from "vitest";
import { CODES, bcjr, encode, llrOf, logLikelihood, receive } from "../../support/convolutional.js";
import { allWords, expectClose, range, testRandom } from "../../support/maths.js";

function run(params, llrs) {
  const { info, code } = runBlock("fec.bcjr", { params, inputs: { in: llrs } });
  return { info, code };
}

const clipped = (llrs, limit = 30) => llrs.map((llr) => Math.max(-limit, Math.min(llr, limit)));
const byPort = (rows) => ({ info: rows.map(({ info }) => info), code: rows.map(({ code }) => code) });

function bruteForce(code, k, llrs, method) {
  const words = allWords(k).map((info) => {
    const word = encode(code, info);
    return { info, word, gain: logLikelihood(word, llrs) };
  });
  return {
    info: range(k).map((i) => llrOf(words, ({ info }) => info[i], method)),
    code: llrs.map((_, i) => llrOf(words, ({ word }) => word[i], method)),
  };
}

describe.each(["exact", "max-log"])("%s", (method) => {
  test.each(CODES)("%j agrees with a sum over all short words", (code) => {
    const random = testRandom();
    for (const k of [1, 6]) {
      const n = encode(code, random.bits(k)).length;
      const rows = [0, 0.01, 1, 4, 40].map((scale) =>
        random.normals(n).map((llr) => Math.fround(scale * llr)),
      );
      const expected = rows.map((llrs) => bruteForce(code, k, clipped(llrs), method));
      expectClose(run({ ...code, method }, rows), byPort(expected), 1e-4);
    }
  });

  test("agrees with float64 over long words, from pure noise to certainty that contradicts itself", () => {
    const [random, code] = [testRandom(2), CODES[1]];
    const word = encode(code, random.bits(508));
    const rows = [
      ...[0.01, 0.5, 1e4].map((snr) => receive(word, random, () => snr)),
      receive(word, random, () => 10 ** (5 * random.uniform() - 3)),
      random.bits(word.length).map((bit) => 1e6 * (1 - 2 * bit)),
    ];
    const expected = rows.map((llrs) => bcjr(code, 508, clipped(llrs), method));
    expectClose(run({ ...code, method }, rows), byPort(expected), 1e-4);
  });
});

test.each([
  [[557, 663, 711], 26],
  [[557, 663, 711], 30],
  [[5, 7, 7], 80],
  [[5, 7], 200],
])(
  "%j stays exact with every LLR at ±%i, where probabilities reach the end of their range",
  (generators, clip) => {
    const random = testRandom(5);
    const clean = encode({ generators }, random.bits(24));
    const spliced = [...clean.slice(0, 48), ...encode({ generators }, random.bits(24)).slice(48)];
    const rows = [clean, spliced, random.bits(clean.length)].map((word) =>
      word.map((bit) => clip * (1 - 2 * bit)),
    );
    expectClose(
      run({ generators, clip }, rows),
      byPort(rows.map((llrs) => bcjr({ generators }, 24, llrs))),
      1e-4,
    );
  },
);

test("with a wide clip, known bits cost the doubtful ones no precision", () => {
  const [random, code] = [testRandom(3), CODES[0]];
  const word = encode(code, random.bits(60));
  const llrs = receive(word, random, () => 0.1).map((llr, i) => (i % 9 ? llr : 1e6 * (1 - 2 * word[i])));
  expectClose(run({ ...code, clip: 1e6 }, llrs), bcjr(code, 60, llrs), 1e-4);
});

test("a word has the same LLRs alone as among others", () => {
  const random = testRandom(4);
  const rows = range(6).map((row) => random.normals(40).map((llr) => llr * 3 ** row));
  expect(run({}, rows)).toEqual(byPort(rows.map((llrs) => run({}, llrs))));
});
