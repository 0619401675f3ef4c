// The float32 kernels, with their way back to float64, against the float64 code alone.
import { expect, test } from "vitest";
import { BranchModel } from "../../../src/dsp/detection/branches.js";
import { LinearReceiver } from "../../../src/dsp/detection/linear-receiver.js";
import { planInformation, planLinearReceiver } from "../../../src/dsp/detection/plan.js";
import { constellationPoints } from "../../../src/dsp/modem/constellation.js";
import { Workspace } from "../../../src/dsp/runtime/workspace.js";
import { expectClose, range, testRandom } from "../../support/maths.js";

const COUNT = 103;
const points = constellationPoints("qpsk");
const workspace = new Workspace();

/** From position to position the SNR climbs from −40 to 80 dB, and every third channel is nearly singular. */
function randomSignals(branches, origins) {
  const random = testRandom(branches + 10 * origins);
  const filled = (value) => workspace.allocate(Float32Array, range(COUNT).map(value));
  const complex = () => ({ re: filled(() => random.normals(1)[0]), im: filled(() => random.normals(1)[0]) });
  const terms = range(branches * origins).map(complex);
  const rest = range(branches).map(() =>
    filled((at) => 10 ** (4 - (12 * at) / COUNT) * (1 + random.uniform())),
  );
  const ys = range(branches).map(complex);
  for (const at of range(COUNT)) {
    const symbols = range(origins).map(() => points[Math.floor(4 * random.uniform())]);
    ys.forEach((y, b) => {
      const row = terms.slice(b * origins, (b + 1) * origins);
      for (const part of ["re", "im"]) {
        if (at % 3 === 0)
          row.at(-1)[part][at] = 1.3 * row[0][part][at] + 10 ** -(at % 7) * row.at(-1)[part][at];
        y[part][at] *= Math.sqrt(rest[b][at] / 2);
      }
      row.forEach(({ re, im }, k) => {
        y.re[at] += re[at] * symbols[k][0] - im[at] * symbols[k][1];
        y.im[at] += re[at] * symbols[k][1] + im[at] * symbols[k][0];
      });
    });
  }
  return { in: ys.map((y, b) => ({ y, h: y, noise: rest[b] })), terms, rest };
}

const newEstimates = (senders) =>
  range(senders).map((origin) => ({
    origin,
    out: {
      y: workspace.allocateComplex(COUNT),
      h: workspace.allocateComplex(COUNT),
      noise: workspace.allocate(Float32Array, COUNT),
    },
  }));

const SIZES = [
  [1, 1, 1],
  [2, 2, 2],
  [4, 4, 4],
  [5, 3, 6],
  [8, 8, 8],
];

test.each(
  ["zero-forcing", "lmmse", "ordered-cancelling"].flatMap((method) =>
    SIZES.map((sizes) => [method, ...sizes]),
  ),
)("%s on %i branches, of %i senders among %i origins", (method, branches, senders, origins) =>
  workspace.build(() => {
    const [signals, settings] = [randomSignals(branches, origins), { method, senders, points }];
    const [fast, exact] = [newEstimates(senders), newEstimates(senders)];
    planLinearReceiver(workspace, signals, fast, settings, 1)();
    const twin = new LinearReceiver(signals, exact, settings, COUNT);
    let rounded = 0;
    for (const at of range(COUNT)) {
      twin.receive(at);
      exact.forEach(({ out: { y, h, noise } }, k) => {
        const { out } = fast[k];
        const gap = Math.hypot(out.y.re[at] - y.re[at], out.y.im[at] - y.im[at]);
        expect(gap, `y at ${at}`).toBeLessThanOrEqual(0.01 * Math.sqrt(noise[at]));
        expect(Math.abs(out.noise[at] - noise[at]), `noise at ${at}`).toBeLessThanOrEqual(2e-4 * noise[at]);
        expect(out.h.re[at]).toBe(h.re[at]);
        if (gap > 0) rounded++;
      });
    }
    // Otherwise the twin would only have been compared with itself.
    expect(rounded).toBeGreaterThan(COUNT / 10);
  }),
);

test.each(SIZES)(
  "the information on %i branches, of %i senders among %i origins",
  (branches, senders, origins) =>
    workspace.build(() => {
      const [signals, out] = [randomSignals(branches, origins), workspace.allocate(Float32Array, COUNT)];
      planInformation(workspace, signals, senders, out)();
      const model = BranchModel.of(signals);
      for (const at of range(COUNT)) {
        model.load(signals, at);
        expectClose(out[at] / model.information(senders), 1, 2e-5);
      }
    }),
);
