import { sum } from "../../dsp/math/lists.js";

/** The fit is drawn towards ½ as if by this many values, as in Vehtari and others, "Pareto smoothed importance sampling". */
const PRIOR_VALUES = 10;
const FEWEST_VALUES = 6;

/**
 * The shape k of a generalised Pareto law, fitted to the excesses of these falling values over the last of them, by
 * the method of Zhang and Stephens (2009). Moments of order 1/k and above are infinite, and k < 0 is a bounded tail.
 * Gives nothing for too few values.
 */
export function paretoShape(falling: readonly number[]): number | undefined {
  if (falling.length < FEWEST_VALUES) return undefined;
  const excesses = falling.slice(0, -1).map((value) => value - falling[falling.length - 1]);
  const count = excesses.length;
  const quartile = excesses[count - Math.max(Math.round(count / 4), 1)];
  // Ties show a tail that is cut off.
  if (!(quartile > 0)) return -1;
  const shapeAt = (theta: number): number =>
    excesses.reduce((sum, excess) => sum + Math.log1p(-theta * excess), 0) / count;
  const points = 30 + Math.floor(Math.sqrt(count));
  const thetas = Array.from(
    { length: points },
    (_, j) => 1 / excesses[0] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile),
  ).filter((theta) => theta !== 0);
  const logLikelihoods = thetas.map((theta) => {
    const shape = shapeAt(theta);
    return count * (Math.log(-theta / shape) - shape - 1);
  });
  const best = Math.max(...logLikelihoods);
  const weights = logLikelihoods.map((logLikelihood) => Math.exp(logLikelihood - best));
  const total = sum(weights);
  const shape = shapeAt(thetas.reduce((sum, theta, j) => sum + (theta * weights[j]) / total, 0));
  return (count * shape + PRIOR_VALUES / 2) / (count + PRIOR_VALUES);
}
