// Weights each trial by its likelihood ratio, which keeps the means of its values unbiased.
import type { Bias, LogRatios } from "../../dsp/channel/bias/view.js";
import { type Proposal, type TrialReport, chanceOfNone, weightedLayout } from "./proposal.js";

/** A ratio of e^300 leaves a weight that is as good as zero, and one of e^−40 is lost beside the plain draws'. */
const [LEAST_LOG, GREATEST_LOG] = [-40, 300];

export interface BiasedBlock extends LogRatios {
  readonly biases: readonly Bias[];
}

/** One block's likelihood ratio at one scale, at each place of a view. */
interface Ratios {
  readonly block: BiasedBlock;
  readonly view: number;
  readonly scale: number;
  readonly values: Float64Array;
}

/** One choice of a component. `plain` is the probability of no fade, whose ratio is 1. */
interface Factor {
  readonly plain: number;
  readonly terms: readonly { readonly probability: number; readonly values: Float64Array }[];
}

function findLogRatios(
  block: LogRatios,
  view: number,
  scale: number,
  lane: number,
  values: Float64Array,
): void {
  if (view === 0) values[0] = block.logRatio(scale, lane);
  else if (block.addLogRatios) block.addLogRatios(scale, lane, view, values.fill(0));
  else values.fill(block.logRatio(scale, lane));
}

function multiplyBy({ plain, terms }: Factor, products: Float64Array): void {
  // The usual case, and the hot loop.
  if (terms.length === 1) {
    const [{ probability, values }] = terms;
    for (let place = 0; place < products.length; place++)
      products[place] *= plain + probability * values[place];
    return;
  }
  for (let place = 0; place < products.length; place++) {
    let sum = plain;
    for (let i = 0; i < terms.length; i++) sum += terms[i].probability * terms[i].values[place];
    products[place] *= sum;
  }
}

export class TrialWeighter {
  private readonly layout: ReturnType<typeof weightedLayout>;
  private readonly ratios: readonly Ratios[];
  private readonly components: readonly { probability: number; view: number; factors: Factor[] }[];
  /** Room for a value at each place, for each view. */
  private readonly room: readonly Float64Array[];

  /** `blocks` are in the order of the proposal's paths. */
  constructor(
    private readonly blocks: readonly BiasedBlock[],
    private readonly proposal: Proposal,
    private readonly width: number,
  ) {
    this.layout = weightedLayout(width);
    this.room = proposal.views.map(({ subcarriers, times }) => new Float64Array(subcarriers * times));
    const ratios = new Map<string, Ratios>();
    const ratiosAt = (view: number, block: number, scale: number): Float64Array => {
      const key = String([view, block, scale]);
      const found = ratios.get(key) ?? { block: blocks[block], view, scale, values: this.room[view].slice() };
      ratios.set(key, found);
      return found.values;
    };
    this.components = proposal.components.map(({ probability, view, choices }) => ({
      probability,
      view,
      factors: choices.map((fades) => ({
        plain: chanceOfNone(fades),
        terms: fades.map(({ block, scale, probability }) => ({
          probability,
          values: ratiosAt(view, block, scale),
        })),
      })),
    }));
    this.ratios = [...ratios.values()];
  }

  record(lane: number, values: Float64Array, records: Float64Array, start: number): void {
    const { width, layout } = this;
    const weight = 1 / this.densityOf(lane);
    for (let i = 0; i < width; i++) {
      const x = values[lane * width + i];
      records[start + i] = weight * x;
      records[start + layout.plainSquares + i] = weight * x * x;
      records[start + layout.raw + i] = x;
      records[start + layout.squared + i] = (weight * x) ** 2;
    }
    records[start + layout.weight] = weight;
  }

  /** For a trial of the last batch, whose record starts at `start`. */
  report(lane: number, records: Float64Array, start: number): TrialReport | undefined {
    const { report } = this.proposal;
    const targets = report?.targets.map((at) => Math.abs(records[start + at]));
    if (!report || !targets?.some(Boolean)) return undefined;
    const { view, place } = this.blocks[0].biases[lane];
    const values = this.room[view];
    const found = [view, ...targets];
    this.blocks.forEach((block, i) => {
      for (const scale of report.scales[view][i]) {
        findLogRatios(block, view, scale, lane, values);
        found.push(values[place]);
      }
    });
    return found;
  }

  /** The proposal's density over the true one: the mean, over components and places, of a product over the choices. */
  private densityOf(lane: number): number {
    for (const { block, view, scale, values } of this.ratios) {
      findLogRatios(block, view, scale, lane, values);
      for (let i = 0; i < values.length; i++)
        values[i] = values[i] < LEAST_LOG ? 0 : Math.exp(Math.min(values[i], GREATEST_LOG));
    }
    let density = 0;
    for (const { probability, view, factors } of this.components) {
      const products = this.room[view].fill(1);
      for (const factor of factors) multiplyBy(factor, products);
      let sum = 0;
      for (let place = 0; place < products.length; place++) sum += products[place];
      density += (probability * sum) / products.length;
    }
    return density;
  }
}
