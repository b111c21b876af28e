// Taylor series with interval coefficients. On an interval of arguments, they enclose the derivatives throughout it.

import { magnitude } from "../bits.js";
import { greater, lesser } from "../range.js";
import * as real from "./enclosure.js";
import { type Enclosure, ONE, Singularity, whole } from "./enclosure.js";

/** From the constant term up. One of a single term is a plain value. */
export type Series = readonly Enclosure[];

/** `isLenient` lets a root's operand reach below zero, as long as some of its interval does not. */
export type RealFunction = (x: Series, isLenient?: boolean) => Series;

const ZERO = whole(0);
/** An operand this little below zero is a zero with rounding errors. */
const ROUNDING_NOISE = ONE >> 130n;

export const constantLike = (shape: Series, value: Enclosure): Series => shape.map((_, k) => (k === 0 ? value : ZERO));
export const seriesSum = (a: Series, b: Series): Series => a.map((term, k) => real.plus(term, b[k]));
export const seriesNegation = (a: Series): Series => a.map(real.negative);
export const seriesDifference = (a: Series, b: Series): Series => seriesSum(a, seriesNegation(b));
const scaled = (a: Series, factor: Enclosure): Series => a.map((term) => real.times(term, factor));
const isNothing = ([low, high]: Enclosure): boolean => low === 0n && high === 0n;

/** The sum of a[j] * b[k - j], for j from `first` to `last`. */
function convolved(a: Series, b: Series, k: number, first = 0, last = k): Enclosure {
  let sum = ZERO;
  for (let j = first; j <= last; j++)
    if (!isNothing(a[j]) && !isNothing(b[k - j])) sum = real.plus(sum, real.times(a[j], b[k - j]));
  return sum;
}

export const seriesProduct = (a: Series, b: Series): Series => a.map((_, k) => convolved(a, b, k));

function squared(a: Series): Series {
  const size = real.absolute(a[0]);
  return seriesProduct(a, a).with(0, real.times(size, size));
}

/** Each term after the first follows from those before it. */
function recurring(shape: Series, first: Enclosure, next: (sofar: Series, k: number) => Enclosure): Series {
  const terms = [first];
  while (terms.length < shape.length) terms.push(next(terms, terms.length));
  return terms;
}

export function seriesQuotient(a: Series, b: Series): Series {
  return recurring(a, real.over(a[0], b[0]), (q, k) =>
    real.over(real.plus(a[k], real.negative(convolved(b, q, k, 1))), b[0]),
  );
}

/** The chain rule: term k of f(u), from the terms of f'(u) below k. */
function chainRule(u: Series): (slope: Series, k: number) => Enclosure {
  const weighted = u.map((term, j) => real.times(term, whole(j)));
  return (slope, k) => real.over(convolved(weighted, slope, k, 1), whole(k));
}

function withSlope(u: Series, value: Enclosure, slopeOf: () => Series): Series {
  if (u.length === 1) return [value];
  const [term, slope] = [chainRule(u), slopeOf()];
  return recurring(u, value, (_, k) => term(slope, k));
}

function sineAndCosine(u: Series): Series[] {
  const [term, sine, cosine] = [chainRule(u), [real.sine(u[0])], [real.cosine(u[0])]];
  for (let k = 1; k < u.length; k++) {
    sine.push(term(cosine, k));
    cosine.push(real.negative(term(sine, k)));
  }
  return [sine, cosine];
}

function rootOperand([low, high]: Enclosure, isLenient = false): Enclosure {
  if ((isLenient ? high : low) < -ROUNDING_NOISE) throw new Singularity("a root of a negative number");
  return [low < 0n ? 0n : low, high < 0n ? 0n : high];
}

const one = (shape: Series): Series => constantLike(shape, whole(1));
const exp: RealFunction = (u) => recurring(u, real.exponential(u[0]), chainRule(u));
const log: RealFunction = (u) => withSlope(u, real.logarithm(u[0]), () => seriesQuotient(one(u), u));

const sqrt: RealFunction = (u, isLenient) =>
  recurring(u, real.squareRoot(rootOperand(u[0], isLenient)), (v, k) =>
    real.over(real.plus(u[k], real.negative(convolved(v, v, k, 1, k - 1))), real.plus(v[0], v[0])),
  );
const atan: RealFunction = (u) =>
  withSlope(u, real.arctangent(u[0]), () => seriesQuotient(one(u), seriesSum(one(u), squared(u))));
const tanh: RealFunction = (u) => {
  const term = chainRule(u);
  return recurring(u, real.tanh(u[0]), (v, k) => term(seriesDifference(one(v), squared(v)), k));
};
const erf: RealFunction = (u) =>
  withSlope(u, real.erf(u[0]), () =>
    scaled(exp(seriesNegation(squared(u))), real.over(whole(2), real.squareRoot(real.pi()))),
  );
