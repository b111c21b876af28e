// IEEE 754 decimal arithmetic: the exact result on integers, then one rounding.

import { type Decimal, type DecimalFormat, finite, special } from "../formats/decimal-encoding.js";
import type { DecimalResult } from "../formats/decimal-rounding.js";
import { powerOfTen, roundDecimal } from "../formats/decimal-rounding.js";
import { FLAGS, type RoundingMode } from "../formats/ieee-ports.js";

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
