// Fixed-point formulas in plain operators, for proofs: each operation as it is written, on words that hold any result.

import { LIMITS, type Quantising } from "../../blocks/datapath/datapath.js";
import type { FixedFormat, FixedRounding } from "../../formats/fixed-point.js";
import { WHOLE_ROUNDINGS } from "../../formats/fixed-point.js";
import { foldFormula } from "../../formats/formula/syntax.js";
import { bitLength, magnitude, signedDigits } from "../../math/bits.js";
import { wordRange } from "../../math/range.js";
import { Rational } from "../../math/rational.js";
import type { FixedFormula } from "../../models/formula.js";
import {
  add,
  and,
  anySet,
  concat,
  constant,
  equal,
  HIGH,
  invertedIf,
  isZero,
  LOW,
  less,
  mux,
  not,
  or,
  productTerm,
  resize,
  type Signal,
  shiftLeft,
  shiftRight,
  signExtend,
  subtract,
  sumOf,
  wordTerm,
  zeros,
} from "../../netlist/index.js";
import { gate } from "../../netlist/logic.js";
import { afterLongSteps } from "../../unit/specification.js";
import type { Specification } from "../../unit/unit.js";
import { UsageError } from "../../unit/usage-error.js";

/** An exact fraction: a word in two's complement over a positive constant. */
export interface StatedValue {
  readonly word: Signal;
  readonly denominator: bigint;
}

type Weighted = readonly [factor: bigint, first: Signal, second?: Signal];

/** The sum of constant multiples of words and of their products, in a word that cannot overflow. */
function wholeSum(parts: readonly Weighted[]): Signal {
  const most = parts.reduce(
    (sum, [factor, a, b]) => sum + (magnitude(factor) << BigInt(a.width - 1 + (b ? b.width - 1 : 0))),
    0n,
  );
  const terms = parts.flatMap(([factor, a, b]) =>
    signedDigits(factor).map(({ position, negative }) => ({
      ...(b ? productTerm(a, b, true, position) : wordTerm(a, true, position)),
      negative,
    })),
  );
  const [only] = parts;
  return parts.length === 1 && only[0] === 1n && !only[2] ? only[1] : sumOf(1 + bitLength(most), terms);
}

export function statedInput({ signed, fractionBits }: FixedFormat, word: Signal): StatedValue {
  return { word: signed ? word : concat(LOW, word), denominator: 1n << BigInt(fractionBits) };
}

function statedConstant({ numerator, denominator }: Rational): StatedValue {
  return { word: constant(1 + bitLength(magnitude(numerator)), numerator), denominator };
}

const constantIn = ({ word }: StatedValue): bigint | undefined =>
  word.value === undefined ? undefined : BigInt.asIntN(word.width, word.value);

const commonDenominator = (values: readonly StatedValue[]): bigint =>
  values.reduce((common, { denominator }) => common * new Rational(common, denominator).reduced().denominator, 1n);

/** The sum of the values, each times its sign. */
export function statedTotal(values: readonly StatedValue[], signs: readonly bigint[] = []): StatedValue {
  const denominator = commonDenominator(values);
  return {
    word: wholeSum(
      values.map((value, index) => [((signs[index] ?? 1n) * denominator) / value.denominator, value.word]),
    ),
    denominator,
  };
}

export function statedTimes(a: StatedValue, b: StatedValue): StatedValue {
  const [x, y] = [a, b].map(constantIn);
  const part: Weighted = x !== undefined ? [x, b.word] : y !== undefined ? [y, a.word] : [1n, a.word, b.word];
  return { word: wholeSum([part]), denominator: a.denominator * b.denominator };
}

const truthOf = (holds: Signal): StatedValue => ({ word: concat(LOW, holds), denominator: 1n });
const differenceOf = (a: StatedValue, b: StatedValue): Signal => statedTotal([a, b], [1n, -1n]).word;

function chosen(condition: Signal, a: StatedValue, b: StatedValue): StatedValue {
  const denominator = commonDenominator([a, b]);
  const [x, y] = [a, b].map((value) => wholeSum([[denominator / value.denominator, value.word]]));
  const width = Math.max(x.width, y.width);
  return { word: mux(condition, signExtend(x, width), signExtend(y, width)), denominator };
}

