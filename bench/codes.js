// What fixed point and early stopping cost in wrong frames, counted on the same noise.
import { simulate } from "hopflow";

const STEP_DB = 0.05;
const STANDARD = "basics/standard-codes";
const turbo = { code: "lte-turbo", iterations: 6 };
const minSum = { algorithm: "min-sum", schedule: "layered" };

const FIXED_POINT_CASES = [
  ["Turbo, k = 6144", STANDARD, { ...turbo, infoBits: 6144, ebN0Db: 0.65 }, 12_000],
  ["Turbo, k = 512", STANDARD, { ...turbo, infoBits: 512, ebN0Db: 1.5 }, 150_000],
  [
    "WiMAX (576, 288)",
    "basics/coded-awgn",
    { ...minSum, code: "ldpc", iterations: 10, ebN0Db: 3.2 },
    600_000,
  ],
  ["NR (1024, 512)", STANDARD, { ...minSum, code: "nr-ldpc", iterations: 20, ebN0Db: 2.2 }, 80_000],
];

async function wrongFrames(flowgraph, set, trials) {
  return (await simulate(flowgraph, { set, trials })).points[0].metrics.fer.errors;
}

export async function fixedPointRows() {
  const rows = [["code", "Eb/N0 (dB)", "frames", "float", "fixed", "loss (dB)"]];
  for (const [name, flowgraph, set, trials] of FIXED_POINT_CASES) {
    const float = await wrongFrames(flowgraph, set, trials);
    const fixed = await wrongFrames(flowgraph, { ...set, arithmetic: "fixed" }, trials);
    const stepBelow = await wrongFrames(flowgraph, { ...set, ebN0Db: set.ebN0Db - STEP_DB }, trials);
    const loss = (STEP_DB * Math.log(fixed / float)) / Math.log(stepBelow / float);
    rows.push([name, set.ebN0Db, trials.toLocaleString("en"), float, fixed, loss.toFixed(3)]);
  }
  return rows;
}

export async function earlyStopRows() {
  const rows = [["stopAt", "wrong turbo words of 40 bits, in 6,000,000 at 5 dB"]];
  for (const stopAt of ["never", 20, 10])
    rows.push([stopAt, await wrongFrames(STANDARD, { ...turbo, infoBits: 40, ebN0Db: 5, stopAt }, 6e6)]);
  return rows;
}
