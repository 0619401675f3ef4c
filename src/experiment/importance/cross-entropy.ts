// Importance sampling in which trials draw from a mixture of fade patterns, fitted by cross-entropy.
import { sum } from "../../dsp/math/lists.js";
import { type Proposal, chanceOfNone } from "../../engine/importance/proposal.js";
import type { ImportanceSampler } from "./sampler.js";
import { CrossEntropyTuner } from "./tuner.js";
import { estimateWeighted } from "./weighted-estimate.js";

/** A weight is at most 1 ÷ the probability that no block is biased. */
function largestWeight({ components }: Proposal): number {
  const plainShares = components.map(({ probability, choices }) =>
    choices.reduce((product, fades) => product * chanceOfNone(fades), probability),
  );
  return 1 / sum(plainShares);
}

export const crossEntropySampler: ImportanceSampler = {
  tuner: (problem) => new CrossEntropyTuner(problem),
  largestWeight,

  estimator(proposal, width) {
    if (proposal.paths.length === 0) return undefined;
    const weighting = { width, largestWeight: largestWeight(proposal) };
    return (moments, at, prior) => estimateWeighted(moments, at, prior, weighting);
  },

  summarise({ tuningTrials, reason }, watched) {
    // The rarest metric is the one that sets how long plain simulation would take.
    const rarest = watched
      .filter(({ gain }) => gain)
      .sort((a, b) => a.value - b.value)
      .at(0);
    const gain = reason ? 1 : rarest?.gain;
    const notes = reason ? [`simulated plainly, since ${reason}`] : [];
    if (gain !== undefined && gain < 1)
      notes.push("the rare-event mode gains nothing here, and plain simulation would be quicker");
    return { rare: { tuningTrials, pilotTrials: tuningTrials, gain }, notes };
  },
};
