// Decimal floating-point multiplication. The exponent and the shift are worked out while the coefficients are multiplied.

import type { Direction } from "../../blocks/rounding.js";
import { directionOf } from "../../blocks/rounding.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  and,
  anySet,
  block,
  concat,
  constant,
  gated,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  type Signals,
  selectOneHot,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import { leadingZeroDigits } from "./alignment.js";
import { exceptional, outranks, pack, type Rounded, type Unpacked, unpack } from "./packing.js";
import { atLeast, digitIs, incrementBcd } from "./rounding.js";
import { signedDigitMultiplier } from "./signed-digit-multiplier.js";

interface Scaling {
  /** The biased exponent at which the product has at most one digit too many. It may be past the range. */
  exponent: Signal;
  /** How far right the product moves to get there, counted from the furthest left: one digit less than the precision. */
  shift: Signal;
  aIsZero: Signal;
  bIsZero: Signal;
}

/** The exponent is the preferred one brought into range, or more if the product's length demands it. */
function scaling(
  { digits, exponentWidth, leastExponent, mostExponent }: DecimalFormat,
  a: Unpacked,
  b: Unpacked,
): Scaling {
  const width = exponentWidth + 2;
  const [roomA, roomB] = [a, b].map(({ coefficient }) => leadingZeroDigits(coefficient));
  const sum = add(resize(a.exponent, width), resize(b.exponent, width)).named("exponent_sum");
  const [bias, most] = [-leastExponent, mostExponent - leastExponent];
  const tooSmall = less(sum, bias).named("too_small");
  const tooLarge = not(less(sum, bias + most + 1)).named("too_large");
  const inRange = mux(tooLarge, constant(width, most), gated(not(tooSmall), subtract(sum, bias))).named("preferred");
  const origin = subtract(sum, bias + digits - 1).named("leftmost_exponent");
  const shiftToPreferred = subtract(inRange, origin).named("shift_to_preferred");

  // Factors of m and n digits have a product of m + n - 1 digits, or one more.
  const zeroCount = add(resize(roomA.count, roomA.count.width + 1), resize(roomB.count, roomB.count.width + 1));
  const shiftToFit = resize(subtract(constant(zeroCount.width, 2 * digits - 2), zeroCount), width).named(
    "shift_to_fit",
  );
  const tooLong = or(shiftToPreferred.msb, less(shiftToPreferred, shiftToFit));
  const fits = and(tooLong, not(or(roomA.isZero, roomB.isZero))).named("length_decides");
  const shift = mux(fits, shiftToFit, shiftToPreferred);
  const shiftWidth = widthFor(3 * digits);
  const beyond = anySet(shift.slice(width - 1, shiftWidth)).named("shifted_out");
  return {
    exponent: mux(fits, add(origin, shiftToFit), inRange).named("scaled_exponent"),
    shift: mux(beyond, constant(shiftWidth, -1), shift.slice(shiftWidth - 1, 0)).named("product_shift"),
    aIsZero: roomA.isZero,
    bIsZero: roomB.isZero,
  };
}

/** The lowest `kept` digits after a shift right. The long steps come first, so that each level is narrower than the last. */
function digitWindow(word: Signal, shift: Signal, kept: number): { window: Signal; sticky: Signal } {
  const lost: Signal[] = [];
  const window = range(shift.width).reduceRight((value, level) => {
    const places = 4 * 2 ** level;
    const width = Math.min(value.width, 4 * kept + places - 4);
    const padded = resize(value, width + places);
    lost.push(and(shift.bit(level), anySet(padded.slice(places - 1, 0))));
    return mux(shift.bit(level), padded.slice(width + places - 1, places), padded.slice(width - 1, 0)).named(
      `right_by_${places}`,
    );
  }, word);
  return { window, sticky: lost.reduce((any, bit) => or(any, bit)).named("sticky") };
}

