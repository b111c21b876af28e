// Two models of the FFT: one that rounds where the hardware does, and the transform itself in doubles.

import type { FloatFormat } from "../formats/binary-float.js";
import { negated, round, toNumber } from "../formats/binary-float.js";
import type { FixedFormat } from "../formats/fixed-point.js";
import { roundedUnits } from "../formats/fixed-point.js";
import { baseBitsOf, bitReversed, powerAt, rotationsOf } from "../math/fft-factors.js";
import { range, total } from "../math/lists.js";
import { ratio } from "../math/rational.js";
import { cosineAndSine, TWIDDLE_BITS, TWIDDLE_ERROR } from "../math/twiddles.js";
import { sumOfProducts } from "./binary-float.js";

export type Complex<Part = bigint> = readonly [real: Part, imaginary: Part];

/** That of a sample's parts: floating point, or integers. */
export type PartFormat = FloatFormat | FixedFormat;

export const isFixed = (format: PartFormat): format is FixedFormat => "signed" in format;

/** Of the twiddle factors of a fixed-point transform, from 0 to 1, with as many places as a sample's part has bits. */
export function twiddleFormat(width: number): FixedFormat {
  return { width: width + 1, signed: false, fractionBits: width };
}

const knownTwiddles = new Map<string, Complex>();

/** The correctly rounded cosine and sine of step / 2^baseBits of a turn, for less than a quarter turn. */
export function roundedCosineAndSine(format: PartFormat, step: number, baseBits: number): Complex {
  if (step === 0) return [isFixed(format) ? 1n << BigInt(format.fractionBits) : format.one, 0n];
  const key = `${format.width} ${format.fractionBits} ${isFixed(format)} ${step / 2 ** baseBits}`;
  const known = knownTwiddles.get(key);
  if (known) return known;
  const [cosine, sine] = cosineAndSine(step, 2 ** baseBits).map((value) => {
    const [low, high] = [value - TWIDDLE_ERROR, value + TWIDDLE_ERROR].map((significand) =>
      isFixed(format)
        ? roundedUnits(ratio(significand, 1n << BigInt(TWIDDLE_BITS)), format.fractionBits, "ties-to-even")
        : round(format, { negative: false, significand, exponent: -TWIDDLE_BITS }, "ties-to-even").bits,
    );
    if (low !== high) throw new RangeError(`${TWIDDLE_BITS} bits do not settle the rounding of a twiddle factor`);
    return low;
  });
  knownTwiddles.set(key, [cosine, sine]);
  return [cosine, sine];
}

interface Arithmetic {
  twiddles: PartFormat;
  negated(x: bigint): bigint;
  sum(x: bigint, y: bigint): bigint;
  /** x * cosine + y * sine, rounded once. */
  dot(x: bigint, y: bigint, twiddle: Complex): bigint;
}

function arithmeticOf(format: PartFormat): Arithmetic {
  if (isFixed(format)) {
    return {
      twiddles: twiddleFormat(format.width),
      negated: (x) => -x,
      sum: (x, y) => x + y,
      dot: (x, y, [cosine, sine]) =>
        roundedUnits(ratio(x * cosine + y * sine, 1n << BigInt(format.width)), 0, "ties-up"),
    };
  }
  return {
    twiddles: format,
    negated: (x) => negated(format, x),
    sum: (x, y) => sumOfProducts(format, [[x], [y]]).bits,
    dot: (x, y, [cosine, sine]) =>
      sumOfProducts(format, [
        [x, cosine],
        [y, sine],
      ]).bits,
  };
}

/** Times exp(-2 pi j * power / 2^baseBits). Whole quarter turns only move and negate the parts. */
function rotated(numbers: Arithmetic, [a, b]: Complex, power: number, baseBits: number): Complex {
  const quarter = 2 ** (baseBits - 2);
  if (power >= quarter) return rotated(numbers, [b, numbers.negated(a)], power - quarter, baseBits);
  if (power === 0) return [a, b];
  const twiddle = roundedCosineAndSine(numbers.twiddles, power, baseBits);
  return [numbers.dot(a, b, twiddle), numbers.dot(b, numbers.negated(a), twiddle)];
}

export function inBitReversedOrder<T>(items: readonly T[]): T[] {
  return items.map((_, index) => items[bitReversed(index, Math.log2(items.length))]);
}

/**
 * The spectrum in natural order. Floating-point parts are bits, and every sum, difference and dot product is rounded once,
 * to nearest even. Fixed-point parts are signed integers of any size, and only the dot products are rounded.
 */
export function roundedTransform(format: PartFormat, samples: readonly Complex[], inverse: boolean): Complex[] {
  // Exchanging the parts before and after a forward transform makes it the inverse.
  const exchanged = ([a, b]: Complex): Complex => (inverse ? [b, a] : [a, b]);
  const log2n = Math.log2(samples.length);
  const rotations = rotationsOf(log2n);
  const numbers = arithmeticOf(format);
  let values = samples.map(exchanged);
  for (const stage of range(log2n)) {
    const [stride, rotation] = [samples.length >> (stage + 1), rotations[stage]];
    values = values.map((_, position, before) => {
      const [x, y] = [before[position & ~stride], before[position | stride]];
      const part = (at: number): bigint => numbers.sum(x[at], position & stride ? numbers.negated(y[at]) : y[at]);
      const joined: Complex = [part(0), part(1)];
      return rotation ? rotated(numbers, joined, powerAt(rotation, position), baseBitsOf(rotation)) : joined;
    });
  }
  return inBitReversedOrder(values).map(exchanged);
}

function transformInDoubles(samples: readonly Complex<number>[], sign: number): Complex<number>[] {
  const size = samples.length;
  if (size === 1) return [...samples];
  const [even, odd] = [0, 1].map((parity) =>
    transformInDoubles(
      samples.filter((_, index) => index % 2 === parity),
      sign,
    ),
  );
  return range(size).map((bin) => {
    const [[a, b], [c, d]] = [even[bin % (size / 2)], odd[bin % (size / 2)]];
    const angle = (sign * 2 * Math.PI * bin) / size;
    return [a + c * Math.cos(angle) - d * Math.sin(angle), b + c * Math.sin(angle) + d * Math.cos(angle)];
  });
}

/** The ratio of signal to quantisation noise, in dB, of a spectrum in natural order. */
export function sqnrOf(
  format: PartFormat,
  samples: readonly Complex[],
  spectrum: readonly Complex[],
  inverse: boolean,
): number {
  const inDoubles = (values: readonly Complex[]): Complex<number>[] =>
    values.map(([a, b]) => (isFixed(format) ? [Number(a), Number(b)] : [toNumber(format, a), toNumber(format, b)]));
  const exact = transformInDoubles(inDoubles(samples), inverse ? 1 : -1);
  const noise = total(inDoubles(spectrum).map(([a, b], bin) => (a - exact[bin][0]) ** 2 + (b - exact[bin][1]) ** 2));
  return 10 * Math.log10(total(exact.map(([a, b]) => a * a + b * b)) / noise);
}
