import { defineBlock, sequence } from "hopflow/block";
import { equallySpacedPilot, findPlacementFault, pilots } from "hopflow/dsp";

export default defineBlock({
  type: "placement.equal",
  summary: "Spaces a source's and a relay's pilots equally.",
  keywords: ["pilot allocation", "equispaced pilots", "uniform", "comb"],
  formula: "pilot i is on subcarrier i·⌊N/Np⌋",
  notes: "`ofdm.combInsert` puts pilot i on ⌊i·N/Np⌋, which differs unless Np divides N.",
  params: { subcarriers: { type: "integer", minimum: 2, description: "N." }, pilots },
  outputs: {
    out: { element: "index", shape: [2, "pilots"], description: "The source's pilots and the relay's." },
    data: {
      element: "index",
      shape: [2, "subcarriers - pilots"],
      description: "The other subcarriers, unpaired.",
    },
  },
  check: ({ params }) => findPlacementFault({ N: params.subcarriers, Np: params.pilots }),
  prepareBatch({ params: { subcarriers, pilots: count }, ports, workspace }) {
    const comb = new Set(Array.from({ length: count }, (_, i) => equallySpacedPilot(i, count, subcarriers)));
    const others = Array.from({ length: subcarriers }, (_, k) => k).filter((k) => !comb.has(k));
    const fillRows = (out: Int32Array, row: readonly number[]) =>
      workspace.copy(
        workspace.allocate(
          Int32Array,
          out.map((_, i) => row[i % row.length]),
        ),
        out,
      );
    return sequence(fillRows(ports.out, [...comb]), fillRows(ports.data, others));
  },
});