/** The floor of a word over a positive constant, and what is left. A negative word is divided in ones' complement. */
function floorOf(word: Signal, divisor: bigint): { whole: Signal; rest: Signal } {
  const size = bitLength(divisor);
  if (divisor === 1n << BigInt(size - 1)) {
    const wide = signExtend(word, Math.max(word.width, size));
    return { whole: wide.slice(wide.width - 1, size - 1), rest: and(resize(wide, size), constant(size, divisor - 1n)) };
  }
  const start = { remainder: zeros(size), quotient: invertedIf(word.msb, word) };
  const { quotient, remainder } = afterLongSteps(start, constant(size, divisor), word.width);
  return {
    whole: invertedIf(word.msb, quotient),
    rest: mux(word.msb, subtract(constant(size, divisor - 1n), remainder), remainder),
  };
}

function inUnits({ word, denominator }: StatedValue, fractionBits: number, rounding: FixedRounding): Signal {
  const scale = new Rational(1n << BigInt(fractionBits), denominator).reduced();
  const { whole, rest } = floorOf(wholeSum([[scale.numerator, word]]), scale.denominator);
  const [twice, unit] = [concat(rest, LOW), constant(rest.width + 1, scale.denominator)];
  const nearest = (tieGoesUp: Signal): Signal => or(less(unit, twice), and(equal(twice, unit), tieGoesUp));
  const up = {
    down: LOW,
    up: anySet(rest),
    "toward-zero": and(whole.msb, anySet(rest)),
    "ties-up": nearest(HIGH),
    "ties-away": nearest(not(whole.msb)),
    "ties-to-even": nearest(whole.bit(0)),
  }[rounding];
  return add(signExtend(whole, whole.width + 1), 0, up);
}

/** The bits of a value in a format. */
export function statedBits(value: StatedValue, format: FixedFormat, { rounding, overflow }: Quantising): Signal {
  const units = inUnits(value, format.fractionBits, rounding);
  const wide = signExtend(units, Math.max(units.width, format.width + 1));
  const [bits, { min, max }] = [resize(wide, format.width), wordRange(format)];
  if (overflow === "wrap") return bits;
  const fits = equal(resize(bits, wide.width, format.signed), wide);
  return mux(fits, bits, mux(wide.msb, constant(format.width, min), constant(format.width, max)));
}

const isLess = (a: StatedValue, b: StatedValue): Signal => differenceOf(a, b).msb;
const opposite = (a: StatedValue): StatedValue => statedTotal([a], [-1n]);

const wholeOf = (word: Signal): StatedValue => ({ word, denominator: 1n });
const wordOf = (a: StatedValue): Signal => (a.denominator === 1n ? a.word : inUnits(a, 0, "down"));

function writtenConstant(value: StatedValue): bigint {
  const units = constantIn(value);
  if (units === undefined) throw new UsageError("a proof needs each exponent and modulus to be written as a constant.");
  return units / value.denominator;
}

function bitwise(kind: "and" | "or", a: StatedValue, b: StatedValue): StatedValue {
  const [x, y] = [a, b].map(wordOf);
  const width = Math.max(x.width, y.width);
  return wholeOf(gate(kind, signExtend(x, width), signExtend(y, width)));
}

function raised(base: StatedValue, exponent: bigint): StatedValue {
  if (exponent < 0n) return OPERATIONS["/"](raised(base, 0n), raised(base, -exponent));
  return exponent === 0n ? truthOf(HIGH) : exponent === 1n ? base : statedTimes(raised(base, exponent - 1n), base);
}

function shiftedUp(a: StatedValue, b: StatedValue): StatedValue {
  const [word, distance] = [a, b].map(wordOf);
  if (distance.value !== undefined) return wholeOf(wholeSum([[1n << distance.value, word]]));
  // No core is made of a formula whose values pass the limit, so no distance does.
  const longest = Math.min(2 ** (distance.width - 1), LIMITS.valueBits);
  return wholeOf(shiftLeft(signExtend(word, word.width + longest), distance));
}

