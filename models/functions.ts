// The results that are faithful to a real function, from its value in arbitrary precision.

import type { FloatFormat } from "../formats/binary-float.js";
import { decode, nearestFloat } from "../formats/binary-float.js";
import type { FixedFormat } from "../formats/fixed-point.js";
import * as real from "../math/approximation/enclosure.js";
import { type Enclosure, whole } from "../math/approximation/enclosure.js";
import { faithfulRange } from "../math/approximation/reference.js";
import { bitLength } from "../math/bits.js";
import { clamp, wordRange } from "../math/range.js";
import { type Rational, ratio } from "../math/rational.js";

/** The words less than one last place from a value in last places, once that is clamped to the format. */
export function faithfulWords(format: FixedFormat, value: Enclosure): bigint[] {
  const { min, max } = wordRange(format);
  const ends = faithfulRange(value).map((end) => BigInt.asUintN(format.width, clamp(end, { min, max })));
  return [...new Set(ends)];
}

const timesPowerOfTwo = (value: Enclosure, power: number): Enclosure => real.times(value, whole(1n << BigInt(power)));

export function faithfulSineAndCosine(
  width: number,
  format: FixedFormat,
  phase: bigint,
): Record<"sine" | "cosine", bigint[]> {
  const angle = real.times(real.pi(), real.enclosing(ratio(2n * phase, 1n << BigInt(width))));
  const [sine, cosine] = [real.sine, real.cosine].map((f) =>
    faithfulWords(format, timesPowerOfTwo(f(angle), format.fractionBits)),
  );
  return { sine, cosine };
}

export function faithfulPolar(width: number, x: bigint, y: bigint): Record<"magnitude" | "angle", bigint[]> {
  const wordsOf = (value: Enclosure): bigint[] => [
    ...new Set(faithfulRange(value).map((end) => BigInt.asUintN(width, end))),
  ];
  const magnitude = wordsOf(real.squareRoot(whole(x * x + y * y)));
  if (x === 0n) return { magnitude, angle: [y === 0n ? 0n : (y > 0n ? 1n : 3n) << BigInt(width - 2)] };
  const halfTurns = real.plus(
    real.over(real.arctangent(real.over(whole(y), whole(x))), real.pi()),
    whole(x < 0n ? 1 : 0),
  );
  return { magnitude, angle: wordsOf(timesPowerOfTwo(halfTurns, width - 1)) };
}

const scaledRatio = (significand: bigint, exponent: number): Rational =>
  ratio(significand).times(ratio(2).power(exponent));

/** The two numbers around a positive value that is no number itself. Infinity stands for the next power of two. */
function neighbours(format: FloatFormat, value: Rational): bigint[] {
  if (!value.isBelow(scaledRatio(1n, format.bias + 1))) return [format.infinity];
  const nearest = nearestFloat(format, value);
  const { kind, significand, exponent } = decode(format, nearest);
  return kind === "finite" && scaledRatio(significand, exponent).isBelow(value)
    ? [nearest, nearest + 1n]
    : [nearest - 1n, nearest];
}

export function faithfulExponentials(format: FloatFormat, a: bigint): bigint[] {
  const { kind, negative, significand, exponent } = decode(format, a);
  if (kind === "infinite") return [negative ? 0n : format.infinity];
  if (kind !== "finite") return [format.nan];
  if (significand === 0n) return [format.one];
  const size = bitLength(significand) + exponent;
  if (size < -80) return negative ? [format.one - 1n, format.one] : [format.one, format.one + 1n];
  if (size > bitLength(format.bias + format.precision) + 1) return negative ? [0n, 1n] : [format.infinity];
  const [x, ln2] = [
    real.enclosing(scaledRatio(negative ? -significand : significand, exponent)),
    real.logarithm(whole(2)),
  ];
  const twos = x[0] / ln2[0];
  const rest = real.exponential(real.plus(x, real.times(ln2, whole(-twos))));
  return neighbours(format, scaledRatio(real.middleOf(rest), Number(twos - real.PRECISION)));
}

export function faithfulLogarithms(format: FloatFormat, a: bigint): bigint[] {
  const { kind, negative, significand, exponent } = decode(format, a);
  if (kind === "finite" && significand === 0n) return [format.infinity | format.signBit];
  if (negative || (kind !== "finite" && kind !== "infinite")) return [format.nan];
  if (kind === "infinite") return [format.infinity];
  if (a === format.one) return [0n];
  const value = real.middleOf(
    real.plus(real.logarithm(whole(significand)), real.times(real.logarithm(whole(2)), whole(exponent))),
  );
  return neighbours(format, ratio(value < 0n ? -value : value, real.ONE)).map((word) =>
    value < 0n ? word | format.signBit : word,
  );
}
