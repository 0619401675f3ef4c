/** What a block says of the channel taps that it draws, so that the compiler can check how they are used. */
export interface Fading {
  /** The mean power of each tap. */
  readonly powers: readonly number[];
  /** They are Gaussian, with no line of sight. */
  readonly isRayleigh: boolean;
  /** Equal for equal correlations between its antennas. */
  readonly correlation?: string;
  /** Frames from one draw to the next. */
  readonly frames: number;
  /** Samples by which an interpolating filter delays the paths. It adds as many after them. */
  readonly lag?: number;
  /** For taps that hold through a slot though the channel moves: the greatest Doppler shift, in cycles a slot. */
  readonly doppler?: number;
  /** For taps that change with every sample: the samples in a slot. */
  readonly samples?: number;
  /** For taps with a row for each slot of a frame: how many. */
  readonly slots?: number;
  /** Why they may not be the channel that was asked for. It becomes a warning. */
  readonly doubt?: string;
  /** The input with earlier taps, which it mixes with its own. Both must have the same law. */
  readonly ages?: string;
}
