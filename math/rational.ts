import { bitLength, magnitude } from "./bits.js";

export function floorDivide(a: bigint, positive: bigint): bigint {
  const quotient = a / positive;
  return quotient * positive > a ? quotient - 1n : quotient;
}

/** The greatest common divisor, which is never negative. */
export function commonDivisor(x: bigint, y: bigint): bigint {
  let [a, b] = [magnitude(x), magnitude(y)];
  while (b > 0n) [a, b] = [b, a % b];
  return a;
}

/** The floor of a non-negative value's root of the given degree. */
export function integerRoot(value: bigint, degree: number): bigint {
  if (value < 2n || degree === 1) return value;
  const n = BigInt(degree);
  let root = 1n << BigInt(Math.ceil(bitLength(value) / degree));
  for (;;) {
    const next = ((n - 1n) * root + value / root ** (n - 1n)) / n;
    if (next >= root) return root;
    root = next;
  }
}

/** An exact fraction. It is brought to lowest terms only on request, since that costs more than the arithmetic. */
export class Rational {
  /** The denominator must be positive. */
  constructor(
    readonly numerator: bigint,
    readonly denominator = 1n,
  ) {}

  plus(other: Rational): Rational {
    if (this.denominator === other.denominator) return new Rational(this.numerator + other.numerator, this.denominator);
    return new Rational(
      this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator,
    );
  }

  minus(other: Rational): Rational {
    return this.plus(new Rational(-other.numerator, other.denominator));
  }

  times(other: Rational): Rational {
    return new Rational(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  /** A negative exponent needs a positive value. */
  power(exponent: number): Rational {
    const times = BigInt(Math.abs(exponent));
    const [top, bottom] = [this.numerator ** times, this.denominator ** times];
    return exponent < 0 ? new Rational(bottom, top) : new Rational(top, bottom);
  }

  isBelow(other: Rational): boolean {
    return this.numerator * other.denominator < other.numerator * this.denominator;
  }

  /** In units of 2^-bits. */
  floor(bits = 0): bigint {
    return floorDivide(this.numerator << BigInt(bits), this.denominator);
  }

  /** In units of 2^-bits. */
  ceil(bits = 0): bigint {
    return -floorDivide(-this.numerator << BigInt(bits), this.denominator);
  }

  reduced(): Rational {
    const common = commonDivisor(this.denominator, this.numerator);
    return new Rational(this.numerator / common, this.denominator / common);
  }

  toString(): string {
    const { numerator, denominator } = this.reduced();
    return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
  }
}

export function ratio(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
  return new Rational(BigInt(numerator), BigInt(denominator));
}

export interface Interval {
  low: Rational;
  high: Rational;
}

/** The least interval that holds all the values. */
export function hull(values: readonly Rational[]): Interval {
  return {
    low: values.reduce((a, b) => (b.isBelow(a) ? b : a)),
    high: values.reduce((a, b) => (a.isBelow(b) ? b : a)),
  };
}

/** The product of an interval of non-negative values with any other. */
export function scaledBy(scale: Interval, { low, high }: Interval): Interval {
  return {
    low: low.times(low.numerator < 0n ? scale.high : scale.low),
    high: high.times(high.numerator < 0n ? scale.low : scale.high),
  };
}

export function overlap(a: Interval, b: Interval): Interval | undefined {
  const [low, high] = [hull([a.low, b.low]).high, hull([a.high, b.high]).low];
  return low.isBelow(high) ? { low, high } : undefined;
}
