// The symmetry about x = 0 that a formula's structure shows.

import { CONSTANT_NAMES } from "./spellings.js";
import type { Formula } from "./syntax.js";
import { foldFormula } from "./syntax.js";

/** A `centred` function is a constant plus an odd one. */
export type Parity = "even" | "odd" | "centred" | undefined;

/** A constant is even too; `exponential` is that of an odd function, and `logistic` is 1 more than that. */
type Shape = Parity | "constant" | "exponential" | "logistic";

const OF_ODD_OPERAND = new Map<string, Shape>([
  ...["cos", "cosh", "abs"].map((name) => [name, "even"] as const),
  ...["sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh", "erf", "cbrt"].map(
    (name) => [name, "odd"] as const,
  ),
  ...["sigmoid", "acos", "erfc"].map((name) => [name, "centred"] as const),
  ...["exp", "exp2"].map((name) => [name, "exponential"] as const),
]);

const isEven = (shape: Shape): boolean => shape === "even" || shape === "constant";
const isCentred = (shape: Shape): boolean => shape === "odd" || shape === "centred" || shape === "constant";
const isOne = (node: Formula): boolean => node.kind === "number" && node.value.numerator === node.value.denominator;

function shapeOf(node: Formula, operands: readonly Shape[]): Shape {
  const [a, b] = operands;
  if (node.kind === "name") return CONSTANT_NAMES.has(node.name) ? "constant" : "odd";
  if (node.kind === "number" || operands.every((shape) => shape === "constant")) return "constant";
  if (operands.every(isEven)) return "even";
  if (node.kind === "call") return a === "odd" && operands.length === 1 ? OF_ODD_OPERAND.get(node.name) : undefined;
  switch (node.operator) {
    case "negate":
      return isCentred(a) ? a : undefined;
    case "+":
    case "-":
      if (node.operator === "+" && operands.includes("exponential") && node.operands.some(isOne)) return "logistic";
      return a === "odd" && b === "odd" ? "odd" : operands.every(isCentred) ? "centred" : undefined;
    case "*":
    case "/":
      if (operands.every((shape) => shape === "odd" || isEven(shape))) return a === b ? "even" : "odd";
      if (a === "centred" && b === "constant") return "centred";
      return a === "constant" && b === (node.operator === "*" ? "centred" : "logistic") ? "centred" : undefined;
    case "^":
    case "**": {
      const [, exponent] = node.operands;
      if (a === "constant" && b === "odd") return "exponential";
      if (a !== "odd" || exponent.kind !== "number" || exponent.value.floor() !== exponent.value.ceil())
        return undefined;
      return exponent.value.floor() % 2n === 0n ? "even" : "odd";
    }
    default:
      return undefined;
  }
}

export function parityOf(root: Formula): Parity {
  const shape = foldFormula(root, shapeOf);
  return shape === "constant" ? "even" : shape === "exponential" || shape === "logistic" ? undefined : shape;
}
