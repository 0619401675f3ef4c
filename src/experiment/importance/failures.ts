// From the reports of tuning rounds to a sample of failures that is even enough to fit.
import { sum } from "../../dsp/math/lists.js";
import { pow } from "../../dsp/math/pow.js";
import type { TrialReport } from "../../engine/importance/proposal.js";
import type { Failure } from "./patterns.js";
import type { SearchSpace } from "./search-space.js";

/** Weights are flattened until a sample has this effective size, so that a few trials do not decide a fit alone. */
const WANTED_EFFECTIVE = 40;
/** The draws that stand for a sample. More would only make fitting slower. */
const DRAWS = 400;

const [VIEW, FIRST_TARGET] = [0, 1];

export function valuesOf(reports: readonly TrialReport[], target: number): number[] {
  return reports.map((report) => report[FIRST_TARGET + target]);
}

/** Kish's effective sample size, (Σw)²/Σw². */
export function effectiveSize(weights: readonly number[]): number {
  const greatest = weights.reduce((a, b) => Math.max(a, b), 0);
  const sumOf = (power: 1 | 2): number =>
    weights.reduce((sum, weight) => sum + pow(weight / greatest, power), 0);
  return greatest > 0 ? sumOf(1) ** 2 / sumOf(2) : 0;
}

/** Raises the weights to the greatest power, up to 1, that leaves enough of them effective. */
function tempered(weights: readonly number[]): readonly number[] {
  const wanted = Math.min(WANTED_EFFECTIVE, weights.length / 3);
  let found = weights;
  for (let power = 1; effectiveSize(found) < wanted;) {
    const lower = (power *= 0.85);
    found = weights.map((weight) => pow(weight, lower));
  }
  return found;
}

/** For each view: its share of one target's failures, and a systematic resample of them. */
export function failuresOf(
  all: readonly TrialReport[],
  target: number,
  targets: number,
  { scales }: SearchSpace,
): { share: number; failures: Failure[] }[] {
  const reports = all.filter((report) => report[FIRST_TARGET + target] > 0);
  const weights = tempered(valuesOf(reports, target));
  const total = sum(weights);
  return scales.map((scalesByBlock, view) => {
    const inView = weights.map((weight, i) => (reports[i][VIEW] === view ? weight : 0));
    const weightInView = sum(inView);
    let passed = 0;
    const failures = reports.flatMap((report, i) => {
      const before = Math.round(passed);
      const draws = Math.round((passed += (DRAWS * inView[i]) / weightInView)) - before;
      if (!(draws > 0)) return [];
      let at = FIRST_TARGET + targets;
      const logRatios = scalesByBlock.map(({ length }) => report.slice(at, (at += length)));
      return [{ weight: draws / DRAWS, logRatios }];
    });
    return { share: weightInView / total, failures };
  });
}
