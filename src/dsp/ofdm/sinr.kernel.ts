// Four OFDM symbols at a time, one in each lane. The mathematics is in ./sinr.ts.
import { Float32s } from "../runtime/arrays.inline";
import { POINT, imagOf, loadRows, putPoint, realOf, storeRows } from "../runtime/points.inline";
import { Complex } from "../runtime/signals.inline";
import { add, cross, div, dot, splat, sub } from "../runtime/vector.inline";

/** Scratch, in which a value takes a vector of real parts and one of imaginary parts. */
@unmanaged
class LeakagePoints {
  taps: Float32s;
  sender: Float32s;
  receiver: Float32s;
  ripples: Float32s;
  lags: Float32s;
}

function putTimes(to: usize, re: v128, im: v128, factor: usize): void {
  putPoint(to, cross(re, realOf(factor), im, imagOf(factor)), dot(re, imagOf(factor), im, realOf(factor)));
}

/** Splits a path's gain over the symbol into its mean, which replaces `tap`, and its ripple, advanced by `delay`. */
function splitPath(
  tap: usize,
  sender: usize,
  receiver: usize,
  ripple: usize,
  bytes: usize,
  delay: usize,
): void {
  let re = splat(0);
  let im = re;
  for (let at: usize = 0; at < bytes; at += POINT) {
    const to = ripple + (at < delay ? at + bytes : at) - delay;
    putTimes(to, realOf(sender + at), imagOf(sender + at), receiver + at);
    re = add(re, realOf(to));
    im = add(im, imagOf(to));
  }
  // The mean comes off before the tap goes on, so that steady phasors leave exactly no ripple.
  re = div(re, splat(f32(bytes / POINT)));
  im = div(im, splat(f32(bytes / POINT)));
  for (let at = ripple; at < ripple + bytes; at += POINT) {
    putTimes(at, sub(realOf(at), re), sub(imagOf(at), im), tap);
  }
  putTimes(tap, re, im, tap);
}

/** Adds Σ late·early* to the point at `sum`. */
function addCorrelation(sum: usize, late: usize, early: usize, bytes: usize): void {
  let re = splat(0);
  let im = re;
  for (const end = late + bytes; late < end; late += POINT, early += POINT) {
    re = add(re, dot(realOf(late), realOf(early), imagOf(late), imagOf(early)));
    im = add(im, cross(imagOf(late), realOf(early), realOf(late), imagOf(early)));
  }
  putPoint(sum, add(realOf(sum), re), add(imagOf(sum), im));
}

/** Gives each row's mean taps, and its ripples' correlations with the negative lags folded onto the positive. */
export function splitPaths(
  points: LeakagePoints,
  taps: Complex,
  sender: Complex,
  receiver: Complex,
  meanTaps: Complex,
  lags: Complex,
  rows: i32,
  count: i32,
  tapCount: i32,
): void {
  const bytes: usize = count * POINT;
  for (let row = 0; row < rows; row += 4) {
    loadRows(taps, row, rows, tapCount, points.taps);
    loadRows(sender, row, rows, count + tapCount - 1, points.sender);
    loadRows(receiver, row, rows, count, points.receiver);
    memory.fill(points.lags, 0, tapCount * POINT);
    for (let path = 0; path < tapCount; path++) {
      const ripple = points.ripples + path * bytes;
      const sent = points.sender + (tapCount - 1 - path) * POINT;
      splitPath(points.taps + path * POINT, sent, points.receiver, ripple, bytes, path * POINT);
      for (let lag = 0; lag <= path; lag++) {
        addCorrelation(points.lags + lag * POINT, ripple, ripple - lag * bytes, bytes);
      }
    }
    putPoint(points.lags, div(realOf(points.lags), splat(2)), splat(0));
    storeRows(points.taps, meanTaps, row, rows, tapCount, 1);
    storeRows(points.lags, lags, row, rows, tapCount, 2 / f32(count));
  }
}
