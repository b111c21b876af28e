// A formula, evaluated as it is written: in exact fractions, or in IEEE 754 operations.

import type { FloatFormat } from "../formats/binary-float.js";
import { nearestFloat, negated } from "../formats/binary-float.js";
import type { FixedFormat, FixedRounding, Overflow } from "../formats/fixed-point.js";
import { fixedName, fixedValue, roundedUnits } from "../formats/fixed-point.js";
import type { RealPart } from "../formats/formula/real-parts.js";
import { isRealPart } from "../formats/formula/real-parts.js";
import type { Formula } from "../formats/formula/syntax.js";
import { foldFormula } from "../formats/formula/syntax.js";
import type { RoundingMode } from "../formats/ieee-ports.js";
import type { Row } from "../formats/number-format.js";
import { mapValues } from "../math/lists.js";
import { clamp, wordRange } from "../math/range.js";
import { hull, type Rational, ratio } from "../math/rational.js";
import { SQUARE_ROOT } from "../math/roots.js";
import { floatQuotient, floatRoot, sumOfProducts } from "./binary-float.js";

export interface FormulaStep {
  readonly name: string;
  readonly formula: Formula;
  readonly format?: FixedFormat;
}

interface Modes {
  readonly rounding: FixedRounding;
  readonly overflow: Overflow;
}

/** The bits of `value` in a format. */
export function quantisedBits(value: Rational, format: FixedFormat, { rounding, overflow }: Modes): bigint {
  const [units, { min, max }] = [roundedUnits(value, format.fractionBits, rounding), wordRange(format)];
  return BigInt.asUintN(format.width, overflow === "wrap" ? units : clamp(units, { min, max }));
}

const truth = (holds: boolean): Rational => ratio(Number(holds));
const opposite = (a: Rational): Rational => a.times(ratio(-1));

const EXACT: Record<string, (...operands: Rational[]) => Rational> = {
  "+": (a, b) => a.plus(b),
  "-": (a, b) => a.minus(b),
  "*": (a, b) => a.times(b),
  "/": (a, b) => a.times(ratio(b.denominator * b.numerator, b.numerator * b.numerator)),
  "**": (a, b) => (b.floor() < 0n ? EXACT["/"](ratio(1), a) : a).power(Math.abs(Number(b.floor()))),
  "<<": (a, b) => ratio(a.floor() << b.floor()),
  ">>": (a, b) => ratio(a.floor() >> b.floor()),
  "&": (a, b) => ratio(a.floor() & b.floor()),
  "|": (a, b) => ratio(a.floor() | b.floor()),
  "%": (a, b) => ratio(a.floor() % b.floor()),
  select: (a, high, low) => ratio(BigInt.asUintN(Number(high.floor()) + 1, a.floor()) >> low.floor()),
  "&&": (a, b) => truth(a.numerator !== 0n && b.numerator !== 0n),
  "||": (a, b) => truth(a.numerator !== 0n || b.numerator !== 0n),
  "!": (a) => truth(a.numerator === 0n),
  negate: opposite,
  "<": (a, b) => truth(a.isBelow(b)),
  ">": (a, b) => truth(b.isBelow(a)),
  "<=": (a, b) => truth(!b.isBelow(a)),
  ">=": (a, b) => truth(!a.isBelow(b)),
  "==": (a, b) => truth(a.minus(b).numerator === 0n),
  "!=": (a, b) => truth(a.minus(b).numerator !== 0n),
  "?": (condition, a, b) => (condition.numerator !== 0n ? a : b),
  abs: (a) => (a.numerator < 0n ? opposite(a) : a),
  sign: (a) => ratio(Math.sign(Number(a.numerator))),
  floor: (a) => ratio(a.floor()),
  ceil: (a) => ratio(a.ceil()),
  trunc: (a) => ratio(a.numerator / a.denominator),
  clamp: (a, low, high) => EXACT.min(EXACT.max(a, low), high),
  min: (...operands) => hull(operands).low,
  max: (...operands) => hull(operands).high,
};

export interface FixedFormula {
  readonly inputs: ReadonlyMap<string, FixedFormat>;
  readonly assignments: readonly FormulaStep[];
  readonly outputs: Record<string, FixedFormat>;
  /** Which of a function's faithful values the core takes. */
  approximation?(node: RealPart, operand?: Rational): Rational;
}

/** Names that no user can write: for what `prev(name, age)` reads, and for the value that is kept for it. */
export const earlierName = (name: string, age: number): string => `${name}@${age}`;
export const keptName = (name: string): string => `${name}@`;

/** The values of each name, the newest last. A formula reads earlier ones from it, and adds its own. */
export class Past<Value> {
  private readonly values: Record<string, Value>[] = [];

  constructor(private readonly initial: Value) {}

  read(name: string): Value {
    const [of, age] = name.split("@");
    return this.values.at(-Number(age))?.[of] ?? this.initial;
  }

  add(values: Record<string, Value>): void {
    this.values.push(values);
  }
}

export function evaluateFixed(
  { inputs, assignments, outputs, approximation }: FixedFormula,
  modes: Modes,
  row: Row,
  past?: Past<Rational>,
): Row {
  const values = Object.fromEntries([...inputs].map(([name, format]) => [name, fixedValue(format, row[name])]));
  for (const { name, formula, format } of assignments) {
    const exact = foldFormula<Rational>(formula, (node, operands) => {
      if (node.kind === "number") return node.value;
      if (node.kind === "name") return values[node.name] ?? past?.read(node.name);
      if (approximation && isRealPart(node)) return approximation(node, operands[0]);
      if (node.kind === "call" && node.name === "round") return ratio(roundedUnits(operands[0], 0, modes.rounding));
      return EXACT[node.kind === "call" ? node.name : node.operator](...operands).reduced();
    });
    values[name] = format ? fixedValue(format, quantisedBits(exact, format, modes)) : exact;
  }
  past?.add(values);
  return mapValues(outputs, (format, name) => {
    const bits = quantisedBits(values[name], format, modes);
    // A port's format comes from the compiler, so the model does not take it on trust.
    if (fixedValue(format, bits).minus(values[name]).numerator !== 0n)
      throw new RangeError(`${name} is ${values[name]}, which its port's format ${fixedName(format)} does not hold`);
    return bits;
  });
}

/** The bits of the inputs and of every assigned name. */
export function evaluateFloat(
  format: FloatFormat,
  steps: readonly Omit<FormulaStep, "format">[],
  rounding: RoundingMode,
  row: Row,
  past?: Past<bigint>,
): Row {
  const sum = (...terms: bigint[][]): bigint => sumOfProducts(format, terms, rounding).bits;
  const operations: Record<string, (...operands: bigint[]) => bigint> = {
    "+": (a, b) => sum([a], [b]),
    "-": (a, b) => sum([a], [negated(format, b)]),
    "*": (a, b) => sum([a, b]),
    "/": (a, b) => floatQuotient(format, a, b, rounding).bits,
    sqrt: (a) => floatRoot(format, a, SQUARE_ROOT, rounding).bits,
    fma: (a, b, c) => sum([a, b], [c]),
    negate: (a) => negated(format, a),
    abs: (a) => a % format.signBit,
  };
  const values = { ...row };
  for (const { name, formula } of steps) {
    values[name] = foldFormula<bigint>(formula, (node, operands) => {
      if (node.kind === "number") return nearestFloat(format, node.value);
      if (node.kind === "name") return values[node.name] ?? past?.read(node.name);
      return operations[node.kind === "call" ? node.name : node.operator](...operands);
    });
  }
  past?.add(values);
  return values;
}
