import { defineBlock } from "hopflow/block";
import { RealModel, leastSquares } from "hopflow/dsp";

export default defineBlock({
  type: "detect.zeroForcing",
  summary:
    "Detects a frame's symbols jointly by zero forcing (ZF): least squares on their real and imaginary parts.",
  keywords: ["ZF", "least squares", "joint detection", "widely linear", "pseudo-inverse", "MIMO"],
  formula: "x̂ = Re(ΦᴴΦ)⁻¹·Re(Φᴴy)",
  notes:
    "It works in float64, at a cost cubic in the number of symbols. A symbol that does not reach y comes out as 0. For streams on the branches of links, use `combine.linear`.",
  inputs: {
    in: { element: "complex", shape: ["M"], description: "y." },
    matrix: {
      element: "complex",
      shape: ["parts", "M"],
      description: "Φᵀ: what each row of `detect.basis` becomes.",
    },
  },
  outputs: { out: { element: "complex", domain: "frequency", shape: ["parts / 2"], description: "x̂." } },
  check: ({ sizes: { parts, M } }) => parts > 2 * M && `${M} values cannot settle ${parts / 2} symbols`,
  prepare({ sizes: { parts, M } }) {
    const model = new RealModel(parts, M);
    const solve = leastSquares(model);
    return ({ in: y, matrix, out }) => {
      model.load(matrix, y);
      solve(out);
    };
  },
});
