// IEEE 754 binary floating point of any shape: exact rational arithmetic, then one rounding.

import type { Exact, FloatFormat, Rounded } from "../formats/binary-float.js";
import { decode, infiniteResult, negated, round } from "../formats/binary-float.js";
import type { FixedRounding } from "../formats/fixed-point.js";
import { roundedUnits } from "../formats/fixed-point.js";
import type { WordFormat } from "../formats/format-words.js";
import { FLAGS, type RoundingMode } from "../formats/ieee-ports.js";
import { integerOf } from "../formats/integers.js";
import { magnitude } from "../math/bits.js";
import { wordRange } from "../math/range.js";
import { Rational, ratio } from "../math/rational.js";
import type { RootKind } from "../math/roots.js";
import { rootOf } from "./roots.js";

function worstKind(x: Exact, y: Exact): Exact["kind"] {
  return (["invalid", "nan", "infinite"] as const).find((kind) => x.kind === kind || y.kind === kind) ?? "finite";
}

function times(x: Exact, y: Exact): Exact {
  const [kind, significand] = [worstKind(x, y), x.significand * y.significand];
  return {
    kind: kind === "infinite" && significand === 0n ? "invalid" : kind,
    negative: x.negative !== y.negative,
    significand,
    exponent: x.exponent + y.exponent,
  };
}

function plus(x: Exact, y: Exact, rounding: RoundingMode): Exact {
  const kind = worstKind(x, y);
  if (kind === "infinite" && x.kind === y.kind && x.negative !== y.negative) return { ...x, kind: "invalid" };
  if (kind !== "finite") return x.kind === kind ? x : y;
  const exponent = Math.min(x.exponent, y.exponent);
  const scaled = (term: Exact): bigint =>
    (term.negative ? -term.significand : term.significand) << BigInt(term.exponent - exponent);
  const sum = scaled(x) + scaled(y);
  const zeroIsNegative = x.negative === y.negative ? x.negative : rounding === "down";
  return { kind, negative: sum === 0n ? zeroIsNegative : sum < 0n, significand: sum < 0n ? -sum : sum, exponent };
}

/** Any value in a format's bits. With `saturate`, the largest finite number stands for an infinite result. */
export function encodeFloat(format: FloatFormat, value: Exact, rounding: RoundingMode, saturate = false): Rounded {
  const sign = value.negative ? format.signBit : 0n;
  if (value.kind === "nan" || value.kind === "invalid")
    return { bits: format.nan, flags: value.kind === "invalid" || format.lacksNan ? FLAGS.invalid : 0n };
  const infinite = { bits: infiniteResult(format, sign), flags: 0n };
  if (value.kind === "finite" && value.significand === 0n) return { bits: sign, flags: 0n };
  const { bits, flags } = value.kind === "finite" ? round(format, value, rounding) : infinite;
  return { bits: saturate && bits === infinite.bits ? sign | (format.infinity - 1n) : bits, flags };
}

/** The sum of the terms, each the product of its factors. Infinities that cancel are invalid even beside a NaN. */
export function exactSum(terms: readonly (readonly Exact[])[], rounding: RoundingMode): Exact {
  return terms
    .map((factors) => factors.reduce(times))
    .sort((x, y) => Number(x.kind === "nan") - Number(y.kind === "nan"))
    .reduce((x, y) => plus(x, y, rounding));
}

/** The same in one format, rounded once. */
export function sumOfProducts(
  format: FloatFormat,
  terms: readonly (readonly bigint[])[],
  rounding: RoundingMode = "ties-to-even",
): Rounded {
  const decoded = terms.map((factors) => factors.map((bits) => decode(format, bits)));
  return encodeFloat(format, exactSum(decoded, rounding), rounding);
}

function isZero({ kind, significand }: Exact): boolean {
  return kind === "finite" && significand === 0n;
}

function pole(format: FloatFormat, negative: boolean): Rounded {
  return { bits: negated(format, format.infinity, negative), flags: FLAGS["divide-by-zero"] };
}

