// a * b + c with one rounding. The product stays in place, and c moves along a window of 4p + 3 digits beside it.
// Below the product there are p + 1 digits, since it may have only one digit itself. Above it there are p + 2, so that
// it is no more than sticky beside an addend at the very top.

import { chooseFixed, isLess, lesserOf } from "../../blocks/fixed/choose.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { leadingZeros } from "../../blocks/integer/leading-zeros.js";
import { barrelRight } from "../../blocks/integer/shifters.js";
import { modeIs } from "../../blocks/rounding.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { ROUNDING_MODES } from "../../formats/ieee-ports.js";
import { widthFor } from "../../math/bits.js";
import type { Signals } from "../../netlist/index.js";
import {
  and,
  anySet,
  block,
  concat,
  constant,
  fromBits,
  isZero,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftLeft,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { leadingZeroDigits } from "./alignment.js";
import type { Exceptional, Unpacked } from "./packing.js";
import { foremost, pack, unpack } from "./packing.js";
import { inExponentRange, roundDecimalFloat, windowDownFrom } from "./rounder.js";
import { signedDigitMultiplier } from "./signed-digit-multiplier.js";
import { bcdMagnitudeAdder } from "./speculative-adder.js";

interface Placement {
  /** How far c moves down from above the window. */
  distance: Signal;
  /** Biased: of the window's lowest digit, and the one that an exact result should have. */
  lowest: Fixed;
  preferred: Fixed;
}

/** An addend that would lie above the window has its leading digit at the top instead, and sets the scale. */
function placement(format: DecimalFormat, [a, b, c]: readonly Unpacked[], productIsZero: Signal): Placement {
  const { digits, leastExponent } = format;
  const places = 4 * digits + 3;
  const room = leadingZeroDigits(c.coefficient);
  const own = Fixed.of(c.exponent);
  const product = Fixed.of(a.exponent).plus(Fixed.of(b.exponent)).plus(leastExponent);
  const wanted = product.minus(own).plus(places - digits - 1);
  const topmost = Fixed.of(room.count).within(0n, BigInt(digits)).negated().plus(digits);
  const setsScale = and(not(room.isZero), or(productIsZero, isLess(wanted, topmost))).named("addend_sets_scale");
  const distance = chooseFixed(
    setsScale,
    topmost,
    wanted.atLeast(0n).atMost(2n ** BigInt(widthFor(places + digits)) - 1n),
  );
  return {
    distance: distance.word().named("distance"),
    lowest: chooseFixed(setsScale, own.plus(topmost).minus(places), product.minus(digits + 1), "lowest_exponent"),
    preferred: inExponentRange(format, lesserOf(product, own)),
  };
}

/**
 * The place of the leading digit, but no lower than `least`, and both within 0 to `most`. That limit is known early,
 * so it goes in as one more digit that is not zero, and no comparison follows the count.
 */
function leadingPlace(magnitude: Signal, least: Fixed, most: number): Signal {
  const size = 2 ** widthFor(most);
  const marker = shiftLeft(constant(most + 1, 1), least.atLeast(0n).atMost(BigInt(most)).word()).named("lowest_lead");
  const occupied = or(zeroExtend(fromBits(magnitude.split(4).map(anySet)), size), zeroExtend(marker, size));
  return not(resize(leadingZeros(occupied.named("occupied")).count, widthFor(most))).named("leading_place");
}

/** What the infinities and NaNs make of the result. 0 * infinity comes before even a signalling c. */
function specials(
  [a, b, c]: readonly Unpacked[],
  isZero: readonly Signal[],
  opposed: Signal,
): Exceptional & { passed: Unpacked } {
  const passed = foremost([a, b, c]);
  const undefinedProduct = or(and(a.special, not(a.nan), isZero[1]), and(b.special, not(b.nan), isZero[0])).named(
    "zero_times_infinity",
  );
  const cancels = and(or(a.special, b.special), c.special, opposed, not(passed.nan)).named("infinities_cancel");
  const fresh = or(undefinedProduct, cancels).named("fresh_nan");
  return {
    passed,
    special: passed.special.named("special"),
    nan: or(passed.nan, fresh).named("nan"),
    no_payload: and(passed.special, or(fresh, not(passed.nan))).named("no_payload"),
    invalid: or(passed.signaling, fresh).named("invalid"),
  };
}

export function fusedMultiplyAdd(format: DecimalFormat, inputs: Signals): Signals {
  const { digits, exponentWidth } = format;
  const places = 4 * digits + 3;
  const operands = ["a", "b", "c"].map((name) => unpack(format, inputs[name], name));
  const [a, b, c] = operands;
  const zeroFactors = [a, b].map(({ coefficient }) => isZero(coefficient));
  const productSign = xor(a.sign, b.sign).named("product_sign");
  const opposed = xor(productSign, c.sign).named("opposed");

  const product = block("multiplier", "Multiplies the two coefficients exactly.", () =>
    signedDigitMultiplier(a.coefficient, b.coefficient),
  );
  const { distance, lowest, preferred } = block(
    "placement",
    "Finds where the addend lies beside the product, while that is formed.",
    () => placement(format, operands, or(...zeroFactors)),
  );
  const aligned = block("align", "Moves the addend down into the window, and gathers what falls off its end.", () =>
    barrelRight(concat(c.coefficient, zeros(4 * places)), distance, 4),
  );
  const { magnitude, bWins } = block(
    "adder",
    "Adds the addend to the product, or gives the magnitude of their difference.",
    () =>
      bcdMagnitudeAdder(
        zeroExtend(concat(product, zeros(4 * (digits + 1))), 4 * places),
        resize(aligned.shifted, 4 * places),
        opposed,
        aligned.sticky,
      ),
  );

  const { exponent, leading, cancelled } = block(
    "scaling",
    "Takes the preferred exponent, or the least at which the sum fits the precision.",
    () => {
      const toPreferred = preferred.minus(lowest).settled();
      const top = leadingPlace(magnitude, toPreferred.plus(digits - 1), places + digits);
      const toScale = Fixed.of(top)
        .within(0n, BigInt(places + digits))
        .minus(digits - 1);
      const hasVanished = isZero(magnitude);
      const isLong = and(not(hasVanished), isLess(toPreferred, toScale)).named("length_decides");
      return {
        exponent: chooseFixed(isLong, lowest.plus(toScale).within(0n, 4n << BigInt(exponentWidth)), preferred)
          .word(exponentWidth + 2)
          .named("exponent"),
        leading: top,
        cancelled: and(hasVanished, opposed).named("cancelled"),
      };
    },
  );
  const { window, sticky } = windowDownFrom(format, magnitude, leading);

  const { passed, ...kind } = block("specials", "Settles the results of infinities and NaNs.", () =>
    specials(operands, zeroFactors, opposed),
  );
  const specialSign = mux(kind.nan, passed.sign, mux(c.special, c.sign, productSign));
  const sign = mux(
    kind.special,
    specialSign,
    mux(cancelled, modeIs(inputs.rm, ROUNDING_MODES, "down"), xor(productSign, bWins)),
  ).named("sign");
  const value = { sign, window, sticky: or(sticky, aligned.sticky), exponent };
  return pack(
    format,
    roundDecimalFloat(format, value, inputs.rm, { special: kind.special, payload: passed.coefficient }),
    kind,
  );
}
