// Decimal floating-point division: normalise, find p + 2 digits at two clocks each, then scale and round.

import { phases } from "../../blocks/control/phases.js";
import { chooseFixed, greaterOf, lesserOf } from "../../blocks/fixed/choose.js";
import { Fixed } from "../../blocks/fixed/fixed.js";
import { barrelLeft } from "../../blocks/integer/shifters.js";
import { converted } from "../../blocks/redundant/on-the-fly.js";
import type { DecimalFormat } from "../../formats/decimal-encoding.js";
import { widthFor } from "../../math/bits.js";
import { mapValues } from "../../math/lists.js";
import type { Signals } from "../../netlist/index.js";
import {
  and,
  block,
  concat,
  dataRegister,
  fromBits,
  gated,
  LOW,
  less,
  mux,
  not,
  or,
  registered,
  resize,
  type Signal,
  shiftUp,
  subtract,
  when,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { leadingZeroDigits } from "./alignment.js";
import type { Residual } from "./division-step.js";
import { selectHalfDigit, signOfResidual, subtractMultiple, timesTen, wholeDigit } from "./division-step.js";
import { exceptional, foremost, pack, unpack } from "./packing.js";
import { inExponentRange, roundDecimalFloat, shiftedToScale } from "./rounder.js";

/** The first digit is 0 or 1, and so has no high half. */
export function divisionSchedule({
  digits,
}: DecimalFormat): Record<"normalising" | "ordering" | "stepping" | "settling" | "scaling", { clocks: number }> {
  const once = { clocks: 1 };
  return {
    normalising: once,
    ordering: once,
    stepping: { clocks: 2 * (digits + 2) - 1 },
    settling: once,
    scaling: once,
  };
}

/** What is known of the result as soon as the operands are, and the coefficients with their leading zeros. */
function operandsOf(format: DecimalFormat, inputs: Signals): Record<string, Signal> {
  const [a, b] = ["a", "b"].map((name) => unpack(format, inputs[name], name));
  return block("specials", "Settles the quotients of zeros, infinities and NaNs, and counts leading zeros.", () => {
    const [roomA, roomB] = [a, b].map(({ coefficient }) => leadingZeroDigits(coefficient));
    const { nan, invalid } = exceptional(a, b, or(and(a.special, b.special), and(roomA.isZero, roomB.isZero)));
    const passed = foremost([a, b]);
    const special = or(nan, a.special, roomB.isZero);
    const shiftOf = (count: Signal): Signal => resize(count, widthFor(format.digits - 1));
    return {
      special,
      nan,
      invalid,
      no_payload: and(special, not(passed.nan)),
      by_zero: and(roomB.isZero, not(or(a.special, roomA.isZero))),
      sign: mux(nan, passed.sign, xor(a.sign, b.sign)),
      by_infinity: b.special,
      vanishes: or(roomA.isZero, b.special),
      exponent_difference: subtract(concat(LOW, a.exponent), concat(LOW, b.exponent)),
      dividend_shift: shiftOf(roomA.count),
      // A NaN's payload waits in the divisor's register. Its leading digit is not 0, so it stays in place.
      divisor_shift: gated(not(passed.special), shiftOf(roomB.count)),
      dividend: a.coefficient,
      divisor: mux(passed.special, passed.coefficient, b.coefficient),
      rounding: inputs.rm,
    };
  });
}

/** Biased exponents, and shifts of the quotient's p + 1 digits. There are many clocks to find them in, so each is a register. */
function scalesOf(
  format: DecimalFormat,
  held: Signals,
  wasLarger: Signal,
): Record<"lowest" | "preferred" | "least" | "toPreferred", Fixed> {
  const { digits, leastExponent } = format;
  const kept = (name: string, value: Fixed): Fixed =>
    Fixed.of(registered(name, value.word()), { signed: value.signed }).within(value.min, value.max);
  return block(
    "exponents",
    "Finds the exponent of the quotient's last digit, and how far that digit may or must move.",
    () => {
      const ideal = Fixed.of(held.exponent_difference, { signed: true }).minus(leastExponent).settled();
      const lowest = kept(
        "lowest_exponent",
        ideal
          .minus(Fixed.of(held.dividend_shift))
          .plus(Fixed.of(held.divisor_shift))
          .plus(Fixed.of(wasLarger))
          .minus(digits + 1),
      );
      const preferred = kept("preferred_exponent", inExponentRange(format, ideal));
      const shiftOf = (name: string, value: Fixed): Fixed => kept(name, value.atLeast(1n).atMost(BigInt(digits + 2)));
      return {
        lowest,
        preferred,
        least: shiftOf("least_shift", lowest.negated()),
        toPreferred: shiftOf("shift_to_preferred", preferred.minus(lowest)),
      };
    },
  );
}

export function floatDivider(format: DecimalFormat, inputs: Signals): Signals {
  const { digits, exponentWidth } = format;
  const { begin: load, during, busy, done } = phases(inputs.start, divisionSchedule(format));
  const { dividend: givenDividend, divisor: givenDivisor, ...known } = operandsOf(format, inputs);
  const held = mapValues(known, (value, name) => registered(name, value, { enable: load }));
  const divisor = dataRegister("divisor", 4 * digits);
  const residual = mapValues({ tens: 1, digits: 4 * (digits + 2), carries: digits + 2 }, (width, name) =>
    dataRegister(`residual_${name}`, width),
  );
  const pair = mapValues({ result: "quotient", resultLess: "quotient_less_one" }, (name) =>
    dataRegister(name, 4 * (digits + 1)),
  );
  const setResidual = (next: Residual): void => {
    for (const key of ["tens", "digits", "carries"] as const) residual[key].set(next[key]);
  };
  const startFrom = (word: Signal): void =>
    setResidual({ tens: LOW, digits: zeroExtend(word, residual.digits.width), carries: zeros(digits + 2) });

  // The dividend waits in the residual's low digits, where it is a tenth of itself. If it is the lesser, it then moves up.
  const dividend = resize(residual.digits, 4 * digits);
  const [normalDividend, normalDivisor] = [
    [dividend, held.dividend_shift],
    [divisor, held.divisor_shift],
  ].map(([word, shift]) =>
    block("normaliser", "Moves a coefficient's leading digit to the top.", () => barrelLeft(word, shift, 4)),
  );
  const isLesser = less(dividend, divisor).named("dividend_is_lesser");
  const wasLarger = registered("dividend_was_larger", not(isLesser), { enable: during.ordering });

  const isHigh = dataRegister("high_half", 1);
  isHigh.set(and(during.stepping, not(isHigh)));
  const half = selectHalfDigit(residual, divisor, isHigh);
  const highHalf = mapValues({ ...half }, (bits, side) =>
    registered(`high_${side}`, gated(during.stepping, bits.bit(0))),
  );
  const reduced = subtractMultiple(residual, divisor, half, isHigh);
  const shifted = timesTen(reduced);
  const appended = block(
    "converter",
    "Appends the digit to the quotient and to the quotient less one, with no carry.",
    () => converted(pair, wholeDigit(highHalf, half), shiftUp, 10),
  );

  const { lowest, preferred, least, toPreferred } = scalesOf(format, held, wasLarger);
  const sign = signOfResidual(residual);
  const exactShift = block(
    "trailing_zeros",
    "An exact quotient drops trailing zeros, as far as its preferred exponent.",
    () =>
      greaterOf(
        lesserOf(Fixed.of(leadingZeroDigits(fromBits(pair.result.split(4).reverse())).count), toPreferred),
        least,
      ),
  );
  const chosenShift = chooseFixed(sign.isZero, exactShift, least);
  const shift = Fixed.of(registered("quotient_shift", chosenShift.word(), { enable: during.settling })).within(
    1n,
    BigInt(digits + 2),
  );
  const scaled = shiftedToScale(format, pair.result, shift);
  const zeroExponent = chooseFixed(held.by_infinity, Fixed.constant(0), preferred);
  const exponent = chooseFixed(held.vanishes, zeroExponent, lowest.plus(shift).atLeast(0n)).word(exponentWidth + 2);
  const sticky = dataRegister("sticky", 1);

  when(load, () => {
    startFrom(givenDividend);
    divisor.set(givenDivisor);
  });
  when(during.normalising, () => {
    startFrom(normalDividend);
    divisor.set(normalDivisor);
  });
  when(and(during.ordering, isLesser), () => startFrom(concat(dividend, zeros(4))));
  when(during.settling, () => {
    pair.result.set(gated(not(held.vanishes), mux(sign.negative, pair.resultLess, pair.result)));
    sticky.set(not(or(sign.isZero, held.vanishes)));
  });
  when(during.scaling, () => {
    pair.result.set(scaled.window);
    sticky.set(or(sticky, scaled.sticky));
  });
  when(during.stepping, () => setResidual(mapValues(reduced, (word, key) => mux(isHigh, word, shifted[key]))));
  when(and(during.stepping, not(isHigh)), () => {
    pair.result.set(appended.result);
    pair.resultLess.set(appended.resultLess);
  });

  const { special, nan, no_payload, invalid } = held;
  const value = {
    sign: held.sign,
    window: pair.result,
    sticky,
    exponent: registered("exponent", exponent, { enable: during.scaling }),
  };
  const rounded = roundDecimalFloat(format, value, held.rounding, { special, payload: divisor });
  return { busy, done, ...pack(format, rounded, { special, nan, no_payload, invalid }, held.by_zero) };
}
