// 3GPP's tapped delay lines. TDL-A to E are Tables 7.7.2-1 to 5 of TR 38.901, with delays in units of the
// RMS delay spread. EPA, EVA and ETU are from Annex B.2 of TS 36.104, with delays in nanoseconds.
import { significant } from "../math/numbers.js";
import { fromDb } from "../math/special.js";

interface Paths {
  /** Seconds in a unit of delay, where the standard fixes that. */
  readonly unit?: number;
  readonly delays: readonly number[];
  readonly powersDb: readonly number[];
  /** A steady path at delay 0, beside those that fade. */
  readonly lineOfSightDb?: number;
}

const PATHS = {
  "tdl-a": {
    delays: [
      0, 0.3819, 0.4025, 0.5868, 0.461, 0.5375, 0.6708, 0.575, 0.7618, 1.5375, 1.8978, 2.2242, 2.1718, 2.4942,
      2.5119, 3.0582, 4.081, 4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586,
    ],
    powersDb: [
      -13.4, 0, -2.2, -4, -6, -8.2, -9.9, -10.5, -7.5, -15.9, -6.6, -16.7, -12.4, -15.2, -10.8, -11.3, -12.7,
      -16.2, -18.3, -18.9, -16.6, -19.9, -29.7,
    ],
  },
  "tdl-b": {
    delays: [
      0, 0.1072, 0.2155, 0.2095, 0.287, 0.2986, 0.3752, 0.5055, 0.3681, 0.3697, 0.57, 0.5283, 1.1021, 1.2756,
      1.5474, 1.7842, 2.0169, 2.8294, 3.0219, 3.6187, 4.1067, 4.279, 4.7834,
    ],
    powersDb: [
      0, -2.2, -4, -3.2, -9.8, -1.2, -3.4, -5.2, -7.6, -3, -8.9, -9, -4.8, -5.7, -7.5, -1.9, -7.6, -12.2,
      -9.8, -11.4, -14.9, -9.2, -11.3,
    ],
  },
  "tdl-c": {
    delays: [
      0, 0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656, 0.6584, 0.7935, 0.8213, 0.9336, 1.2285,
      1.3083, 2.1704, 2.7105, 4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427, 8.6523,
    ],
    powersDb: [
      -4.4, -1.2, -3.5, -5.2, -2.5, 0, -2.2, -3.9, -7.4, -7.1, -10.7, -11.1, -5.1, -6.8, -8.7, -13.2, -13.9,
      -13.9, -15.8, -17.1, -16, -15.7, -21.6, -22.8,
    ],
  },
  "tdl-d": {
    delays: [0, 0.035, 0.612, 1.363, 1.405, 1.804, 2.596, 1.775, 4.042, 7.937, 9.424, 9.708, 12.525],
    powersDb: [-13.5, -18.8, -21, -22.8, -17.9, -20.1, -21.9, -22.9, -27.8, -23.6, -24.8, -30, -27.7],
    lineOfSightDb: -0.2,
  },
  "tdl-e": {
    delays: [
      0, 0.5133, 0.544, 0.563, 0.544, 0.7112, 1.9092, 1.9293, 1.9589, 2.6426, 3.7136, 5.4524, 12.0034,
      20.6519,
    ],
    powersDb: [
      -22.03, -15.8, -18.1, -19.8, -22.9, -22.4, -18.6, -20.8, -22.6, -22.3, -25.6, -20.2, -29.8, -29.2,
    ],
    lineOfSightDb: -0.03,
  },
  epa: { unit: 1e-9, delays: [0, 30, 70, 90, 110, 190, 410], powersDb: [0, -1, -2, -3, -8, -17.2, -20.8] },
  eva: {
    unit: 1e-9,
    delays: [0, 30, 150, 310, 370, 710, 1090, 1730, 2510],
    powersDb: [0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9],
  },
  etu: {
    unit: 1e-9,
    delays: [0, 50, 120, 200, 230, 500, 1600, 2300, 5000],
    powersDb: [-1, -1, -1, 0, 0, 0, -3, -5, -7],
  },
} satisfies Record<string, Paths>;

export type StandardProfile = keyof typeof PATHS;

export const STANDARD_PROFILES = Object.keys(PATHS) as readonly StandardProfile[];

/** Beyond these, a setting is surely in the wrong unit. */
const LEAST_SAMPLE_RATE = 1000;
const MOST_SAMPLES = 65_536;
/** A change in the RMS delay spread that is worth a warning. */
const NOTABLE_CHANGE = 0.1;

