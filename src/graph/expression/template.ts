// A formula over signals. Names that the graph defines are constants in it, and the rest are its block's inputs.
import type jsep from "jsep";
import { FORMULA_OPERATIONS, type Term } from "../../dsp/math/formula.js";
import { Problem, plural, suggest } from "../diagnostics.js";
import { type Lookup, compileSyntax } from "./evaluate.js";
import { type Functions, toNumber } from "./functions.js";
import { type Syntax, parseExpression } from "./parse.js";

export interface Template {
  readonly inputs: ReadonlySet<string>;
  /** Puts in the values of the constants. */
  readonly fill: (lookup: Lookup) => Term;
}

const IMAGINARY_UNIT = "j";
/** These take any number of signals, two at a time. */
const CHAINED = ["min", "max"];
const UNARY_NAMES: Readonly<Record<string, string>> = { "-": "negate", "!": "not" };

/** A node's operation and operands, if it is of a kind that can apply to signals. */
function takeApart(node: Syntax): [string, jsep.Expression[]] | undefined {
  if (node.type === "BinaryExpression") return [node.operator, [node.left, node.right]];
  if (node.type === "UnaryExpression") return [UNARY_NAMES[node.operator] ?? node.operator, [node.argument]];
  if (node.type === "ConditionalExpression") return ["select", [node.test, node.consequent, node.alternate]];
  if (node.type === "CallExpression" && node.callee.type === "Identifier")
    return [node.callee.name as string, node.arguments];
}

export function compileTemplate(
  text: string,
  isConstant: (name: string) => boolean,
  functions: Functions,
): Template {
  const [inputs, constants] = [new Set<string>(), new Set<string>()];
  const isSignal = (node: Syntax): boolean => {
    if (node.type === "Identifier") return node.name !== "pi" && !isConstant(node.name);
    return takeApart(node)?.[1].some((operand) => isSignal(operand as Syntax)) ?? false;
  };

  const visit = (node: Syntax): Template["fill"] => {
    if (!isSignal(node)) {
      const { evaluate, names } = compileSyntax(node, functions);
      const signal = [...names].find((name) => !isConstant(name));
      if (signal?.includes("."))
        throw new Problem(`unknown name "${signal}"`, 'only a group has members for "." to reach');
      if (signal) throw new Problem(`the input "${signal}" cannot be part of a list or an index`);
      for (const name of names) constants.add(name);
      return (lookup) => {
        const value = evaluate(lookup);
        return typeof value === "boolean" ? Number(value) : toNumber(value);
      };
    }
    if (node.type === "Identifier") {
      if (node.name === IMAGINARY_UNIT) return () => ({ operation: "complex", operands: [0, 1] });
      if (node.name === "out") throw new Problem('"out" is the output, and cannot name an input');
      inputs.add(node.name);
      return () => ({ input: node.name });
    }
    const [operation, operands] = takeApart(node) ?? ["", []];
    const arity = FORMULA_OPERATIONS.get(operation);
    if (arity === undefined)
      throw new Problem(
        functions.has(operation)
          ? `${operation} does not apply to signals`
          : `unknown function "${operation}"`,
        suggest(operation, FORMULA_OPERATIONS.keys()),
      );
    const isChained = CHAINED.includes(operation) && operands.length > arity;
    if (arity !== operands.length && !isChained)
      throw new Problem(`${operation} takes ${plural(arity, "signal")}, not ${operands.length}`);
    const parts = operands.map((operand) => visit(operand as Syntax));
    return (lookup) => {
      const terms = parts.map((part) => part(lookup));
      return isChained
        ? terms.reduce((a, b) => ({ operation, operands: [a, b] }))
        : { operation, operands: terms };
    };
  };

  const fill = visit(parseExpression(text.replace(/^=/, "")));
  if (inputs.size === 0)
    throw new Problem(
      "this formula has no input",
      `an input is a name that is not a parameter or a let${constants.size > 0 ? `, unlike ${[...constants].join(", ")}` : ""}`,
    );
  return { inputs, fill };
}
