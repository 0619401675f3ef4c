import { defineBlock } from "hopflow/block";
import {
  RealModel,
  SphereSearch,
  SymbolTree,
  bitsPerSymbol,
  constellationPoints,
  modulation,
  noiseVariance,
  whitener,
} from "hopflow/dsp";

const MOST_BITS = 16;

export default defineBlock({
  type: "detect.ml",
  summary: "Detects a frame's symbols jointly by maximum likelihood (ML).",
  keywords: ["maximum likelihood", "MLD", "joint detection", "exhaustive search", "sphere decoder", "MIMO"],
  formula: "x̂ = arg min (y − Φ·x)ᴴ·Σ⁻¹·(y − Φ·x), with Σ the covariance of white and forwarded noise",
  notes:
    "It refuses more than 65,536 combinations. Σ is taken over real and imaginary parts, so the noise need not be circular. For streams on the branches of links, use `detect.llr`.",
  params: {
    modulation,
    noiseVariance,
  },
  inputs: {
    in: { element: "complex", shape: ["M"], description: "y." },
    matrix: {
      element: "complex",
      shape: ["parts", "M"],
      description: "Φᵀ: what each row of `detect.basis` becomes.",
    },
    noisePaths: {
      element: "complex",
      shape: ["noiseParts", "M"],
      variadic: true,
      optional: true,
      description: "Likewise for each further source of noise, taken as independent CN(0, 1) values.",
    },
  },
  outputs: {
    out: { element: "complex", domain: "frequency", shape: ["parts / 2"], noisy: false, description: "x̂." },
  },
  check({ params, sizes: { parts } }) {
    const bits = (parts / 2) * bitsPerSymbol(params.modulation);
    return (
      bits > MOST_BITS &&
      `${parts / 2} ${typeof params.modulation === "string" ? params.modulation : "such"} symbols have 2^${bits} combinations, and the limit is 65,536`
    );
  },
  prepare({ params, sizes: { parts, M } }) {
    const model = new RealModel(parts, M);
    const whiten = whitener(model, params.noiseVariance);
    const points = constellationPoints(params.modulation);
    const search = new SphereSearch(new SymbolTree(parts / 2, points), 0);
    return ({ in: y, matrix, noisePaths, out }) => {
      model.load(matrix, y);
      whiten(noisePaths);
      search.run(model);
      for (let s = 0; s < parts / 2; s++) [out.re[s], out.im[s]] = points[search.labels[s]];
    };
  },
});
