// Stockham passes, decimating in frequency. Each lane holds one transform.
// A pass of radix r over sub-transforms of r·m points at stride s is
//   y[q + s(r·p + k)] = W^(s·p·k) · Σ_j x[q + s(p + j·m)]·exp(−2πi·jk/r),   p < m, q < s.
// Below, `stride` is s in bytes, `span` is s·m in bytes, and `roots` holds W^i as (cos, sin) pairs.
import { POINT, imagOf, putPoint, realOf } from "../runtime/points.inline";
import { add, cross, dot, mul, splat, sub } from "../runtime/vector.inline";

/** Stores (re + i·im) times the complex number at `factor`. */
export function putProduct(point: usize, re: v128, im: v128, factor: usize): void {
  const cos = v128.load32_splat(factor);
  const sin = v128.load32_splat(factor, 4);
  putPoint(point, cross(re, cos, im, sin), dot(re, sin, im, cos));
}
function putRotated(point: usize, re: v128, im: v128, roots: usize, turn: usize): void {
  if (turn == 0) putPoint(point, re, im);
  else putProduct(point, re, im, roots + turn);
}

function butterfly2(x: usize, y: usize, span: usize, stride: usize, roots: usize, turn: usize): void {
  const aRe = realOf(x);
  const aIm = imagOf(x);
  const bRe = realOf(x + span);
  const bIm = imagOf(x + span);
  putPoint(y, add(aRe, bRe), add(aIm, bIm));
  putRotated(y + stride, sub(aRe, bRe), sub(aIm, bIm), roots, turn);
}

function butterfly3(x: usize, y: usize, span: usize, stride: usize, roots: usize, turn: usize): void {
  const sin = splat(0.8660254037844386); // sin(2π/3)
  const sumRe = add(realOf(x + span), realOf(x + 2 * span));
  const sumIm = add(imagOf(x + span), imagOf(x + 2 * span));
  const oddRe = mul(sin, sub(realOf(x + span), realOf(x + 2 * span)));
  const oddIm = mul(sin, sub(imagOf(x + span), imagOf(x + 2 * span)));
  const evenRe = sub(realOf(x), mul(splat(0.5), sumRe));
  const evenIm = sub(imagOf(x), mul(splat(0.5), sumIm));
  putPoint(y, add(realOf(x), sumRe), add(imagOf(x), sumIm));
  putRotated(y + stride, add(evenRe, oddIm), sub(evenIm, oddRe), roots, turn);
  putRotated(y + 2 * stride, sub(evenRe, oddIm), add(evenIm, oddRe), roots, 2 * turn);
}

function butterfly4(x: usize, y: usize, span: usize, stride: usize, roots: usize, turn: usize): void {
  const aRe = realOf(x);
  const aIm = imagOf(x);
  const bRe = realOf(x + span);
  const bIm = imagOf(x + span);
  const cRe = realOf(x + 2 * span);
  const cIm = imagOf(x + 2 * span);
  const dRe = realOf(x + 3 * span);
  const dIm = imagOf(x + 3 * span);
  const evenRe = add(aRe, cRe);
  const evenIm = add(aIm, cIm);
  const oddRe = add(bRe, dRe);
  const oddIm = add(bIm, dIm);
  const acRe = sub(aRe, cRe);
  const acIm = sub(aIm, cIm);
  const bdRe = sub(bRe, dRe);
  const bdIm = sub(bIm, dIm);
  putPoint(y, add(evenRe, oddRe), add(evenIm, oddIm));
  putRotated(y + stride, add(acRe, bdIm), sub(acIm, bdRe), roots, turn);
  putRotated(y + 2 * stride, sub(evenRe, oddRe), sub(evenIm, oddIm), roots, 2 * turn);
  putRotated(y + 3 * stride, sub(acRe, bdIm), add(acIm, bdRe), roots, 3 * turn);
}

/** Any odd radix. Inputs j and r − j share their cosine and sine, and so do outputs k and r − k. */
function butterflyOdd(
  x: usize,
  y: usize,
  span: usize,
  stride: usize,
  roots: usize,
  turn: usize,
  radix: usize,
): void {
  let totalRe = realOf(x);
  let totalIm = imagOf(x);
  for (let k: usize = 1; k + k < radix; k++) {
    let evenRe = realOf(x);
    let evenIm = imagOf(x);
    let oddRe = splat(0);
    let oddIm = oddRe;
    for (let j: usize = 1, jk = k; j + j < radix; j++, jk = jk + k < radix ? jk + k : jk + k - radix) {
      const a = x + j * span;
      const b = x + (radix - j) * span;
      const cos = v128.load32_splat(roots + (jk * span) / 4);
      const sin = v128.load32_splat(roots + (jk * span) / 4, 4);
      evenRe = add(evenRe, mul(cos, add(realOf(a), realOf(b))));
      evenIm = add(evenIm, mul(cos, add(imagOf(a), imagOf(b))));
      oddRe = add(oddRe, mul(sin, sub(realOf(a), realOf(b))));
      oddIm = add(oddIm, mul(sin, sub(imagOf(a), imagOf(b))));
    }
    putRotated(y + k * stride, sub(evenRe, oddIm), add(evenIm, oddRe), roots, k * turn);
    putRotated(y + (radix - k) * stride, add(evenRe, oddIm), sub(evenIm, oddRe), roots, (radix - k) * turn);
    totalRe = add(totalRe, add(realOf(x + k * span), realOf(x + (radix - k) * span)));
    totalIm = add(totalIm, add(imagOf(x + k * span), imagOf(x + (radix - k) * span)));
  }
  putPoint(y, totalRe, totalIm);
}

export function pass(from: usize, to: usize, radix: usize, span: usize, stride: usize, roots: usize): void {
  for (let p: usize = 0; p < span; p += stride) {
    const turn = p / 4; // s·p roots of 8 bytes
    const end = from + p + stride;
    let x = from + p;
    let y = to + radix * p;
    if (radix == 4) {
      if (turn == 0) for (; x < end; x += POINT, y += POINT) butterfly4(x, y, span, stride, roots, 0);
      else for (; x < end; x += POINT, y += POINT) butterfly4(x, y, span, stride, roots, turn);
    } else if (radix == 2)
      for (; x < end; x += POINT, y += POINT) butterfly2(x, y, span, stride, roots, turn);
    else if (radix == 3) for (; x < end; x += POINT, y += POINT) butterfly3(x, y, span, stride, roots, turn);
    else for (; x < end; x += POINT, y += POINT) butterflyOdd(x, y, span, stride, roots, turn, radix);
  }
}
