// Operands aimed at what is rare among random decimal numbers: ties, carries, cancellation and the ends of the range.

import { bcd, fromBcd } from "../../formats/bcd.js";
import { type Decimal, type DecimalFormat, encodeDecimal, finite, special } from "../../formats/decimal-encoding.js";
import { digitCount, powerOfTen } from "../../formats/decimal-rounding.js";
import { decimalTextFormat } from "../../formats/decimal-text.js";
import type { RoundingMode } from "../../formats/ieee-ports.js";
import type { NumberFormat } from "../../formats/number-format.js";
import { range } from "../../math/lists.js";
import type { Random } from "../../math/random.js";

/** Operands in the order of their ports, and the mode in which they are hard, if there is one. */
export type DecimalOperands = readonly Decimal[] & { rounding?: RoundingMode };

export type DecimalPair = [Decimal, Decimal];

/** The nearest value whose coefficient and exponent are in range. */
export function limited(format: DecimalFormat, random: Random, coefficient: bigint, exponent: number): Decimal {
  const most = powerOfTen(format.digits) - 1n;
  return finite(
    random.chance(0.5),
    coefficient < 0n ? 0n : coefficient > most ? most : coefficient,
    Math.min(Math.max(exponent, format.leastExponent), format.mostExponent),
  );
}

export function nudge(random: Random): bigint {
  return BigInt(random.pick([0, 0, 0, -1, 1, random.between(-15, 15)]));
}

function drawDigits(random: Random, count: number): bigint {
  return fromBcd(bcd.draw?.(random, 4 * count) ?? 0n);
}

export function drawCoefficient({ digits }: DecimalFormat, random: Random): bigint {
  const length = random.chance(0.4) ? digits : random.between(1, digits);
  switch (random.between(0, 11)) {
    case 0:
      return 0n;
    case 1:
      return powerOfTen(length) - 1n + nudge(random);
    case 2:
      return BigInt(random.pick([1, 1, 5])) * powerOfTen(length - 1) + nudge(random);
    case 3:
      return drawDigits(random, length) * powerOfTen(random.between(0, digits - length));
    default:
      return drawDigits(random, length);
  }
}

export function drawExponent({ digits, leastExponent, mostExponent }: DecimalFormat, random: Random): number {
  const near = random.pick([0, random.between(0, digits + 3)]);
  return random.pick([
    leastExponent + near,
    mostExponent - near,
    near - digits,
    random.between(leastExponent, mostExponent),
  ]);
}

export function drawDecimal(format: DecimalFormat, random: Random): Decimal {
  const value = limited(format, random, drawCoefficient(format, random), drawExponent(format, random));
  if (random.chance(0.94)) return value;
  if (random.chance(0.5)) return special("infinity", value.negative);
  return special(random.pick(["quiet-nan", "signaling-nan"] as const), value.negative, value.coefficient / 10n);
}

export function extremeDecimals({ digits, leastExponent, mostExponent }: DecimalFormat): Decimal[] {
  return [
    finite(false, powerOfTen(digits) - 1n, mostExponent),
    finite(true, 1n, leastExponent),
    finite(false, 0n, mostExponent),
    finite(true, 0n, leastExponent),
    special("infinity", true),
    special("signaling-nan", true, 1n),
  ];
}

function inEitherOrder(random: Random, a: Decimal, b: Decimal): DecimalPair {
  return random.chance(0.5) ? [a, b] : [b, a];
}

