import { defineBlock, servedCopies } from "hopflow/block";
import {
  KBestSearch,
  SenderModel,
  SphereSearch,
  SymbolTree,
  bitsPerSymbol,
  constellationPoints,
  modulation,
} from "hopflow/dsp";

const SEARCHES = ["sphere", "k-best"] as const;
const MOST_SPHERE_BITS = 24;
/** A K-best list often lacks a bit's other value, so it must not be too sure. */
const DEFAULT_CLIPS = { sphere: 30, "k-best": 8 };

export default defineBlock({
  type: "detect.llr",
  summary:
    "Detects all senders on some branches jointly, by a sphere or K-best search, and gives one sender's max-log LLRs.",
  keywords: [
    "sphere decoder",
    "K-best",
    "maximum likelihood",
    "ML",
    "MLD",
    "soft MIMO detection",
    "joint detection",
    "multiuser detection",
  ],
  formula: "LLR = min_{x: bit 1} d(x) − min_{x: bit 0} d(x), with d(x) = (y − H·x)ᴴ·R⁻¹·(y − H·x)",
  notes:
    "It is wired as `combine.linear` is, and allows for correlated noise in the same way. The sphere search is exact, so the signs are the maximum-likelihood (ML) decisions. " +
    "It takes up to 24 bits of all senders together, and is slower at a low SNR or a high clip. K-best takes any size in a fixed time, and a bit that has one value in all survivors gets ±clip.",
  params: {
    modulation: { ...modulation, description: "That of all senders, as in `modem.map`." },
    method: { enum: SEARCHES, default: "sphere", description: "Depth first, or breadth first." },
    survivors: {
      type: "integer",
      minimum: 1,
      maximum: 4096,
      default: 16,
      description: "K-best: the paths that are kept after each sender.",
    },
    clip: {
      type: "number",
      exclusiveMinimum: 0,
      maximum: 1e6,
      optional: true,
      description:
        "LLRs are clipped to ± this: by default 30, or 8 for K-best. For hard decisions, any small value will do.",
    },
  },
  inputs: {
    in: {
      element: "observation",
      shape: ["N"],
      variadic: true,
      wantsAll: "wires",
      usesNoise: true,
      description: "The branches.",
    },
    wanted: {
      element: "observation",
      shape: ["N"],
      optional: true,
      description: "A wire from the wanted sender, if the branches hold several.",
    },
  },
  outputs: {
    out: { element: "llr", shape: ["N * bitsPerSymbol(modulation)"], description: "Positive for bit 0." },
  },
  record: {
    combines: "in",
    wanted: "wanted",
    joint: true,
    servesAll: true,
    decidesWith: { method: SEARCHES },
  },
  check({ params, sizes: { senders = 1 } }) {
    const bits = senders * bitsPerSymbol(params.modulation);
    return (
      params.method === "sphere" &&
      bits > MOST_SPHERE_BITS &&
      `${senders} senders have ${bits} bits, and a sphere search takes up to ${MOST_SPHERE_BITS}; use "method": "k-best"`
    );
  },
  prepareBatch({ params, sizes, ports }) {
    const { clip = DEFAULT_CLIPS[params.method], survivors } = params;
    const model = new SenderModel(ports, sizes.senders ?? 1);
    const tree = new SymbolTree(model.senders, constellationPoints(params.modulation));
    const search =
      params.method === "sphere" ? new SphereSearch(tree, clip) : new KBestSearch(tree, clip, survivors);
    const [copies, bits] = [servedCopies(ports, sizes), bitsPerSymbol(params.modulation)];
    return () => {
      for (let at = 0; at < ports.in[0].noise.length; at++) {
        model.load(at);
        search.run(model);
        for (const { origin, out } of copies) search.writeLlrs(origin, out, at * bits);
      }
    };
  },
});
