// The sizes of an NR LDPC code (TS 38.212, 5.2.2, 5.4.2.1 and 7.2), which need no matrix.
import type { CrcSettings } from "../crc.js";
import { type Lengths, nearest } from "../lengths.js";

export interface NrLdpcSettings extends Lengths {
  readonly standard: "nr-ldpc" | "nr-transport";
  readonly rv?: readonly number[];
  readonly modulationOrder?: number;
  readonly baseGraph?: number;
}

export interface NrLayout {
  readonly baseGraph: number;
  /** Z, and its set. */
  readonly lifting: number;
  readonly set: number;
  /** K′: the bits of a code block, with any CRCs and without fillers. */
  readonly blockBits: number;
  /** E of each code block. */
  readonly sentBits: readonly number[];
  /** That of the transport block, and that of each code block if there are several. */
  readonly crc?: CrcSettings["crc"];
  readonly blockCrc?: CrcSettings["crc"];
}

/** Each set's sizes are its first times a power of 2. */
const SET_STARTS = [2, 3, 5, 7, 9, 11, 13, 15];
const LARGEST_LIFTING = 384;
const BLOCK_CRC_BITS = 24;
/** The payloads that take the short CRC. */
const SHORT_PAYLOAD = 3824;

const largestBlock = (baseGraph: number): number => (baseGraph === 1 ? 22 : 10) * LARGEST_LIFTING;

function baseGraphOf({ infoBits, codeBits, baseGraph }: NrLdpcSettings): number {
  const rate = infoBits / codeBits;
  return (
    baseGraph ?? (infoBits <= 292 || rate <= 0.25 || (infoBits <= SHORT_PAYLOAD && rate <= 0.67) ? 2 : 1)
  );
}

/** B and C. Without `isWhole`, the bits do not part evenly among the code blocks. */
function segment(settings: NrLdpcSettings): { bits: number; blocks: number; isWhole: boolean } {
  const { infoBits, standard } = settings;
  const largest = largestBlock(baseGraphOf(settings));
  if (standard === "nr-ldpc") return { bits: infoBits, blocks: 1, isWhole: infoBits <= largest };
  const bits = infoBits + (infoBits > SHORT_PAYLOAD ? 24 : 16);
  const blocks = bits <= largest ? 1 : Math.ceil(bits / (largest - BLOCK_CRC_BITS));
  return { bits, blocks, isWhole: bits % blocks === 0 };
}

function refuseLength(settings: NrLdpcSettings): never {
  const { infoBits, standard } = settings;
  const graph = baseGraphOf(settings);
  if (standard === "nr-ldpc")
    throw new Error(
      `a code block of base graph ${graph} cannot hold ${infoBits} information bits: the nearest is ${largestBlock(graph)}; for more, use nr-transport${graph === 2 ? ' or "baseGraph": 1' : ""}`,
    );
  const { blocks } = segment(settings);
  const allowed = Array.from({ length: 4 * blocks }, (_, i) => infoBits - 2 * blocks + i).filter(
    (each) => segment({ ...settings, infoBits: each }).isWhole,
  );
  throw new Error(
    `${infoBits} bits and their CRC do not part evenly among ${blocks} code blocks: ${nearest(infoBits, allowed)}`,
  );
}

/** The smallest Z of at least this size, and its set. */
function liftingFor(least: number): { lifting: number; set: number } {
  const sizes = SET_STARTS.map((start) => start << Math.max(0, Math.ceil(Math.log2(least / start))));
  const lifting = Math.min(...sizes);
  return { lifting, set: sizes.indexOf(lifting) };
}

/** Throws if the standard does not allow the lengths. */
export function nrLayout(settings: NrLdpcSettings): NrLayout {
  const { standard, infoBits, codeBits, modulationOrder = 1 } = settings;
  const { bits, blocks, isWhole } = segment(settings);
  if (!isWhole) refuseLength(settings);
  const symbols = codeBits / modulationOrder;
  if (!Number.isInteger(symbols) || symbols < blocks) {
    const allowed = [Math.floor(symbols), Math.max(Math.ceil(symbols), blocks)].filter(
      (count) => count >= blocks,
    );
    throw new Error(
      `${codeBits} code bits do not give each code block whole symbols of ${modulationOrder} bits: ${nearest(
        codeBits,
        allowed.map((count) => count * modulationOrder),
      )}`,
    );
  }
  const baseGraph = baseGraphOf(settings);
  const blockBits = bits / blocks + (blocks > 1 ? BLOCK_CRC_BITS : 0);
  const columns = baseGraph === 1 ? 22 : bits > 640 ? 10 : bits > 560 ? 9 : bits > 192 ? 8 : 6;
  return {
    baseGraph,
    ...liftingFor(blockBits / columns),
    blockBits,
    // The last blocks take the symbols that are left over.
    sentBits: Array.from(
      { length: blocks },
      (_, block) => modulationOrder * Math.floor((symbols + block) / blocks),
    ),
    crc: standard === "nr-ldpc" ? undefined : infoBits > SHORT_PAYLOAD ? "crc24a" : "crc16",
    blockCrc: blocks > 1 ? "crc24b" : undefined,
  };
}
