// Polynomials over GF(2) as bigints: bit i is the coefficient of x^i.
import { bitLength, ceilLog2, onePositions } from "./bits.js";
import { range } from "./lists.js";

/** -1 for the zero polynomial. */
export function degreeOf(polynomial: bigint): number {
  return bitLength(polynomial) - 1;
}

export function polyMultiply(a: bigint, b: bigint): bigint {
  let product = 0n;
  for (const position of onePositions(b)) product ^= a << BigInt(position);
  return product;
}

/** Long division a byte a step, by a table of the modulus's multiples. */
function denseReducer(modulus: bigint): (value: bigint) => bigint {
  const degree = degreeOf(modulus);
  if (degree < 64) return (value) => polyRemainder(value, modulus);
  const multiples = new Array<bigint>(256);
  for (const factor of range(256)) {
    const multiple = polyMultiply(modulus, BigInt(factor));
    multiples[Number(multiple >> BigInt(degree))] = multiple;
  }
  return (value) => {
    let rest = value;
    for (let shift = 8 * Math.floor((degreeOf(value) - degree) / 8); shift >= 0; shift -= 8)
      rest ^= multiples[Number(rest >> BigInt(degree + shift))] << BigInt(shift);
    return rest;
  };
}

/** Reduction by one modulus, which folds whole words at a time where the modulus is sparse. */
export function polyReducer(modulus: bigint): (value: bigint) => bigint {
  const degree = degreeOf(modulus);
  const top = BigInt(degree);
  const taps = onePositions(modulus).map(BigInt);
  const gap = degree - degreeOf(modulus ^ (1n << top));
  if (taps.length > gap) return denseReducer(modulus);
  return (value) => {
    let rest = value;
    for (let high = rest >> top; high !== 0n; high = rest >> top) {
      for (const tap of taps) rest ^= high << tap;
    }
    return rest;
  };
}

export function polyRemainder(value: bigint, modulus: bigint): bigint {
  const degree = degreeOf(modulus);
  let rest = value;
  for (let position = degreeOf(value); position >= degree; position--) {
    if (rest >> BigInt(position) !== 0n) rest ^= modulus << BigInt(position - degree);
  }
  return rest;
}

export function polyGcd(a: bigint, b: bigint): bigint {
  let [x, y] = [a, b];
  while (y !== 0n) [x, y] = [y, polyRemainder(x, y)];
  return x;
}

/** The inverse of `value` modulo `modulus`, by the extended Euclid; undefined if they share a factor. */
export function polyInverse(value: bigint, modulus: bigint): bigint | undefined {
  let [r, nextR, factor, nextFactor] = [modulus, polyRemainder(value, modulus), 0n, 1n];
  while (nextR !== 0n) {
    for (let gap = degreeOf(r) - degreeOf(nextR); gap >= 0; gap = degreeOf(r) - degreeOf(nextR)) {
      r ^= nextR << BigInt(gap);
      factor ^= nextFactor << BigInt(gap);
    }
    [r, nextR, factor, nextFactor] = [nextR, r, nextFactor, factor];
  }
  return r === 1n ? factor : undefined;
}

/** Squaring modulo `modulus`. Over GF(2) a square is the same bits spread apart, done here in log2(m) word steps. */
export function polySquarer(modulus: bigint): (value: bigint) => bigint {
  const reduce = polyReducer(modulus);
  const levels = ceilLog2(degreeOf(modulus));
  const steps = range(levels).map((level) => {
    const run = 2 ** (levels - 1 - level);
    return { distance: BigInt(run), keep: BigInt(`0b${("0".repeat(run) + "1".repeat(run)).repeat(2 ** (level + 1))}`) };
  });
  return (value) => reduce(steps.reduce((spread, { distance, keep }) => (spread | (spread << distance)) & keep, value));
}

/** Whether x or x + 1 divides it, which is far quicker to see than any other factor. */
export function hasLinearFactor(polynomial: bigint): boolean {
  return (polynomial & 1n) === 0n || onePositions(polynomial).length % 2 === 0;
}

/** Rabin's test: x^(2^m) = x, and x^(2^d) - x is coprime to the polynomial for every proper divisor d of m. */
export function isIrreducible(polynomial: bigint): boolean {
  const degree = degreeOf(polynomial);
  if (degree < 1) return false;
  const square = polySquarer(polynomial);
  const x = polyRemainder(2n, polynomial);
  const atDivisors: bigint[] = [];
  let power = x;
  for (let d = 1; d < degree; d++) {
    power = square(power);
    if (degree % d === 0) atDivisors.push(power);
  }
  return square(power) === x && atDivisors.every((early) => polyGcd(polynomial, early ^ x) === 1n);
}

export function polyFromExponents(exponents: readonly number[]): bigint {
  return exponents.reduce((polynomial, exponent) => polynomial ^ (1n << BigInt(exponent)), 0n);
}

export function polyToText(polynomial: bigint): string {
  const terms = onePositions(polynomial).map((exponent) => ["1", "x"][exponent] ?? `x^${exponent}`);
  return terms.reverse().join("+") || "0";
}
