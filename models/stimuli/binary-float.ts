// Random operands that reach what uniform bits never do: cancellation, ties, and the ends of the exponent range.

import type { Exact, FloatFormat } from "../../formats/binary-float.js";
import { BINARY_ROUNDING_MODES, decode, negated, round } from "../../formats/binary-float.js";
import { extremeFloats } from "../../formats/binary-float-text.js";
import type { WordFormat } from "../../formats/format-words.js";
import type { RoundingMode } from "../../formats/ieee-ports.js";
import { extremeWords } from "../../formats/number-format.js";
import { bitField, mask } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { Random } from "../../math/random.js";
import type { RootKind } from "../../math/roots.js";
import { decodeWord, encodeFloat, encodeWord, exactSum, sumOfProducts } from "../binary-float.js";

/** A lane's operands in the order of their ports, and the mode in which they are hard, if there is one. */
export type Operands = bigint[] & { rounding?: RoundingMode };

export type OperandDraw = (format: FloatFormat, random: Random) => Operands;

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

export const anyAddends: OperandDraw = (format, random) => {
  const a = withField(format, random, anyField(format, random));
  if (random.chance(0.2)) return [a, neighbour(format, random, a)];
  return [a, withField(format, random, fieldOf(format, a) + spread(format, random))];
};

export const drawFactors: OperandDraw = (format, random) => factorsFor(format, random, anyField(format, random));

