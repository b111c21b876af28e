// Random operands that reach what uniform bits never do: cancellation, ties, and the ends of the exponent range.

import type { FloatFormat } from "../../formats/binary-float.js";
import { extremeFloats } from "../../formats/binary-float-text.js";
import { bitField, mask } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { sumOfProducts } from "../binary-float.js";

/** Draws a lane's operands, in the order of their ports. */
export type OperandDraw = (format: FloatFormat, random: Random) => bigint[];

function fieldOf({ fractionBits, exponentBits }: FloatFormat, bits: bigint): number {
  return Number(bitField(bits, fractionBits, exponentBits));
}

/** With a biased exponent of `field`, as far as the format reaches; now and then a special value instead. */
function withField(format: FloatFormat, random: Random, field: number): bigint {
  if (random.chance(0.04)) return random.pick(extremeFloats(format));
  const { fractionBits, bias, signBit } = format;
  const sparse = random.bits(fractionBits) & ~mask(random.between(0, fractionBits));
  const fraction = random.pick([sparse, mask(fractionBits), random.word(fractionBits), random.word(fractionBits)]);
  const exponent = BigInt(Math.max(0, Math.min(field, 2 * bias))) << BigInt(fractionBits);
  return (random.chance(0.5) ? signBit : 0n) | exponent | fraction;
}

function anyField({ bias, precision }: FloatFormat, random: Random): number {
  const near = random.pick([0, 0, bias, 2 * bias]) + random.between(-2, 2);
  return random.pick([near, near, random.between(-precision - 2, precision), random.between(0, 2 * bias)]);
}

function spread({ precision }: FloatFormat, random: Random): number {
  return random.pick([-1, 1]) * random.between(0, random.pick([2, precision + 4, 3 * precision + 6]));
}

function neighbour({ width, signBit }: FloatFormat, random: Random, bits: bigint): bigint {
  const step = random.chance(0.7) ? BigInt(random.between(-2, 2)) : random.word(width >> 1);
  return BigInt.asUintN(width, bits + step) ^ (random.chance(0.5) ? signBit : 0n);
}

/** Two factors whose product has about the biased exponent `field`. */
function factorsFor(format: FloatFormat, random: Random, field: number): bigint[] {
  const x = withField(format, random, anyField(format, random));
  const y = withField(format, random, field + format.bias - fieldOf(format, x));
  return random.chance(0.5) ? [x, y] : [y, x];
}

export const drawAddends: OperandDraw = (format, random) => {
  const a = withField(format, random, anyField(format, random));
  if (random.chance(0.2)) return [a, neighbour(format, random, a)];
  return [a, withField(format, random, fieldOf(format, a) + spread(format, random))];
};

export const drawFactors: OperandDraw = (format, random) => factorsFor(format, random, anyField(format, random));

export const drawMultiplyAdd: OperandDraw = (format, random) => {
  const factors = drawFactors(format, random);
  const product = sumOfProducts(format, [factors]).bits;
  if (random.chance(0.3)) return [...factors, neighbour(format, random, product)];
  return [...factors, withField(format, random, fieldOf(format, product) + spread(format, random))];
};

export const drawDotProduct: OperandDraw = (format, random) => {
  const first = drawFactors(format, random);
  const product = sumOfProducts(format, [first]).bits;
  const field = fieldOf(format, first[0]) + fieldOf(format, first[1]) - format.bias;
  const second = random.chance(0.6)
    ? factorsFor(format, random, field + spread(format, random))
    : random.pick([first, [product, format.one]]).map((bits) => neighbour(format, random, bits));
  return random.chance(0.5) ? [...first, ...second] : [...second, ...first];
};
