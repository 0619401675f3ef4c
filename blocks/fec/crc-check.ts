import { defineBlock } from "hopflow/block";
import { Crc, crcParams } from "hopflow/dsp";

export default defineBlock({
  type: "fec.crcCheck",
  summary: "Checks and removes the cyclic redundancy check (CRC) of each row of bits.",
  keywords: ["CRC", "checksum", "error detection", "selective relaying", "ARQ"],
  notes:
    "With r check bits, every burst of up to r errors is caught, and a word of random bits passes once in 2^r. Erased bits are decided as zeros, and a word of zeros passes unless `preset` is set.",
  params: crcParams,
  inputs: { in: { element: "bit", shape: ["n"], description: "Decisions on what `fec.crcAppend` gave." } },
  outputs: {
    out: { element: "bit", shape: ["k"], description: "The payload, whether or not it passed." },
    passed: {
      element: "real",
      shape: [1],
      description: "1 if the check holds, else 0. It broadcasts over its row.",
    },
  },
  derive({ params, sizes: { n } }) {
    const { degree } = new Crc(params);
    if (n <= degree) throw new Error(`${n} bits leave no payload beside ${degree} check bits`);
    return { k: n - degree };
  },
  prepare({ params, sizes: { k } }) {
    const crc = new Crc(params);
    return ({ in: word, out, passed }) => {
      for (let i = 0; i < k; i++) out[i] = word[i];
      passed[0] = Number(crc.holds(word, k));
    };
  },
});