export const anyMultiplyAdd: OperandDraw = (format, random) => {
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

/** With so few fraction bits that a product of `parts` such numbers is exact, or nearly. */
function shortened({ fractionBits }: FloatFormat, bits: bigint, parts: number): bigint {
  return bits & ~mask(fractionBits - Math.floor(fractionBits / parts));
}

/** Quotients at the ends of the range, exact ones, and ones next to a number or to a midpoint. */
export const drawDivision: OperandDraw = (format, random) => {
  const [quotient, divisor] = [0, 1].map(() => withField(format, random, anyField(format, random)));
  if (random.chance(0.4))
    return [withField(format, random, anyField(format, random) + fieldOf(format, divisor) - format.bias), divisor];
  const [q, b] = random.chance(0.4)
    ? [quotient, divisor].map((bits) => shortened(format, bits, 2))
    : [quotient, divisor];
  return [rounded(format, random, exactSum([[nearNumber(format, random, q), decode(format, b)]], "up")), b];
};

/** The number, or the midpoint above it. */
function nearNumber(format: FloatFormat, random: Random, bits: bigint): Exact {
  const x = decode(format, bits);
  return { ...x, significand: 2n * x.significand + BigInt(random.chance(0.4)), exponent: x.exponent - 1 };
}

function rounded(format: FloatFormat, random: Random, value: Exact): bigint {
  return encodeFloat(format, value, random.pick(BINARY_ROUNDING_MODES)).bits;
}

/** Any number, or one next to the power of a number or of a midpoint. */
export function drawRadicand({ degree, reciprocal }: RootKind): OperandDraw {
  return (format, random) => {
    const any = withField(format, random, anyField(format, random));
    if (random.chance(0.4)) return [random.chance(0.7) ? any & ~format.signBit : any];
    const root = withField(format, random, format.bias + Math.round((anyField(format, random) - format.bias) / degree));
    const near = nearNumber(format, random, random.chance(0.5) ? shortened(format, root, degree) : root);
    const power = exactSum([range(degree).map(() => near)], "up");
    if (!reciprocal || power.significand === 0n) return [rounded(format, random, power)];
    const inverse = { negative: false, significand: 1n, exponent: -power.exponent };
    return [round(format, inverse, random.pick(BINARY_ROUNDING_MODES), power.significand).bits];
  };
}

export function anyWord(format: WordFormat, random: Random): bigint {
  if (format.kind === "float") return withField(format, random, anyField(format, random));
  const word = random.chance(0.2) ? random.pick(extremeWords(format.width)) : random.word(format.width);
  return format.signed && random.chance(0.4) ? BigInt.asUintN(format.width, -word) : word;
}

/** Any operand, or one at or next to a number of the result's format, or a quarter or a half of a place past one. */
export function drawForConversion(from: WordFormat, to: WordFormat, random: Random): bigint {
  if (random.chance(0.3)) return anyWord(from, random);
  // A number that both formats come near, more often than not.
  const shared = encodeWord(to, decodeWord(from, anyWord(from, random)), "toward-zero").bits;
  const x = decodeWord(to, random.chance(0.5) ? shared : anyWord(to, random));
  const near = { ...x, significand: 4n * x.significand + BigInt(random.between(0, 4)), exponent: x.exponent - 2 };
  const { bits } = encodeWord(from, random.chance(0.1) ? { ...near, negative: true } : near, "ties-to-even");
  return BigInt.asUintN(from.width, bits + BigInt(random.pick([0, 0, 1, -1])));
}

/** Products at every distance from each other, of which some cancel, and an addend near their sum or anywhere. */
export function drawInnerProduct(
  from: FloatFormat,
  to: FloatFormat,
  terms: number,
  random: Random,
): { pairs: bigint[][]; addend: bigint } {
  const allowsSpecials = random.chance(0.1);
  const finite = (bits: bigint): bigint =>
    allowsSpecials || decode(from, bits).kind === "finite" ? bits : bits & from.signBit;
  let field = anyField(to, random) - to.bias + from.bias;
  if (random.chance(0.5)) field = anyField(from, random);
  const pairs: bigint[][] = [];
  while (pairs.length < terms) {
    const earlier = pairs.length > 0 && random.chance(0.35) ? random.pick(pairs) : undefined;
    const pair = earlier
      ? [negated(from, earlier[0]), random.chance(0.7) ? earlier[1] : neighbour(from, random, earlier[1])]
      : factorsFor(
          from,
          random,
          field + random.pick([spread(from, random), spread(to, random), 2 * spread(to, random)]),
        );
    pairs.splice(random.between(0, pairs.length), 0, pair.map(finite));
  }
  const some = random.chance(0.7) ? pairs : [random.pick(pairs)];
  const sum = rounded(
    to,
    random,
    exactSum(
      some.map((pair) => pair.map((bits) => decode(from, bits))),
      "up",
    ),
  );
  const nearby = random.chance(0.8) ? fieldOf(to, sum) + spread(to, random) : anyField(to, random);
  return { pairs, addend: random.chance(0.3) ? neighbour(to, random, sum) : withField(to, random, nearby) };
}

/** Numbers of about one size, with some zeros and much smaller ones among them. Few blocks have a special one. */
export function drawBlock(format: FloatFormat, count: number, random: Random): bigint[] {
  const [allowsSpecials, top] = [
    random.chance(0.08),
    random.pick([random.bits(format.width - 1), random.word(format.width - 1)]) % format.infinity,
  ];
  return Array.from({ length: count }, () => {
    if (allowsSpecials && random.chance(0.5)) return anyWord({ kind: "float", word: "", ...format }, random);
    const below = random.pick([0n, top, random.word(format.fractionBits + 2), random.word(format.fractionBits + 4)]);
    return negated(format, top > below ? top - below : 0n, random.chance(0.5));
  });
}

/** Pairs of any two formats, of which some cancel. Few draws have an infinity or a NaN. */
export function drawPairs(formats: readonly WordFormat[], terms: number, random: Random): bigint[][] {
  const allowsSpecials = random.chance(0.1);
  const drawOne = (format: WordFormat): bigint => {
    const bits = random.chance(0.5) ? anyWord(format, random) : random.bits(format.width);
    return allowsSpecials || decodeWord(format, bits).kind === "finite" ? bits : 0n;
  };
  const pairs: bigint[][] = [];
  while (pairs.length < terms) {
    const [[first], earlier] = [formats, pairs.length > 0 && random.chance(0.3) && random.pick(pairs)];
    const opposite = (bits: bigint): bigint =>
      first.kind === "float" ? negated(first, bits) : BigInt.asUintN(first.width, -bits);
    pairs.push(earlier ? [opposite(earlier[0]), earlier[1]] : formats.map(drawOne));
  }
  return pairs;
}
