// From a float, or from fixed point, to a fixed-point word with IEEE 754's flags.

import type { FixedFormat } from "../../formats/fixed-point.js";
import { widthFor } from "../../math/bits.js";
import { wordRange } from "../../math/range.js";
import {
  add,
  allSet,
  and,
  anySet,
  block,
  concat,
  constant,
  fromBits,
  HIGH,
  invertedIf,
  isZero,
  LOW,
  mux,
  not,
  or,
  resize,
  type Signal,
  xor,
  zeros,
} from "../../netlist/index.js";
import { Fixed } from "../fixed/fixed.js";
import { barrelRight } from "../integer/shifters.js";
import { roundsUp } from "../rounding.js";
import type { FloatClass } from "./exceptions.js";
import { leadingOneFirst } from "./normalise.js";
import type { PackedFloat } from "./pack.js";
import type { UnroundedFloat } from "./round.js";
import { floatDirection } from "./round.js";
import type { UnpackedFloat } from "./unpack.js";

/** A float in whole last places: its magnitude before rounding, and what rounding does to it. */
export interface WholeUnits {
  negative: Signal;
  magnitude: Signal;
  up: Signal;
  inexact: Signal;
  nan: Signal;
  /** Infinite, a NaN, or too large for `magnitude`. */
  huge: Signal;
  /** The rounded value's low bits, in two's complement. */
  word: Signal;
  /** The float's precision. No longer magnitude has a fraction. */
  precision: number;
}

export function wholeUnits(
  x: UnpackedFloat,
  { width, fractionBits }: Omit<FixedFormat, "signed">,
  rm: Signal,
): WholeUnits {
  const { negative, significand, nan } = x;
  const precision = significand.width;
  const top = x.exponent.plus(fractionBits);
  // A subnormal number may fit though its hidden bit does not.
  const length = Math.max(width, Math.min(Number(top.min) + 1, width + precision));
  const distance = Fixed.constant(length - 1).minus(top);
  const { magnitude, guard, sticky } = block("align", "Shifts the significand down to the fixed point.", () => {
    const padded = concat(significand, zeros(length + 2));
    const [kept, dropped] = [padded.slice(padded.width - 1, precision + 1), resize(padded, precision + 1)];
    const moved = barrelRight(kept, distance.word(widthFor(distance.max > 0n ? distance.max : 0n)).named("distance"));
    return {
      magnitude: moved.shifted.slice(length, 1).named("magnitude"),
      guard: moved.shifted.bit(0).named("guard"),
      sticky: and(or(moved.sticky, anySet(dropped)), not(x.zero)).named("below_guard"),
    };
  });
  return block("round", "Rounds and applies the sign, in one increment.", () => {
    const up = roundsUp(floatDirection(rm, negative), magnitude.bit(0), guard, sticky).named("round_up");
    const tooLarge = distance.signed ? and(distance.word().msb, not(x.zero)) : LOW;
    return {
      negative,
      magnitude,
      up,
      nan,
      precision,
      inexact: or(guard, sticky).named("inexact"),
      huge: or(x.infinite, nan, tooLarge).named("huge"),
      word: add(invertedIf(negative, resize(magnitude, width)), 0, xor(negative, up)).named("rounded"),
    };
  });
}

/** The word, or if it is out of range an end of the range, which raises only invalid. */
function limited(word: Signal, signed: Signal, outside: Signal, upperEnd: Signal, inexact: Signal): PackedFloat {
  const end = fromBits(word.bits().map((_, index) => (index < word.width - 1 ? upperEnd : xor(upperEnd, signed))));
  return {
    word: mux(outside, end, word).named("limited"),
    flags: concat(outside, zeros(3), and(inexact, not(outside))).named("raised_flags"),
  };
}