function shiftedDown(a: StatedValue, b: StatedValue): StatedValue {
  const word = wordOf(a);
  return wholeOf(invertedIf(word.msb, shiftRight(invertedIf(word.msb, word), wordOf(b))));
}

const OPERATIONS: Record<string, (...operands: StatedValue[]) => StatedValue> = {
  "+": (a, b) => statedTotal([a, b]),
  "-": (a, b) => statedTotal([a, b], [1n, -1n]),
  "*": statedTimes,
  "/"(a, b) {
    const divisor = constantIn(b);
    if (!divisor) throw new UsageError("a proof needs each divisor to be written as a constant.");
    return statedTimes(a, statedConstant(new Rational(b.denominator * (divisor < 0n ? -1n : 1n), magnitude(divisor))));
  },
  "**": (a, b) => raised(a, writtenConstant(b)),
  "<<": shiftedUp,
  ">>": shiftedDown,
  "&": (a, b) => bitwise("and", a, b),
  "|": (a, b) => bitwise("or", a, b),
  "%": (a, b) => wholeOf(concat(LOW, floorOf(wordOf(a), writtenConstant(b)).rest)),
  select(a, ...ends) {
    const [high, low] = ends.map((end) => Number(writtenConstant(end)));
    return wholeOf(concat(LOW, resize(wordOf(a), high + 1, true).slice(high, low)));
  },
  "&&": (a, b) => truthOf(and(anySet(a.word), anySet(b.word))),
  "||": (a, b) => truthOf(or(anySet(a.word), anySet(b.word))),
  "!": (a) => truthOf(isZero(a.word)),
  negate: opposite,
  "<": (a, b) => truthOf(isLess(a, b)),
  ">": (a, b) => truthOf(isLess(b, a)),
  "<=": (a, b) => truthOf(not(isLess(b, a))),
  ">=": (a, b) => truthOf(not(isLess(a, b))),
  "==": (a, b) => truthOf(isZero(differenceOf(a, b))),
  "!=": (a, b) => truthOf(anySet(differenceOf(a, b))),
  "?": (condition, a, b) => chosen(anySet(condition.word), a, b),
  abs: (a) => chosen(a.word.msb, opposite(a), a),
  sign: (a) => wholeOf(concat(a.word.msb, anySet(a.word))),
  clamp: (a, low, high) => OPERATIONS.min(OPERATIONS.max(a, low), high),
  min: (...operands) => operands.reduce((a, b) => chosen(isLess(b, a), b, a)),
  max: (...operands) => operands.reduce((a, b) => chosen(isLess(a, b), b, a)),
};

/** An output without a declared format must hold its value whole, so it is compared as it is. */
export function holdsValue(format: FixedFormat, port: Signal, value: StatedValue): Signal {
  const denominator = commonDenominator([statedInput(format, port), value]);
  const [given, wanted] = [statedInput(format, port), value].map((each) =>
    wholeSum([[denominator / each.denominator, each.word]]),
  );
  const width = Math.max(given.width, wanted.width);
  return equal(signExtend(given, width), signExtend(wanted, width));
}

export function formulaSpecification({ inputs, assignments, outputs }: FixedFormula, modes: Quantising): Specification {
  return {
    holds(operands, results) {
      const values = new Map([...inputs].map(([name, format]) => [name, statedInput(format, operands[name])]));
      for (const { name, formula, format } of assignments) {
        const exact = foldFormula<StatedValue>(formula, (node, parts) => {
          if (node.kind === "number") return statedConstant(node.value.reduced());
          if (node.kind === "name") return values.get(node.name) as StatedValue;
          if (node.kind === "call" && !OPERATIONS[node.name])
            return wholeOf(inUnits(parts[0], 0, WHOLE_ROUNDINGS[node.name] ?? modes.rounding));
          return OPERATIONS[node.kind === "call" ? node.name : node.operator](...parts);
        });
        values.set(name, format ? statedInput(format, statedBits(exact, format, modes)) : exact);
      }
      return and(
        ...Object.entries(outputs).map(([name, format]) =>
          holdsValue(format, results[name], values.get(name) as StatedValue),
        ),
      );
    },
  };
}
