// Real numbers as intervals that are sure to hold them. The elementary functions come from decimal.js.

import { Decimal } from "decimal.js";
import { magnitude } from "../bits.js";
import { floorDivide, integerRoot, type Rational } from "../rational.js";

export const PRECISION = 160n;
export const ONE = 1n << PRECISION;
/** The bits of decimal.js's 50 digits that are relied on. */
const TRUSTED = 150n;
const LARGEST_EXPONENT = 65536n * ONE;
const Real = Decimal.clone({ defaults: true, precision: 50 });

/** Both ends count units of 2^-PRECISION. */
export type Enclosure = readonly [low: bigint, high: bigint];

/** An operation may have no value, or no derivative, somewhere in its operand's interval. */
export class Singularity {
  constructor(readonly reason: string) {}
}

export const whole = (value: number | bigint): Enclosure => [BigInt(value) * ONE, BigInt(value) * ONE];
export const enclosing = (value: Rational): Enclosure => [
  value.floor(Number(PRECISION)),
  value.ceil(Number(PRECISION)),
];
export const plus = (a: Enclosure, b: Enclosure): Enclosure => [a[0] + b[0], a[1] + b[1]];
export const negative = ([low, high]: Enclosure): Enclosure => [-high, -low];
export const sizeOf = ([low, high]: Enclosure): bigint => (-low > high ? -low : high);
export const middleOf = ([low, high]: Enclosure): bigint => (low + high) >> 1n;

export function times([a, b]: Enclosure, [c, d]: Enclosure): Enclosure {
  let [low, high] = [a * c, a * c];
  for (const product of [a * d, b * c, b * d]) {
    if (product < low) low = product;
    if (product > high) high = product;
  }
  return [low >> PRECISION, -(-high >> PRECISION)];
}

export function over(a: Enclosure, [low, high]: Enclosure): Enclosure {
  if (high < 0n) return over(negative(a), [-high, -low]);
  if (low <= 0n) throw new Singularity("a pole or a division by zero");
  return [floorDivide(a[0] * ONE, a[0] < 0n ? low : high), -floorDivide(-a[1] * ONE, a[1] < 0n ? high : low)];
}

export function absolute(a: Enclosure): Enclosure {
  return a[0] >= 0n ? a : a[1] <= 0n ? negative(a) : [0n, sizeOf(a)];
}

export function squareRoot([low, high]: Enclosure): Enclosure {
  const [below, above] = [low, high].map((end) => integerRoot(end * ONE, 2));
  return [below, above * above === high * ONE ? above : above + 1n];
}

type PointFunction = (x: bigint) => Enclosure;
const REMEMBERED = 4096;

/** Neighbouring intervals share their ends, so recent values are kept. A value below `leastSize` is no more exact than that. */
function atPoints(compute: (x: Decimal) => Decimal, leastSize = ONE): PointFunction {
  const known = new Map<bigint, Enclosure>();
  return (x) => {
    const found = known.get(x);
    if (found) return found;
    if (known.size > REMEMBERED) known.clear();
    const value = BigInt(
      compute(new Real(`${x}`).div(`${ONE}`))
        .times(`${ONE}`)
        .toFixed(0),
    );
    const doubt = 1n + (((magnitude(x) + ONE) * (magnitude(value) + leastSize)) >> (PRECISION + TRUSTED));
    const result: Enclosure = [value - doubt, value + doubt];
    known.set(x, result);
    return result;
  };
}

function rising(at: PointFunction): (a: Enclosure) => Enclosure {
  return ([low, high]) => [at(low)[0], at(high)[1]];
}

/** For a slope of at most 1. A narrow interval then takes one evaluation. */
function gentle(at: PointFunction, a: Enclosure): Enclosure {
  const middle = middleOf(a);
  return plus(at(middle), [middle - a[1], a[1] - middle]);
}

/** By the series of positive terms, which loses nothing to cancellation. */
function errorFunction(x: Decimal): Decimal {
  if (x.abs().gt(11)) return new Real(x.s);
  const twiceSquare = x.times(x).times(2);
  let [sum, term] = [x, x];
  for (let odd = 3; term.abs().gt(sum.abs().times("1e-52")); odd += 2) {
    term = term.times(twiceSquare).div(odd);
    sum = sum.plus(term);
  }
  return sum.times(2).div(twiceSquare.div(2).exp().times(Real.acos(-1).sqrt()));
}

const risingExp = rising(atPoints((x) => (x.lt(-120) ? new Real(0) : x.exp()), 0n));
const risingLog = rising(atPoints((x) => x.ln()));
const [sineAt, cosineAt, piAt] = [atPoints((x) => x.sin()), atPoints((x) => x.cos()), atPoints(() => Real.acos(-1))];

export const pi = (): Enclosure => piAt(0n);
export const sine = (a: Enclosure): Enclosure => gentle(sineAt, a);
export const cosine = (a: Enclosure): Enclosure => gentle(cosineAt, a);
export const arctangent = rising(atPoints((x) => x.atan()));
export const erf = rising(atPoints(errorFunction));
export const tanh = rising(
  atPoints((x) => (x.abs().gt(60) ? new Real(x.s) : new Real(1).minus(new Real(2).div(x.times(2).exp().plus(1))))),
);

export function exponential(a: Enclosure): Enclosure {
  if (a[1] > LARGEST_EXPONENT) throw new Singularity("an exponential beyond e^65536");
  const [low, high] = risingExp([
    a[0] < -LARGEST_EXPONENT ? -LARGEST_EXPONENT : a[0],
    a[1] < -LARGEST_EXPONENT ? -LARGEST_EXPONENT : a[1],
  ]);
  return [low < 0n ? 0n : low, high];
}

export function logarithm(a: Enclosure): Enclosure {
  if (a[0] <= 0n) throw new Singularity("the logarithm of a number that is not positive");
  return risingLog(a);
}

/** The whole number nearest to the value times 2^fractionBits. */
export function nearestUnits(value: Enclosure, fractionBits: number): bigint {
  return ((middleOf(value) << BigInt(fractionBits)) + ONE / 2n) >> PRECISION;
}
