// From an exact decimal number to one that its format holds.
import type { Decimal, DecimalFormat } from "./decimal-encoding.js";
import { finite, special } from "./decimal-encoding.js";
import type { RoundingMode } from "./ieee-ports.js";
import { FLAGS } from "./ieee-ports.js";

export interface DecimalResult {
  value: Decimal;
  flags: bigint;
}

const powers: bigint[] = [];

export function powerOfTen(exponent: number): bigint {
  powers[exponent] ??= 10n ** BigInt(exponent);
  return powers[exponent];
}

/** 0 for zero. */
export function digitCount(value: bigint): number {
  if (value < powerOfTen(100)) return value === 0n ? 0 : value.toString().length;
  // Writing out thousands of digits is slow, so count up from an estimate that is never too large.
  let count = Math.floor(1.204 * (value.toString(16).length - 1));
  while (value >= powerOfTen(count)) count++;
  return count;
}

/** Whether a magnitude of `kept` and `rest / unit`, which is not 0, becomes `kept + 1`. */
function roundsAway(mode: RoundingMode, negative: boolean, kept: bigint, rest: bigint, unit: bigint): boolean {
  switch (mode) {
    case "ties-to-even":
      return 2n * rest > unit || (2n * rest === unit && kept % 2n === 1n);
    case "ties-away":
      return 2n * rest >= unit;
    case "ties-toward-zero":
      return 2n * rest > unit;
    case "toward-zero":
      return false;
    case "away-from-zero":
      return true;
    case "down":
      return negative;
    case "up":
      return !negative;
  }
}

/** Fits a finite value to the format, with the exponent as near to its own as can be. */
export function roundDecimal(format: DecimalFormat, exact: Decimal, mode: RoundingMode): DecimalResult {
  const { digits, leastExponent, mostExponent } = format;
  const { negative, coefficient } = exact;
  const preferred = Math.min(Math.max(exact.exponent, leastExponent), mostExponent);
  if (coefficient === 0n) return { value: finite(negative, 0n, preferred), flags: 0n };

  const fullPrecision = exact.exponent + digitCount(coefficient) - digits;
  let exponent = Math.max(preferred, fullPrecision);
  const scaled = coefficient * powerOfTen(Math.max(exact.exponent - exponent, 0));
  const unit = powerOfTen(Math.max(exponent - exact.exponent, 0));
  let kept = scaled / unit;
  const rest = scaled - kept * unit;
  if (rest > 0n && roundsAway(mode, negative, kept, rest, unit)) kept++;
  if (kept === powerOfTen(digits)) [kept, exponent] = [kept / 10n, exponent + 1];

  if (exponent > mostExponent) {
    const largest = finite(negative, powerOfTen(digits) - 1n, mostExponent);
    const value = roundsAway(mode, negative, 0n, 9n, 10n) ? special("infinity", negative) : largest;
    return { value, flags: FLAGS.overflow | FLAGS.inexact };
  }
  // A decimal result is tiny if it is so before rounding.
  const underflow = fullPrecision < leastExponent ? FLAGS.underflow : 0n;
  return { value: finite(negative, kept, exponent), flags: rest > 0n ? FLAGS.inexact | underflow : 0n };
}
