// The components of proposals: those that explore, and those that follow a fit with a margin around it.
import { sum } from "../../dsp/math/lists.js";
import { clamp } from "../../dsp/math/numbers.js";
import type { Component, Fade, Proposal } from "../../engine/importance/proposal.js";
import { withoutCopyNumbers } from "../../graph/plan.js";
import {
  type Failure,
  type Pattern,
  fitOnePattern,
  fitPatterns,
  groupsOf,
  meritOf,
  oneOfEach,
} from "./patterns.js";
import type { SearchSpace } from "./search-space.js";

/** The probability of plain trials. No weight can exceed its inverse. */
const PLAIN = 0.1;
/**
 * Each fitted pattern is also used some scales milder, with these probabilities. Where noise decides an error, the
 * variance is least at about twice the fitted scale. Where a threshold does, it is least at the fitted one.
 */
const MARGINS = [
  { levels: 0, probability: 0.4 },
  { levels: 2, probability: 0.6 },
];
/** The share of the single pattern, which covers any joint one that the fit has missed. */
const SINGLE = 0.2;
/** The share of two still milder forms of it. Their trials show up failures that need no such deep fade. */
const MILDER = 0.16;

function componentOf(
  { scales }: SearchSpace,
  view: number,
  pattern: Pattern,
  probability: number,
  milder = (level: number): number => level,
): Component {
  const fadeOf = (block: number): Fade[] => {
    const level = Math.round(milder(pattern.fades[block].level));
    return level > 0
      ? [{ block, scale: scales[view][block][level], probability: pattern.fades[block].chance }]
      : [];
  };
  const choices = groupsOf(pattern).map((group) => group.flatMap(fadeOf));
  return { probability, view, choices: choices.filter((fades) => fades.length > 0) };
}

/** All blocks, a random half, or one of each group fade to one scale, which runs from mild to the deepest. */
export function exploringComponents(space: SearchSpace): Component[] {
  const { paths, groups, dimensions } = space;
  return space.scales.flatMap((byBlock, view) => {
    const firstStep = 1.5 / Math.sqrt(sum(dimensions[view]));
    const deepest = Math.max(...byBlock.map((each) => -Math.log(each[each.length - 1])));
    const depths = [];
    for (let depth = 0; depth < deepest;) depths.push((depth += clamp(firstStep, depth / 4, 1.2)));
    return depths.flatMap((depth) => {
      const levels = byBlock.map((own) => Math.min(Math.round(depth / -Math.log(own[1])), own.length - 1));
      const [all, half] = [0.98, 0.5].map((chance) => ({
        share: 1,
        fades: levels.map((level) => ({ level, chance })),
      }));
      const patterns = [all, half, ...(groups.length < paths.length ? [oneOfEach(all, groups)] : [])];
      return patterns.map((pattern) => componentOf(space, view, pattern, 1 / depths.length));
    });
  });
}

/** At most `most` joint patterns for these failures, with their margins. Their probabilities sum to `share`. */
export function fittedComponents(
  space: SearchSpace,
  view: number,
  { share, failures }: { readonly share: number; readonly failures: readonly Failure[] },
  most: number,
): Component[] {
  const { paths, groups } = space;
  const alike = space.dimensions[view].map(String);
  const copies = paths.map((path, block) => `${alike[block]} ${withoutCopyNumbers(path)}`);
  const single = fitOnePattern(failures, [alike, copies, paths]);
  const listed = paths.length > 1 ? fitPatterns(failures, single, most) : [single];
  const grouped = [oneOfEach(single, groups)];
  const isGrouped = groups.length < paths.length && meritOf(failures, grouped) > meritOf(failures, listed);
  const patterns = isGrouped ? grouped : listed;
  const joint = patterns[0] === single ? 0 : 1 - SINGLE - MILDER;
  const fitted = [
    ...patterns.map((pattern) => ({ ...pattern, share: joint * pattern.share })),
    { ...single, share: 1 - joint - MILDER },
  ].filter((pattern) => pattern.share > 0);
  const broadest = isGrouped ? grouped[0] : single;
  return [
    ...fitted.flatMap((pattern) =>
      MARGINS.map(({ levels, probability }) =>
        componentOf(space, view, pattern, share * pattern.share * probability, (level) => level - levels),
      ),
    ),
    componentOf(space, view, broadest, share * 0.75 * MILDER, (level) => level - 4),
    componentOf(space, view, broadest, share * 0.25 * MILDER, (level) => level / 2),
  ];
}

/** Adds the plain trials, and makes the probabilities sum to 1. */
export function proposalOf({ paths, views }: SearchSpace, components: readonly Component[]): Proposal {
  const total = components.reduce((sum, { probability }) => sum + probability, 0);
  const plain = { probability: PLAIN, view: 0, choices: [] };
  const biased = components.map((each) => ({
    ...each,
    probability: ((1 - PLAIN) * each.probability) / total,
  }));
  return { paths, views, components: [plain, ...biased] };
}

/** Leaves out the views that no component uses, since every trial would measure them. The first always stays. */
export function withUsedViews({ paths, views, components }: Proposal): Proposal {
  const used = [...new Set([0, ...components.map(({ view }) => view)])];
  return {
    paths,
    views: used.map((view) => views[view]),
    components: components.map((each) => ({ ...each, view: used.indexOf(each.view) })),
  };
}
