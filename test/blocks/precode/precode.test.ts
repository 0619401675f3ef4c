import { expect, test } from "vitest";
import { adjoint, energy, fixedChannel, inverse, product, signalsOf } from "../../support/antennas.js";
import { faultsOf } from "../../support/graphs.js";
import {
  conj,
  expectClose,
  expectEstimate,
  minus,
  power,
  range,
  scaled,
  testRandom,
  times,
  total,
} from "../../support/maths.js";
import { network, pointOf } from "../../support/networks.js";

const SUBCARRIERS = 7;
const random = testRandom(7);
const randomMatrices = (rows, columns) =>
  range(SUBCARRIERS).map(() => range(rows).map(() => random.complex(columns)));
const withPower = (vector, wanted) =>
  vector.map((entry) => scaled(entry, Math.sqrt(wanted / energy([vector]))));
const inner = (a, b) => total(a.map((entry, i) => times(conj(entry), b[i])));
const bySubcarrier = (matrices) =>
  matrices[0].map((row, r) => row.map((_, t) => matrices.map((matrix) => matrix[r][t])));

/** For each subcarrier, a row of weights for each stream. */
function weightsOf(matrices, params) {
  const blocks = { ...fixedChannel("h", bySubcarrier(matrices)), design: ["precode.weights", params] };
  const {
    weights: { re, im },
  } = signalsOf(blocks, ["hValues -> h -> design"], { weights: "design" });
  return range(SUBCARRIERS).map((k) => re.map((row, s) => row.map((_, t) => [re[s][t][k], im[s][t][k]])));
}

/** By power iteration on HᴴH, with those that are known taken out. */
function singularVectors(matrix, count) {
  const [gram, found] = [product(adjoint(matrix), matrix), []];
  while (found.length < count) {
    let vector = random.complex(gram.length);
    for (let i = 0; i < 400; i++) {
      const next = product(
        gram,
        vector.map((entry) => [entry]),
      ).flat();
      vector = withPower(
        found.reduce(
          (left, known) => left.map((entry, t) => minus(entry, times(inner(known, next), known[t]))),
          next,
        ),
        1,
      );
    }
    found.push(vector);
  }
  return found;
}

test.each([
  [1, 3, 1],
  [4, 4, 3],
  [5, 2, 2],
  [3, 8, 2],
])("SVD of %i × %i gives %i singular vectors", (rows, columns, streams) => {
  const matrices = randomMatrices(rows, columns);
  weightsOf(matrices, { method: "svd", streams }).forEach((weights, k) =>
    singularVectors(matrices[k], streams).forEach((vector, s) => {
      expectClose(energy([weights[s]]), 1 / streams);
      expectClose(power(inner(vector, weights[s])), 1 / streams);
    }),
  );
});

test.each([
  ["power", 4, 4],
  ["gain", 3, 6],
])("zero forcing at equal %s, of %i × %i", (equal, rows, columns) => {
  const matrices = randomMatrices(rows, columns).map((matrix) =>
    matrix.map((row, r) => row.map((entry) => scaled(entry, 10 ** (-2 * r)))),
  );
  weightsOf(matrices, { method: "zero-forcing", streams: rows, equal }).forEach((weights, k) => {
    const pseudo = product(adjoint(matrices[k]), inverse(product(matrices[k], adjoint(matrices[k]))));
    const beams = range(rows).map((s) => pseudo.map((row) => row[s]));
    expectClose(
      weights,
      beams.map((beam) => withPower(beam, equal === "power" ? 1 / rows : energy([beam]) / energy(beams))),
      2e-5,
    );
  });
});

test.each(["power", "gain"])("maximum ratio at equal %s", (equal) => {
  const matrices = randomMatrices(2, 3);
  weightsOf(matrices, { method: "maximum-ratio", streams: 2, equal }).forEach((weights, k) => {
    const gains = matrices[k].map((row) => energy([row]));
    const share = (s) => (equal === "power" ? 0.5 : gains[1 - s] / (gains[0] + gains[1]));
    expectClose(
      weights,
      matrices[k].map((row, s) => withPower(row.map(conj), share(s))),
    );
  });
});

