import { defineBlock } from "hopflow/block";
import {
  IterativeSearch,
  findPlacementFault,
  linkEstimates,
  pairing,
  placementCriterion,
  relayTrainingParams,
} from "hopflow/dsp";

export default defineBlock({
  type: "placement.iterative",
  summary:
    "Moves pilots one at a time onto the worst data subcarrier, as long as that raises the minimum effective SNR or another criterion (IterPR).",
  keywords: ["pilot allocation", "greedy", "IterPR", "local search", "max-min"],
  notes:
    "A move tries the worst data subcarrier in place of each pilot, and keeps the best. An iteration is one move, or with pairing the source's and then the relay's. Without pairing, only the source's row of a starting placement is read.",
  params: {
    ...relayTrainingParams,
    pairing,
    criterion: placementCriterion,
    iterations: { type: "integer", minimum: 0, description: "K: the most iterations of one placement." },
    resetEvery: {
      type: "integer",
      minimum: 0,
      default: 0,
      description:
        "With `present` wired, placements 0, resetEvery, 2·resetEvery and so on begin from `start`; 0 means only the first.",
    },
  },
  inputs: {
    in: linkEstimates,
    start: { element: "index", shape: [2, "Np"], description: "The placement to begin from." },
    present: {
      element: "index",
      shape: [2, "Np"],
      optional: true,
      description: "The placement in force, for a warm start.",
    },
  },
  outputs: {
    out: { element: "index", shape: [2, "Np"], description: "The source's pilots and the relay's." },
    swaps: { element: "real", shape: [1], description: "Moves that changed a pilot." },
  },
  check: ({ params, sizes }) => findPlacementFault({ ...params, ...sizes }),
  prepareBatch({ params, sizes, ports, rows, clock, workspace }) {
    const search = new IterativeSearch(workspace, params, sizes.N, sizes.Np, params.criterion);
    return () => {
      const isWarm = clock.frame % (params.resetEvery || Infinity) > 0;
      const start = isWarm && ports.present ? ports.present : ports.start;
      for (let row = 0; row < rows; row++) {
        search.placement.listen(ports.in, row);
        ports.swaps[row] = search.run(start, row, params.iterations);
        search.placement.write(ports.out, row);
      }
    };
  },
});
