// Quotients and square roots of IEEE 754 numbers in plain operators, for proofs: both as they are done on paper.

import {
  and,
  anySet,
  concat,
  gated,
  HIGH,
  isZero,
  LOW,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftDown,
  shiftLeft,
  subtract,
  xor,
  zeros,
} from "../../../netlist/index.js";
import { afterLongSteps, type LongDivision, longRoot } from "../../../unit/specification.js";
import { type StatedNumber, zerosAbove } from "./rounding.js";

/** With its leading one on top. A zero is given one too, as its result does not come from its significand. */
export function normalised({
  significand,
  exponent,
  unflushed,
}: StatedNumber): Pick<StatedNumber, "significand" | "exponent"> {
  if (unflushed) return { significand: unflushed, exponent };
  const distance = zerosAbove(significand, exponent.width);
  return {
    significand: concat(HIGH, resize(shiftLeft(significand, distance), significand.width - 1)),
    exponent: subtract(exponent, distance),
  };
}

/** A quotient may lack its top bit, and rounding needs one more. The count is even, as that of radix 4 is. */
export const quotientBits = (precision: number): number => 2 * Math.ceil(precision / 2) + 2;

/** The first `count` bits of x / 2y, for normalised significands. */
export function longQuotient(x: Signal, y: Signal, count = quotientBits(x.width)): LongDivision {
  const start = { remainder: shiftDown(x, 1), quotient: concat(x.bit(0), zeros(quotientBits(x.width) - 1)) };
  return afterLongSteps(start, y, count);
}

export function statedQuotient(x: StatedNumber, y: StatedNumber): StatedNumber {
  const [dividend, divisor] = [x, y].map(normalised);
  const { quotient, remainder } = longQuotient(dividend.significand, divisor.significand);
  const [ofZero, byZero] = [x, y].map(({ significand }) => isZero(significand));
  const isVoid = or(and(ofZero, byZero), and(x.infinite, y.infinite));
  const nan = or(x.nan, y.nan, isVoid);
  return {
    negative: xor(x.negative, y.negative),
    significand: gated(not(or(ofZero, y.infinite)), quotient),
    sticky: anySet(remainder),
    exponent: subtract(dividend.exponent, divisor.exponent),
    infinite: or(x.infinite, byZero),
    nan,
    invalid: or(x.invalid, y.invalid, isVoid),
    divideByZero: and(byZero, not(or(nan, x.infinite))),
  };
}

/** A fraction from 1/4 up to 1, which leaves an even exponent. */
export function radicandOf(x: StatedNumber): Signal {
  const { significand, exponent } = normalised(x);
  return mux(exponent.bit(0), concat(significand, LOW), concat(LOW, significand));
}

export function statedRoot(x: StatedNumber): StatedNumber {
  const [radicand, { exponent }] = [radicandOf(x), normalised(x)];
  const { root, remainder } = longRoot(radicand, radicand.width);
  const isImaginary = and(x.negative, anySet(x.significand), not(x.nan));
  return {
    negative: x.negative,
    significand: gated(anySet(x.significand), root),
    sticky: anySet(remainder),
    exponent: shiftDown(exponent, exponent.msb),
    infinite: x.infinite,
    nan: or(x.nan, isImaginary),
    invalid: or(x.invalid, isImaginary),
  };
}