export function anyAddends(format: DecimalFormat, random: Random): DecimalPair {
  const { digits } = format;
  // A small addend takes these across a power of ten, where the rounding position moves.
  const brink = random.pick([powerOfTen(digits) - 1n, powerOfTen(random.between(0, digits - 1))]);
  const a = limited(
    format,
    random,
    random.chance(0.15) ? brink : drawCoefficient(format, random),
    drawExponent(format, random),
  );
  const room = digits - digitCount(a.coefficient);
  const below = (coefficient: bigint, distance: number): DecimalPair =>
    inEitherOrder(random, a, limited(format, random, coefficient, a.exponent - distance));
  const shift = random.between(0, room);
  switch (random.between(0, 8)) {
    case 0: // The close path.
      return below(drawCoefficient(format, random), 0);
    case 1: // Cancellation, total or nearly so.
      return below(a.coefficient * powerOfTen(shift) + nudge(random), shift + random.pick([0, 0, 0, 1]));
    case 2: // A sum that just carries out.
      return below(powerOfTen(digits) - a.coefficient * powerOfTen(shift) + nudge(random), shift);
    case 3:
    case 4: {
      // Half a unit of the last place, or of the place on either side of it.
      const dropped = random.between(1, digits);
      const kept = dropped < digits && random.chance(0.7) ? drawDigits(random, digits - dropped) : 0n;
      const half = (10n * kept + 5n) * powerOfTen(dropped - 1);
      return below(half + nudge(random), room + dropped + random.between(-1, 1));
    }
    case 5: // Far apart, also by distances whose low bits look near.
      return below(
        drawCoefficient(format, random),
        2 ** random.between(4, format.exponentWidth - 1) + random.between(-2, digits),
      );
    case 6: {
      // On either side of overflow.
      const top = random.pick([drawDigits(random, digits), powerOfTen(digits) - 1n + nudge(random)]);
      const other = random.pick([drawDigits(random, digits), 10n * (powerOfTen(digits) - top) - 5n + nudge(random)]);
      const exponent = format.mostExponent - random.pick([0, 1, 1, digits]);
      return inEitherOrder(
        random,
        limited(format, random, top, format.mostExponent),
        limited(format, random, other, exponent),
      );
    }
    default:
      return below(drawCoefficient(format, random), random.between(0, 2 * digits + 4));
  }
}

export function drawFactors(format: DecimalFormat, random: Random): DecimalPair {
  const { digits, leastExponent, mostExponent } = format;
  const [first, other] = range(2).map(() => limited(format, random, drawCoefficient(format, random), 0).coefficient);
  const length = digitCount(first);
  const power = powerOfTen(Math.max(length, 1) - 1 + random.pick([digits, random.between(1, digits)]));
  // A product next to a power of ten rounds up through every digit; powers of 5 make ties.
  const second = random.pick([other, other, power / (first || 1n) + nudge(random), 5n ** BigInt(random.between(1, 3))]);
  const size = digitCount(first * second);
  const sum = random.pick([
    random.between(-digits, digits),
    mostExponent + digits - size + random.between(-1, 1),
    mostExponent + random.between(-digits, digits),
    leastExponent + digits - size + random.between(-1, 1),
    leastExponent - random.between(-1, size + 2),
    random.between(2 * leastExponent, 2 * mostExponent),
  ]);
  const exponent = random.between(
    Math.max(leastExponent, sum - mostExponent),
    Math.min(mostExponent, sum - leastExponent),
  );
  return inEitherOrder(
    random,
    limited(format, random, first, exponent),
    limited(format, random, second, sum - exponent),
  );
}

/** The number's bits, with random ones where a declet of three large digits ignores them. */
export function encodedLoosely(format: DecimalFormat, random: Random, value: Decimal): bigint {
  const bits = encodeDecimal(format, value);
  const ALL_LARGE = 0x6en;
  const starts = range(format.encoding === "dpd" ? format.declets : 0).map((declet) => BigInt(10 * declet));
  const loose = starts.filter((start) => ((bits >> start) & ALL_LARGE) === ALL_LARGE && random.chance(0.4));
  return loose.reduce((word, start) => word | (random.bits(2) << (start + 8n)), bits);
}

/** The format of a decimal floating-point port, with the operands that are hard for it. */
export function decimalPortFormat(format: DecimalFormat): NumberFormat {
  return {
    ...decimalTextFormat(format),
    draw(random, width) {
      // Raw words reach the codes that are not canonical.
      if (random.chance(0.1)) return random.word(width);
      if (random.chance(0.1)) return random.word(width) | (0b1111n << BigInt(width - 5));
      // The least binary coefficients that have too many digits.
      if (format.encoding === "bid" && random.chance(0.05)) {
        const [payload, coefficient] = [format.digits - 1, format.digits].map(
          (length) => powerOfTen(length) + nudge(random),
        );
        return encodeDecimal(format, random.pick([finite(false, coefficient, 0), special("quiet-nan", true, payload)]));
      }
      return encodeDecimal(format, drawDecimal(format, random));
    },
    extremes: () => extremeDecimals(format).map((value) => encodeDecimal(format, value)),
  };
}