export function floatQuotient(format: FloatFormat, a: bigint, b: bigint, rounding: RoundingMode): Rounded {
  const [x, y] = [decode(format, a), decode(format, b)];
  const quotient = { ...x, negative: x.negative !== y.negative, exponent: x.exponent - y.exponent };
  const special = (kind: Exact["kind"]): Rounded =>
    encodeFloat(format, { ...quotient, kind, significand: 0n }, rounding);
  const kind = worstKind(x, y);
  if (kind === "nan" || kind === "invalid") return special(kind);
  if ((isZero(x) && isZero(y)) || (x.kind === "infinite" && y.kind === "infinite")) return special("invalid");
  if (kind === "infinite" || isZero(x)) return special(x.kind);
  return isZero(y) ? pole(format, quotient.negative) : round(format, quotient, rounding, y.significand);
}

export function floatRoot(
  format: FloatFormat,
  a: bigint,
  { degree, reciprocal }: RootKind,
  rounding: RoundingMode,
): Rounded {
  const x = decode(format, a);
  if (x.kind === "nan" || x.kind === "invalid") return encodeFloat(format, x, rounding);
  if (isZero(x)) return reciprocal ? pole(format, x.negative) : encodeFloat(format, x, rounding);
  if (x.negative && degree % 2 === 0) return encodeFloat(format, { ...x, kind: "invalid" }, rounding);
  if (x.kind === "infinite") return { bits: reciprocal ? 0n : a, flags: 0n };
  // The floor of the root on far more bits than are kept, and half a unit for whatever that floor drops.
  const [frac, whole] = [2 * format.precision + 4, Math.floor(x.exponent / degree)];
  const { y, exact } = rootOf(
    { degree, reciprocal, frac },
    x.significand << BigInt(frac + x.exponent - degree * whole),
    0,
  );
  const exponent = (reciprocal ? -whole : whole) - frac - 1;
  return round(format, { negative: x.negative, significand: 2n * y + 1n - exact, exponent }, rounding);
}

export function floatOrder(
  format: FloatFormat,
  a: bigint,
  b: bigint,
  signaling: boolean,
): Record<"lt" | "eq" | "gt" | "flags", bigint> {
  const [x, y] = [decode(format, a), decode(format, negated(format, b))];
  const kind = worstKind(x, y);
  if (kind === "nan" || kind === "invalid")
    return { lt: 0n, eq: 0n, gt: 0n, flags: signaling || kind === "invalid" ? FLAGS.invalid : 0n };
  const difference = plus(x, y, "up");
  const eq = a === b || isZero(difference);
  return { lt: BigInt(!eq && difference.negative), eq: BigInt(eq), gt: BigInt(!eq && !difference.negative), flags: 0n };
}

export function decodeWord(format: WordFormat, bits: bigint): Exact {
  if (format.kind === "float") return decode(format, bits);
  const units = integerOf(bits, format.width, format.signed);
  return { kind: "finite", negative: units < 0n, significand: magnitude(units), exponent: -format.fractionBits };
}

/** In fixed point, what is out of range after rounding is the nearest end of the range, and invalid. */
export function encodeWord(format: WordFormat, value: Exact, rounding: RoundingMode, saturate = false): Rounded {
  if (format.kind === "float") return encodeFloat(format, value, rounding, saturate);
  const { min, max } = wordRange(format);
  const end = (units: bigint): Rounded => ({ bits: BigInt.asUintN(format.width, units), flags: FLAGS.invalid });
  if (value.kind !== "finite") return end(value.kind === "infinite" && value.negative ? min : max);
  const exact = new Rational(value.negative ? -value.significand : value.significand).times(
    ratio(2).power(value.exponent),
  );
  const [units, below, above] = [rounding as FixedRounding, "down" as const, "up" as const].map((mode) =>
    roundedUnits(exact, format.fractionBits, mode),
  );
  if (units < min || units > max) return end(units < min ? min : max);
  return { bits: BigInt.asUintN(format.width, units), flags: below === above ? 0n : FLAGS.inexact };
}
