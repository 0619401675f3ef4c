import { runBlock } from "hopflow/testing";
import { expect, test } from "vitest";
import {
  antennasOf,
  fixedChannel,
  identity,
  inverse,
  product,
  adjoint,
  signalsOf,
} from "../../support/antennas.js";
import { faultsOf } from "../../support/graphs.js";
import {
  allWords,
  expectClose,
  minus,
  pairsOf,
  phasor,
  planar,
  plus,
  qamPoint,
  range,
  testRandom,
  times,
} from "../../support/maths.js";
import { network } from "../../support/networks.js";

const random = testRandom(5);
const [SYMBOLS, NOISE] = [6, 0.5];
const GRAY = [0, 1, 3, 2, 7, 6, 4, 5];
const pskPoint = ([a, b, c]) => phasor((Math.PI / 4) * GRAY[4 * a + 2 * b + c]);

/** The last column of the matrix is that of a Gaussian interferer, which colours the noise. */
function graphOf(modulation, bits, matrix, settings) {
  const senders = matrix[0].length - 1;
  const blocks = {
    map: ["modem.map", { modulation, repeat: senders }],
    interferer: ["source.gaussian", { count: SYMBOLS }],
    ...fixedChannel("h", matrix),
    link: ["link.multipath", { ...antennasOf(matrix), cyclicPrefix: 0, noiseVariance: NOISE }],
    detect: ["detect.llr", { modulation, repeat: senders, ...settings }],
  };
  const wires = [
    "hValues -> h -> link.taps",
    "map, interferer -> link",
    "link[*] -> detect",
    "map -> detect.wanted",
  ];
  return [blocks, wires, { senders, count: SYMBOLS * bits }];
}

function bruteForce(y, matrix, bits, pointOf) {
  const senders = matrix[0].length - 1;
  const interferer = matrix.map((row) => row.slice(-1));
  const noise = identity(matrix.length, NOISE);
  const precision = inverse(
    product(interferer, adjoint(interferer)).map((row, i) => row.map((entry, j) => plus(entry, noise[i][j]))),
  );
  const least = range(senders * bits).map(() => [Infinity, Infinity]);
  for (const word of allWords(senders * bits)) {
    const x = range(senders).map((s) => pointOf(word.slice(s * bits, (s + 1) * bits)));
    const error = matrix.map((row, r) => [
      x.reduce((left, symbol, s) => minus(left, times(row[s], symbol)), y[r]),
    ]);
    const [[[cost]]] = product(product(adjoint(error), precision), error);
    word.forEach((bit, i) => (least[i][bit] = Math.min(least[i][bit], cost)));
  }
  return least.map(([zero, one]) => one - zero);
}

test.each([
  ["bpsk", 1, 2, 4, { clip: 1e6 }],
  ["qpsk", 2, 4, 4, { clip: 3 }],
  ["8psk", 3, 3, 3, { clip: 1e6 }],
  ["16qam", 4, 1, 2, { clip: 1e6 }],
  ["64qam", 6, 2, 1, { clip: 1e6 }],
  ["16qam", 4, 3, 2, { method: "k-best", survivors: 256, clip: 1e6 }],
])(
  "%s (%i bits) on %i antennas from %i senders gives the max-log LLRs: %j",
  (modulation, bits, antennas, senders, settings) => {
    const matrix = range(antennas).map(() => random.complex(senders + 1));
    const [blocks, wires, options] = graphOf(modulation, bits, matrix, settings);
    const { seen, llrs } = signalsOf(blocks, wires, { seen: "link", llrs: "detect" }, options);
    const found = senders > 1 ? llrs : [llrs];
    for (const at of range(SYMBOLS)) {
      const y = [seen].flat().map((branch) => pairsOf(branch.y)[at]);
      const exact = bruteForce(y, matrix, bits, modulation === "8psk" ? pskPoint : qamPoint);
      const clipped = exact.map((llr) => Math.max(-settings.clip, Math.min(settings.clip, llr)));
      expectClose(
        found.flatMap((each) => each.slice(at * bits, (at + 1) * bits)),
        clipped,
        1e-4,
      );
    }
  },
);

test("a short K-best list finds eight streams of 64-QAM in little noise, where a sphere search is refused", async () => {
  const matrix = range(9).map(() => random.complex(9).map(([re, im]) => [100 * re, 100 * im]));
  const [blocks, wires, options] = graphOf("64qam", 6, matrix, { method: "k-best", survivors: 8 });
  const { sent, llrs } = signalsOf(blocks, wires, { sent: "bits", llrs: "detect" }, options);
  expect(llrs).toEqual(sent.map((bits) => bits.map((bit) => (bit ? -8 : 8))));

  const sphere = { ...graphOf("64qam", 6, matrix, {})[0], mean: "sink.mean" };
  expect(String(await faultsOf(network(sphere, [...wires, "detect[0] -> mean"], options)))).toContain(
    "8 senders have 48 bits",
  );
});

test("detect.ml takes 8-PSK", () => {
  const [y, matrix] = [random.complex(2), range(6).map(() => random.complex(2))];
  const costOf = (x) =>
    y.reduce(
      (sum, value, k) =>
        sum +
        range(2).reduce(
          (each, part) =>
            each + (value[part] - x.flat().reduce((heard, v, i) => heard + v * matrix[i][k][part], 0)) ** 2,
          0,
        ),
      0,
    );
  const candidates = allWords(9).map((word) => range(3).map((s) => pskPoint(word.slice(3 * s, 3 * s + 3))));
  const best = candidates.reduce((a, b) => (costOf(b) < costOf(a) ? b : a));
  const { out } = runBlock("detect.ml", {
    params: { modulation: "8psk", noiseVariance: 1 },
    inputs: { in: planar(y), matrix: planar(matrix) },
  });
  expectClose(out, planar(best));
});
