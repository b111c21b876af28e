// IEEE 754's numbers and their rounding in plain operators, for proofs. None of it is shared with a circuit.

import type { FloatFormat } from "../../../formats/binary-float.js";
import type { FixedFormat } from "../../../formats/fixed-point.js";
import { FLAGS, FLAGS_WIDTH, ROUNDING_MODES, type RoundingMode } from "../../../formats/ieee-ports.js";
import { bitLength } from "../../../math/bits.js";
import { total } from "../../../math/lists.js";
import { wordRange } from "../../../math/range.js";
import {
  add,
  and,
  anySet,
  concat,
  constant,
  equal,
  gated,
  HIGH,
  isZero,
  LOW,
  less,
  mux,
  not,
  ones,
  or,
  resize,
  type Signal,
  shiftLeft,
  shiftRight,
  shiftUp,
  subtract,
  zeroExtend,
  zeros,
} from "../../../netlist/index.js";

export interface StatedNumber {
  negative: Signal;
  /** Of any width, with any number of leading zeros. */
  significand: Signal;
  /** The power of two that the significand's top bit weighs, in two's complement. */
  exponent: Signal;
  /** There is more below the significand, though less than its last place. */
  sticky?: Signal;
  /** In a format without subnormals: the significand as it is unless the number is zero. */
  unflushed?: Signal;
  infinite: Signal;
  nan: Signal;
  invalid: Signal;
  divideByZero?: Signal;
}

export interface StatedResult {
  bits: Signal;
  flags: Signal;
}

/** Holds any exponent that arises between these formats, with its sign. */
export function exponentWidth(...formats: readonly (FloatFormat | FixedFormat)[]): number {
  const reach = formats.map(
    (format) => 4 * ("bias" in format ? format.bias + format.precision : format.width + format.fractionBits),
  );
  return 1 + bitLength(total(reach) + 8);
}

export function statedFloat(format: FloatFormat, word: Signal, size = exponentWidth(format)): StatedNumber {
  const { width, fractionBits, bias, infinity } = format;
  const [magnitude, field] = [resize(word, width - 1), word.slice(width - 2, fractionBits)];
  const isNormal = anySet(field);
  const isBeyond = format.lacksNan ? LOW : equal(magnitude, infinity);
  const nan = format.hasInfinity ? less(constant(width - 1, infinity), magnitude) : isBeyond;
  return {
    negative: word.msb,
    significand: concat(isNormal, gated(format.flushes ? isNormal : HIGH, resize(word, fractionBits))),
    unflushed: format.flushes ? concat(HIGH, resize(word, fractionBits)) : undefined,
    exponent: subtract(or(zeroExtend(field, size), zeroExtend(not(isNormal), size)), bias),
    infinite: and(isBeyond, not(nan)),
    nan,
    invalid: and(nan, less(magnitude, format.nan)),
  };
}

export function statedFixed({ width, signed, fractionBits }: FixedFormat, word: Signal, size: number): StatedNumber {
  const negative = signed ? word.msb : LOW;
  const significand = mux(negative, subtract(zeros(width), word), word);
  return {
    negative,
    significand,
    exponent: constant(size, width - 1 - fractionBits),
    infinite: LOW,
    nan: LOW,
    invalid: LOW,
  };
}

export const isMode = (rm: Signal, mode: RoundingMode): Signal => equal(rm, ROUNDING_MODES.indexOf(mode));

/** The word moved down, with any 1 that falls off kept in its lowest bit. */
export function movedDown(word: Signal, distance: Signal): Signal {
  const lost = anySet(and(word, not(shiftLeft(ones(word.width), distance))));
  return or(shiftRight(word, distance), zeroExtend(lost, word.width));
}

export function flagsOf(raised: Partial<Record<keyof typeof FLAGS, Signal>>): Signal {
  const entries = Object.entries(raised) as [keyof typeof FLAGS, Signal][];
  return or(...entries.map(([name, isRaised]) => gated(isRaised, constant(FLAGS_WIDTH, FLAGS[name]))));
}

