// Hard operands for the decimal divider, fused multiply-add, quantizer and comparator.

import type { Decimal, DecimalFormat } from "../../formats/decimal-encoding.js";
import { digitCount, powerOfTen } from "../../formats/decimal-rounding.js";
import { magnitude } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { drawCoefficient, drawDecimal, drawExponent, drawFactors, limited, nudge } from "./decimal-float.js";

const drawFinite = (format: DecimalFormat, random: Random): Decimal =>
  limited(format, random, drawCoefficient(format, random), drawExponent(format, random));

/** Exact quotients and ties, near misses of them, and quotients at both ends of the range. */
export function drawDecimalDivision(format: DecimalFormat, random: Random): Decimal[] {
  const { digits, leastExponent, mostExponent } = format;
  const short = (length: number): bigint => drawCoefficient(format, random) % powerOfTen(length);
  const length = random.between(1, digits);
  const smooth = 2n ** BigInt(random.between(0, 6)) * 5n ** BigInt(random.between(0, 3));
  const b = limited(
    format,
    random,
    random.pick([short(length), short(length), smooth, drawCoefficient(format, random)]),
    drawExponent(format, random),
  );
  const coefficient = random.pick([
    drawCoefficient(format, random),
    b.coefficient * (short(digits - length) + 1n) + nudge(random),
  ]);
  const preferred = random.pick([0, leastExponent, mostExponent]) + random.between(-digits - 2, 2 * digits);
  return [
    limited(format, random, coefficient, random.chance(0.2) ? drawExponent(format, random) : b.exponent + preferred),
    b,
  ];
}

/** Addends that cancel the product, make a tie with it, or lie anywhere from far below it to far above. */
export function drawDecimalMultiplyAdd(format: DecimalFormat, random: Random): Decimal[] {
  const { digits } = format;
  const [a, b] = drawFactors(format, random);
  const [product, exponent] = [a.coefficient * b.coefficient, a.exponent + b.exponent];
  const dropped = Math.max(0, digitCount(product) - random.pick([digits, random.between(1, digits)]));
  const unit = powerOfTen(dropped);
  const toTie = unit / 2n - (product % unit);
  const c = random.pick([
    () => limited(format, random, product / unit + nudge(random), exponent + dropped),
    () => limited(format, random, magnitude(toTie) + nudge(random), exponent),
    () =>
      limited(
        format,
        random,
        drawCoefficient(format, random),
        exponent + random.between(-2 * digits - 4, 4 * digits + 4),
      ),
    () =>
      limited(
        format,
        random,
        random.pick([1n, 5n, powerOfTen(digits) - 1n]),
        exponent + digitCount(product) + random.between(-2 * digits - 2, digits + 3),
      ),
    () => drawDecimal(format, random),
  ])();
  return [a, b, c];
}

/** Exponents close enough that digits are kept, and dropped digits that are often just a half. */
export function drawQuantization(format: DecimalFormat, random: Random): Decimal[] {
  const value = drawFinite(format, random);
  const distance = random.between(-format.digits - 1, format.digits + 2);
  const unit = powerOfTen(Math.max(distance, 1));
  const nearTie = (value.coefficient / unit) * unit + unit / 2n + nudge(random);
  const a = random.chance(0.4) ? limited(format, random, nearTie, value.exponent) : value;
  return [a, limited(format, random, drawCoefficient(format, random), a.exponent + distance)];
}

/** Members of one cohort, and their neighbours. */
export function drawDecimalComparison(format: DecimalFormat, random: Random): Decimal[] {
  const a = drawFinite(format, random);
  const shift = random.between(0, format.digits - digitCount(a.coefficient));
  const b = limited(
    format,
    random,
    a.coefficient * powerOfTen(shift) + nudge(random),
    a.exponent - shift + random.pick([0, 0, 0, 1, -1]),
  );
  const pair = [a, { ...b, negative: a.negative !== random.chance(0.1) }];
  return random.chance(0.5) ? pair : pair.reverse();
}
