// A formula in x as a real function.

import * as real from "../../math/approximation/enclosure.js";
import type { RealFunction, Series } from "../../math/approximation/series.js";
import {
  constantLike,
  ELEMENTARY,
  seriesNegation,
  seriesPower,
  seriesProduct,
  seriesQuotient,
  seriesSum,
} from "../../math/approximation/series.js";
import type { Formula, Operator } from "./syntax.js";
import { FormulaText, foldFormula } from "./syntax.js";

/** A formula is evaluated thousands of times. */
const MOST_NODES = 1000;

const CONSTANTS = new Map([
  ["pi", real.pi],
  ["e", () => real.exponential(real.whole(1))],
]);

const OPERATIONS: Partial<Record<Operator, (a: Series, b: Series, isLenient?: boolean) => Series>> = {
  "+": seriesSum,
  "-": (a, b) => seriesSum(a, seriesNegation(b)),
  "*": seriesProduct,
  "/": seriesQuotient,
  "^": seriesPower,
  "**": seriesPower,
  negate: seriesNegation,
};

export type Parity = "even" | "odd" | undefined;

export interface RealFormula {
  f: RealFunction;
  /** Where the formula's structure shows it. */
  parity: Parity;
}

function parityOf(node: Formula, operands: readonly Parity[]): Parity {
  const [a, b] = operands;
  if (operands.includes(undefined)) return undefined;
  if (node.kind === "name" && node.name === "x") return "odd";
  if (!operands.includes("odd")) return "even";
  if (node.kind === "call") {
    if (["cos", "abs"].includes(node.name)) return "even";
    return ["sin", "tan", "atan", "tanh", "erf"].includes(node.name) ? "odd" : undefined;
  }
  if (node.kind !== "operation" || node.operator === "negate") return a;
  if (node.operator === "*" || node.operator === "/") return a === b ? "even" : "odd";
  if (node.operator !== "^" && node.operator !== "**") return a === b ? a : undefined;
  const [, exponent] = node.operands;
  if (exponent.kind !== "number" || exponent.value.floor() !== exponent.value.ceil()) return undefined;
  return exponent.value.floor() % 2n === 0n ? "even" : "odd";
}

function compiled(text: FormulaText, node: Formula, operands: readonly RealFunction[]): RealFunction {
  const [a, b] = operands;
  if (node.kind === "number") {
    const value = real.enclosing(node.value);
    return (x) => constantLike(x, value);
  }
  if (node.kind === "name") {
    if (node.name === "x") return (x) => x;
    const value =
      CONSTANTS.get(node.name) ?? text.refuse(node.at, `${node.name} is unknown; the names are x, pi and e`);
    return (x) => constantLike(x, value());
  }
  if (node.kind === "call") {
    const call =
      ELEMENTARY.get(node.name) ??
      text.refuse(node.at, `${node.name} is no function; there are ${[...ELEMENTARY.keys()].join(", ")}`);
    if (operands.length !== 1) text.refuse(node.at, `${node.name} takes one operand`);
    return (x, isLenient) => call(a(x, isLenient), isLenient);
  }
  const operation =
    OPERATIONS[node.operator] ??
    text.refuse(node.at, "a function has no comparisons or choices; its operators are + - * / ^");
  return (x, isLenient) => operation(a(x, isLenient), b?.(x, isLenient), isLenient);
}

/** Throws a `FormatError` that points at a mistake. */
export function realFormula(source: string): RealFormula {
  const text = new FormulaText(source);
  const root = text.formula();
  let nodes = 0;
  const f = foldFormula<RealFunction>(root, (node, operands) =>
    ++nodes > MOST_NODES
      ? text.refuse(node.at, `a function has at most ${MOST_NODES} values and operations`)
      : compiled(text, node, operands),
  );
  return { f, parity: foldFormula(root, parityOf) };
}