export function isStandardProfile(name: unknown): name is StandardProfile {
  return STANDARD_PROFILES.some((known) => known === name);
}

function totalOf(powersDb: readonly number[]): number {
  return powersDb.reduce((sum, powerDb) => sum + fromDb(powerDb), 0);
}

/** The power of a profile's line of sight ÷ that of all its fading paths. It is 0 for most. */
export function profileKFactor(profile: string): number {
  if (!isStandardProfile(profile)) return 0;
  const { powersDb, lineOfSightDb }: Paths = PATHS[profile];
  return lineOfSightDb === undefined ? 0 : fromDb(lineOfSightDb) / totalOf(powersDb);
}

/** Delays in samples, and shares of the power. */
export interface SampledPaths {
  readonly delays: readonly number[];
  readonly shares: readonly number[];
}

/** The paths that fade, with their shares of the power that fades. */
export function fadingPaths(
  profile: StandardProfile,
  sampleRate?: number,
  delaySpread?: number,
): SampledPaths {
  const { unit, delays, powersDb }: Paths = PATHS[profile];
  const seconds = unit ?? delaySpread;
  if (sampleRate === undefined) throw new Error(`the ${profile} profile needs sampleRate, in Hz`);
  if (sampleRate < LEAST_SAMPLE_RATE) throw new Error(`sampleRate is in Hz, so ${sampleRate} is too low`);
  if (seconds === undefined || seconds < 0)
    throw new Error(`the ${profile} profile needs delaySpread, in seconds`);
  if (unit && delaySpread !== undefined)
    throw new Error(`${profile} has fixed delays, so it takes no delaySpread`);

  // The rounding to 12 digits sends every path that lies midway to the later sample.
  const samples = delays.map((delay) => significant(delay * seconds * sampleRate, 12));
  const length = Math.round(Math.max(...samples)) + 1;
  if (length > MOST_SAMPLES) {
    throw new Error(
      `${profile} would span ${length} samples, and the limit is 65,536; sampleRate is in Hz and delaySpread in seconds`,
    );
  }
  const total = totalOf(powersDb);
  return { delays: samples, shares: powersDb.map((powerDb) => fromDb(powerDb) / total) };
}

/** The same, with any line of sight counted in the first. */
function allPaths(profile: StandardProfile, sampleRate?: number, delaySpread?: number): SampledPaths {
  const { delays, shares } = fadingPaths(profile, sampleRate, delaySpread);
  const kFactor = profileKFactor(profile);
  return { delays, shares: shares.map((share, path) => (share + (path ? 0 : kFactor)) / (kFactor + 1)) };
}

/** The share of the power at each sample of delay. Paths go to their nearest samples, where their powers add. */
export function sharesBySample({ delays, shares }: SampledPaths): number[] {
  const powers = new Array<number>(Math.round(Math.max(...delays)) + 1).fill(0);
  delays.forEach((delay, path) => (powers[Math.round(delay)] += shares[path]));
  return powers;
}

export function profilePowers(profile: StandardProfile, sampleRate?: number, delaySpread?: number): number[] {
  return sharesBySample(allPaths(profile, sampleRate, delaySpread));
}

function rmsSpread({ delays, shares }: SampledPaths): number {
  const mean = delays.reduce((sum, delay, path) => sum + shares[path] * delay, 0);
  return Math.sqrt(delays.reduce((sum, delay, path) => sum + shares[path] * (delay - mean) ** 2, 0));
}

/** Says so, if moving the paths to their nearest samples makes a notably different channel. */
export function roundingDoubt(
  profile: StandardProfile,
  sampleRate = NaN,
  delaySpread?: number,
): string | undefined {
  const paths = allPaths(profile, sampleRate, delaySpread);
  const [exact, rounded] = [paths.delays, paths.delays.map(Math.round)].map(
    (delays) => (1e9 * rmsSpread({ ...paths, delays })) / sampleRate,
  );
  if (Math.abs(rounded - exact) <= NOTABLE_CHANGE * exact) return undefined;
  return (
    `on their nearest samples, the paths of ${profile} have an RMS delay spread of ${significant(rounded, 3)} ns, not ${significant(exact, 3)} ns. ` +
    `Set "delays": "exact" for the true delays, or "nearest" if the rounding is meant`
  );
}