function roundsUp(
  { nearest, away, tieToEven, tieToZero }: Direction,
  odd: Signal,
  round: Signal,
  sticky: Signal,
): Signal {
  const tieGoesUp = mux(tieToEven, odd, not(tieToZero));
  const pastHalf = or(atLeast(round, 6), and(digitIs(round, 5), or(sticky, tieGoesUp)));
  return or(and(nearest, pastHalf), and(away, or(anySet(round), sticky)));
}

/** `window` has one digit above the precision, which may be 0, and one below it. */
function roundProduct(
  format: DecimalFormat,
  window: Signal,
  sticky: Signal,
  exponent: Signal,
  direction: Direction,
): Omit<Rounded, "sign"> {
  const top = window.width - 1;
  const digits = window.split(4);
  const long = anySet(digits[format.digits + 1]).named("one_digit_more");
  const belowLast = or(anySet(digits[0]), sticky).named("below_last");
  const up = mux(
    long,
    roundsUp(direction, digits[2].bit(0), digits[1], belowLast),
    roundsUp(direction, digits[1].bit(0), digits[0], sticky),
  ).named("rounds_up");
  const { sum, carry } = incrementBcd(mux(long, window.slice(top, 8), window.slice(top - 4, 4)).named("kept"), up);
  // All nines have wrapped to all zeros, and become a leading 1 with the next exponent.
  const leadBit = sum.width - 4;
  const coefficient = concat(
    sum.slice(sum.width - 1, leadBit + 1),
    or(sum.bit(leadBit), carry),
    sum.slice(leadBit - 1, 0),
  );
  const byGrowth = (valueAfter: (steps: number) => Signal): Signal =>
    mux(carry, mux(long, valueAfter(2), valueAfter(1)), mux(long, valueAfter(1), valueAfter(0)));
  const limit = format.mostExponent - format.leastExponent + 1;
  const inexact = or(belowLast, and(long, anySet(digits[1]))).named("product_inexact");
  return {
    coefficient,
    exponent: byGrowth((steps) => add(resize(exponent, format.exponentWidth), steps)).named("product_exponent"),
    overflow: byGrowth((steps) => not(less(exponent, limit - steps))).named("product_overflows"),
    toInfinity: or(direction.nearest, direction.away).named("to_infinity"),
    // Digits are lost from a product short of the full precision only at the least exponent.
    underflow: and(inexact, not(or(long, anySet(digits[format.digits])))).named("product_underflows"),
    inexact,
  };
}

export function floatMultiplier(format: DecimalFormat, inputs: Signals): Signals {
  const [a, b] = [unpack(format, inputs.a, "a"), unpack(format, inputs.b, "b")];
  const product = block("multiplier", "Multiplies the two coefficients exactly.", () =>
    signedDigitMultiplier(a.coefficient, b.coefficient),
  );
  const { exponent, shift, aIsZero, bIsZero } = block(
    "scaling",
    "Works out the exponent and the shift from the operands, while the product is formed.",
    () => scaling(format, a, b),
  );
  const { kind, sign, payload } = block("specials", "Settles the products of infinities and NaNs.", () => {
    const takeB = outranks(b, a);
    // The leading digit of an infinity reads as 8, so it is never taken for zero.
    const kind = exceptional(a, b, or(and(a.special, bIsZero), and(b.special, aIsZero)));
    return {
      kind,
      sign: mux(kind.nan, mux(takeB, b.sign, a.sign), xor(a.sign, b.sign)).named("product_sign"),
      payload: selectOneHot([
        [and(kind.special, takeB), b.coefficient],
        [and(kind.special, not(takeB)), a.coefficient],
      ]).named("payload"),
    };
  });
  const { window, sticky } = block(
    "product_shifter",
    "Moves the product by whole digits to the result's scale, and gathers a sticky bit.",
    () => digitWindow(concat(product, zeros(4 * format.digits)), shift, format.digits + 2),
  );
  const rounded = block("round", "Rounds the shifted product, and detects overflow and underflow.", () => {
    const number = roundProduct(format, window, sticky, exponent, directionOf(inputs.rm, sign));
    return {
      ...number,
      sign,
      coefficient: or(gated(not(kind.special), number.coefficient), payload).named("result_coefficient"),
    };
  });
  return pack(format, rounded, kind);
}
