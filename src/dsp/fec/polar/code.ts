// Polar codes on the NR sequence, plain or with the uplink's rate matching (TS 38.212, 5.3.1, 5.4.1 and 6.3.1).
import { upTo } from "../../math/lists.js";
import { inGroup } from "../../runtime/group.js";
import { CRC_NAMES, Crc, type CrcSettings } from "../crc.js";
import { type Lengths, lengthParams, nearest } from "../lengths.js";
import type { RateMatching } from "../rate-matching.js";
import { RELIABILITY, SUB_BLOCK_ORDER } from "./sequence.js";

const LONGEST = 1024;
/** The uplink's messages that are neither given parity-check bits nor split in two. */
const UPLINK = { shortest: 20, longest: 1012, mostSent: 8192, splitsFrom: 360, mostSentThen: 1087 };

export const polarParams = {
  ...inGroup("code", {
    standard: {
      enum: ["polar", "nr-polar"],
      default: "polar",
      description:
        "The plain code, whose n is a power of 2, or that of the NR uplink, with its rate matching and crc11.",
    },
  }),
  ...lengthParams,
  ...inGroup("code", {
    crc: {
      enum: ["none", ...CRC_NAMES],
      optional: true,
      description: "Polar: appended before encoding, for the list decoder to choose by.",
    },
  }),
} as const;

export interface PolarSettings extends Lengths {
  readonly standard: "polar" | "nr-polar";
  readonly crc?: CrcSettings["crc"] | "none";
}

export interface PolarCode extends RateMatching {
  readonly k: number;
  readonly crc?: Crc;
  /** Where the message and then its CRC stand in u, in ascending order. */
  readonly positions: readonly number[];
  /** The bits of the word that are not sent, since they are always 0. */
  readonly shortened: readonly number[];
}

function mostReliable(count: number, n: number, barred: ReadonlySet<number> = new Set()): number[] {
  const free = RELIABILITY.trim()
    .split(/\s+/)
    .map(Number)
    .filter((position) => position < n && !barred.has(position));
  if (free.length < count)
    throw new Error(
      `rate matching leaves ${free.length} positions for ${count} bits of message and CRC; send more bits`,
    );
  return free.slice(-count).sort((a, b) => a - b);
}

function checkUplink({ infoBits: k, codeBits: sent, crc = "crc11" }: PolarSettings, K: number): void {
  if (crc !== "crc11") throw new Error(`the uplink's code has crc11, not ${crc}`);
  if (k < UPLINK.shortest || k > UPLINK.longest)
    throw new Error(
      `nr-polar takes no message of ${k} bits: ${nearest(k, [UPLINK.shortest, UPLINK.longest])}`,
    );
  const most = k < UPLINK.splitsFrom ? UPLINK.mostSent : UPLINK.mostSentThen;
  if (sent < K || sent > most)
    throw new Error(`nr-polar cannot send ${k} information bits in ${sent}: ${nearest(sent, [K, most])}`);
}

/** Writes by rows into a triangle, and reads by columns. */
function triangleOrder(count: number): number[] {
  const side = Math.ceil((Math.sqrt(8 * count + 1) - 1) / 2);
  const cells = upTo(side).flatMap((column) =>
    upTo(side - column).map((row) => row * side - (row * (row - 1)) / 2 + column),
  );
  return cells.filter((cell) => cell < count);
}

function matchUplink(K: number, sent: number): Omit<PolarCode, "k"> {
  const above = Math.ceil(Math.log2(sent));
  const fitting = above - Number(16 * sent <= 9 << above && 16 * K < 9 * sent);
  const n = 1 << Math.max(5, Math.min(fitting, Math.ceil(Math.log2(8 * K)), 10));
  const interleaved = upTo(n).map(
    (i) => (n / 32) * SUB_BLOCK_ORDER[Math.floor((32 * i) / n)] + (i % (n / 32)),
  );
  const isPunctured = sent < n && 16 * K <= 7 * sent;
  const first = isPunctured ? n - sent : 0;
  const unsent = isPunctured ? interleaved.slice(0, first) : interleaved.slice(sent);
  const weakest = Math.ceil(4 * sent >= 3 * n ? (3 * n) / 4 - sent / 2 : (9 * n) / 16 - sent / 4);
  return {
    n,
    sentColumns: triangleOrder(sent).map((i) => interleaved[(first + i) % n]),
    positions: mostReliable(K, n, new Set([...unsent, ...upTo(isPunctured ? weakest : 0)])),
    shortened: isPunctured ? [] : unsent,
  };
}

export function crcOf({
  standard,
  crc,
}: Omit<PolarSettings, keyof Lengths>): NonNullable<PolarSettings["crc"]> {
  return crc ?? (standard === "polar" ? "none" : "crc11");
}

/** Throws if the lengths are not allowed. */
export function polarCode(settings: PolarSettings): PolarCode {
  const { standard, infoBits: k, codeBits: n } = settings;
  const name = crcOf(settings);
  const crc = name === "none" ? undefined : new Crc({ crc: name });
  const K = k + (crc?.degree ?? 0);
  if (standard === "nr-polar") {
    checkUplink(settings, K);
    return { k, crc, ...matchUplink(K, n) };
  }
  const lengths = upTo(Math.log2(LONGEST)).map((power) => 2 << power);
  if (!lengths.includes(n))
    throw new Error(
      `a plain polar code has no word of ${n} bits: ${nearest(n, lengths)}; nr-polar takes other lengths`,
    );
  if (K > n)
    throw new Error(
      `${n} code bits cannot hold ${k} information bits${crc ? " and their CRC" : ""}: the most is ${Math.max(k + n - K, 0)}`,
    );
  return { k, crc, n, positions: mostReliable(K, n), shortened: [] };
}