/** A magnitude without its `dropped` lowest bits, of which there are at least two, rounded and one bit wider. */
function roundedOff(
  magnitude: Signal,
  dropped: number,
  negative: Signal,
  rm: Signal,
): { units: Signal; inexact: Signal } {
  const [odd, half, rest] = [
    magnitude.bit(dropped),
    magnitude.bit(dropped - 1),
    anySet(resize(magnitude, dropped - 1)),
  ];
  const inexact = or(half, rest);
  const up = or(
    and(isMode(rm, "ties-to-even"), half, or(rest, odd)),
    and(isMode(rm, "ties-away"), half),
    and(mux(negative, isMode(rm, "down"), isMode(rm, "up")), inexact),
  );
  return { units: add(concat(LOW, magnitude.slice(magnitude.width - 1, dropped)), 0, up), inexact };
}

export function zerosAbove(word: Signal, size: number): Signal {
  return word
    .bits()
    .reduce((count, bit, index) => mux(bit, constant(size, word.width - 1 - index), count), constant(size, word.width));
}

/** One shift puts a leading one at the top, unless the least exponent stops it: two shifts are far harder for SAT. */
export function inFloat(format: FloatFormat, value: StatedNumber, rm: Signal, saturate = false): StatedResult {
  const { width, precision, fractionBits, bias, infinity } = format;
  const { negative, sticky = LOW, nan, divideByZero = LOW } = value;
  const invalid = format.lacksNan ? nan : value.invalid;
  const word = shiftUp(
    zeroExtend(value.significand, Math.max(value.significand.width, precision + 3)),
    Math.max(0, precision + 3 - value.significand.width),
  );
  const headroom = add(value.exponent, bias - 1);
  const leading = zerosAbove(word, headroom.width);
  const distance = mux(less(leading, headroom), leading, headroom);
  const moved = mux(
    headroom.msb,
    movedDown(word, subtract(zeros(headroom.width), headroom)),
    shiftLeft(word, distance),
  );
  const aligned = or(moved, zeroExtend(sticky, word.width));
  const { units, inexact } = roundedOff(aligned, word.width - precision, negative, rm);
  // The hidden bit, and a carry out of the rounding, add to the exponent's field.
  const scaled = concat(gated(not(headroom.msb), subtract(headroom, distance)), zeros(fractionBits));
  const magnitude = add(scaled, zeroExtend(units, scaled.width));
  const unbounded = roundedOff(aligned, word.width - precision - 1, negative, rm).units;
  const tiny = and(not(aligned.msb), not(unbounded.bit(precision)));

  const isNumber = not(or(nan, value.infinite, isZero(word)));
  const overflow = and(isNumber, not(less(magnitude, infinity)));
  const flushed = and(isNumber, tiny, constant(1, Boolean(format.flushes)));
  const inward = or(isMode(rm, "toward-zero"), mux(negative, isMode(rm, "up"), isMode(rm, "down")));
  const signed = (size: bigint): Signal => concat(negative, constant(width - 1, size));
  const infinite =
    saturate || format.lacksNan
      ? signed(infinity - 1n)
      : format.hasInfinity
        ? signed(infinity)
        : constant(width, format.nan);
  const finite = concat(negative, gated(and(isNumber, not(flushed)), resize(magnitude, width - 1)));
  const bounded = mux(overflow, mux(inward, signed(infinity - 1n), infinite), finite);
  const lost = or(and(isNumber, inexact), flushed);
  return {
    bits: mux(nan, constant(width, format.nan), mux(value.infinite, infinite, bounded)),
    flags: flagsOf({
      invalid,
      "divide-by-zero": divideByZero,
      overflow,
      underflow: and(lost, tiny),
      inexact: or(lost, overflow),
    }),
  };
}

/** What is out of range after rounding is the nearest end of the range, and invalid. */
export function inFixed(format: FixedFormat, value: StatedNumber, rm: Signal): StatedResult {
  const { width, fractionBits } = format;
  const { negative, significand, exponent, nan } = value;
  // A significand that has not moved lies wholly above the range. Two bits below the units decide the rounding.
  const distance = subtract(constant(exponent.width, width + significand.width - 1 - fractionBits), exponent);
  const moved = movedDown(concat(significand, zeros(width + 2)), gated(not(distance.msb), distance));
  const { units, inexact } = roundedOff(moved, 2, negative, rm);
  const { min, max } = wordRange(format);
  const limit = mux(negative, constant(units.width, -min), constant(units.width, max));
  const invalid = or(nan, value.infinite, less(limit, units));
  const size = resize(units, width);
  const end = mux(and(negative, not(nan)), constant(width, min), constant(width, max));
  return {
    bits: mux(invalid, end, mux(negative, subtract(zeros(width), size), size)),
    flags: flagsOf({ invalid, inexact: and(inexact, not(invalid)) }),
  };
}
