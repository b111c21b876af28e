// IEEE 754 decimal arithmetic: the exact result on integers, then one rounding.

import { type Decimal, type DecimalFormat, finite, special } from "../formats/decimal-encoding.js";
import type { DecimalResult } from "../formats/decimal-rounding.js";
import { digitCount, powerOfTen, roundDecimal } from "../formats/decimal-rounding.js";
import { FLAGS, type RoundingMode } from "../formats/ieee-ports.js";
import { range } from "../math/lists.js";

const INVALID: DecimalResult = { value: special("quiet-nan", false), flags: FLAGS.invalid };

/** The first signaling NaN, else the first quiet one, keeps its sign and payload. */
function propagatedNan(operands: readonly Decimal[]): DecimalResult | undefined {
  const signaling = operands.find(({ kind }) => kind === "signaling-nan");
  const nan = signaling ?? operands.find(({ kind }) => kind === "quiet-nan");
  return nan && { value: { ...nan, kind: "quiet-nan" }, flags: signaling ? FLAGS.invalid : 0n };
}

export function addDecimals(
  format: DecimalFormat,
  a: Decimal,
  b: Decimal,
  subtract: boolean,
  mode: RoundingMode,
): DecimalResult {
  const nan = propagatedNan([a, b]);
  if (nan) return nan;
  const terms = [a, { ...b, negative: b.negative !== subtract }];
  const opposed = terms[0].negative !== terms[1].negative;
  const infinities = terms.filter(({ kind }) => kind === "infinity");
  if (infinities.length > 0) return infinities.length === 2 && opposed ? INVALID : { value: infinities[0], flags: 0n };

  const exponent = Math.min(a.exponent, b.exponent);
  const [x, y] = terms.map(
    (term) => (term.negative ? -1n : 1n) * term.coefficient * powerOfTen(term.exponent - exponent),
  );
  const sum = x + y;
  const negative = sum === 0n ? (opposed ? mode === "down" : a.negative) : sum < 0n;
  return roundDecimal(format, finite(negative, sum < 0n ? -sum : sum, exponent), mode);
}

export function multiplyDecimals(format: DecimalFormat, a: Decimal, b: Decimal, mode: RoundingMode): DecimalResult {
  const nan = propagatedNan([a, b]);
  if (nan) return nan;
  const negative = a.negative !== b.negative;
  if (a.kind === "finite" && b.kind === "finite")
    return roundDecimal(format, finite(negative, a.coefficient * b.coefficient, a.exponent + b.exponent), mode);
  const timesZero = [a, b].some(({ kind, coefficient }) => kind === "finite" && coefficient === 0n);
  return timesZero ? INVALID : { value: special("infinity", negative), flags: 0n };
}

const isZero = ({ kind, coefficient }: Decimal): boolean => kind === "finite" && coefficient === 0n;

export function multiplyAddDecimals(
  format: DecimalFormat,
  [a, b, c]: readonly Decimal[],
  mode: RoundingMode,
): DecimalResult {
  const factors = [a, b];
  const isInfinite = factors.some(({ kind }) => kind === "infinity");
  if (isInfinite && factors.some(isZero)) return INVALID;
  const negative = a.negative !== b.negative;
  const product = isInfinite
    ? special("infinity", negative)
    : finite(negative, a.coefficient * b.coefficient, a.exponent + b.exponent);
  return propagatedNan([a, b, c]) ?? addDecimals(format, product, c, false, mode);
}

export function divideDecimals(format: DecimalFormat, [a, b]: readonly Decimal[], mode: RoundingMode): DecimalResult {
  const nan = propagatedNan([a, b]);
  if (nan) return nan;
  const negative = a.negative !== b.negative;
  if (a.kind === "infinity")
    return b.kind === "infinity" ? INVALID : { value: special("infinity", negative), flags: 0n };
  if (b.kind === "infinity") return { value: finite(negative, 0n, format.leastExponent), flags: 0n };
  if (isZero(b)) return isZero(a) ? INVALID : { value: special("infinity", negative), flags: FLAGS["divide-by-zero"] };
  // The fewest further places that make the quotient whole. If none do, a last digit 1 stands for the rest.
  const enough = 2 * format.digits + 1;
  const places = range(enough).find((count) => (a.coefficient * powerOfTen(count)) % b.coefficient === 0n);
  const scaled = a.coefficient * powerOfTen(places ?? enough);
  const quotient = scaled / b.coefficient;
  const exponent = a.exponent - b.exponent - (places ?? enough + 1);
  const rest = BigInt(scaled % b.coefficient > 0n);
  return roundDecimal(
    format,
    finite(negative, places === undefined ? 10n * quotient + rest : quotient, exponent),
    mode,
  );
}

export function quantizeDecimal(format: DecimalFormat, [a, b]: readonly Decimal[], mode: RoundingMode): DecimalResult {
  const nan = propagatedNan([a, b]);
  if (nan) return nan;
  if (a.kind === "infinity" || b.kind === "infinity") return a.kind === b.kind ? { value: a, flags: 0n } : INVALID;
  const coefficient = a.coefficient * powerOfTen(Math.max(0, a.exponent - b.exponent));
  // A format whose only exponent is b's.
  const fixed = { ...format, leastExponent: b.exponent, mostExponent: b.exponent };
  if (a.exponent > b.exponent && digitCount(coefficient) > format.digits) return INVALID;
  const { value, flags } = roundDecimal(fixed, finite(a.negative, coefficient, Math.min(a.exponent, b.exponent)), mode);
  return { value, flags: flags & FLAGS.inexact };
}

/** The sign of a - b; undefined beside a NaN. */
export function compareDecimals(operands: readonly Decimal[], signaling: boolean): { order?: number; flags: bigint } {
  const nan = propagatedNan(operands);
  if (nan) return { flags: signaling ? FLAGS.invalid : nan.flags };
  const [a, b] = operands;
  const hasInfinity = operands.some(({ kind }) => kind === "infinity");
  const [x, y] = operands.map(({ kind, negative, coefficient, exponent }) => {
    const size = hasInfinity
      ? BigInt(kind === "infinity")
      : coefficient * powerOfTen(exponent - Math.min(a.exponent, b.exponent));
    return negative ? -size : size;
  });
  return { order: Number(x > y) - Number(x < y), flags: 0n };
}
