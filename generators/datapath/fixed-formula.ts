// What the statements of a fixed-point formula mean, as a datapath.

import type { Quantising, Result } from "../../blocks/datapath/datapath.js";
import { Datapath, LIMITS, lastPlace } from "../../blocks/datapath/datapath.js";
import { commonUnit, ExactSum } from "../../blocks/datapath/exact-sum.js";
import { formatFor } from "../../blocks/datapath/words.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import { WHOLE_ROUNDINGS } from "../../formats/fixed-point.js";
import type { RealPart } from "../../formats/formula/real-parts.js";
import { isRealPart } from "../../formats/formula/real-parts.js";
import type { Formula, Operator } from "../../formats/formula/syntax.js";
import { foldFormula } from "../../formats/formula/syntax.js";
import { FormatError } from "../../formats/number-format.js";
import { magnitude } from "../../math/bits.js";
import { reduceTree } from "../../math/lists.js";
import { type Range, spanOf, wordRange } from "../../math/range.js";
import type { Interval, Rational } from "../../math/rational.js";
import { ratio } from "../../math/rational.js";
import { keptName } from "../../models/formula.js";
import { earlierIn, inOrderOfRanges } from "./feedback.js";
import type { Program } from "./program.js";
import { bitwise, remainder, selected, shifted } from "./whole-numbers.js";

export interface NamedValue {
  readonly name: string;
  readonly range: Interval;
  /** Declared, or else the narrowest that is exact. A value such as x/3 has none. */
  readonly format?: FixedFormat;
}

export interface CompiledFormula {
  readonly path: Datapath;
  readonly values: readonly NamedValue[];
  readonly results: Record<string, Result>;
}

const complement = (truth: ExactSum): ExactSum => new ExactSum(ratio(1)).minus(truth);

function quotient(path: Datapath, dividend: ExactSum, divisor: ExactSum): ExactSum {
  if (divisor.termCount > 0)
    throw new FormatError(
      "this divides by a variable, and fixed point divides only by constants; the unit div does that",
    );
  const { numerator, denominator } = divisor.constant;
  if (numerator === 0n) throw new FormatError("this divides by zero");
  return path.scaled(dividend, ratio(numerator < 0n ? -denominator : denominator, magnitude(numerator)));
}

function power(path: Datapath, base: ExactSum, exponent: ExactSum): ExactSum {
  const { numerator, denominator } = exponent.constant.reduced();
  if (exponent.termCount > 0 || denominator !== 1n)
    throw new FormatError("an exponent is a constant whole number; for a power of two, write 1 << n");
  if (magnitude(numerator) > LIMITS.valueBits) throw new FormatError(`an exponent is ${LIMITS.valueBits} at most`);
  const raised = (times: bigint): ExactSum => {
    if (times === 0n) return new ExactSum(ratio(1));
    const half = raised(times / 2n);
    const even = path.product(half, half);
    return times % 2n === 0n ? even : path.product(even, base);
  };
  return numerator < 0n ? quotient(path, raised(0n), raised(-numerator)) : raised(numerator);
}

/** 1 where the value is not 0. */
function truthOf(path: Datapath, value: ExactSum): ExactSum {
  const word = path.counted(value, commonUnit(value));
  return word.min === 0n && word.max === 1n ? ExactSum.of([word]) : complement(path.equal(value, new ExactSum()));
}

/** Each operand is this node's own, and so may be changed in place. */
function operation(path: Datapath, operator: Operator, [a, b, c]: ExactSum[]): ExactSum {
  switch (operator) {
    case "+":
      return a.accumulate(b);
    case "-":
      return a.accumulate(b, ratio(-1));
    case "negate":
      return path.scaled(a, ratio(-1));
    case "*":
      return path.product(a, b);
    case "/":
      return quotient(path, a, b);
    case "**":
      return power(path, a, b);
    case "<<":
    case ">>":
      return shifted(path, operator, a, b);
    case "&":
    case "|":
      return bitwise(path, operator, a, b);
    case "%":
      return remainder(path, a, b);
    case "select":
      return selected(path, a, b, c);
    case "&&":
    case "||":
      return bitwise(path, operator === "&&" ? "&" : "|", truthOf(path, a), truthOf(path, b));
    case "!":
      return complement(truthOf(path, a));
    case "<":
      return path.less(a, b);
    case ">":
      return path.less(b, a);
    case "<=":
      return complement(path.less(b, a));
    case ">=":
      return complement(path.less(a, b));
    case "==":
      return path.equal(a, b);
    case "!=":
      return complement(path.equal(a, b));
    default:
      return path.choice(a, b, c);
  }
}

