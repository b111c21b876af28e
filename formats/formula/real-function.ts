// A formula in x as a real function.

import * as real from "../../math/approximation/enclosure.js";
import type { RealFunction, Series } from "../../math/approximation/series.js";
import {
  constantLike,
  ELEMENTARY,
  eitherOf,
  seriesDifference,
  seriesMaximum,
  seriesNegation,
  seriesPower,
  seriesProduct,
  seriesQuotient,
  seriesSum,
} from "../../math/approximation/series.js";
import type { Parity } from "./parity.js";
import { parityOf } from "./parity.js";
import { CONSTANT_NAMES } from "./spellings.js";
import type { Formula, Operator } from "./syntax.js";
import { FormulaText, foldFormula } from "./syntax.js";

/** A formula is evaluated thousands of times. */
const MOST_NODES = 1000;

const CONSTANTS = { pi: real.pi, e: () => real.exponential(real.whole(1)) };

/** 1 or 0, unless the interval has operands of both kinds. */
function truth(shape: Series, isAlways: boolean, isNever: boolean): Series {
  const [yes, no] = [1, 0].map((value) => constantLike(shape, real.whole(value)));
  return isAlways ? yes : isNever ? no : eitherOf(yes, no);
}

const isZero = ([[low, high]]: Series): boolean => low === 0n && high === 0n;
const isNeverZero = ([[low, high]]: Series): boolean => low > 0n || high < 0n;
const not = (a: Series): Series => truth(a, isZero(a), isNeverZero(a));
const less = (a: Series, b: Series): Series => truth(a, a[0][1] < b[0][0], a[0][0] >= b[0][1]);
const minimum = (a: Series, b: Series): Series => seriesNegation(seriesMaximum(seriesNegation(a), seriesNegation(b)));

const OPERATIONS: Partial<Record<Operator, (a: Series, b: Series, isLenient?: boolean) => Series>> = {
  "+": seriesSum,
  "-": seriesDifference,
  "*": seriesProduct,
  "/": seriesQuotient,
  "^": seriesPower,
  "**": seriesPower,
  negate: seriesNegation,
  "<": less,
  ">": (a, b) => less(b, a),
  "<=": (a, b) => not(less(b, a)),
  ">=": (a, b) => not(less(a, b)),
  "==": (a, b) => not(seriesDifference(a, b)),
  "!=": (a, b) => not(not(seriesDifference(a, b))),
  "!": not,
  "&&": (a, b) => truth(a, isNeverZero(a) && isNeverZero(b), isZero(a) || isZero(b)),
  "||": (a, b) => truth(a, isNeverZero(a) || isNeverZero(b), isZero(a) && isZero(b)),
};

const OF_SEVERAL = new Map<string, (operands: Series[]) => Series>([
  ["min", (operands) => operands.reduce(minimum)],
  ["max", (operands) => operands.reduce(seriesMaximum)],
  ["clamp", ([value, low, high]) => minimum(seriesMaximum(value, low), high)],
]);

export interface RealFormula {
  root: Formula;
  f: RealFunction;
  parity: Parity;
}

function compiledCall(
  text: FormulaText,
  node: Formula & { kind: "call" },
  operands: readonly RealFunction[],
): RealFunction {
  const [ofOne, ofSeveral] = [ELEMENTARY.get(node.name), OF_SEVERAL.get(node.name)];
  if (!ofOne && !ofSeveral)
    text.refuse(
      node.at,
      `${node.name} is no function; there are ${[...ELEMENTARY.keys(), ...OF_SEVERAL.keys()].join(", ")}`,
    );
  text.checkArguments(node);
  return (x, isLenient) => {
    const values = operands.map((operand) => operand(x, isLenient));
    return (ofOne?.(values[0], isLenient) ?? ofSeveral?.(values)) as Series;
  };
}

function compiled(text: FormulaText, node: Formula, operands: readonly RealFunction[]): RealFunction {
  const [a, b, c] = operands;
  if (node.kind === "number") {
    const value = real.enclosing(node.value);
    return (x) => constantLike(x, value);
  }
  if (node.kind === "name") {
    if (node.name === "x") return (x) => x;
    const name =
      CONSTANT_NAMES.get(node.name) ?? text.refuse(node.at, `${node.name} is unknown; the names are x, pi and e`);
    return (x) => constantLike(x, CONSTANTS[name]());
  }
  if (node.kind === "call") return compiledCall(text, node, operands);
  if (node.operator === "?")
    return (x, isLenient) => {
      const condition = a([x[0]], isLenient);
      if (isZero(condition) || isNeverZero(condition)) return (isZero(condition) ? c : b)(x, isLenient);
      return eitherOf(b(x, isLenient), c(x, isLenient));
    };
  const operation =
    OPERATIONS[node.operator] ??
    text.refuse(node.at, "this is an operator of whole numbers, which only the unit expr has");
  return (x, isLenient) => operation(a(x, isLenient), b?.(x, isLenient), isLenient);
}

/** Throws a `FormatError` that points at a mistake. */
export function realFunction(text: FormulaText, root: Formula): RealFormula {
  let nodes = 0;
  const f = foldFormula<RealFunction>(root, (node, operands) =>
    ++nodes > MOST_NODES
      ? text.refuse(node.at, `a function has at most ${MOST_NODES} values and operations`)
      : compiled(text, node, operands),
  );
  return { root, f, parity: parityOf(root) };
}

export function realFormula(source: string): RealFormula {
  const text = new FormulaText(source);
  return realFunction(text, text.formula());
}
