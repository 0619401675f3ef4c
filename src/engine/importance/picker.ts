import type { Bias } from "../../dsp/channel/bias/view.js";
import { type Random, RandomStreams } from "../../dsp/random/random.js";
import type { Workspace } from "../../dsp/runtime/workspace.js";
import type { Proposal } from "./proposal.js";

/** Gives nothing with the probability that is left. */
function pickAmong<T extends { readonly probability: number }>(
  options: readonly T[],
  random: Random,
): T | undefined {
  let left = random.uniform();
  return options.find(({ probability }) => (left -= probability) < 0);
}

/** Picks how one block draws in each trial of a batch. All blocks read streams of one key, and so agree. */
export class BiasPicker {
  readonly scales: Float64Array;
  readonly biases: readonly { -readonly [Key in keyof Bias]: Bias[Key] }[];
  private readonly streams: RandomStreams;
  private readonly randoms: readonly Random[];

  constructor(
    private readonly proposal: Proposal,
    private readonly block: number,
    { workspace, trials, seed }: { workspace: Workspace; trials: number; seed: number },
  ) {
    this.scales = new Float64Array(trials);
    this.biases = Array.from(this.scales, () => ({ views: proposal.views, view: 0, place: 0, scale: 1 }));
    this.streams = new RandomStreams(workspace, trials, seed, "#bias");
    this.randoms = this.biases.map((_, lane) => this.streams.lane(lane));
  }

  pick(firstTrial: number): void {
    const { components, views } = this.proposal;
    this.streams.start(firstTrial);
    this.biases.forEach((bias, lane) => {
      const random = this.randoms[lane];
      // Rounding may leave the probabilities just short of 1.
      const { view, choices } = pickAmong(components, random) ?? components[0];
      bias.view = view;
      bias.place = random.integer(views[view].subcarriers * views[view].times);
      bias.scale = 1;
      for (const fades of choices) {
        const fade = pickAmong(fades, random);
        if (fade?.block === this.block) bias.scale = fade.scale;
      }
      this.scales[lane] = bias.scale;
    });
  }
}