const halved = (u: Series): Series => scaled(u, [ONE / 2n, ONE / 2n]);
const logTo =
  (base: number): RealFunction =>
  (u) =>
    scaled(log(u), real.over(whole(1), real.logarithm(whole(base))));
/** By the half angle, which has no pole at the ends. */
const asin: RealFunction = (u, isLenient) =>
  scaled(atan(seriesQuotient(u, seriesSum(one(u), sqrt(seriesDifference(one(u), squared(u)), isLenient)))), whole(2));

/** Where an interval has operands on both sides of a corner or a step, there is a value but no slope. */
export function eitherOf(a: Series, b: Series): Series {
  if (a.length > 1) throw new Singularity("a corner");
  return [[lesser(a[0][0], b[0][0]), greater(a[0][1], b[0][1])]];
}

export function seriesMaximum(a: Series, b: Series): Series {
  const [[low, high], [least, most]] = [a[0], b[0]];
  if (low >= most || least >= high) return low >= most ? a : b;
  return [[greater(low, least), eitherOf(a, b)[0][1]]];
}

/** The odd function that is `rising` from 0 up. */
const mirrored =
  (rising: RealFunction): RealFunction =>
  (u) => {
    const [low, high] = u[0];
    if (low >= 0n || high <= 0n) return low >= 0n ? rising(u) : seriesNegation(rising(seriesNegation(u)));
    if (u.length > 1) return rising(u);
    return eitherOf(seriesNegation(rising([[0n, -low]])), rising([[0n, high]]));
  };

export const ELEMENTARY: ReadonlyMap<string, RealFunction> = new Map(
  Object.entries<RealFunction>({
    sqrt,
    rsqrt: (u, isLenient) => seriesQuotient(one(u), sqrt(u, isLenient)),
    cbrt: mirrored((u) => seriesPower(u, constantLike(u, real.over(whole(1), whole(3))))),
    exp,
    exp2: (u) => exp(scaled(u, real.logarithm(whole(2)))),
    expm1: (u) => seriesDifference(exp(u), one(u)),
    log,
    log2: logTo(2),
    log10: logTo(10),
    log1p: (u) => log(seriesSum(u, one(u))),
    sin: (u) => (u.length === 1 ? [real.sine(u[0])] : sineAndCosine(u)[0]),
    cos: (u) => (u.length === 1 ? [real.cosine(u[0])] : sineAndCosine(u)[1]),
    tan(u) {
      const [sine, cosine] = sineAndCosine(u);
      return seriesQuotient(sine, cosine);
    },
    asin,
    acos: (u, isLenient) => seriesDifference(halved(constantLike(u, real.pi())), asin(u, isLenient)),
    atan,
    sinh: (u) => halved(seriesDifference(exp(u), exp(seriesNegation(u)))),
    cosh: (u) => halved(seriesSum(exp(u), exp(seriesNegation(u)))),
    tanh,
    asinh: mirrored((u) => log(seriesSum(u, sqrt(seriesSum(squared(u), one(u)))))),
    acosh: (u, isLenient) => log(seriesSum(u, sqrt(seriesDifference(squared(u), one(u)), isLenient))),
    atanh: (u) => halved(log(seriesQuotient(seriesSum(one(u), u), seriesDifference(one(u), u)))),
    sigmoid(u) {
      // Far below 0, only the exponential keeps the digits of so small a value.
      if (u[0][1] > -64n * ONE) return halved(seriesSum(one(u), tanh(halved(u))));
      return seriesQuotient(exp(u), seriesSum(one(u), exp(u)));
    },
    erf,
    erfc: (u) => seriesDifference(one(u), erf(u)),
    abs(u) {
      if (u.length === 1) return [real.absolute(u[0])];
      if (u[0][0] < 0n && u[0][1] > 0n) throw new Singularity("a corner");
      return u[0][0] < 0n ? seriesNegation(u) : u;
    },
  }),
);

function wholePower(base: Series, exponent: bigint): Series {
  if (exponent < 0n) return seriesQuotient(one(base), wholePower(base, -exponent));
  if (exponent === 0n) return one(base);
  const even = squared(wholePower(base, exponent / 2n));
  const power = exponent % 2n === 0n ? even : seriesProduct(even, base);
  if (real.sizeOf(power[0]) >> 100_000n > 0n) throw new Singularity("a power beyond 2^99840");
  return power;
}

export function seriesPower(base: Series, exponent: Series, isLenient?: boolean): Series {
  const [[low, high], ...slopes] = exponent;
  if (low === high && low % ONE === 0n && magnitude(low) >> 64n < ONE && slopes.every(isNothing))
    return wholePower(base, low / ONE);
  const [least, most] = rootOperand(base[0], isLenient);
  if (least > 0n) return exp(seriesProduct(exponent, log(base)));
  if (base.length > 1 || low < 0n) throw new Singularity("a pole or a division by zero");
  return [[0n, most === 0n && low > 0n ? 0n : exp(seriesProduct(exponent, log([[most || 1n, most || 1n]])))[0][1]]];
}
