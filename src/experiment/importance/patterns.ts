// Fits patterns of fades to a sample of failures, by maximum likelihood: the cross-entropy method.
import { sum } from "../../dsp/math/lists.js";
import { clamp } from "../../dsp/math/numbers.js";

/** A block is never surely faded or surely not, so that a pattern still covers its neighbours. */
const CHANCES = [0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98];
const [LEAST_CHANCE, GREATEST_CHANCE] = [CHANCES[0], CHANCES[CHANCES.length - 1]];
const EM_STEPS = 6;
/** New patterns are tried until so many in a row have been no gain. */
const PATIENCE = 3;

/** A block fades with this chance, to the scale with this number. Else it is drawn as it truly is. */
export interface BlockFade {
  readonly chance: number;
  readonly level: number;
}

export interface Pattern {
  readonly share: number;
  /** One for each block. */
  readonly fades: readonly BlockFade[];
  /** At most one block of each group fades. Without groups, the blocks fade independently. */
  readonly groups?: readonly (readonly number[])[];
}

export interface Failure {
  /** The weights of a sample sum to 1. */
  readonly weight: number;
  /** For each block and each of its scales. */
  readonly logRatios: readonly (readonly number[])[];
}

/** What a free parameter must add to the mean log-likelihood: Akaike's penalty, for this sample's effective size. */
function penaltyOf(failures: readonly Failure[]): number {
  return failures.reduce((sum, { weight }) => sum + weight ** 2, 0);
}

const ratioOf = (logRatio: number): number => Math.exp(Math.min(logRatio, 300));

/** The mean log-likelihood of one block's draws, for each of its scales and then each chance. */
function scoresOf(failures: readonly Failure[], block: number): number[] {
  return failures[0].logRatios[block].flatMap((_, level) => {
    const scores = CHANCES.map(() => 0);
    for (const { weight, logRatios } of failures) {
      const ratio = ratioOf(logRatios[block][level]);
      for (let i = 0; i < scores.length; i++) scores[i] += weight * Math.log(1 + CHANCES[i] * (ratio - 1));
    }
    return scores;
  });
}

function indexOfGreatest(values: readonly number[]): number {
  return values.reduce((best, value, i) => (value > values[best] ? i : best), 0);
}

/**
 * The best single pattern. Each of `groupings` has a label for each block, and blocks with one label share their fade.
 * Sharing keeps the weights even where there are many blocks and few failures.
 */
export function fitOnePattern(
  failures: readonly Failure[],
  groupings: readonly (readonly string[])[],
): Pattern {
  const scores = failures[0].logRatios.map((_, block) => scoresOf(failures, block));
  const fits = groupings.map((labels) => {
    const pooled = new Map<string, number[]>();
    labels.forEach((label, block) =>
      pooled.set(label, pooled.get(label)?.map((sum, i) => sum + scores[block][i]) ?? scores[block]),
    );
    const chosen = labels.map((label) => indexOfGreatest(pooled.get(label) ?? []));
    const score = chosen.reduce((sum, best, block) => sum + scores[block][best], 0);
    return { chosen, merit: score - 2 * pooled.size * penaltyOf(failures) };
  });
  const { chosen } = fits[indexOfGreatest(fits.map(({ merit }) => merit))];
  const fadeOf = (i: number): BlockFade => ({
    chance: CHANCES[i % CHANCES.length],
    level: Math.floor(i / CHANCES.length),
  });
  return { share: 1, fades: chosen.map(fadeOf) };
}

export function groupsOf({ fades, groups }: Pattern): readonly (readonly number[])[] {
  return groups ?? fades.map((_, block) => [block]);
}

/** The same fades, with at most one in each group: a path through a relay fails by one of its hops. */
export function oneOfEach({ share, fades }: Pattern, groups: readonly (readonly number[])[]): Pattern {
  const totals = new Map(
    groups.flatMap((group) =>
      group.map((block) => [block, group.reduce((sum, each) => sum + fades[each].chance, 0)]),
    ),
  );
  const scaled = fades.map(({ chance, level }, block) => ({
    level,
    chance: chance * Math.min(GREATEST_CHANCE / (totals.get(block) ?? 1), 1),
  }));
  return { share, fades: scaled, groups };
}

