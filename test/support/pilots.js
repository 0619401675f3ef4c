// MMSE estimation and pilot placement by brute force: a fresh matrix inverse for every set of pilots.
import { conj, mean, minus, over, phasor, plus, power, range, scaled, times, total } from "./maths.js";

const MARGIN = 1 + 1e-9;

/** Q(√snr) by Craig's integral, which keeps its digits far into the tail. */
const craig = (snr) =>
  mean(range(400).map((i) => Math.exp(-snr / 2 / Math.sin(((i + 0.5) * Math.PI) / 800) ** 2))) / 2;

const MERITS = {
  minSnr: (snrs) => Math.min(...snrs),
  meanSnr: mean,
  capacity: (snrs) => mean(snrs.map((snr) => Math.log2(1 + snr))),
  errorRate: (snrs) => -Math.log(mean(snrs.map(craig))),
};

function invert(matrix) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...range(size).map((j) => [Number(i === j), 0])]);
  for (const i of range(size)) {
    rows[i] = rows[i].map((entry) => over(entry, rows[i][i]));
    for (const j of range(size).filter((other) => other !== i))
      rows[j] = rows[j].map((entry, k) => minus(entry, times(rows[j][i], rows[i][k])));
  }
  return rows.map((row) => row.slice(size));
}

const phasorAt = (k, l, N) => phasor((-2 * Math.PI * k * l) / N);

/** C = (diag(1/v) + Σ fᴴ·f/s)⁻¹ */
function covariance({ prior, noiseVariance, pilotPower }, pilots, N) {
  const gram = (i, j) => total(pilots.map((p) => phasorAt(p, j - i, N)));
  return invert(
    prior.map((v, i) =>
      prior.map((_, j) => plus([i === j ? 1 / v : 0, 0], scaled(gram(i, j), pilotPower / noiseVariance))),
    ),
  );
}

export function errorVariances(link, pilots, N) {
  const C = covariance(link, pilots, N);
  return range(N).map(
    (k) => total(C.flatMap((row, i) => row.map((entry, j) => times(entry, phasorAt(k, i - j, N)))))[0],
  );
}

export function mmseTaps(link, pilots, received) {
  const N = received.length;
  const matched = link.prior.map((_, l) =>
    total(pilots.map((p) => times(conj(phasorAt(p, l, N)), received[p]))),
  );
  return covariance(link, pilots, N).map((row) =>
    scaled(
      total(row.map((entry, l) => times(entry, matched[l]))),
      Math.sqrt(link.pilotPower) / link.noiseVariance,
    ),
  );
}

export const comb = (count, N) => range(count).map((i) => i * Math.floor(N / count));
const ascending = (pilots) => pilots.toSorted((a, b) => a - b);
const cascade = (first, second) => (first * second) / (first + second + 1);

function subsets(N, count, from = 0) {
  if (count === 0) return [[]];
  const firsts = range(N).slice(from);
  return firsts.flatMap((k) => subsets(N, count - 1, k + 1).map((rest) => [k, ...rest]));
}

/** A placement is [the source's pilots, the relay's]. `estimates` holds Ĥ of each link. */
export function bruteForcePlacer({ priors, pairing, criterion = "minSnr", ...training }, estimates) {
  const N = estimates[0].length;
  const isPaired = pairing !== "none";
  const snrsUnder = (link, errors) =>
    estimates[link].map((H, k) => power(H) / (errors[k] + training.noiseVariance));
  const known = new Map();
  const snrs = (link, pilots) => {
    const key = `${link} ${pilots}`;
    if (!known.has(key))
      known.set(key, snrsUnder(link, errorVariances({ ...training, prior: priors[link] }, pilots, N)));
    return known.get(key);
  };
  const endToEnd = ([first, second, direct], k, partner = k) =>
    cascade(first[k], second[partner]) + (direct?.[k] ?? 0);
  const weakestFirst = (valueOf, pilots) =>
    range(N)
      .filter((k) => !pilots.includes(k))
      .sort((a, b) => valueOf(a) - valueOf(b));
  const linksOf = (placement) => priors.map((_, link) => snrs(link, placement[link % 2]));

  function ranked(placement, node) {
    const links = linksOf(placement);
    return weakestFirst((k) => (isPaired ? links[node][k] : endToEnd(links, k)), placement[node]);
  }
  function score(placement) {
    const partners = pairing === "inverse" ? ranked(placement, 1).reverse() : ranked(placement, 1);
    return MERITS[criterion](
      ranked(placement, 0).map((k, i) => endToEnd(linksOf(placement), k, partners[i])),
    );
  }
  const best = (placements) => placements.reduce((a, b) => (score(b) > MARGIN * score(a) ? b : a));

  function move(placement, node) {
    const [worst] = ranked(placement, node);
    const sets = placement[node].map((_, slot) => ascending(placement[node].with(slot, worst)));
    return best([placement, ...sets.map((set) => (isPaired ? placement.with(node, set) : [set, set]))]);
  }
  function iterative(placement, iterations) {
    let swaps = 0;
    for (const node of range(iterations).flatMap(() => (isPaired ? [0, 1] : [0]))) {
      const moved = move(placement, node);
      if (moved !== placement) swaps++;
      placement = moved;
    }
    return { out: placement, swaps: [swaps] };
  }
  function decoupled(count, fixed) {
    if (fixed === "best") return best(range(count + 1).map((m) => decoupled(count, m)));
    const flat = priors.map((prior, link) => {
      const terms = prior.map((v) => 1 / (1 / v + (fixed * training.pilotPower) / training.noiseVariance));
      return snrsUnder(link, Array(N).fill(terms.reduce((a, b) => a + b)));
    });
    return [0, 1].map((node) => {
      const worst = weakestFirst(
        (k) => (isPaired ? power(estimates[node][k]) : endToEnd(flat, k)),
        comb(fixed, N),
      );
      return ascending([...comb(fixed, N), ...worst.slice(0, count - fixed)]);
    });
  }
  function optimal(count) {
    const sets = subsets(N, count);
    return best(sets.flatMap((set) => (isPaired ? sets.map((other) => [set, other]) : [[set, set]])));
  }
  return { score, iterative, decoupled, optimal };
}
