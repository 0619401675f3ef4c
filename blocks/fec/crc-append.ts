import { defineBlock } from "hopflow/block";
import { Crc, crcParams } from "hopflow/dsp";

export default defineBlock({
  type: "fec.crcAppend",
  summary: "Appends a cyclic redundancy check (CRC) to each row of bits.",
  keywords: ["CRC", "checksum", "error detection"],
  formula: "check(D) = payload(D)·D^r mod g(D), where r is the degree of g",
  notes:
    "The first bit is the highest power, in the payload and in the check. Eb/N0 should be charged for the r bits.",
  params: crcParams,
  inputs: { in: { element: "bit", shape: ["k"], description: "The payload." } },
  outputs: { out: { element: "bit", shape: ["k + r"], description: "The payload, then its check bits." } },
  derive: ({ params }) => ({ r: new Crc(params).degree }),
  prepare({ params, sizes: { k } }) {
    const crc = new Crc(params);
    return ({ in: payload, out }) => {
      out.set(payload);
      crc.append(out, k);
    };
  },
});
