// The back of the decimal adder: one binary addition of aligned coefficients, rounded by injection.

import { flaggedAdder } from "../../blocks/integer/adders/compound.js";
import type { Direction } from "../../blocks/rounding.js";
import { directionOf, modeIs } from "../../blocks/rounding.js";
import { truthTable } from "../../blocks/truth-table.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { ROUNDING_MODES } from "../../formats/ieee-ports.js";
import {
  add,
  allSet,
  and,
  anySet,
  block,
  concat,
  constant,
  equal,
  fromBits,
  gated,
  isZero,
  LOW,
  mux,
  not,
  or,
  type Signal,
  selectOneHot,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { Aligned } from "./alignment.js";
import { pack, type Rounded } from "./packing.js";
import { atLeast, digitIs, incrementBcd } from "./rounding.js";

/** The round and sticky digits that make truncation round: 50 or 49 to the nearest, 99 away from zero. */
function injectionFor({ nearest, away, tieToZero }: Direction, exact: Signal): Signal {
  const choices = [
    [and(nearest, not(tieToZero)), 0x50],
    [tieToZero, 0x49],
    [away, 0x99],
  ] as const;
  const bits = choices.map(([mode, value]) =>
    constant(8, value)
      .bits()
      .map((bit) => and(bit, mode)),
  );
  return gated(not(exact), fromBits(bits[0].map((_, index) => or(...bits.map((row) => row[index]))))).named(
    "injection",
  );
}

/** Three digits more than the precision. A sum leaves the top one free for its carry, and gains 6 in each. */
function preCorrect({ upper, lower, sticky, subtracts }: Aligned, injection: Signal): [Signal, Signal] {
  const plusSix = truthTable(4, 4, (digit) => (digit > 9 ? undefined : digit + 6));
  const augend = fromBits(concat(zeros(4), upper, injection).split(4).map(plusSix));
  const minuend = concat(upper, zeros(4), injection);
  const lastDigit = or(anySet(lower.slice(3, 0)), sticky);
  const addend = concat(zeros(4), lower.slice(lower.width - 1, 4), zeroExtend(lastDigit, 4));
  const subtrahend = concat(lower, zeroExtend(sticky, 4));
  return [mux(subtracts, minuend, augend).named("first"), mux(subtracts, not(subtrahend), addend).named("second")];
}

/** Takes 6 from a digit of 6 or more, if `fix`. */
function minusSixIf(fix: Signal, digit: Signal): Signal {
  const [b0, b1, b2, b3] = digit.bits();
  return fromBits([b0, xor(b1, fix), xor(b2, and(fix, b1)), and(b3, or(not(fix), and(b2, b1)))]);
}

interface Corrected {
  /** The BCD result unless `negative`. */
  digits: Signal;
  /** Its magnitude if it is, which happens only in an exact subtraction. */
  negated: Signal;
  /** A difference is negative or zero. */
  negative: Signal;
  cancels: Signal;
}

/** A difference came out as first - second - 1: the flags add that 1, and inverting it instead gives second - first. */
function postCorrect({ sum, flags, carries }: ReturnType<typeof flaggedAdder>, subtracts: Signal): Corrected {
  const top = sum.width - 1;
  const flips = fromBits(flags.bits().map((flag) => and(flag, subtracts)));
  const raw = sum.slice(top - 1, 0).split(4);
  const stepped = raw.map((digit, index) =>
    fromBits(digit.bits().map((bit, place) => xor(bit, flips.bit(4 * index + place)))),
  );
  const carryOut = (word: Signal, digit: number): Signal => word.bit(4 * digit + 4);
  const digits = stepped.map((digit, index) =>
    minusSixIf(not(or(carryOut(carries, index), carryOut(flips, index))), digit),
  );
  const negated = raw.map((digit, index) => minusSixIf(carryOut(carries, index), fromBits(digit.bits().map(not))));
  return {
    digits: fromBits(digits).named("corrected"),
    negated: fromBits(negated).named("negated"),
    negative: and(subtracts, not(carries.msb)).named("negative"),
    cancels: flips.msb.named("cancels"),
  };
}

/**
 * The injection has rounded the digits above the round digit. If the top digit is in use, one more digit is dropped,
 * and a correction of 450 or 900 moves the injection up to match.
 */
function shiftAndRound(aligned: Aligned, direction: Direction, injection: Signal, result: Corrected): Rounded {
  const { exact, subtracts } = aligned;
  const { digits, negated, negative, cancels } = result;
  const top = digits.width - 1;
  const [, round, guard] = digits.split(4);
  const dropped = digits.slice(7, 0);
  const high = or(exact, anySet(digits.slice(top, top - 3))).named("keeps_top_digit");

  // After an exact operation the last three digits are 0.
  const pastHalf = or(atLeast(guard, 6), and(atLeast(guard, 5), atLeast(round, 5)));
  const carries = or(and(direction.nearest, pastHalf), and(direction.away, anySet(guard))).named("correction_carries");
  const highTie = and(direction.tieToEven, digitIs(guard, 5), equal(dropped, 0x50)).named("high_tie");
  const lowTie = and(direction.tieToEven, isZero(dropped)).named("low_tie");
  const evenIf = (tie: Signal, word: Signal): Signal =>
    concat(word.slice(word.width - 1, 1), and(word.bit(0), not(tie)));
  const unrounded = selectOneHot([
    [negative, negated.slice(top, 12)],
    [not(high), evenIf(lowTie, digits.slice(top - 4, 8))],
  ]);
  const rounded = evenIf(highTie, incrementBcd(digits.slice(top, 12), carries).sum);

  const lowExponent = subtract(aligned.exponent, 0, or(subtracts, exact)).named("low_exponent");
  const highExponent = add(aligned.exponent, 0, not(or(subtracts, exact))).named("high_exponent");
  const pastTheRange = allSet(highExponent.slice(highExponent.width - 1, highExponent.width - 2));
  return {
    sign: mux(cancels, modeIs(aligned.mode, ROUNDING_MODES, "down"), xor(aligned.sign, negative)).named("sum_sign"),
    exponent: mux(high, highExponent, lowExponent).named("sum_exponent"),
    coefficient: or(gated(and(high, not(negative)), rounded), unrounded).named("sum_coefficient"),
    overflow: and(high, pastTheRange).named("sum_overflows"),
    toInfinity: or(direction.nearest, direction.away).named("to_infinity"),
    // A sum that is too small for the full precision is exact.
    underflow: LOW,
    inexact: and(not(exact), or(not(equal(dropped, injection)), and(high, anySet(guard)))).named("sum_inexact"),
  };
}

export function addAligned(format: DecimalFormat, aligned: Aligned): { y: Signal; flags: Signal } {
  const { direction, injection, operands } = block(
    "pre_correction",
    "Prepares both coefficients for a binary addition, and injects the rounding constant.",
    () => {
      const direction = directionOf(aligned.mode, aligned.sign);
      const injection = injectionFor(direction, aligned.exact);
      return { direction, injection, operands: preCorrect(aligned, injection) };
    },
  );
  const uncorrected = block("kogge_stone", "Adds in binary, and marks the bits that one more would flip.", () =>
    flaggedAdder(...operands, "kogge-stone"),
  );
  const corrected = block(
    "post_correction",
    "Turns the binary sum back into BCD, and a negative difference into its magnitude.",
    () => postCorrect(uncorrected, aligned.subtracts),
  );
  const rounded = block(
    "shift_and_round",
    "Drops a digit if the sum has one too many, and completes the rounding.",
    () => shiftAndRound(aligned, direction, injection, corrected),
  );
  return pack(format, rounded, aligned);
}
