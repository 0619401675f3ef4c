// The LLRs of square QAM, one axis at a time.
import { exp, log } from "../math/elementary.inline";
import { Float32s } from "../runtime/arrays.inline";
import { Observation, noiseWeight } from "../runtime/signals.inline";
import {
  VECTOR,
  add,
  clamp,
  cross,
  div,
  dot,
  energy,
  get,
  larger,
  mul,
  put,
  splat,
  sub,
} from "../runtime/vector.inline";

const PRIOR_LIMIT: f32 = 100;
const LIKELIHOODS = memory.data(16 * 16, 16);

/** The log-likelihood of the `rank`th of those labels whose bit `bit` is `value`. */
function likelihoodWith(rank: i32, bit: i32, value: i32): v128 {
  const below = rank & ((1 << bit) - 1);
  return get(LIKELIHOODS + VECTOR * (((rank - below) << 1) | (value << bit) | below));
}

/** ln Σ e^λ over the labels with bit 0, less the same over those with bit 1. */
function bitLlr(bit: i32, half: i32, exact: bool): v128 {
  let best0 = likelihoodWith(0, bit, 0);
  let best1 = likelihoodWith(0, bit, 1);
  for (let rank = 1; rank < half; rank++) {
    best0 = larger(best0, likelihoodWith(rank, bit, 0));
    best1 = larger(best1, likelihoodWith(rank, bit, 1));
  }
  if (!exact) return sub(best0, best1);
  let sum0 = splat(0);
  let sum1 = sum0;
  for (let rank = 0; rank < half; rank++) {
    sum0 = add(sum0, exp(sub(likelihoodWith(rank, bit, 0), best0)));
    sum1 = add(sum1, exp(sub(likelihoodWith(rank, bit, 1), best1)));
  }
  return add(sub(best0, best1), log(div(sum0, sum1)));
}

/** With one bit an axis, the LLR is 4·a·u for the level a of bit 0. */
function binaryLlr(seen: Observation, out: usize, count: i32, bits: i32, level: f32, limit: f32): void {
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR, out += VECTOR * bits) {
    const yRe = get(seen.yRe + at);
    const yIm = get(seen.yIm + at);
    const hRe = get(seen.hRe + at);
    const hIm = get(seen.hIm + at);
    const weight = noiseWeight(get(seen.noise + at), energy(hRe, hIm));
    const re = clamp(mul(mul(dot(yRe, hRe, yIm, hIm), weight), splat(4 * level)), limit);
    if (bits == 1) {
      put(out, re);
      continue;
    }
    const im = clamp(mul(mul(cross(yIm, hRe, yRe, hIm), weight), splat(4 * level)), limit);
    put(out, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
    put(out + VECTOR, v128.shuffle<f32>(re, im, 2, 6, 3, 7));
  }
}

/** The same for labels a and b against c and d. Each side's larger term is 1, which saves half the exponentials. */
function pairLlr(a: i32, b: i32, c: i32, d: i32): v128 {
  const first = get(LIKELIHOODS + VECTOR * a);
  const second = get(LIKELIHOODS + VECTOR * b);
  const third = get(LIKELIHOODS + VECTOR * c);
  const fourth = get(LIKELIHOODS + VECTOR * d);
  const sum0 = add(splat(1), exp(f32x4.neg(f32x4.abs(sub(first, second)))));
  const sum1 = add(splat(1), exp(f32x4.neg(f32x4.abs(sub(third, fourth)))));
  return add(sub(larger(first, second), larger(third, fourth)), log(div(sum0, sum1)));
}

function axisLlr(bit: i32, axisBits: i32, exact: bool): v128 {
  if (axisBits == 2 && exact) return pairLlr(0, 2 - bit, 1 + bit, 3);
  return bitLlr(bit, 1 << (axisBits - 1), exact);
}

