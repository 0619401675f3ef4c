// Which part of a channel the rare-event mode weakens in a trial.

/**
 * A grid over the band and over the trial's time. A trial picks one place on it, the same for all blocks, and each
 * block weakens only its response there. A count of 1 leaves that direction whole.
 */
export interface View {
  readonly subcarriers: number;
  readonly times: number;
}

/** How a block is to draw in the running trial. */
export interface Bias {
  /** All that the run uses. The first is the whole channel. */
  readonly views: readonly View[];
  readonly view: number;
  /** time × subcarriers + subcarrier */
  readonly place: number;
  /** The factor on the variance there. */
  readonly scale: number;
}

/** Once a trial has run: ln of the density of its draws at `scale`, over that at scale 1. */
export interface LogRatios {
  /** If the scale had acted on the whole channel. */
  readonly logRatio: (scale: number, lane: number) => number;
  /** Adds it to `out` for each place of any other view. Without this, the block must scale its draws alike in every view. */
  readonly addLogRatios?: (scale: number, lane: number, view: number, out: Float64Array) => void;
}

/** Joins the ratios of a batch's trials, or passes on those of a lone trial. */
export function logRatiosOf(trials: readonly Required<LogRatios>[] = []): LogRatios {
  const at = (lane: number): Required<LogRatios> => trials[lane % trials.length];
  return {
    logRatio: (scale, lane) => at(lane).logRatio(scale, lane),
    addLogRatios: (scale, lane, view, out) => at(lane).addLogRatios(scale, lane, view, out),
  };
}
