// List decoding of a polar code in plain float64, one leaf at a time.
import { range } from "./maths.js";

export const polarTransform = (u) =>
  u.length === 1
    ? u
    : ((v, w) => [...v.map((bit, i) => bit ^ w[i]), ...w])(
        polarTransform(u.slice(0, u.length / 2)),
        polarTransform(u.slice(u.length / 2)),
      );

/** The LLR of the leaf that follows these decisions. */
function leafLlr(llrs, decided) {
  if (llrs.length === 1) return llrs[0];
  const half = llrs.length / 2;
  const pairs = range(half).map((i) => [llrs[i], llrs[half + i]]);
  if (decided.length < half)
    return leafLlr(
      pairs.map(([a, b]) => Math.sign(a) * Math.sign(b) * Math.min(Math.abs(a), Math.abs(b))),
      decided,
    );
  const left = polarTransform(decided.slice(0, half));
  return leafLlr(
    pairs.map(([a, b], i) => b + (1 - 2 * left[i]) * a),
    decided.slice(half),
  );
}

/** The u of each path that survives, cheapest first. */
export function decodeList(llrs, positions, size) {
  let paths = [{ u: [], metric: 0 }];
  for (const leaf of range(llrs.length)) {
    paths = paths
      .flatMap(({ u, metric }) => {
        const llr = leafLlr(llrs, u);
        return (positions.includes(leaf) ? [0, 1] : [0]).map((bit) => ({
          u: [...u, bit],
          metric: metric + (bit === Number(llr < 0) ? 0 : Math.abs(llr)),
        }));
      })
      .sort((a, b) => a.metric - b.metric)
      .slice(0, size);
  }
  return paths.map(({ u }) => u);
}

/** The remainder of bits·D^L over the generator with these powers, by long division. */
export function crcOf(bits, powers) {
  const rest = [...bits, ...new Array(powers[0]).fill(0)];
  for (const i of range(bits.length))
    if (rest[i]) for (const power of powers) rest[i + powers[0] - power] ^= 1;
  return rest.slice(bits.length);
}
