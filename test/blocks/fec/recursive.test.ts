// Recursive and tail-biting convolutional codes, and a-priori LLRs, against sums over all words.
import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import { llrOf, logLikelihood, receive } from "../../support/convolutional.js";
import { allWords, expectClose, range, sum, testRandom } from "../../support/maths.js";

const random = testRandom();
const run = (type, params, inputs) => runBlock(type, { params, inputs });

/** A shift register, whose taps are listed newest first. Without a tail, it tries every first state. */
function encode({ generators, feedback, tailBiting }, bits) {
  const length = parseInt(generators[0], 8).toString(2).length;
  const tapsOf = (octal) => [...parseInt(octal, 8).toString(2).padStart(length, "0")].map(Number);
  const tapped = (octal, register) => sum(tapsOf(octal).map((tap, i) => tap * register[i])) % 2;
  for (const start of allWords(length - 1)) {
    let state = start;
    const word = [...bits, ...(tailBiting ? [] : state.map(() => null))].flatMap((bit) => {
      const register = [bit === null ? 0 : bit ^ (feedback ? tapped(feedback, [0, ...state]) : 0), ...state];
      state = register.slice(0, -1);
      return generators.map((generator) => tapped(generator, register));
    });
    if (String(state) === String(start)) return word;
  }
}

const RSC = { generators: [13, 15], feedback: 13 };
const BITING = [
  { generators: [7, 5], tailBiting: true },
  { ...RSC, tailBiting: true },
  { generators: [133, 171, 165], tailBiting: true },
];

test.each([RSC, { generators: [15], feedback: 13 }, ...BITING])(
  "%j encodes as its shift register does",
  (code) => {
    for (const k of [2, 9, 40]) {
      const rows = range(3).map(() => random.bits(k));
      expect(run("fec.convEncode", code, { in: rows }).out).toEqual(rows.map((bits) => encode(code, bits)));
    }
  },
);

test.each([RSC, { generators: [23, 35] }])(
  "%j has exact a-posteriori and extrinsic LLRs, and the most likely word",
  (code) => {
    const k = 7;
    const [llrs, prior] = [random.normals(encode(code, random.bits(k)).length), random.normals(k)];
    const words = allWords(k).map((bits) => ({ bits, word: encode(code, bits) }));
    const weighted = words.map((each) => ({
      ...each,
      gain: logLikelihood(each.word, llrs) + logLikelihood(each.bits, prior),
    }));
    for (const method of ["exact", "max-log"]) {
      const info = prior.map((_, i) => llrOf(weighted, ({ bits }) => bits[i], method));
      const totals = llrs.map((_, i) => llrOf(weighted, ({ word }) => word[i], method));
      const expected = {
        info,
        code: totals,
        infoExtrinsic: info.map((llr, i) => llr - prior[i]),
        codeExtrinsic: totals.map((llr, i) => llr - llrs[i]),
      };
      expectClose(run("fec.bcjr", { ...code, method }, { in: llrs, prior }), expected, 1e-4);
    }
    const best = words.reduce((a, b) => (logLikelihood(b.word, llrs) > logLikelihood(a.word, llrs) ? b : a));
    expect(run("fec.viterbi", code, { in: llrs }).out).toEqual(best.bits);
  },
);

test.each([
  ...BITING,
  {
    ...BITING[2],
    puncture: [
      [1, 1],
      [1, 0],
      [0, 1],
    ],
  },
])("%j is decoded across its ends", (code) => {
  const messages = range(20).map(() => random.bits(40));
  const words = run("fec.convEncode", code, { in: messages }).out;
  // The word's ends are the weak places of a decoder that does not wrap.
  const rows = words.map((word) => receive(word, random, (i) => (i < 2 || i >= word.length - 2 ? 0 : 6)));
  expect(run("fec.viterbi", code, { in: rows }).out).toEqual(messages);
  const soft = run("fec.bcjr", code, { in: rows, prior: new Array(40).fill(0) });
  expect(
    [soft.info, soft.code].map((each) => each.map((llrs) => llrs.map((llr) => Number(llr < 0)))),
  ).toEqual([messages, words]);
});

test.each([
  [{ ...RSC, tailBiting: true }, "no tail-biting words of 14 information bits: the nearest are 13 and 15"],
  [{ generators: [13, 15], feedback: 7 }, "feedback must be as long as the longest generator"],
])("%j is refused", (code, message) => {
  expect(() => run("fec.convEncode", code, { in: random.bits(14) })).toThrow(message);
});

test.each(BITING)("%j gives the most likely word, even in pure noise", (code) => {
  const words = allWords(9).map((bits) => ({ bits, word: encode(code, bits) }));
  const rows = range(12).map(() => random.normals(words[0].word.length));
  const likeliest = (llrs) =>
    words.reduce((a, b) => (logLikelihood(b.word, llrs) > logLikelihood(a.word, llrs) ? b : a)).bits;
  expect(run("fec.viterbi", code, { in: rows }).out).toEqual(rows.map(likeliest));
});
