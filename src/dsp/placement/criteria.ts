// What a search for pilots may make greatest, as a function of the data subcarriers' effective SNRs.
import { erfc } from "../math/special.js";

export const CRITERIA = ["minSnr", "meanSnr", "capacity", "errorRate"] as const;

export type Criterion = (typeof CRITERIA)[number];

/** Past this SNR, Q(√SNR) nears the least number that float64 holds, and its asymptote is good to 3 in 10⁶. */
const HIGH_SNR = 1000;

/** ln Q(√snr), for the BER of QPSK. */
function logErrorRate(snr: number): number {
  if (snr < HIGH_SNR) return Math.log(erfc(Math.sqrt(snr / 2)) / 2);
  return -snr / 2 - Math.log(2 * Math.PI * snr) / 2 + Math.log1p(-1 / snr);
}

/** A term this far above the least SNR adds under e⁻⁴⁰ of that one's error rate. */
const NEGLIGIBLE = 80;

/** It is never negative. For `errorRate` it is −ln of the mean BER of QPSK. */
export function meritOf(criterion: Exclude<Criterion, "minSnr">, snrs: Float64Array): number {
  let [least, sum] = [Infinity, 0];
  for (const snr of snrs) least = Math.min(least, snr);
  if (criterion === "errorRate") {
    const worst = logErrorRate(least);
    for (const snr of snrs) if (snr < least + NEGLIGIBLE) sum += Math.exp(logErrorRate(snr) - worst);
    return -worst - Math.log(sum / snrs.length);
  }
  for (const snr of snrs) sum += criterion === "capacity" ? Math.log2(1 + snr) : snr;
  return sum / snrs.length;
}
