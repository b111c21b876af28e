// IEEE 754 binary formats of any shape: their fields, and the way from bits to exact values and back.

import { bitAt, bitField, bitLength, mask } from "../math/bits.js";
import type { Rational } from "../math/rational.js";
import type { RoundingMode } from "./ieee-ports.js";
import { FLAGS, ROUNDING_MODES } from "./ieee-ports.js";

/** The fields and the special values of a binary float. */
export interface FloatFormat {
  readonly width: number;
  readonly exponentBits: number;
  readonly fractionBits: number;
  /** Bits of the significand, the hidden one included. */
  readonly precision: number;
  readonly bias: number;
  readonly signBit: bigint;
  readonly one: bigint;
  readonly hasInfinity: boolean;
  /** Every code is a number. Such a format always saturates. */
  readonly lacksNan?: boolean;
  /** The magnitude after the largest finite one. Without infinities, it is the NaN, if there is one. */
  readonly infinity: bigint;
  /** The canonical NaN, or what stands for it. */
  readonly nan: bigint;
  /** A subnormal operand counts as zero, and a tiny result becomes one. */
  readonly flushes?: boolean;
}

/** An IEEE 754 binary format of any shape. */
export function floatFormat(width: number, exponentBits: number): FloatFormat {
  const fractionBits = width - 1 - exponentBits;
  const bias = 2 ** (exponentBits - 1) - 1;
  const infinity = mask(exponentBits) << BigInt(fractionBits);
  return {
    width,
    exponentBits,
    fractionBits,
    precision: fractionBits + 1,
    bias,
    signBit: 1n << BigInt(width - 1),
    one: BigInt(bias) << BigInt(fractionBits),
    hasInfinity: true,
    infinity,
    nan: infinity | (1n << BigInt(fractionBits - 1)),
  };
}

/** The exponent bits of the interchange formats, by width. */
export const STANDARD_EXPONENT_BITS: Readonly<Record<number, number>> = { 16: 5, 32: 8, 64: 11, 128: 15, 256: 19 };

export const BINARY16 = floatFormat(16, 5);

export const BINARY32 = floatFormat(32, 8);

/** The OCP's 8-bit format. Its top exponent holds numbers too, up to 448, and all ones is its only NaN. */
export const E4M3: FloatFormat = { ...floatFormat(8, 4), hasInfinity: false, infinity: 0x7fn, nan: 0x7fn };

function microfloat(exponentBits: number, fractionBits: number): FloatFormat {
  const format = floatFormat(1 + exponentBits + fractionBits, exponentBits);
  return { ...format, hasInfinity: false, lacksNan: true, infinity: format.signBit, nan: format.signBit - 1n };
}

/** The OCP's 4-bit and 6-bit formats. A NaN becomes their largest positive number. */
export const MICROFLOATS = { e2m1: microfloat(2, 1), e2m3: microfloat(2, 3), e3m2: microfloat(3, 2) };

/** What a result that would be infinite is, with this sign bit. */
export function infiniteResult(format: FloatFormat, sign: bigint, saturate = false): bigint {
  if (saturate || format.lacksNan) return sign | (format.infinity - 1n);
  return format.hasInfinity ? sign | format.infinity : format.nan;
}

export const BINARY_ROUNDING_MODES = ROUNDING_MODES.slice(0, 5);

export interface Rounded {
  bits: bigint;
  flags: bigint;
}

/** If finite, the magnitude is significand * 2^exponent. */
export interface Exact {
  kind: "finite" | "infinite" | "nan" | "invalid";
  negative: boolean;
  significand: bigint;
  exponent: number;
}

/** A signalling NaN is of the kind "invalid". */
export function decode(format: FloatFormat, bits: bigint): Exact {
  const { width, exponentBits, fractionBits, bias, infinity, nan } = format;
  const magnitude = BigInt.asUintN(width - 1, bits);
  const field = Number(bitField(bits, fractionBits, exponentBits));
  const special = magnitude >= nan ? "nan" : magnitude === infinity ? "infinite" : "invalid";
  const fraction = format.flushes && field === 0 ? 0n : BigInt.asUintN(fractionBits, bits);
  return {
    kind: magnitude < infinity ? "finite" : special,
    negative: bitAt(bits, width - 1),
    significand: fraction | (BigInt(field > 0) << BigInt(fractionBits)),
    exponent: Math.max(field, 1) - bias - fractionBits,
  };
}

/** Rounds (numerator / denominator) * 2^exponent, which is not zero. Tininess is detected after rounding. */
export function round(
  format: FloatFormat,
  { negative, significand: numerator, exponent }: Omit<Exact, "kind">,
  rounding: RoundingMode,
  denominator = 1n,
): Rounded {
  const { fractionBits, bias, infinity, signBit } = format;
  const nearest = rounding === "ties-to-even" || rounding === "ties-away";
  const outward = rounding === (negative ? "down" : "up");
  const inUnitsOf = (power: number): [bigint, bigint] =>
    power < exponent
      ? [numerator << BigInt(exponent - power), denominator]
      : [numerator, denominator << BigInt(power - exponent)];
  const roundedAt = (leading: number): { units: bigint; inexact: boolean } => {
    const [n, d] = inUnitsOf(leading - fractionBits);
    const [whole, twiceRest] = [n / d, 2n * (n % d)];
    const tieGoesUp = rounding === "ties-away" || whole % 2n === 1n;
    const up = nearest ? twiceRest > d || (twiceRest === d && tieGoesUp) : outward && twiceRest > 0n;
    return { units: whole + BigInt(up), inexact: twiceRest > 0n };
  };
  const estimate = bitLength(numerator) - bitLength(denominator) + exponent;
  const [n, d] = inUnitsOf(estimate);
  const leading = n < d ? estimate - 1 : estimate;
  const least = 1 - bias;
  const { units, inexact } = roundedAt(Math.max(leading, least));
  const magnitude = (BigInt(Math.max(leading - least, 0)) << BigInt(fractionBits)) + units;
  const sign = negative ? signBit : 0n;
  if (magnitude >= infinity) {
    return { bits: infiniteResult(format, sign, !(nearest || outward)), flags: FLAGS.overflow | FLAGS.inexact };
  }
  const tiny = leading < least && leading + Number(roundedAt(leading).units >> BigInt(fractionBits + 1)) < least;
  if (tiny && format.flushes) return { bits: sign, flags: FLAGS.underflow | FLAGS.inexact };
  return { bits: sign | magnitude, flags: inexact ? FLAGS.inexact | (tiny ? FLAGS.underflow : 0n) : 0n };
}

/** The number nearest to a fraction that is not negative. */
export function nearestFloat(format: FloatFormat, { numerator, denominator }: Rational): bigint {
  const value = { negative: false, significand: numerator, exponent: 0 };
  return numerator === 0n ? 0n : round(format, value, "ties-to-even", denominator).bits;
}

export function negated(format: FloatFormat, bits: bigint, negate: boolean | bigint = true): bigint {
  return negate ? bits ^ format.signBit : bits;
}

/** The value as a double; exact for formats up to binary32. */
export function toNumber(format: FloatFormat, bits: bigint): number {
  const { kind, negative, significand, exponent } = decode(format, bits);
  if (kind !== "finite" && kind !== "infinite") return Number.NaN;
  return (negative ? -1 : 1) * (kind === "finite" ? Number(significand) * 2 ** exponent : Number.POSITIVE_INFINITY);
}
