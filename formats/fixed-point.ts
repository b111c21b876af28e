// Fixed-point formats: their ranges, their rounding, and their values as text.

import { hex } from "../math/bits.js";
import { type Range, wordRange } from "../math/range.js";
import { floorDivide, Rational } from "../math/rational.js";
import { integerFormat, integerOf } from "./integers.js";
import type { NumberFormat, TextContext } from "./number-format.js";
import {
  bareHexHint,
  bitsInRange,
  commaHint,
  FormatError,
  parseInteger,
  refuseBitsOrExponent,
} from "./number-format.js";

/** A fixed-point word, such as `s16.15`. */
export interface FixedFormat {
  readonly width: number;
  readonly signed: boolean;
  readonly fractionBits: number;
}

export const FIXED_ROUNDINGS = ["ties-to-even", "toward-zero", "down", "up", "ties-away", "ties-up"] as const;
/** How a fixed-point value loses its low bits. */
export type FixedRounding = (typeof FIXED_ROUNDINGS)[number];

/** The mode of each function that gives a whole number. `round` has the mode of its formula. */
export const WHOLE_ROUNDINGS: Record<string, FixedRounding | undefined> = {
  floor: "down",
  ceil: "up",
  trunc: "toward-zero",
};

export const OVERFLOWS = ["saturate", "wrap"] as const;
export type Overflow = (typeof OVERFLOWS)[number];

/** The format's word, such as `s16.15`. */
export function fixedName({ width, signed, fractionBits }: FixedFormat): string {
  return `${signed ? "s" : "u"}${width}${fractionBits === 0 ? "" : `.${fractionBits}`}`;
}

export function fixedValue({ width, signed, fractionBits }: FixedFormat, bits: bigint): Rational {
  return new Rational(integerOf(bits, width, signed), 1n << BigInt(fractionBits));
}

/** The value in units of 2^-fractionBits. */
export function roundedUnits(value: Rational, fractionBits: number, rounding: FixedRounding): bigint {
  const [scaled, { denominator }] = [value.numerator << BigInt(fractionBits), value];
  const below = floorDivide(scaled, denominator);
  const twiceRest = 2n * (scaled - below * denominator);
  if (twiceRest === 0n || rounding === "down") return below;
  if (rounding === "up") return below + 1n;
  if (rounding === "toward-zero") return below + BigInt(below < 0n);
  if (twiceRest !== denominator) return below + BigInt(twiceRest > denominator);
  return below + BigInt(rounding === "ties-up" || (rounding === "ties-away" ? below >= 0n : below % 2n !== 0n));
}

/** units / 2^fractionBits in decimal, with every digit. */
export function fixedText(units: bigint, fractionBits: number): string {
  if (units < 0n) return `-${fixedText(-units, fractionBits)}`;
  const digits = `${units * 5n ** BigInt(fractionBits)}`.padStart(fractionBits + 1, "0");
  const point = digits.length - fractionBits;
  return `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
}

export function rangeText({ min, max }: Range, fractionBits: number): string {
  return `${fixedText(min, fractionBits)} to ${fixedText(max, fractionBits)}`;
}

/** The exact value of decimal text such as `-1.5e-3`, with an exponent of up to four digits. */
export function decimalValue(text: string): Rational | undefined {
  const plain = text.trim().replace(/^\u2212/, "-");
  const [matched, sign, whole, fraction = "", exponent = "0"] =
    /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?0*\d{1,4}))?$/i.exec(plain) ?? [];
  if (!matched) return undefined;
  return new Rational(BigInt(sign + whole + fraction)).times(
    new Rational(10n).power(Number(exponent) - fraction.length),
  );
}

function parseFixed(format: FixedFormat, text: string, context: TextContext = {}): bigint {
  const { width, fractionBits } = format;
  if (/^(0[xbo]|\d*'s?[hbo])[\da-f_]+$/i.test(text.trim())) return bitsInRange(text, parseInteger(text).value, width);
  refuseBitsOrExponent(text, width);
  const value = decimalValue(text);
  if (!value) {
    throw new FormatError(
      `${JSON.stringify(text)} is no number; write it like 0.75 or 2e-3, or give its bits like 0x1${bareHexHint(text)}${commaHint(text)}`,
    );
  }
  const [units, ends] = [roundedUnits(value, fractionBits, "ties-to-even"), wordRange(format)];
  if (units < ends.min || units > ends.max) {
    throw new FormatError(
      `${text} does not fit ${fixedName(format)} (${rangeText(ends, fractionBits)}); for the port's bits, start with 0x`,
    );
  }
  if (value.floor(fractionBits) !== value.ceil(fractionBits))
    context.remark?.(`numbers between two values of ${fixedName(format)} are rounded to the nearest`);
  return BigInt.asUintN(width, units);
}

/** A port that is read and shown as real numbers. Without fraction bits, it is a plain integer. */
export function fixedPortFormat(format: FixedFormat): NumberFormat {
  const { width, signed, fractionBits } = format;
  if (fractionBits === 0) return integerFormat(signed);
  return {
    name: fixedName(format),
    meaning: `${signed ? "Two's complement" : "Unsigned"} fixed point: the integer, divided by 2^${fractionBits}.`,
    details: { signed, fractionBits },
    parse: (text, _, context) => parseFixed(format, text, context),
    show: (bits) => `${fixedText(integerOf(bits, width, signed), fractionBits)} (${hex(bits)})`,
  };
}
