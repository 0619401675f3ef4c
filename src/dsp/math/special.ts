import jStat from "jstat";
import { pow, withOwnPow } from "./pow.js";

const NODES = Float64Array.from({ length: 12 }, (_, n) => ((n + 0.5) / 2) ** 2);
const WEIGHTS = NODES.map((node) => Math.exp(-node) / Math.PI);

/**
 * erfc(x) = (2x/π)·exp(−x²)·∫ exp(−t²)/(t² + x²) dt over t > 0, by the midpoint rule in steps of ½, with a term
 * for the pole while it is near. Nothing cancels, so the tail keeps its relative accuracy, which 1 − erf loses.
 */
export function erfc(x: number): number {
  if (x < 0) return 2 - erfc(-x);
  if (x > 28) return 0;
  let sum = 0;
  for (let n = 0; n < NODES.length; n++) sum += WEIGHTS[n] / (NODES[n] + x * x);
  const pole = x < 2 * Math.PI ? 2 / (1 + Math.exp(4 * Math.PI * x)) : 0;
  return x * Math.exp(-x * x) * sum + pole;
}

/** By Newton's method on ln erfc. That is concave, so from a start above the root it closes in from one side. */
export function erfcinv(p: number): number {
  if (p > 1) return -erfcinv(2 - p);
  if (!(p > 0)) return p === 0 ? Infinity : NaN;
  let x = Math.sqrt(-Math.log(p));
  for (let step = 0; step < 8; step++) {
    const tail = erfc(x);
    if (tail === 0) break;
    x += (Math.log(tail / p) * tail * Math.sqrt(Math.PI)) / (2 * Math.exp(-x * x));
  }
  return x;
}

/** From expm1, since JavaScript engines differ in the last bits of their own. */
export function tanh(x: number): number {
  const fall = Math.expm1(-2 * Math.abs(x));
  return (Math.sign(x) * -fall) / (2 + fall);
}

/** It bounds the number of steps that `besselK` takes. */
const GREATEST_ORDER = 1000;

/**
 * The modified Bessel function of the second kind, ∫ exp(−x·cosh t)·cosh(order·t) dt over t > 0. The trapezoidal rule
 * is exact to rounding with a step well below the width of the integrand's peak.
 */
export function besselK(order: number, x: number): number {
  if (!(x > 0)) return x === 0 ? Infinity : NaN;
  if (!(Math.abs(order) <= GREATEST_ORDER)) return NaN;
  if (x > 1e4) return 0;
  const step = 0.2 / Math.sqrt(Math.max(Math.hypot(order, x) / 4, 1));
  let sum = Math.exp(-x) / 2;
  // Both exponents fall once x·sinh t passes |order|.
  for (let i = 1, isOver = false; !isOver && Number.isFinite(sum); i++) {
    const [t, grown] = [i * step, Math.exp(i * step)];
    const fall = (x * (grown + 1 / grown)) / 2;
    const term = (Math.exp(order * t - fall) + Math.exp(-order * t - fall)) / 2;
    sum += term;
    isOver = fall > Math.hypot(order, x) && term <= 1e-17 * sum;
  }
  return sum * step;
}

/** The 97.5% point of Student's t. Past 10,000 degrees of freedom it changes by under 0.02%. */
export function studentT975(degreesOfFreedom: number): number {
  return withOwnPow(() => jStat.studentt.inv(0.975, Math.min(degreesOfFreedom, 10_000)));
}

/** The value below which this share of a gamma distribution of unit scale lies. */
export function gammaQuantile(share: number, shape: number): number {
  return withOwnPow(() => jStat.gammapinv(share, shape));
}

export function fromDb(decibels: number): number {
  return pow(10, decibels / 10);
}

export function toDb(power: number): number {
  return 10 * Math.log10(power);
}
