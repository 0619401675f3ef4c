import type { Points } from "../modem/modulation.js";
import type { Complex, Observation } from "../runtime/signals.js";
import { type BranchSignals, BranchModel } from "./branches.js";
import { Combiner } from "./combiner.js";

export const RECEIVER_METHODS = ["mrc", "zero-forcing", "lmmse", "ordered-cancelling"] as const;

export interface ReceiverSettings {
  readonly method: (typeof RECEIVER_METHODS)[number];
  /** How many of the origins are senders. */
  readonly senders: number;
  /** Their constellation, for ordered cancelling. */
  readonly points: Points;
}

/** Where one origin's estimates go. `weights`, if given, gets a trial's weights for each branch in turn. */
export interface Estimate {
  readonly origin: number;
  readonly out: Observation;
  readonly weights?: Complex;
}

/** Estimates senders' symbols from any branches, position by position, in float64. */
export class LinearReceiver {
  private readonly model: BranchModel;
  /** One for each estimate, and one for a sender that is being cancelled. */
  private readonly combiners: readonly Combiner[];
  private readonly cancelling: Combiner;

  constructor(
    private readonly signals: BranchSignals,
    private readonly estimates: readonly Estimate[],
    private readonly settings: ReceiverSettings,
    private readonly positionsInTrial: number,
  ) {
    this.model = BranchModel.of(signals);
    this.combiners = estimates.map(() => new Combiner(this.model.count));
    this.cancelling = new Combiner(this.model.count);
  }

  receive(at: number): void {
    const { model, estimates, combiners } = this;
    const { method, senders } = this.settings;
    const isNew = model.load(this.signals, at);
    if (method === "ordered-cancelling") return this.cancelInOrder(at);
    if (isNew && method !== "mrc") model.factor(method === "zero-forcing" ? senders : 0);
    for (let i = 0; i < estimates.length; i++) {
      if (isNew && method === "mrc") model.maximumRatio(estimates[i].origin, combiners[i]);
      else if (isNew) model.estimate(estimates[i].origin, combiners[i]);
      this.write(estimates[i], combiners[i].apply(model.received), at);
    }
  }

  /** Decides and removes the sender with the best SINR, again and again, until all that are wanted have had their turn. */
  private cancelInOrder(at: number): void {
    const { model, estimates, cancelling } = this;
    for (let left = estimates.length; left > 0;) {
      model.factor();
      let best = 0;
      for (let sender = 0, least = Infinity; sender < this.settings.senders; sender++) {
        const error = model.has(sender) ? model.errorOf(sender) : Infinity;
        if (error >= least) continue;
        best = sender;
        least = error;
      }
      model.estimate(best, cancelling);
      cancelling.apply(model.received);
      for (let i = 0; i < estimates.length; i++) {
        if (estimates[i].origin !== best) continue;
        this.write(estimates[i], cancelling, at);
        left--;
      }
      const point = this.nearestPoint(cancelling);
      model.remove(best, point[0], point[1]);
    }
  }

  private write({ out, weights }: Estimate, combiner: Combiner, at: number): void {
    const { count } = this.model;
    const length = this.positionsInTrial;
    out.y.re[at] = combiner.re;
    out.y.im[at] = combiner.im;
    out.h.re[at] = combiner.gain;
    out.h.im[at] = 0;
    out.noise[at] = combiner.noise;
    for (let b = 0; weights && b < count; b++) {
      const to = (Math.floor(at / length) * count + b) * length + (at % length);
      weights.re[to] = combiner.weights[2 * b];
      weights.im[to] = combiner.weights[2 * b + 1];
    }
  }

  private nearestPoint({ re, im }: Combiner): Points[number] {
    const { points } = this.settings;
    let nearest = 0;
    for (let i = 0, least = Infinity; i < points.length; i++) {
      const distance = (points[i][0] - re) ** 2 + (points[i][1] - im) ** 2;
      if (distance >= least) continue;
      nearest = i;
      least = distance;
    }
    return points[nearest];
  }
}