/** One bit's LLR of four symbols. */
function priorAt(prior: usize, symbolBytes: usize): v128 {
  const two = v128.load32_lane(prior + symbolBytes, v128.load32_zero(prior), 1);
  return clamp(
    v128.load32_lane(prior + 3 * symbolBytes, v128.load32_lane(prior + 2 * symbolBytes, two, 2), 3),
    PRIOR_LIMIT,
  );
}

/** Takes each bit's prior from the likelihoods of the labels in which it is 1. */
function weighLabels(prior: usize, symbolBytes: usize, axisBits: i32): void {
  for (let bit = 0; bit < axisBits; bit++) {
    const llr = priorAt(prior + 8 * bit, symbolBytes);
    for (let label = 0; label < 1 << axisBits; label++)
      if (label & (1 << bit)) put(LIKELIHOODS + VECTOR * label, sub(get(LIKELIHOODS + VECTOR * label), llr));
  }
}

/** Level a has log-likelihood λ = a·(2u − g·a), with u the axis of h*·y/v and g = |h|²/v. */
function demapSymbols(
  seen: Observation,
  prior: usize,
  out: usize,
  count: i32,
  bits: i32,
  levelByLabel: usize,
  exact: bool,
  limit: f32,
): void {
  const axisBits = bits / 2;
  const symbolBytes: usize = 4 * bits;
  for (let at: usize = 0, end: usize = 4 * count; at < end; at += VECTOR, out += 4 * symbolBytes) {
    const hRe = get(seen.hRe + at);
    const hIm = get(seen.hIm + at);
    const weight = noiseWeight(get(seen.noise + at), energy(hRe, hIm));
    const snr = mul(energy(hRe, hIm), weight);
    for (let axis = 0; axis < 2; axis++) {
      const yRe = get(seen.yRe + at);
      const yIm = get(seen.yIm + at);
      const u = mul(axis == 0 ? dot(yRe, hRe, yIm, hIm) : cross(yIm, hRe, yRe, hIm), weight);
      for (let label = 0; label < 1 << axisBits; label++) {
        const level = v128.load32_splat(levelByLabel + 4 * label);
        put(LIKELIHOODS + VECTOR * label, mul(level, sub(add(u, u), mul(snr, level))));
      }
      const priors = prior + bits * at + 4 * axis;
      if (prior) weighLabels(priors, symbolBytes, axisBits);
      for (let bit = 0; bit < axisBits; bit++) {
        let llr = axisLlr(bit, axisBits, exact);
        if (prior) llr = sub(llr, priorAt(priors + 8 * bit, symbolBytes));
        llr = clamp(llr, limit);
        const to = out + 4 * (2 * bit + axis);
        v128.store32_lane(to, llr, 0);
        v128.store32_lane(to + symbolBytes, llr, 1);
        v128.store32_lane(to + 2 * symbolBytes, llr, 2);
        v128.store32_lane(to + 3 * symbolBytes, llr, 3);
      }
    }
  }
}

/** LLRs, exact or max-log, clipped to ±`limit`. */
export function qamLlr(
  seen: Observation,
  out: Float32s,
  count: i32,
  bits: i32,
  levelByLabel: Float32s,
  exact: bool,
  limit: f32,
): void {
  if (bits == 1) binaryLlr(seen, out, count, 1, load<f32>(levelByLabel), limit);
  else if (bits == 2) binaryLlr(seen, out, count, 2, load<f32>(levelByLabel), limit);
  else if (bits == 4) demapSymbols(seen, 0, out, count, 4, levelByLabel, exact, limit);
  else demapSymbols(seen, 0, out, count, bits, levelByLabel, exact, limit);
}

/** The same, given a-priori LLRs and without each bit's own, for 16-QAM and above. */
export function qamExtrinsic(
  seen: Observation,
  prior: Float32s,
  out: Float32s,
  count: i32,
  bits: i32,
  levelByLabel: Float32s,
  exact: bool,
  limit: f32,
): void {
  demapSymbols(seen, prior, out, count, bits, levelByLabel, exact, limit);
}
