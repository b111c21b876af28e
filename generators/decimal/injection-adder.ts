// The back of the decimal adder: one binary addition of aligned coefficients, rounded by injection.

import { flaggedAdder } from "../../blocks/integer/adders/compound.js";
import type { Direction } from "../../blocks/rounding.js";
import { directionOf, modeIs } from "../../blocks/rounding.js";
import { truthTable } from "../../blocks/truth-table.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { ROUNDING_MODES } from "../../formats/ieee-ports.js";
import { range } from "../../math/lists.js";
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
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import type { Aligned } from "./alignment.js";
import { pack, type Rounded } from "./packing.js";
import { atLeast, digitIs, incrementBcd, trailingNines } from "./rounding.js";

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

/** The guard, round and sticky digits. */
const EXTRA_DIGITS = 3;

/**
 * The flags F2, for the digits above the guard digit. Two digits add up to 6..24 here, and give a nine if that and the
 * carry make 15 or 25. A nine carries out only in the second case, so no flag waits for a carry from further down.
 */
function trailingNineFlags(first: Signal, second: Signal, carryIn: Signal): Signal[] {
  const [halves, both] = [xor, and].map((gate) => first.bits().map((bit, index) => gate(bit, second.bit(index))));
  let carry = carryIn;
  const nines = range(first.width / 4 - EXTRA_DIGITS).map((digit) => {
    const low = 4 * (digit + EXTRA_DIGITS);
    const [h0, h1, h2, h3] = halves.slice(low);
    const [g0, g1, g2, g3] = both.slice(low);
    const fourteen = and(not(h0), xor(h1, g0), xor(h2, g1), xor(h3, g2));
    const twentyFour = and(and(g3, h2), and(h1, g0));
    const nine = mux(carry, or(fourteen, twentyFour), and(and(h3, h2), and(h1, h0)));
    carry = g3;
    return nine.named("nine", digit);
  });
  return trailingNines(nines);
}

/** Takes 6 from a digit of 6 or more, if `fix`. */
function minusSixIf(fix: Signal, digit: Signal): Signal {
  const [b0, b1, b2, b3] = digit.bits();
  return fromBits([b0, xor(b1, fix), xor(b2, and(fix, b1)), and(b3, or(not(fix), and(b2, b1)))]);
}

interface Corrected {
  /** The magnitude, in BCD. */
  digits: Signal;
  /** Its guard, round and sticky digits, unless it is exact. They do not wait for the sign. */
  extra: Signal;
  /** A difference is negative or zero. */
  negative: Signal;
  cancels: Signal;
}

/** A difference came out as first - second - 1: the flags add that 1, and inverting it instead gives second - first. */
function postCorrect({ sum, flags, carries }: ReturnType<typeof flaggedAdder>, subtracts: Signal): Corrected {
  const negative = and(subtracts, not(carries.msb)).named("negative");
  const flips = flags.bits().map((flag) => and(flag, subtracts));
  const corrected = (count: number, negate: Signal): Signal =>
    fromBits(
      range(count).map((digit) => {
        const [low, next] = [4 * digit, 4 * digit + 4];
        const bits = range(4).map((place) => xor(sum.bit(low + place), or(flips[low + place], negate)));
        return minusSixIf(mux(negate, carries.bit(next), not(or(carries.bit(next), flips[next]))), fromBits(bits));
      }),
    );
  return {
    digits: corrected((sum.width - 1) / 4, negative).named("corrected"),
    extra: corrected(EXTRA_DIGITS, LOW).named("extra_digits"),
    negative,
    cancels: flips[sum.width - 1].named("cancels"),
  };
}

/**
 * The injection has rounded the digits above the round digit. If the top digit is in use, one more digit is dropped,
 * and a correction of 450 or 900 moves the injection up to match.
 */
function shiftAndRound(
  aligned: Aligned,
  direction: Direction,
  injection: Signal,
  result: Corrected,
  nines: Signal[],
): Rounded {
  const { exact, subtracts } = aligned;
  const { digits, extra, negative, cancels } = result;
  const top = digits.width - 1;
  const [, round, guard] = extra.split(4);
  const dropped = extra.slice(7, 0);
  const high = or(exact, anySet(digits.slice(top, top - 3))).named("keeps_top_digit");

  // After an exact operation the last three digits are 0.
  const pastHalf = or(atLeast(guard, 6), and(atLeast(guard, 5), atLeast(round, 5)));
  const carries = or(and(direction.nearest, pastHalf), and(direction.away, anySet(guard))).named("correction_carries");
  const highTie = and(direction.tieToEven, digitIs(guard, 5), equal(dropped, 0x50)).named("high_tie");
  const lowTie = and(direction.tieToEven, isZero(dropped)).named("low_tie");
  const evenIf = (tie: Signal, word: Signal): Signal =>
    concat(word.slice(word.width - 1, 1), and(word.bit(0), not(tie)));
  const unrounded = evenIf(lowTie, concat(digits.slice(top - 4, 12), guard));
  const rounded = evenIf(highTie, incrementBcd(digits.slice(top, 12), carries, nines).sum);
  const lowExponent = subtract(aligned.exponent, 0, or(subtracts, exact)).named("low_exponent");
  const highExponent = add(aligned.exponent, 0, not(or(subtracts, exact))).named("high_exponent");
  const pastTheRange = allSet(highExponent.slice(highExponent.width - 1, highExponent.width - 2));
  return {
    sign: mux(cancels, modeIs(aligned.mode, ROUNDING_MODES, "down"), xor(aligned.sign, negative)).named("sum_sign"),
    exponent: mux(high, highExponent, lowExponent).named("sum_exponent"),
    coefficient: mux(high, rounded, unrounded).named("sum_coefficient"),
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
  const { nines, ...uncorrected } = block(
    "kogge_stone",
    "Adds in binary, marks the bits that one more would flip, and marks the result's trailing nines.",
    () => {
      const sum = flaggedAdder(...operands, "kogge-stone");
      const [carry, flag] = [sum.carries, sum.flags].map((word) => word.bit(4 * EXTRA_DIGITS));
      return { ...sum, nines: trailingNineFlags(...operands, or(carry, and(flag, aligned.subtracts))) };
    },
  );
  const corrected = block(
    "post_correction",
    "Turns the binary sum back into BCD, and a negative difference into its magnitude.",
    () => postCorrect(uncorrected, aligned.subtracts),
  );
  const rounded = block(
    "shift_and_round",
    "Drops a digit if the sum has one too many, and completes the rounding.",
    () => shiftAndRound(aligned, direction, injection, corrected, nines),
  );
  return pack(format, rounded, aligned);
}
