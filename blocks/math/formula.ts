import { defineBlock } from "hopflow/block";
import { isComplexFormula, planFormula } from "hopflow/dsp";

export default defineBlock({
  type: "math.formula",
  summary: "Computes a formula of named inputs, value by value, in float64.",
  keywords: ["expression", "equation", "function", "custom"],
  notes:
    "Each name that is not a parameter or a `let` is an input port, for bits, indices, real values, LLRs or complex values: `a * b / (a + b + 1)` has ports `a` and `b`. " +
    "Beside the operators and functions of a number, with `min` and `max`, there are `j`, `re`, `im`, `arg`, `conj` and `abs2` (|x|²). A condition is 1 or 0, and `select(c, a, b)` is `c ? a : b`. " +
    "Wires hold float32, so a comparison with a fraction such as 0.7 counts a value as equal to it if both round to the same float32.",
  params: { formula: { type: "formula", description: "What to compute." } },
  namedInput: { element: "number", takesIntegers: true, description: "Named by the formula." },
  outputs: { out: { element: "number", description: "Complex if the formula is, else real." } },
  outputElement: ({ formula }, elements) =>
    isComplexFormula(formula, (input) => elements[input] === "complex") ? "complex" : "real",
  prepareBatch: ({ params, ports, workspace }) => planFormula(workspace, params.formula, ports, ports.out),
});