/** The mean log-likelihood of a mixture of patterns, less the penalty for all but the first. */
export function meritOf(failures: readonly Failure[], patterns: readonly Pattern[]): number {
  const parameters = (patterns.length - 1) * (patterns[0].fades.length + 1);
  return explain(failures, patterns).score - parameters * penaltyOf(failures);
}

/** For each failure, the chance that each pattern drew it; and the mean log-likelihood. */
function explain(
  failures: readonly Failure[],
  patterns: readonly Pattern[],
): { posteriors: number[][]; score: number } {
  let score = 0;
  const groups = patterns.map(groupsOf);
  const posteriors = failures.map(({ weight, logRatios }) => {
    const logs = patterns.map(({ share, fades }, c) => {
      const add = (sum: number, block: number): number =>
        sum + fades[block].chance * (ratioOf(logRatios[block][fades[block].level]) - 1);
      return groups[c].reduce((sum, group) => sum + Math.log(group.reduce(add, 1)), Math.log(share));
    });
    const greatest = Math.max(...logs);
    const densities = logs.map((log) => Math.exp(log - greatest));
    const total = sum(densities);
    score += weight * (greatest + Math.log(total));
    return densities.map((density) => density / total);
  });
  return { posteriors, score };
}

/** One step of expectation–maximisation, for a pattern with these weights on the failures. */
function refit({ fades }: Pattern, failures: readonly Failure[], weights: readonly number[]): Pattern {
  const share = sum(weights);
  const refitFade = ({ chance, level }: BlockFade, block: number): BlockFade => {
    const scores = failures[0].logRatios[block].map(() => 0);
    let faded = 0;
    failures.forEach(({ logRatios }, i) => {
      const odds = chance * ratioOf(logRatios[block][level]);
      const weight = (weights[i] * odds) / (1 - chance + odds);
      if (weight < 1e-6 * share) return;
      faded += weight;
      for (let j = 0; j < scores.length; j++) scores[j] += weight * logRatios[block][j];
    });
    const bounded = clamp(faded / share, LEAST_CHANCE, GREATEST_CHANCE);
    return { chance: bounded, level: faded > 0 ? indexOfGreatest(scores) : level };
  };
  return { share, fades: share > 0 ? fades.map(refitFade) : fades };
}

/** Adds patterns to `single` while they are worth their parameters. Each new one starts as the fades of one failure. */
export function fitPatterns(failures: readonly Failure[], single: Pattern, most: number): Pattern[] {
  let best = { patterns: [single], merit: meritOf(failures, [single]) };
  for (let tries = 1, misses = 0; best.patterns.length < most && misses < PATIENCE; tries++) {
    // The golden ratio spreads the picks evenly.
    const { logRatios } = failures[Math.floor((((tries * (Math.sqrt(5) - 1)) / 2) % 1) * failures.length)];
    const fades = single.fades.map(({ level }, block) => {
      const own = indexOfGreatest(logRatios[block]);
      return logRatios[block][level] > 0
        ? { level, chance: 0.9 }
        : { level: Math.max(level, own), chance: 0.1 };
    });
    const count = best.patterns.length + 1;
    let patterns = [
      ...best.patterns.map((pattern) => ({ ...pattern, share: pattern.share * (1 - 1 / count) })),
      { share: 1 / count, fades },
    ];
    for (let step = 0; step < EM_STEPS; step++) {
      const { posteriors } = explain(failures, patterns);
      const weightsOf = (c: number): number[] => failures.map(({ weight }, i) => weight * posteriors[i][c]);
      patterns = patterns.map((pattern, c) => refit(pattern, failures, weightsOf(c)));
    }
    const merit = meritOf(failures, patterns);
    misses = merit > best.merit ? 0 : misses + 1;
    if (misses === 0) best = { patterns, merit };
  }
  return best.patterns;
}