/** The low `width` bits, if they hold the value. The range is checked beside the increment, not after it. */
export function clampedUnits(units: WholeUnits, width: number, signed: Signal): PackedFloat {
  const { negative, magnitude, up, nan, precision } = units;
  return block("clamp", "Replaces a value that is out of range by the nearest end of the range.", () => {
    const bits = magnitude.bits();
    const anyOf = (some: Signal[]): Signal => (some.length > 0 ? anySet(fromBits(some)) : LOW);
    const [low, top] = [bits.slice(0, width - 1), bits[width - 1]];
    const carries = precision < width ? LOW : and(up, not(anyOf(low.map(not))));
    const lowIsLeft = or(anyOf(low), up);
    const below = mux(signed, and(top, lowIsLeft), or(top, lowIsLeft));
    const above = mux(signed, or(top, carries), and(top, carries));
    const outside = or(or(units.huge, anyOf(bits.slice(width))), mux(negative, below, above)).named("out_of_range");
    return limited(resize(units.word, width), signed, outside, or(nan, not(negative)), units.inexact);
  });
}

/** Rounds in two's complement, so that nothing is negated. */
export function refitFixed(value: Fixed, to: FixedFormat, rm: Signal): PackedFloat {
  const dropped = value.fractionBits - to.fractionBits;
  const negative = value.signed ? value.word().msb : LOW;
  let [rounded, inexact] = [value.floored(to.fractionBits), LOW];
  if (dropped > 0) {
    block("round", "Rounds to the result's last place.", () => {
      const bits = value.word(dropped + 1).bits();
      const [last, guard, sticky] = [
        bits[dropped],
        bits[dropped - 1],
        anySet(fromBits([LOW, ...bits.slice(0, dropped - 1)])),
      ];
      inexact = or(guard, sticky).named("inexact");
      // A negative number's floor is its magnitude rounded up, and these are that magnitude's bits.
      const flips = and(negative, inexact);
      const outward = roundsUp(
        floatDirection(rm, negative),
        xor(last, flips),
        xor(guard, and(negative, sticky)),
        sticky,
      );
      rounded = rounded.plus(Fixed.of(xor(outward, flips).named("round_up"), { fractionBits: to.fractionBits }));
    });
  }
  return block("clamp", "Replaces a value that is out of range by the nearest end of the range.", () => {
    const { min, max } = wordRange(to);
    const size = Math.max(rounded.width, to.width) + 1;
    const high = rounded.word(size).slice(size - 1, to.width - Number(to.signed));
    const fits = rounded.min >= min && rounded.max <= max ? HIGH : or(isZero(high), to.signed ? allSet(high) : LOW);
    return limited(
      rounded.word(to.width),
      constant(1, to.signed),
      not(fits).named("out_of_range"),
      not(negative),
      inexact,
    );
  });
}

/** As `roundFloat`, into fixed point. What is out of range is the nearest end of the range, and a NaN the upper end. */
export function fixedFromUnrounded(to: FixedFormat, value: UnroundedFloat, rm: Signal): PackedFloat {
  const { negative, shownNegative = negative, sticky = LOW, infinite = LOW, nan = LOW, exponent } = value;
  const top = value.normalised
    ? { word: value.significand, sticky: LOW, shift: Fixed.constant(0) }
    : leadingOneFirst(value.significand, to.width + 2);
  const x = {
    significand: concat(top.word, or(sticky, top.sticky)),
    exponent: exponent.minus(top.shift),
    zero: not(top.word.msb).named("is_zero"),
    negative: shownNegative,
    infinite,
    nan,
    invalid: nan,
  };
  return clampedUnits(wholeUnits(x, to, rm), to.width, constant(1, to.signed));
}

/** A fixed-point result, unless it is infinite or a NaN, which are out of range. */
export function unlessSpecial(
  to: FixedFormat,
  { word, flags }: PackedFloat,
  { infinite, nan, negative }: Pick<FloatClass, "infinite" | "nan" | "negative">,
): PackedFloat {
  const isSpecial = or(infinite, nan).named("is_special");
  const special = limited(word, constant(1, to.signed), isSpecial, or(nan, not(negative)), LOW);
  return { word: special.word, flags: mux(isSpecial, special.flags, flags) };
}
