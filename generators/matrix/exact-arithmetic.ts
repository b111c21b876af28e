// Exact sums of products in fixed point, of floats too.

import { Fixed } from "../../blocks/fixed/fixed.js";
import { factorOf, placesOf, termOf } from "../../blocks/float/factors.js";
import { floatFromFixed } from "../../blocks/float/from-fixed.js";
import { refitFixed, unlessSpecial } from "../../blocks/float/to-fixed.js";
import { barrelLeft } from "../../blocks/integer/shifters.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import type { WordFormat } from "../../formats/format-words.js";
import { mask, widthOfRange } from "../../math/bits.js";
import { productRange, type Range, wordRange } from "../../math/range.js";
import {
  and,
  isZero,
  LOW,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  signExtend,
  sumOf,
  wordTerm,
  xor,
} from "../../netlist/index.js";
import { withRounding } from "../float/index.js";
import type { CellArithmetic } from "./cell.js";
import type { ArrayShape } from "./shape.js";

/** A float of so few exponent bits is no wider as a whole number, and then no cell needs a shifter. */
const isShiftedAtEdge = (format: WordFormat): boolean => format.kind === "float" && format.exponentBits <= 2;

/** In units of the format's least number. */
function unitsRange(format: WordFormat): Range {
  if (format.kind === "fixed") return wordRange(format);
  const { least, beyond } = placesOf(format);
  const max = mask(format.precision) << BigInt(beyond - least - format.precision);
  return { min: -max, max };
}

/** Holds any sum of so many products. */
export function accumulatorFormat({ factors, terms }: ArrayShape): FixedFormat {
  const [a, b] = factors;
  const { min, max } = productRange(unitsRange(a), unitsRange(b));
  const width = widthOfRange(min * BigInt(terms), max * BigInt(terms));
  return { width, signed: min < 0n, fractionBits: 0 - placesOf(a).least - placesOf(b).least };
}

/** A float travels as its significand with the sign applied, how far that is to be shifted, and its class. */
function lanesOf(format: WordFormat, word: Signal, name: string): Signals {
  if (format.kind === "fixed") return { "": word };
  const factor = factorOf(format, word, name);
  const [value, shift] = [termOf(factor).word, factor.place.minus(factor.place.min).word()];
  return {
    ...(isShiftedAtEdge(format)
      ? { "": barrelLeft(signExtend(value, widthOfRange(unitsRange(format).min, unitsRange(format).max)), shift) }
      : { "": value, _shift: shift }),
    ...(!format.lacksNan && { _nan: factor.nan }),
    ...(format.hasInfinity && { _infinite: factor.infinite }),
  };
}

export function exactArithmetic(shape: ArrayShape): CellArithmetic {
  const { factors, to } = shape;
  const accumulator = accumulatorFormat(shape);
  const floats = factors.filter((format) => format.kind === "float");
  const [hasInfinity, hasNan] = [floats.some((each) => each.hasInfinity), floats.some((each) => !each.lacksNan)];
  const isSigned = factors.map((format) => format.kind === "float" || format.signed);

  /** A NaN counts as both infinities, whose sum it is. */
  const specialsOf = ({ a, b, a_nan = LOW, b_nan = LOW, a_infinite = LOW, b_infinite = LOW }: Signals): Signals => {
    const nan = or(a_nan, b_nan, and(a_infinite, isZero(b)), and(b_infinite, isZero(a)));
    if (!hasInfinity) return hasNan ? { nan } : {};
    const [infinite, negative] = [
      or(a_infinite, b_infinite),
      xor(isSigned[0] ? a.msb : LOW, isSigned[1] ? b.msb : LOW),
    ];
    return { plus_infinity: or(nan, and(infinite, not(negative))), minus_infinity: or(nan, and(infinite, negative)) };
  };

  return {
    lanes: (side, word, name) => lanesOf(factors[side], word, name),
    multiplied(operands) {
      const [a, b] = [operands.a, operands.b].map((word, side) => Fixed.of(word, { signed: isSigned[side] }));
      const shifts = [operands.a_shift, operands.b_shift].flatMap((shift) => (shift ? Fixed.of(shift) : []));
      // A significand is never the most negative number.
      const [x, y] = [a, b].map((each, side) =>
        factors[side].kind === "float" ? each.within(-each.max, each.max) : each,
      );
      return {
        product: x.times(y).word(),
        ...(shifts.length > 0 && { shift: Fixed.sum(shifts).word() }),
        ...specialsOf(operands),
      };
    },
    aligned: ({ product, shift, ...specials }) => ({
      term: shift ? barrelLeft(resize(product, accumulator.width, true), shift).named("aligned") : product,
      ...specials,
    }),
    stateWidths: {
      sum: accumulator.width,
      ...(hasInfinity ? { plus_infinity: 1, minus_infinity: 1 } : hasNan && { nan: 1 }),
    },
    added({ sum, ...seen }, { term, ...specials }) {
      const flags = Object.keys(seen).map((name) => [name, or(seen[name], specials[name])]);
      const total = sumOf(sum.width, [wordTerm(sum), wordTerm(term, accumulator.signed)]);
      return { sum: total, ...Object.fromEntries(flags) };
    },
    result({ sum, nan = LOW, plus_infinity = LOW, minus_infinity = LOW }) {
      const { rm } = withRounding({}, shape.rounding);
      const special = {
        nan: or(nan, and(plus_infinity, minus_infinity)),
        infinite: or(plus_infinity, minus_infinity),
        negative: minus_infinity,
      };
      if (to.kind === "float") return floatFromFixed(accumulator, to, sum, rm, shape.saturate, special).word;
      return unlessSpecial(to, refitFixed(Fixed.of(sum, accumulator), to, rm), special).word;
    },
  };
}
