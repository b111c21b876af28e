// A formula in x in double precision, for what real numbers leave open: infinities, NaNs and the sign of a zero.

import { erf, middleOf, ONE } from "../../math/approximation/enclosure.js";
import { CONSTANT_NAMES } from "./spellings.js";
import type { Formula } from "./syntax.js";
import { foldFormula } from "./syntax.js";

type Operation = (...operands: number[]) => number | boolean;

function errorFunction(x: number): number {
  if (x === 0 || !(Math.abs(x) < 6)) return Math.sign(x);
  const at = BigInt(Math.round(x * Number(ONE)));
  return Number(middleOf(erf([at, at]))) / Number(ONE);
}

/** Those that `Math` lacks. */
const OPERATIONS: Record<string, Operation> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  "**": (a, b) => a ** b,
  negate: (a) => -a,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "!": (a) => a === 0,
  "&&": (a, b) => a !== 0 && b !== 0,
  "||": (a, b) => a !== 0 || b !== 0,
  "?": (condition, a, b) => (condition !== 0 ? a : b),
  clamp: (a, low, high) => Math.min(Math.max(a, low), high),
  rsqrt: (a) => 1 / Math.sqrt(a),
  exp2: (a) => 2 ** a,
  sigmoid: (a) => 1 / (1 + Math.exp(-a)),
  erf: errorFunction,
  erfc: (a) => 1 - errorFunction(a),
};

/** For a formula that `realFunction` has taken. */
export function inDoubles(root: Formula, x: number): number {
  return foldFormula<number>(root, (node, operands) => {
    if (node.kind === "number") return Number(node.value.numerator) / Number(node.value.denominator);
    if (node.kind === "name") return node.name === "x" ? x : CONSTANT_NAMES.get(node.name) === "pi" ? Math.PI : Math.E;
    const name = node.kind === "call" ? node.name : node.operator;
    return Number((OPERATIONS[name] ?? (Math[name as keyof Math] as Operation))(...operands));
  });
}
