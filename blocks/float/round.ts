// The one rounder of binary floats. The dual units share its incrementer between lanes, and call its parts.

import type { FloatFormat } from "../../formats/binary-float.js";
import { BINARY_ROUNDING_MODES } from "../../formats/binary-float.js";
import { mapValues } from "../../math/lists.js";
import { block } from "../../netlist/draft.js";
import type { Signal } from "../../netlist/graph.js";
import { allSet, and, gated, isZero, mux, not, or } from "../../netlist/logic.js";
import { add, equal, less } from "../../netlist/operators.js";
import { constant, HIGH, LOW } from "../../netlist/signal.js";
import { concat, resize, zeroExtend, zeros } from "../../netlist/wiring.js";
import type { Fixed } from "../fixed/fixed.js";
import { compoundAdder } from "../integer/adders/compound.js";
import type { Direction } from "../rounding.js";
import { directionOf, roundsUp } from "../rounding.js";
import type { Exceptions } from "./exceptions.js";
import type { Scaled } from "./normalise.js";
import { leadingOneFirst, normalise, normaliseByEstimate, normaliseFromTop } from "./normalise.js";
import type { PackedFloat, RoundingFlags } from "./pack.js";
import { packFloat } from "./pack.js";

/** An exact result, or enough of one. Its exceptions, where they are left out, never occur. */
export interface UnroundedFloat extends Partial<Exceptions> {
  negative: Signal;
  /** Of any length, with any number of leading zeros. */
  significand: Signal;
  /** The power of two that the significand's top bit weighs. Its range decides which logic is needed. */
  exponent: Fixed;
  /** Whether there is more below the significand. While it is 1, the significand has precision + 2 bits from its leading one. */
  sticky?: Signal;
  /** If known beforehand: the significand's leading zeros, or one fewer. This saves counting them. */
  leadingZeros?: Fixed;
  /** The significand's top bit is 1, but for a zero or a number below the result's normal range. */
  normalised?: boolean;
  /** The result is an exact zero, whatever the significand is. */
  cleared?: Signal;
  /** The sign that the result shows, where a zero's or an infinity's is not `negative` and comes later. */
  shownNegative?: Signal;
}

/** The bits of a normalised magnitude that rounding looks at. */
export interface RoundingBits {
  normal: Signal;
  /** The two bits below the last place, and whether any further one is 1. */
  guard: Signal;
  next: Signal;
  sticky: Signal;
  /** Rounding up has overflowed the fraction. */
  carry: Signal;
}

export const ROUND_PURPOSE = "Rounds the normalised magnitude, and detects overflow and tininess after rounding.";

export function floatDirection(rm: Signal, negative: Signal): Direction {
  return directionOf(rm, negative, BINARY_ROUNDING_MODES);
}

/** Bit by bit. */
export function lossFlags(
  direction: Direction,
  { normal, guard, next, sticky, carry }: RoundingBits,
): Omit<RoundingFlags, "overflow"> {
  // With an unbounded exponent, a number just below the normal range would be rounded one place lower.
  const reachesNormal = and(carry, guard, roundsUp(direction, guard, next, sticky)).named("reaches_normal");
  const inexact = or(guard, next, sticky).named("inexact");
  return { inexact, underflow: and(inexact, not(or(normal, reachesNormal))).named("underflow") };
}

/** The exponent field of a rounded magnitude. */
export function roundedExponent(
  exponent: Signal,
  fieldBits: number,
  { normal, carry }: Pick<RoundingBits, "normal" | "carry">,
): Signal {
  const field = resize(exponent, fieldBits);
  return mux(normal, mux(carry, add(field, 1).named("next_exponent"), field), zeroExtend(carry, fieldBits));
}

/** `limit` is the largest finite number's biased exponent, and `passesLargest` says that the fraction exceeds that number's. */
export function exceeds(exponent: Signal, limit: Signal, passesLargest: Signal): Signal {
  return or(less(limit, exponent).named("above_limit"), and(equal(exponent, limit), passesLargest));
}

function largestExponent({ infinity, fractionBits }: FloatFormat): bigint {
  return (infinity - 1n) >> BigInt(fractionBits);
}

/** A word that may lie below the normal range first gets room above it, so that one left shift serves it too. */
function shiftedIntoRange(
  format: FloatFormat,
  { significand, exponent, sticky = LOW, leadingZeros }: UnroundedFloat,
): Scaled {
  const { precision, bias } = format;
  const room = exponent.min + BigInt(bias) < 1n ? precision + 1 : 0;
  const padding = Math.max(0, precision + 3 - room - significand.width);
  const word = zeroExtend(
    padding > 0 ? concat(significand, zeros(padding)) : significand,
    room + significand.width + padding,
  );
  const top = exponent.plus(bias + room).atLeast(0n);
  const width = Math.max(top.width, format.exponentBits);
  const scaled = { word, sticky, exponent: top.word(width).named("top_exponent") };
  if (!leadingZeros) return normalise(scaled, precision);
  return normaliseByEstimate(scaled, precision, leadingZeros.plus(room).word().named("estimate"));
}

