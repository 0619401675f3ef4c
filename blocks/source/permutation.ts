import { defineBlock } from "hopflow/block";
import { blockPermutation, qppPermutation, seededPermutation, stridePermutation } from "hopflow/dsp";

export default defineBlock({
  type: "source.permutation",
  summary: "Gives the positions 0 to N − 1 in the order of a random, block, stride or QPP interleaver.",
  keywords: ["interleaver", "shuffle", "random order"],
  formula:
    "block: 0, columns, 2·columns, …, 1, columns + 1, …\nstride: i·s mod N, where s is the least integer from √N on that is coprime to N",
  notes:
    "A random order is uniform, fresh for each trial and held for all its frames, so results average over interleavers. A block's last row may be short.",
  params: {
    order: {
      enum: ["random", "block", "stride", "qpp"],
      default: "random",
      description: "The kind of interleaver. `qpp` is that of the LTE turbo code.",
    },
    length: { type: "integer", minimum: 1, optional: true, description: "N, unless `like` is wired." },
    columns: {
      type: "integer",
      minimum: 1,
      optional: true,
      description: "Block order: the values in a row.",
    },
    seed: {
      type: "integer",
      minimum: 0,
      optional: true,
      description: "Random order: fixes one for all trials, whatever the seed of the run.",
    },
  },
  inputs: {
    like: {
      element: "any",
      shape: ["...rows", "length"],
      optional: true,
      description: "Its last axis sets N.",
    },
  },
  outputs: {
    out: { element: "index", shape: ["length"], description: "For `flow.gather` and `flow.scatter`." },
  },
  check({ params: { order, length, columns, seed }, sizes }) {
    if (!(sizes.length ?? length)) return "give length, or wire a signal to its port like";
    if (order === "qpp") qppPermutation(sizes.length ?? length);
    if ((order === "block") !== (columns !== undefined)) return "columns and the block order go together";
    return order !== "random" && seed !== undefined && "seed is for the random order";
  },
  prepareBatch({ params: { order, columns, seed }, ports, trials, streams, workspace, kernels }) {
    const length = ports.out.length / trials;
    const orders = workspace.allocate(Int32Array, ports.out.length);
    const fire = workspace.copy(orders, ports.out);
    const fixed =
      (order === "stride" && stridePermutation(length)) ||
      (order === "qpp" && qppPermutation(length)) ||
      (columns !== undefined && blockPermutation(length, columns)) ||
      (seed !== undefined && seededPermutation(workspace, length, seed));
    if (!fixed) return { fire, reset: kernels.randomPermutations(streams.states, trials, orders, length) };

    for (let trial = 0; trial < trials; trial++) orders.set(fixed, trial * length);
    return fire;
  },
});
