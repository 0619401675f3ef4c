import { markPilots } from "../estimation/training.js";
import type { Complex } from "../runtime/signals.js";
import type { Workspace } from "../runtime/workspace.js";
import { SubcarrierRanking } from "./ranking.js";
import { type RelayTraining, cascadeSnr } from "./relay.js";

/** A candidate must beat the best by this factor, since mirrored sets tie but for rounding. */
export const MARGIN = 1 + 1e-9;

/** Links and nodes share their numbers: the source's pilots train the first hop, and the relay's the second. */
const [SOURCE, RELAY, DIRECT] = [0, 1, 2];

/**
 * The least effective SNR over the data subcarriers, in float64. A search sets a node's `isPilot` and its links'
 * `variances`, calls `update`, and reads `score`. Without pairing, one node stands for both.
 */
export class PlacementScore {
  readonly isPaired: boolean;
  /** For each node, the links that its pilots train. */
  readonly nodes: readonly (readonly number[])[];
  readonly isPilot: readonly Uint8Array[];
  /** |Ĥ|² and ε of each link. */
  readonly gains: readonly Float64Array[];
  readonly variances: readonly Float64Array[];
  /** What a node's subcarriers rank by: the SNR end to end, or with pairing on its own hop. */
  readonly snrs: readonly Float64Array[];
  /** Each node's data subcarrier of the lowest such SNR. */
  readonly weakest = new Int32Array(2);
  /** With pairing, the second hop's SNRs in the order that meets the first hop's from the weakest up. */
  readonly partners: Float64Array;
  private readonly rankings: readonly SubcarrierRanking[];
  private readonly extra: number;
  private readonly findWeakest: () => number;

  constructor(
    workspace: Workspace,
    private readonly training: RelayTraining,
    readonly subcarriers: number,
    readonly count: number,
  ) {
    const links = training.priors.map((_, link) => link);
    const perLink = () => [SOURCE, RELAY, DIRECT].map(() => workspace.allocate(Float64Array, subcarriers));
    this.isPaired = training.pairing !== "none";
    this.nodes = this.isPaired ? [links.filter((link) => link !== RELAY), [RELAY]] : [links];
    this.isPilot = this.nodes.map(() => workspace.allocate(Uint8Array, subcarriers));
    this.gains = perLink();
    this.variances = perLink();
    this.snrs = perLink();
    this.partners = new Float64Array(subcarriers - count);
    this.rankings = this.nodes.map(() => new SubcarrierRanking(subcarriers));
    this.extra = training.cascade === "harmonic" ? 0 : 1;
    const [firstGain, secondGain, directGain] = this.gains;
    const [firstError, secondError, directError] = this.variances;
    this.findWeakest = workspace.kernels.findWeakest(
      { firstGain, secondGain, directGain, firstError, secondError, directError },
      this.isPilot[SOURCE],
      this.snrs[SOURCE],
      subcarriers,
      training.noiseVariance,
      this.extra,
      links.includes(DIRECT),
    );
  }

  /** Takes one row of each link's estimate. */
  listen(estimates: readonly Complex[], row: number): void {
    for (let link = 0; link < estimates.length; link++) {
      const { re, im } = estimates[link];
      const gains = this.gains[link];
      for (let k = 0, at = row * gains.length; k < gains.length; k++, at++)
        gains[k] = re[at] * re[at] + im[at] * im[at];
    }
  }

  mark(node: number, pilots: Int32Array, at: number): void {
    markPilots(pilots, at, this.count, this.isPilot[node]);
  }

  /** The most that a placement scores if the node sends data on k. Only the variances at k need be set. */
  ceiling(node: number, k: number): number {
    const hasDirect = this.training.priors.length > DIRECT;
    const own = this.snr(node, k);
    if (node === RELAY) return hasDirect ? Infinity : own;
    const relayed = this.isPaired ? own : cascadeSnr(own, this.snr(RELAY, k), this.extra);
    return hasDirect ? relayed + this.snr(DIRECT, k) : relayed;
  }

  update(node: number): void {
    if (this.isPaired) this.rank(node);
    else this.weakest[node] = this.findWeakest();
  }

  score(): number {
    return this.isPaired ? this.scoreWith(this.partners, 0, -1) : this.snrs[SOURCE][this.weakest[SOURCE]];
  }

  /** Writes the effective SNR of each data subcarrier. */
  dataSnrs(out: Float64Array): Float64Array {
    const [first, , direct] = this.snrs;
    const { data } = this.rankings[SOURCE];
    if (this.isPaired) {
      for (let i = 0; i < out.length; i++)
        out[i] = cascadeSnr(first[data[i]], this.partners[i], this.extra) + direct[data[i]];
    } else {
      for (let k = 0, i = 0; k < this.subcarriers; k++) if (!this.isPilot[SOURCE][k]) out[i++] = first[k];
    }
    return out;
  }

  /** The source's score with the partners from `at` on. It gives up once that is down to `floor`. */
  scoreWith(partners: Float64Array, at: number, floor: number): number {
    const { data } = this.rankings[SOURCE];
    const first = this.snrs[SOURCE];
    const direct = this.snrs[DIRECT];
    let least = Infinity;
    for (let i = 0; i < this.partners.length && least > floor; i++) {
      const snr = cascadeSnr(first[data[i]], partners[at + i], this.extra) + direct[data[i]];
      if (snr < least) least = snr;
    }
    return least;
  }

  /** Writes the source's pilots and then the relay's, each in ascending order. */
  write(out: Int32Array, row: number): void {
    for (let node = SOURCE, at = 2 * row * this.count; node <= RELAY; node++) {
      const isPilot = this.isPilot[this.isPaired ? node : SOURCE];
      for (let k = 0; k < isPilot.length; k++) if (isPilot[k]) out[at++] = k;
    }
  }

  private snr(link: number, k: number): number {
    return this.gains[link][k] / (this.variances[link][k] + this.training.noiseVariance);
  }

  private rank(node: number): void {
    const { partners, snrs } = this;
    const links = this.nodes[node];
    for (let i = 0; i < links.length; i++) {
      for (let k = 0; k < this.subcarriers; k++) snrs[links[i]][k] = this.snr(links[i], k);
    }
    const data = this.rankings[node].rank(snrs[node], this.isPilot[node]);
    this.weakest[node] = data[0];
    if (node === SOURCE) return;
    const isInverse = this.training.pairing === "inverse";
    for (let i = 0; i < partners.length; i++)
      partners[i] = snrs[RELAY][data[isInverse ? partners.length - 1 - i : i]];
  }
}
