// A transport block, with its CRC, as code blocks with theirs (TS 38.212, 5.2.2 and 7.2.1).
import { Crc } from "../crc.js";
import type { NrLayout } from "./layout.js";

/** Erasures decide to zeros, whose CRC holds. So a word with an |LLR| below this does not pass. */
const UNDECIDED = 1e-4;

export class TransportBlock {
  private readonly crc: Crc;
  private readonly blockCrc?: Crc;
  /** The bits of a code block, and those of them that are not its own CRC. */
  private readonly blockBits: number;
  private readonly share: number;
  private readonly whole: Uint8Array;
  private readonly block: Uint8Array;

  constructor({ crc, blockCrc, blockBits, sentBits }: NrLayout) {
    this.crc = new Crc({ crc });
    this.blockCrc = blockCrc && new Crc({ crc: blockCrc });
    this.blockBits = blockBits;
    this.share = blockBits - (this.blockCrc?.degree ?? 0);
    this.whole = new Uint8Array(sentBits.length * this.share);
    this.block = new Uint8Array(blockBits);
  }

  /** Turns each row of payload into its code blocks. */
  segment(payloads: Uint8Array, out: Uint8Array): void {
    const { whole, block, share } = this;
    const length = whole.length - this.crc.degree;
    for (let from = 0, to = 0; from < payloads.length; from += length) {
      whole.set(payloads.subarray(from, from + length));
      this.crc.append(whole, length);
      for (let start = 0; start < whole.length; start += share, to += block.length) {
        block.set(whole.subarray(start, start + share));
        this.blockCrc?.append(block, share);
        out.set(block, to);
      }
    }
  }

  /** The reverse, on LLRs. A row has `passed` if the decisions on it satisfy all its CRCs. */
  assemble(llrs: Float32Array, payloads: Float32Array, passed: Float32Array): void {
    const { whole, block, share, blockBits } = this;
    const length = whole.length - this.crc.degree;
    for (let row = 0, from = 0; row < passed.length; row++) {
      let isSound = true;
      for (let start = 0; start < whole.length; start += share, from += blockBits) {
        for (let i = 0; i < blockBits; i++) {
          block[i] = Number(llrs[from + i] < 0);
          if (Math.abs(llrs[from + i]) < UNDECIDED) isSound = false;
        }
        isSound &&= this.blockCrc?.holds(block, share) ?? true;
        whole.set(block.subarray(0, share), start);
        payloads.set(llrs.subarray(from, from + Math.min(share, length - start)), row * length + start);
      }
      passed[row] = Number(isSound && this.crc.holds(whole, length));
    }
  }
}
