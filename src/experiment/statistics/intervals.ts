// 95% intervals for the mean of independent trials.
import { studentT975 } from "../../dsp/math/special.js";
import type { Interval } from "./estimate.js";

export interface Sample {
  readonly trials: number;
  readonly mean: number;
  readonly stdError: number;
  /** Trials whose value was not 0. */
  readonly nonzero: number;
  /** For an error rate: the chances of an error in one trial. */
  readonly outOf?: number;
}

/**
 * With k trials to go by, the next may be this ÷ k times larger than they suggest. It is the least round number
 * that gives 92% coverage in flat fading and with diversity, at any k.
 */
const UNSEEN_TAIL = 100;
/** In flat fading, about this many trials have errors for each that counts in the variance. */
const TRIALS_PER_EFFECTIVE = 4;

export function studentInterval({ trials, mean, stdError }: Omit<Sample, "nonzero">): Interval {
  const half = studentT975(trials - 1) * stdError;
  return [mean - half, mean + half];
}

/** After trials that were all alike, the share of trials that differ is below this: about 3/trials. */
export function unseenShare(trials: number): number {
  return -Math.expm1(Math.log(0.05) / trials);
}

/** Wilson and Hilferty's cube for a gamma quantile, `deviations` from the middle. */
function gammaQuantile(mean: number, variance: number, deviations: number): number {
  const spread = Math.sqrt(variance) / (3 * mean);
  const root = Math.max(1 - spread * spread + deviations * spread, 0);
  return mean * root * root * root;
}

/**
 * How large a trial that the run has missed may be. Variance ÷ mean is the size of those that carry the mean, but
 * a short run has usually met only the shallow fades, so it is raised while trials are few and uneven.
 */
function unseenSize({ trials, mean, stdError, nonzero, outOf }: Sample, maximum: number): number {
  const typical = (trials * stdError ** 2) / mean;
  const effective = trials / (1 + typical / mean);
  const count = outOf ? nonzero : Math.min(nonzero, TRIALS_PER_EFFECTIVE * effective);
  // Independent errors have a size of one error, and no tail. A few trials cannot yet show that.
  const clustering = outOf ? Math.max(typical * outOf - 1 + 2 / count, 0) : 1;
  const size = typical * (1 + (UNSEEN_TAIL / count) * Math.min(clustering, 1 - effective / trials));
  if (maximum === Infinity) return size;
  // A single trial says nothing of the others' size.
  return Math.min(size * Math.exp(Math.log(maximum / size) / Math.max(count, 1)), maximum);
}

/** The upper end of a gamma interval that allows for one more trial of this size. */
export function gammaUpperEnd({ trials, mean, stdError }: Omit<Sample, "nonzero">, size: number): number {
  const more = size / trials;
  return gammaQuantile(mean + more, stdError ** 2 + more ** 2, studentT975(trials - 1));
}

/**
 * For values from 0 to `maximum`, however skewed: the gamma interval of Fay and Feuer (1997), whose upper end
 * allows for one more large trial. Nearer to the maximum than to 0, it is that of what the values lack.
 */
export function gammaInterval(sample: Sample, maximum: number): Interval {
  const { trials, mean, stdError } = sample;
  if (mean > maximum / 2) {
    const [low, high] = gammaInterval({ trials, mean: maximum - mean, stdError, nonzero: trials }, maximum);
    return [maximum - high, maximum - low];
  }
  return [
    gammaQuantile(mean, stdError ** 2, -studentT975(trials - 1)),
    Math.min(gammaUpperEnd(sample, unseenSize(sample, maximum)), maximum),
  ];
}
