import { runBlock } from "hopflow/testing";
import { test } from "vitest";
import { llrOf, logLikelihood } from "../../support/convolutional.js";
import {
  allWords,
  expectClose,
  minus,
  phasor,
  planar,
  power,
  qamPoint,
  range,
  testRandom,
  times,
} from "../../support/maths.js";

const random = testRandom();
const pskPoint = ([a, b, c]) => phasor((Math.PI / 4) * [0, 1, 3, 2, 7, 6, 4, 5][4 * a + 2 * b + c]);

test.each([
  ["qpsk", 2],
  ["8psk", 3],
  ["16qam", 4],
  ["256qam", 8],
])("%s gives extrinsic LLRs for a prior", (modulation, bits) => {
  const [y, h, prior] = [
    random.complex(7),
    random.complex(7),
    random.normals(7 * bits).map((llr) => 4 * llr),
  ];
  const pointOf = modulation === "8psk" ? pskPoint : qamPoint;
  for (const method of ["exact", "max-log"]) {
    const expected = range(7).flatMap((s) =>
      range(bits).map((bit) => {
        const others = prior.slice(s * bits, (s + 1) * bits).with(bit, 0);
        const labels = allWords(bits).map((label) => ({
          label,
          gain: logLikelihood(label, others) - power(minus(y[s], times(h[s], pointOf(label)))) / 0.5,
        }));
        return llrOf(labels, ({ label }) => label[bit], method);
      }),
    );
    const inputs = { in: { y: planar(y), h: planar(h), noise: new Array(7).fill(0.5) }, prior };
    expectClose(runBlock("modem.llr", { params: { modulation, method }, inputs }).out, expected, 1e-4);
  }
});