/** The first half of `roundFloat`: leaves two bits more than the precision, at the result's exponent. */
export function scaledFor(format: FloatFormat, value: UnroundedFloat): Scaled {
  const { significand, sticky = LOW, normalised, leadingZeros } = value;
  const biased = value.exponent.plus(format.bias);
  const bounded = biased.max < largestExponent(format);
  if (normalised || leadingZeros?.max === 0n)
    return { ...normaliseFromTop(format, { word: significand, sticky }, biased, !normalised), bounded };
  if (!format.flushes && biased.min < significand.width) return { ...shiftedIntoRange(format, value), bounded };
  // With no subnormal result to stop at, one bit below the last place is enough.
  const top = leadingOneFirst(significand, format.precision + 1);
  const moved = { word: top.word, sticky: or(sticky, top.sticky) };
  return { ...normaliseFromTop(format, moved, biased.minus(top.shift), false), bounded };
}

type RoundedMagnitude = RoundingFlags & { magnitude: Signal };

function roundedMagnitude(format: FloatFormat, scaled: Scaled, direction: Direction): RoundedMagnitude {
  const { word, sticky, exponent, bounded, shortByOne = LOW } = scaled;
  const [next, guard, last] = word.bits();
  const up = or(shortByOne, roundsUp(direction, last, guard, or(next, sticky).named("below_guard"))).named("round_up");
  const kept = word.slice(word.width - 2, 2);
  const limit = constant(exponent.width, largestExponent(format));
  const overflows = (fraction: Signal, carry: Signal): Signal =>
    bounded
      ? LOW
      : exceeds(exponent, limit, format.hasInfinity || format.lacksNan ? carry : or(carry, allSet(fraction)));
  if (format.flushes) {
    const { below = LOW } = scaled;
    const sum = add(zeroExtend(kept, kept.width + 1), 0, up);
    const [fraction, carry] = [resize(sum, kept.width).named("fraction"), sum.msb.named("fraction_carry")];
    const tiny = or(below, and(isZero(exponent), not(carry))).named("tiny");
    return {
      overflow: and(not(below), overflows(fraction, carry)).named("overflow"),
      underflow: tiny,
      inexact: or(guard, next, sticky, tiny).named("inexact"),
      magnitude: concat(add(resize(exponent, format.exponentBits), 0, carry).named("rounded_exponent"), fraction),
    };
  }
  const incrementer = compoundAdder(kept, zeros(kept.width));
  const fraction = incrementer.sum(up).named("fraction");
  const bits = { normal: word.msb, guard, next, sticky, carry: incrementer.carry(up).named("fraction_carry") };
  return {
    ...lossFlags(direction, bits),
    overflow: and(bits.normal, overflows(fraction, bits.carry)).named("overflow"),
    magnitude: concat(roundedExponent(exponent, format.exponentBits, bits).named("rounded_exponent"), fraction),
  };
}

/** What rounding needs beside the magnitude. */
export type FloatOutcome = Pick<UnroundedFloat, "negative" | "shownNegative" | "cleared" | keyof Exceptions>;

/** The second half of `roundFloat`. */
export function roundScaled(
  format: FloatFormat,
  scaled: Scaled,
  outcome: FloatOutcome,
  rm: Signal,
  saturate = false,
): PackedFloat {
  const { negative, shownNegative = negative, infinite = LOW, nan = LOW, invalid = LOW, divideByZero } = outcome;
  const direction = floatDirection(rm, negative);
  const rounded = block("round", ROUND_PURPOSE, () => {
    const { magnitude, ...flags } = roundedMagnitude(format, scaled, direction);
    const counts = and(not(outcome.cleared ?? LOW), format.flushes ? scaled.word.msb : HIGH).named("not_zero");
    const stays = and(counts, format.flushes ? not(flags.underflow) : HIGH).named("stays");
    return { ...mapValues(flags, (flag) => and(counts, flag)), magnitude: gated(stays, magnitude) };
  });
  const exceptions = { infinite, nan, invalid: format.lacksNan ? or(nan, invalid) : invalid, divideByZero };
  return packFloat(format, { ...rounded, negative: shownNegative }, direction, exceptions, saturate || format.lacksNan);
}

/** Rounds once into `format`, in the mode on `rm`, with IEEE 754's flags. */
export function roundFloat(
  format: FloatFormat,
  value: UnroundedFloat,
  rm: Signal,
  { saturate = false } = {},
): PackedFloat {
  return roundScaled(format, scaledFor(format, value), value, rm, saturate);
}
