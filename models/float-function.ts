// A real function on a floating-point format. A result's magnitude counts as its code, with a fraction between two numbers.

import type { FloatFormat } from "../formats/binary-float.js";
import { decode, negated, toNumber } from "../formats/binary-float.js";
import { inDoubles } from "../formats/formula/in-doubles.js";
import type { RealFormula } from "../formats/formula/real-function.js";
import type { Enclosure } from "../math/approximation/enclosure.js";
import { absolute, ONE, PRECISION, Singularity } from "../math/approximation/enclosure.js";
import { ApproximationError, faithfulRange, REFERENCE_ERROR } from "../math/approximation/reference.js";
import { bitLength } from "../math/bits.js";
import { lesser } from "../math/range.js";
import { Rational } from "../math/rational.js";

export interface FloatValue {
  readonly negative: boolean;
  /** In units of 2^-PRECISION. */
  readonly code: Enclosure;
}

/** The power of two that a last place has at this size, which is in units of 2^-PRECISION. */
export function lastPlaceAt({ bias, fractionBits }: FloatFormat, size: bigint): number {
  return Math.max(bitLength(size) - 1 - Number(PRECISION), 1 - bias) - fractionBits;
}

/** Infinity stands for the number after the largest, and for all beyond it. */
export function codeOf(format: FloatFormat, size: bigint): bigint {
  const place = lastPlaceAt(format, size);
  const binadesBelow = BigInt(place - lastPlaceAt(format, 0n));
  return lesser(((binadesBelow * ONE) << BigInt(format.fractionBits)) + (size >> BigInt(place)), format.infinity * ONE);
}

/** In units of 2^-PRECISION, for a finite number. */
export function argumentOf(format: FloatFormat, bits: bigint): bigint {
  const { negative, significand, exponent } = decode(format, bits);
  return (negative ? -significand : significand) << (PRECISION + BigInt(exponent));
}

export function enclosureOn({ f }: RealFormula, x: Enclosure): Enclosure | undefined {
  try {
    return f([x])[0];
  } catch (error) {
    if (error instanceof Singularity) return undefined;
    throw error;
  }
}

export const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** Where the function has no real value, it has the one of double precision. */
export function floatValueAt(formula: RealFormula, source: FloatFormat, goal: FloatFormat, bits: bigint): FloatValue {
  const [number, x] = [toNumber(source, bits), argumentOf(source, bits)];
  const value = Number.isFinite(number) ? enclosureOn(formula, [x, x]) : undefined;
  if (value) {
    const [low, high] = absolute(value).map((size) => codeOf(goal, size));
    const hasSign = value[0] > 0n || value[1] < 0n;
    if (high - low > ONE / 2n) {
      // A huge x times a factor that has vanished, as in x * sigmoid(x).
      const double = inDoubles(formula.root, number);
      if (!hasSign && double === 0) return { negative: isNegative(double), code: [0n, 0n] };
      throw new ApproximationError("a value too ill-conditioned to compute", new Rational(x, ONE));
    }
    return { negative: hasSign ? value[1] < 0n : isNegative(inDoubles(formula.root, number)), code: [low, high] };
  }
  const double = Number.isNaN(number) ? number : inDoubles(formula.root, number);
  const size = Math.min(Math.abs(double), 2 ** 200) * Number(ONE);
  const code = Number.isNaN(double) ? goal.nan * ONE : codeOf(goal, BigInt(Math.round(size)));
  return { negative: isNegative(double), code: [code, code] };
}

/** The numbers next to a value. One that is too small to tell from 0 may be either zero, unless x is a zero. */
export function faithfulFloats(goal: FloatFormat, { negative, code }: FloatValue, isAtZero: boolean): bigint[] {
  const words = faithfulRange(code).map((size) => (size === goal.nan ? size : negated(goal, size, negative)));
  return [...new Set(code[0] < 2n * REFERENCE_ERROR && !isAtZero ? [...words, 0n, goal.signBit] : words)];
}