test("selection takes the antennas with the most gain", () => {
  const matrices = randomMatrices(2, 5);
  weightsOf(matrices, { method: "selection", streams: 2 }).forEach((weights, k) => {
    const gains = adjoint(matrices[k]).map((column) => energy([column]));
    const order = range(5).sort((a, b) => gains[b] - gains[a]);
    expectClose(
      weights,
      range(2).map((s) => range(5).map((t) => [t === order[s] ? Math.SQRT1_2 : 0, 0])),
    );
  });
});

test("on a singular channel, zero forcing sends along it, and SVD sends no second stream", () => {
  const matrices = randomMatrices(1, 3).map(([row]) => [row, row.map((entry) => times(entry, [0, 2]))]);
  const [forced, split] = ["zero-forcing", "svd"].map((method) =>
    weightsOf(matrices, { method, streams: 2 }),
  );
  matrices.forEach(([row], k) => {
    expectClose(forced[k][0], withPower(row.map(conj), 0.5));
    expectClose(
      split[k].map((beam) => energy([beam])),
      [0.5, 0],
    );
  });
});

test.each([
  [{ method: "zero-forcing", streams: 3 }, "needs a transmit antenna for each of 3 streams, and has 2"],
  [{ method: "maximum-ratio" }, "3 receive antennas, but streams is 1; for fewer, use svd"],
  [{ method: "svd", equal: "gain" }, "equal gains need"],
])("%j is refused", async (params, message) => {
  const blocks = {
    ...fixedChannel("h", bySubcarrier(randomMatrices(3, 2))),
    design: ["precode.weights", params],
  };
  expect(String(await faultsOf(network(blocks, ["hValues -> h -> design"])))).toContain(message);
});

const CHANNEL = { taps: 2, transmitAntennas: 4 };
const link = (more) => [
  "link.multipath",
  { transmitAntennas: 4, cyclicPrefix: 1, noiseVariance: 0.5, ...more },
];

test("zero forcing to three users leaves each a mean gain of (antennas − users + 1) ÷ users", async () => {
  const each = { repeat: 3 };
  const blocks = {
    fading: ["channel.rayleigh", { ...CHANNEL, ...each, gain: "=1 + index" }],
    response: ["channel.response", { subcarriers: 16, ...each }],
    precode: ["precode.linear", { method: "zero-forcing", streams: 3, transmitAntennas: 4 }],
    link: link(each),
    pick: ["observation.pick", each],
    snr: ["sink.snr", each],
  };
  const wires = [
    "fading -> response -> precode.channel",
    "fading -> link.taps",
    "map -> precode, pick.wanted",
    "precode[*] -> link -> pick -> snr",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires, { senders: 3 }), { trials: 2000 });
  for (const user of range(3)) expectEstimate(metrics[`snr[${user}]`], ((1 + user) * (2 / 3)) / 0.5);
  expect(warnings).toBeUndefined();
});

test.each([
  ["outdated", { known: ["channel.response", { subcarriers: 16 }] }, 0.8, 0.64],
  [
    "estimated",
    {
      known: [
        "estimate.sounding",
        { subcarriers: 16, cyclicPrefix: 1, transmitAntennas: 4, noiseVariance: 1 },
      ],
    },
    1,
    0.8,
  ],
])("beamforming on %s channels gains 1 + (antennas − 1)·ρ²", async (_, known, correlation, squared) => {
  const blocks = {
    ...known,
    fading: ["channel.rayleigh", CHANNEL],
    age: ["channel.age", { ...CHANNEL, correlation }],
    precode: ["precode.linear", { method: "maximum-ratio", transmitAntennas: 4 }],
    link: link(),
    snr: "sink.snr",
  };
  const wires = [
    "fading -> known -> precode.channel",
    "fading -> age -> link.taps",
    "map -> precode -> link -> snr",
  ];
  const { metrics, warnings } = await pointOf(network(blocks, wires), { trials: 3000 });
  expectEstimate(metrics.snr, (1 + 3 * squared) / 0.5);
  expect(warnings).toBeUndefined();
});
