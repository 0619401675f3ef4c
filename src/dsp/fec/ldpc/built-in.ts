import { type ParityMatrix, lift, transpose } from "./matrix.js";
import { PEG_1024_512, PEG_512_256 } from "./peg.js";
import { WIFI_BASES } from "./wifi.js";

/** The rate-1/2 base matrix of IEEE 802.16e, with its shifts for z = 96. A dot is a block of zeros. */
const WIMAX_BASE = `
   . 94 73  .  .  .  .  . 55 83  .  .  7  0  .  .  .  .  .  .  .  .  .  .
   . 27  .  .  . 22 79  9  .  .  . 12  .  0  0  .  .  .  .  .  .  .  .  .
   .  .  . 24 22 81  . 33  .  .  .  0  .  .  0  0  .  .  .  .  .  .  .  .
  61  . 47  .  .  .  .  . 65 25  .  .  .  .  .  0  0  .  .  .  .  .  .  .
   .  . 39  .  .  . 84  .  . 41 72  .  .  .  .  .  0  0  .  .  .  .  .  .
   .  .  .  . 46 40  . 82  .  .  . 79  0  .  .  .  .  0  0  .  .  .  .  .
   .  . 95 53  .  .  .  .  . 14 18  .  .  .  .  .  .  .  0  0  .  .  .  .
   . 11 73  .  .  .  2  .  . 47  .  .  .  .  .  .  .  .  .  0  0  .  .  .
  12  .  .  . 83 24  . 43  .  .  . 51  .  .  .  .  .  .  .  .  0  0  .  .
   .  .  .  .  . 94  . 59  .  . 70 72  .  .  .  .  .  .  .  .  .  0  0  .
   .  .  7 65  .  .  .  . 39 49  .  .  .  .  .  .  .  .  .  .  .  .  0  0
  43  .  .  .  . 66  . 41  .  .  . 26  7  .  .  .  .  .  .  .  .  .  .  0`;

/** 24, 28, …, 96. */
const WIMAX_LIFTINGS = Array.from({ length: 19 }, (_, i) => 24 + 4 * i);

const wordsOf = (text: string): string[] => text.trim().split(/\s+/);

function liftText(base: string, z: number, shiftOf = (shift: number) => shift): ParityMatrix {
  const rows = base.trim().split("\n").map(wordsOf);
  return lift(
    rows.map((row) => row.map((entry) => (entry === "." ? -1 : shiftOf(Number(entry))))),
    z,
  );
}

/** The shifts go left, as in AFF3CT's alist file. Going right gives the same code with each block mirrored. */
function wimax(z: number): ParityMatrix {
  return liftText(WIMAX_BASE, z, (shift) => z - Math.floor((shift * z) / 96));
}

/** Every base matrix is 24 blocks wide. */
function wifi(name: string): ParityMatrix {
  return liftText(WIFI_BASES[name], Number(name.split("-")[1]) / 24);
}

function peg(text: string): ParityMatrix {
  const columns = wordsOf(text).map((word) => word.split(/(?=(?:..)+$)/).map((row) => parseInt(row, 36)));
  return { n: columns.length, checks: transpose(columns, columns.length / 2) };
}

/** By FAMILY-n-k. A matrix is made only when it is asked for. */
export const BUILT_IN_MATRICES: Readonly<Record<string, () => ParityMatrix>> = {
  "peg-512-256": () => peg(PEG_512_256),
  "peg-1024-512": () => peg(PEG_1024_512),
  ...Object.fromEntries(WIMAX_LIFTINGS.map((z) => [`wimax-${24 * z}-${12 * z}`, () => wimax(z)])),
  ...Object.fromEntries(Object.keys(WIFI_BASES).map((name) => [name, () => wifi(name)])),
};
