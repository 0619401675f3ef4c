// Space-frequency coding in plain float64, with the codes written out and carrier offsets as matrices.
import {
  conj,
  dft,
  minus,
  phasor,
  planar,
  plus,
  power,
  qamPoint,
  range,
  scaled,
  sum,
  times,
  total,
} from "./maths.js";

const table = (...rows) => rows.map((row) => row.trim().split(/ +/));
const G2 = table("a b", "-b* a*");
export const G4 = table("a b c 0", "-b* a* 0 c", "-c* 0 a* -b", "0 -c* b* a");
export const G8 = table(
  "  a   b   c   0   d   0   0   0",
  "-b*  a*   0   c   0   d   0   0",
  "-c*   0  a*  -b   0   0   d   0",
  "  0 -c*  b*   a   0   0   0   d",
  "-d*   0   0   0  a*  -b  -c   0",
  "  0 -d*   0   0  b*   a   0  -c",
  "  0   0 -d*   0  c*   0   a   b",
  "  0   0   0 -d*   0  c* -b*  a*",
);
/** Rate ½: each column sends every symbol twice, once conjugated. */
export const HALF_RATE = table(
  "a b c",
  "-b a -d",
  "-c d a",
  "-d -c b",
  "a* b* c*",
  "-b* a* -d*",
  "-c* d* a*",
  "-d* -c* b*",
);

export const standardTable = (relays) => (relays <= 2 ? G2 : relays <= 4 ? G4 : G8);
const symbolsOf = (code) => new Set(code.join().match(/[a-d]/g)).size;

function valueOf(entry, symbols) {
  if (entry === "0") return [0, 0];
  const symbol = symbols["abcd".indexOf(entry.replace(/[-*]/g, ""))];
  return scaled(entry.endsWith("*") ? conj(symbol) : symbol, entry.startsWith("-") ? -1 : 1);
}

export function encode(code, column, symbols) {
  const P = symbolsOf(code);
  const gain = Math.sqrt(P / code.filter((row) => row[column] !== "0").length);
  return range(symbols.length / P).flatMap((q) =>
    code.map((row) => scaled(valueOf(row[column], symbols.slice(q * P)), gain)),
  );
}

/** Each symbol alone, as 1 and then as j. */
export const unitFrames = (S) =>
  range(2 * S).map((part) => range(S).map((s) => (s === part >> 1 ? [1 - (part % 2), part % 2] : [0, 0])));

export const realInner = (a, b) => sum(a.map((value, k) => times(conj(value), b[k])[0]));
const asSymbols = (parts) => range(parts.length / 2).map((s) => parts.slice(2 * s, 2 * s + 2));

export function nearest16qam(symbol) {
  const points = range(16).map((word) => qamPoint(range(4).map((bit) => (word >> bit) & 1)));
  return points.reduce((a, b) => (power(minus(symbol, a)) < power(minus(symbol, b)) ? a : b));
}

/** A link of random gains: the `inputs` that describe it to a block, and what it does. */
export function randomLink(random, { relays, design, blocks = 3 }) {
  const code = design ?? standardTable(relays);
  const [K, P] = [code.length, symbolsOf(code)];
  const [M, S] = [blocks * K, blocks * P];
  const branches = range(relays).map(() => {
    const [offset, phase] = [0.3 * (random.uniform() - 0.5), 6 * random.uniform()];
    const r = range(M).map((n) => phasor(phase + (2 * Math.PI * offset * n) / M));
    const [w, v] = range(2).map(() => range(S).map(() => 0.5 + random.uniform()));
    return { r, w, v, H: dft(random.complex(2), M), psi: dft(r).map((value) => scaled(value, 1 / M)) };
  });
  const through = (j, symbols) => {
    const faded = encode(code, j, symbols).map((value, l) => times(value, branches[j].H[l]));
    return range(M).map((k) =>
      total(faded.map((value, l) => times(branches[j].psi[(k - l + M) % M], value))),
    );
  };
  const added = (frames) => frames.reduce((a, b) => a.map((value, k) => plus(value, b[k])));
  const weigh = (symbols, weights) => symbols.map((symbol, s) => scaled(symbol, weights[s]));
  const gains = branches.map(({ psi, w, H }) =>
    range(blocks).map((q) => scaled(times(psi[0], H[q * K]), w[q * P])),
  );
  const quasiStatic = (j, symbols) =>
    encode(code, j, symbols).map((value, k) => times(value, gains[j][Math.floor(k / K)]));
  const columns = unitFrames(S).map((unit) => added(range(relays).map((j) => quasiStatic(j, unit))));
  return {
    M,
    S,
    P,
    branches,
    gains,
    through,
    quasiStatic,
    weigh,
    inputs: {
      amplitude: branches.map(({ w }) => w),
      response: branches.map(({ H }) => planar(H)),
      rotation: branches.map(({ r }) => planar(r)),
    },
    relayNoise: branches.map(({ v }) => v),
    receive: (symbols) => added(branches.map(({ w }, j) => through(j, weigh(symbols, w)))),
    combine: (y) => asSymbols(columns.map((column) => realInner(column, y) / realInner(column, column))),
  };
}
