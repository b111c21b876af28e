// Two models of the FFT: one that rounds where the hardware does, and the transform itself in doubles.

import type { FloatFormat } from "../formats/binary-float.js";
import { negated, round, toNumber } from "../formats/binary-float.js";
import { baseBitsOf, bitReversed, powerAt, rotationsOf } from "../math/fft-factors.js";
import { range, total } from "../math/lists.js";
import { cosineAndSine, TWIDDLE_BITS, TWIDDLE_ERROR } from "../math/twiddles.js";
import { sumOfProducts } from "./binary-float.js";

export type Complex<Part = bigint> = readonly [real: Part, imaginary: Part];

const knownTwiddles = new Map<string, Complex>();

/** The correctly rounded cosine and sine of step / 2^baseBits of a turn, for less than a quarter turn. */
export function roundedCosineAndSine(format: FloatFormat, step: number, baseBits: number): Complex {
  if (step === 0) return [format.one, 0n];
  const key = `${format.width} ${format.exponentBits} ${step / 2 ** baseBits}`;
  const known = knownTwiddles.get(key);
  if (known) return known;
  const [cosine, sine] = cosineAndSine(step, 2 ** baseBits).map((value) => {
    const [low, high] = [value - TWIDDLE_ERROR, value + TWIDDLE_ERROR].map(
      (significand) => round(format, { negative: false, significand, exponent: -TWIDDLE_BITS }, "ties-to-even").bits,
    );
    if (low !== high) throw new RangeError(`${TWIDDLE_BITS} bits do not settle the rounding of a twiddle factor`);
    return low;
  });
  knownTwiddles.set(key, [cosine, sine]);
  return [cosine, sine];
}

/** Times exp(-2 pi j * power / 2^baseBits). Whole quarter turns only move and negate the parts. */
function rotated(format: FloatFormat, [a, b]: Complex, power: number, baseBits: number): Complex {
  const quarter = 2 ** (baseBits - 2);
  if (power >= quarter) return rotated(format, [b, negated(format, a)], power - quarter, baseBits);
  if (power === 0) return [a, b];
  const [cosine, sine] = roundedCosineAndSine(format, power, baseBits);
  const dot = (x: bigint, y: bigint): bigint =>
    sumOfProducts(format, [
      [x, cosine],
      [y, sine],
    ]).bits;
  return [dot(a, b), dot(b, negated(format, a))];
}

export function inBitReversedOrder<T>(items: readonly T[]): T[] {
  return items.map((_, index) => items[bitReversed(index, Math.log2(items.length))]);
}

/** The spectrum in natural order. Every sum, difference and dot product is rounded once, to nearest even. */
export function roundedTransform(format: FloatFormat, samples: readonly Complex[], inverse: boolean): Complex[] {
  // Exchanging the parts before and after a forward transform makes it the inverse.
  const exchanged = ([a, b]: Complex): Complex => (inverse ? [b, a] : [a, b]);
  const log2n = Math.log2(samples.length);
  const rotations = rotationsOf(log2n);
  let values = samples.map(exchanged);
  for (const stage of range(log2n)) {
    const [stride, rotation] = [samples.length >> (stage + 1), rotations[stage]];
    values = values.map((_, position, before) => {
      const [x, y] = [before[position & ~stride], before[position | stride]];
      const part = (at: number): bigint =>
        sumOfProducts(format, [[x[at]], [negated(format, y[at], (position & stride) !== 0)]]).bits;
      const joined: Complex = [part(0), part(1)];
      return rotation ? rotated(format, joined, powerAt(rotation, position), baseBitsOf(rotation)) : joined;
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
  format: FloatFormat,
  samples: readonly Complex[],
  spectrum: readonly Complex[],
  inverse: boolean,
): number {
  const inDoubles = (values: readonly Complex[]): Complex<number>[] =>
    values.map(([a, b]) => [toNumber(format, a), toNumber(format, b)]);
  const exact = transformInDoubles(inDoubles(samples), inverse ? 1 : -1);
  const noise = total(inDoubles(spectrum).map(([a, b], bin) => (a - exact[bin][0]) ** 2 + (b - exact[bin][1]) ** 2));
  return 10 * Math.log10(total(exact.map(([a, b]) => a * a + b * b)) / noise);
}