function call(path: Datapath, name: string, operands: ExactSum[]): ExactSum {
  if (name === "min" || name === "max") return reduceTree(operands, (a, b) => path.extreme(name, a, b));
  const [value, low, high] = operands;
  if (name === "clamp") return path.extreme("min", path.extreme("max", value, low), high);
  if (name === "sign") return path.less(new ExactSum(), value).minus(path.less(value, new ExactSum()));
  return name === "abs" ? path.abs(value) : path.rounded(value, 0, WHOLE_ROUNDINGS[name]);
}

/** For a formula with functions: makes their values, and is told every node's range. */
export interface Hooks {
  real(path: Datapath, node: RealPart, operand?: ExactSum): ExactSum;
  observe(node: Formula, range: Interval): void;
}

export function compileFixed(
  { text, inputs, assignments, depths }: Program,
  quantising: Quantising,
  hooks?: Hooks,
): CompiledFormula {
  const path = new Datapath(quantising);
  const sums = new Map<string, ExactSum>();
  const [values, results]: [NamedValue[], Record<string, Result>] = [[], {}];
  const define = (name: string, value: ExactSum, declared?: FixedFormat): FixedFormat | undefined => {
    const format = declared ?? path.exactFormat(value);
    sums.set(name, value);
    values.push({ name, range: path.rangeOf(value), format });
    return format;
  };
  /** What is kept of a name: the word of its format, or else the narrowest that holds it and the 0 that it starts from. */
  const keptOf = (name: string): { unit: Rational; range: Range } => {
    const format = (inputs.get(name) ?? assignments.find((step) => step.name === name)?.format) as
      | FixedFormat
      | undefined;
    if (format) return { unit: lastPlace(format.fractionBits), range: wordRange(format) };
    const unit = commonUnit(sums.get(name) as ExactSum);
    const { min, max } = path.counted(sums.get(name) as ExactSum, unit);
    return { unit, range: spanOf([min, 0n, max]) };
  };
  const evaluate = (node: Formula, operands: ExactSum[]): ExactSum => {
    const earlier = node.kind === "name" && earlierIn(node.name);
    if (earlier) {
      const { unit, range } = keptOf(earlier.of);
      return ExactSum.of([path.word({ kind: "input", port: node.name, signed: range.min < 0n }, range)], unit);
    }
    if (hooks && isRealPart(node)) return hooks.real(path, node, operands[0]);
    if (node.kind === "number") return path.scaled(new ExactSum(node.value));
    if (node.kind === "name") return path.scaled(sums.get(node.name) as ExactSum);
    return node.kind === "call" ? call(path, node.name, operands) : operation(path, node.operator, operands);
  };
  for (const [name, format] of inputs) define(name, path.input(name, format as FixedFormat), format as FixedFormat);
  for (const { name, at, formula, isOutput, format: word } of inOrderOfRanges(text, assignments)) {
    const exact = foldFormula<ExactSum>(formula, (node, operands) => {
      const value = text.blaming(node.at, () => evaluate(node, operands));
      hooks?.observe(node, path.rangeOf(value));
      return value;
    });
    text.blaming(at, () => {
      const declared = word as FixedFormat | undefined;
      const value = declared ? path.quantised(exact, declared) : exact;
      const format = define(name, value, declared);
      if (!isOutput) return;
      if (!format)
        throw new FormatError(
          `${name} is inexact in binary and has no format; say what to round it to, as in ${name}:s16.8 = ...`,
        );
      results[name] = path.result(value, format);
    });
  }
  for (const name of [...depths.keys()].filter((kept) => !inputs.has(kept))) {
    const { unit, range } = keptOf(name);
    results[keptName(name)] = { word: path.counted(sums.get(name) as ExactSum, unit), format: formatFor(range) };
  }
  for (const { name, isOutput } of assignments) if (!isOutput) path.name(sums.get(name) as ExactSum, name);
  return { path, values, results };
}
