// Correlated antennas as independent eigenmodes: with R = U·Λ·Uᴴ at each end, H = Ur·√Λr·W·(Ut·√Λt)ᵀ.

/** Row by row. */
export interface Square {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Jacobi's method converges quadratically, and takes under ten sweeps at any size that an array has. */
const MOST_SWEEPS = 30;

/** Rotates columns p and q until they are orthogonal, and says whether they were not. */
function rotate({ size, re, im }: Square, p: number, q: number): boolean {
  let [gap, dotRe, dotIm] = [0, 0, 0];
  for (let at = 0; at < re.length; at += size) {
    gap += re[at + p] ** 2 + im[at + p] ** 2 - re[at + q] ** 2 - im[at + q] ** 2;
    dotRe += re[at + p] * re[at + q] + im[at + p] * im[at + q];
    dotIm += re[at + p] * im[at + q] - im[at + p] * re[at + q];
  }
  const overlap = Math.hypot(dotRe, dotIm);
  if (overlap < 1e-12) return false;
  const angle = Math.atan((2 * overlap) / gap) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let at = 0; at < re.length; at += size) {
    // Column q is first turned in phase, so that its product with column p is real.
    const qRe = (re[at + q] * dotRe + im[at + q] * dotIm) / overlap;
    const qIm = (im[at + q] * dotRe - re[at + q] * dotIm) / overlap;
    re[at + q] = cos * qRe - sin * re[at + p];
    im[at + q] = cos * qIm - sin * im[at + p];
    re[at + p] = cos * re[at + p] + sin * qRe;
    im[at + p] = cos * im[at + p] + sin * qIm;
  }
  return true;
}

/** Turns any root of R into U·√Λ, in place, by one-sided Jacobi rotations. */
export function makeColumnsOrthogonal(root: Square): void {
  for (let sweep = 0, hasTurned = true; hasTurned && sweep < MOST_SWEEPS; sweep++) {
    hasTurned = false;
    for (let p = 0; p < root.size; p++)
      for (let q = p + 1; q < root.size; q++) hasTurned = rotate(root, p, q) || hasTurned;
  }
}

export function columnEnergies({ size, re, im }: Square): number[] {
  const energies = new Array<number>(size).fill(0);
  re.forEach((value, i) => (energies[i % size] += value ** 2 + im[i] ** 2));
  return energies;
}
