import { defineBlock } from "hopflow/block";
import { SubcarrierRanking, findPlacementFault, markPilots, pairing } from "hopflow/dsp";

export default defineBlock({
  type: "relay.pair",
  summary: "Chooses the subcarrier on which a relay forwards each data subcarrier.",
  keywords: ["subcarrier pairing", "subcarrier permutation", "subcarrier mapping"],
  notes:
    "Inverse pairing maximises the SNR of the worst subcarrier, and ordered pairing the sum over subcarriers. Equal SNRs are ranked by position. " +
    "The relay applies it by `flow.gather` with the first row and `flow.scatter` with the second, and the destination undoes it with the rows swapped. `flow.row` gives a row.",
  params: { pairing },
  inputs: {
    first: { element: "real", shape: ["N"], description: "SNRs of the first hop." },
    second: { element: "real", shape: ["N"], description: "SNRs of the second." },
    pilots: {
      element: "index",
      shape: [2, "Np"],
      optional: true,
      description: "The source's pilots and the relay's, which carry no data.",
    },
  },
  outputs: {
    out: {
      element: "index",
      shape: [2, "N - Np"],
      description: "Each symbol's subcarrier on the first hop and on the second.",
    },
  },
  check: ({ sizes: { N, Np = 0 } }) => findPlacementFault({ N, Np }),
  derive: ({ sizes: { Np = 0 } }) => ({ Np }),
  prepare({ params, sizes: { N, Np } }) {
    const count = N - Np;
    const rankings = [new SubcarrierRanking(N), new SubcarrierRanking(N)];
    const isPilot = new Uint8Array(N);
    return ({ first, second, pilots, out }) => {
      for (let hop = 0; hop < 2; hop++) {
        if (pilots) markPilots(pilots, hop * Np, Np, isPilot);
        if (params.pairing === "none") {
          for (let k = 0, at = hop * count; k < N; k++) if (!isPilot[k]) out[at++] = k;
          continue;
        }
        const data = rankings[hop].rank(hop === 0 ? first : second, isPilot);
        const isReversed = hop === 1 && params.pairing === "inverse";
        for (let i = 0; i < count; i++) out[hop * count + i] = data[isReversed ? count - 1 - i : i];
      }
    };
  },
});
