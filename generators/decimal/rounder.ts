// The one rounder of decimal floats: a shift by whole digits to the result's scale, and an increment.

import type { Fixed } from "../../blocks/fixed/fixed.js";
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
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { Rounded } from "./packing.js";
import { atLeast, digitIs, incrementBcd } from "./rounding.js";

/** The lowest `kept` digits after a shift right. The long steps come first, so that each level is narrower than the last. */
export function digitWindow(word: Signal, shift: Signal, kept: number): { window: Signal; sticky: Signal } {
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

function digitRoundsUp(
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
function roundWindow(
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
    digitRoundsUp(direction, digits[2].bit(0), digits[1], belowLast),
    digitRoundsUp(direction, digits[1].bit(0), digits[0], sticky),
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
  const inexact = or(belowLast, and(long, anySet(digits[1]))).named("result_inexact");
  return {
    coefficient,
    exponent: byGrowth((steps) => add(resize(exponent, format.exponentWidth), steps)).named("result_exponent"),
    overflow: byGrowth((steps) => not(less(exponent, limit - steps))).named("result_overflows"),
    toInfinity: or(direction.nearest, direction.away).named("to_infinity"),
    // Digits are lost from a product short of the full precision only at the least exponent.
    underflow: and(inexact, not(or(long, anySet(digits[format.digits])))).named("result_underflows"),
    inexact,
  };
}

/** A magnitude at the result's scale, with one digit below the precision and perhaps one above. */
export interface Unrounded {
  sign: Signal;
  window: Signal;
  sticky: Signal;
  /** Biased, of the window's second digit, and perhaps past the range. */
  exponent: Signal;
}

/** `payload` is the coefficient of a special result, which comes in place of the number's. */
export function roundDecimalFloat(
  format: DecimalFormat,
  value: Unrounded,
  rm: Signal,
  { special, payload }: { special: Signal; payload: Signal },
): Rounded {
  const { sign, window, sticky, exponent } = value;
  return block("round", "Rounds to the precision, and detects overflow and underflow.", () => {
    const number = roundWindow(
      format,
      zeroExtend(window, 4 * format.digits + 8),
      sticky,
      exponent,
      directionOf(rm, sign),
    );
    return { ...number, sign, coefficient: mux(special, payload, number.coefficient).named("result_coefficient") };
  });
}

export const SCALING_SHIFTER = [
  "scaling_shifter",
  "Moves the magnitude by whole digits to the result's scale, and gathers a sticky bit.",
] as const;

/** The biased exponent in the format's range that is nearest to this one. */
export function inExponentRange({ leastExponent, mostExponent }: DecimalFormat, exponent: Fixed): Fixed {
  return exponent.atLeast(0n).atMost(BigInt(mostExponent - leastExponent));
}

/**
 * Brings a BCD magnitude to the result's scale. `rightShift` counts digits, and is negative for a shift to the left, which
 * must lose nothing. Past either end it makes no difference.
 */
export function shiftedToScale(
  format: DecimalFormat,
  magnitude: Signal,
  rightShift: Fixed,
): { window: Signal; sticky: Signal } {
  const { digits } = format;
  const most = 2n ** BigInt(widthFor(magnitude.width / 4 + digits)) - 1n;
  const shift = rightShift
    .plus(digits - 1)
    .atLeast(0n)
    .atMost(most)
    .word()
    .named("scaling_shift");
  return windowDownFrom(format, magnitude, shift);
}

/** The precision's digits from this place of a BCD magnitude down, and one more. */
export function windowDownFrom(
  { digits }: DecimalFormat,
  magnitude: Signal,
  place: Signal,
): { window: Signal; sticky: Signal } {
  return block(...SCALING_SHIFTER, () => digitWindow(concat(magnitude, zeros(4 * digits)), place, digits + 1));
}
