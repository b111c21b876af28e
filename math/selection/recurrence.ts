// The digit recurrence for f = X^(p/Q) Y^(s/Q), which both the search and the proof start from.
// Its residual is W[j] = r^j (lead - factor Z[j]^Q), where lead / factor = f^Q. With u = r^-(j+1) and the error
// e = (f - Z[j]) / u, the shifted residual is rW = T(e) = factor ((Z + eu)^Q - Z^Q) / u, which rises with e.
// Digit k keeps the next error in range if k - rho <= e < k + rho.
import { range } from "../lists.js";
import { hull, type Interval, integerRoot, type Rational, ratio, scaledBy } from "../rational.js";

/** For X in this range, its upper end left out, the result starts at z / r^firstStep. */
export interface Start extends Interval {
  z: bigint;
}

export interface Recurrence {
  radix: number;
  maxDigit: number;
  /** Q, p and s. */
  degree: number;
  xPower: number;
  yPower: number;
  /** X is the operand that selection looks at. */
  x: Interval;
  y: Interval;
  firstStep: number;
  starts: readonly Start[];
  /** The operands are promised to be scaled so that |f| < rho, as a dividend is. */
  prescaled: boolean;
  /** The error reaches its lower bound only from a residual of zero, so that an exact result shows itself. */
  showsExactness: boolean;
  /** For degree 1: a floor under W, to keep its estimate short. */
  leastResidual?: Rational;
}

/** Steps up to this many result bits are examined one by one, and all later ones together. */
const EXAMINED_BITS = 24;
const ROOT_BITS = 48;
export const ONE = ratio(1);

/** The first of the steps that are examined together. For degree 1 all steps are alike. */
export function lateStep({ degree, radix, firstStep }: Recurrence): number {
  return degree === 1 ? firstStep : Math.ceil(EXAMINED_BITS / Math.log2(radix));
}

export function digitWeight({ radix }: Pick<Recurrence, "radix">, step: number): Rational {
  return ratio(radix).power(-step);
}

/** The digits that have a threshold: all but the least. */
export function thresholdDigits({ maxDigit }: Recurrence): number[] {
  return range(2 * maxDigit).map((index) => index - maxDigit + 1);
}

/** k - rho or k + rho. */
export function digitEdge({ radix, maxDigit }: Recurrence, digit: number, side: -1 | 1): Rational {
  return ratio(digit * (radix - 1) + side * maxDigit, radix - 1);
}

/** Whether the digit must not be chosen at its lower edge itself. */
export function avoidsLowerEdge({ showsExactness }: Recurrence, digit: number): boolean {
  return showsExactness && digit !== 1;
}

/** What the operands can be while X is in some interval. */
export interface Operands {
  lead: Interval;
  factor: Interval;
  /** f^Q. */
  radicand: Interval;
}

function cornersOf({ y, yPower }: Recurrence, x: Interval): ((xPower: number, yPower: number) => Rational)[] {
  return [x.low, x.high].flatMap((atX) =>
    (yPower === 0 ? [y.low] : [y.low, y.high]).map((atY) => (p: number, s: number) => atX.power(p).times(atY.power(s))),
  );
}

export function operandsOver(recurrence: Recurrence, x: Interval): Operands {
  const { xPower, yPower } = recurrence;
  const corners = cornersOf(recurrence, x);
  const monomial = (p: number, s: number): Interval => hull(corners.map((at) => at(p, s)));
  return {
    lead: monomial(Math.max(xPower, 0), Math.max(yPower, 0)),
    factor: monomial(Math.max(-xPower, 0), Math.max(-yPower, 0)),
    radicand: monomial(xPower, yPower),
  };
}

/** z^Q, continued by 0 below zero so that it never falls. */
export function raised({ degree }: Recurrence, z: Rational): Rational {
  return z.numerator < 0n ? ratio(0) : z.power(degree);
}

/** The range of T(error) in a step, over the operands and the given least and greatest Z. */
export function residualAt(
  recurrence: Recurrence,
  { factor }: Operands,
  step: number,
  results: readonly Rational[],
  error: Rational,
): Interval {
  const weight = digitWeight(recurrence, step + 1);
  const [move, scale] = [error.times(weight), weight.power(-1)];
  const rises = results.map((z) => raised(recurrence, z.plus(move)).minus(raised(recurrence, z)).times(scale));
  return scaledBy(factor, hull(rises));
}

/**
 * The range of T(e) / e in all late steps. By the mean value theorem it is Q factor z^(Q-1) for a z as near to f as
 * Z is, and with z = f that is a monomial, whose extremes lie at the corners.
 */
export function lateSlope(recurrence: Recurrence, x: Interval): Interval {
  const { degree, xPower, yPower } = recurrence;
  const corners = cornersOf(recurrence, x).map((at) => {
    const root = integerRoot(at(xPower, yPower).floor(degree * ROOT_BITS), degree);
    const factor = at(Math.max(-xPower, 0), Math.max(-yPower, 0)).times(ratio(degree));
    return { factor, roots: [root, root + 1n].map((units) => ratio(units, 1n << BigInt(ROOT_BITS))) };
  });
  const slopes = corners.flatMap(({ factor, roots }) => roots.map((root) => factor.times(root.power(degree - 1))));
  const leastRoot = hull(corners.map(({ roots }) => roots[0])).low;
  const slack = digitWeight(recurrence, lateStep(recurrence)).times(leastRoot.power(-1));
  return scaledBy(hull(slopes), hull([ONE.minus(slack), ONE.plus(slack)].map((near) => near.power(degree - 1))));
}

/** Whether f - z lies in [-reach, reach) for all X in the interval, its upper end left out. */
export function isWithinReach(recurrence: Recurrence, x: Interval, z: Rational, reach: Rational): boolean {
  const { low, high } = operandsOver(recurrence, x).radicand;
  const [below, above] = [z.minus(reach), z.plus(reach)].map((edge) => raised(recurrence, edge));
  // Where f falls with X, its least value is the one left out; otherwise its greatest.
  const isGreatestTaken = recurrence.xPower < 0 && recurrence.yPower <= 0;
  const fitsBelow = recurrence.showsExactness && !isGreatestTaken ? below.isBelow(low) : !low.isBelow(below);
  return fitsBelow && (isGreatestTaken ? high.isBelow(above) : !above.isBelow(high));
}

/** Halves the range of X until one value of Z[firstStep] is near enough to f on each part. */
function startsWithin(recurrence: Recurrence, reach: Rational, bits = 0, cell = 0n): Start[] | undefined {
  const { x, degree, firstStep } = recurrence;
  const [from, high] = [cell, cell + 1n].map((units) => ratio(units, 1n << BigInt(bits)));
  if (!x.low.isBelow(high)) return [];
  const part = { low: hull([from, x.low]).high, high };
  const weight = digitWeight(recurrence, firstStep);
  const least = integerRoot(operandsOver(recurrence, part).radicand.low.times(weight.power(-degree)).floor(), degree);
  const z = [least, least + 1n].find(
    (units) => units > 0n && isWithinReach(recurrence, part, ratio(units).times(weight), reach.times(weight)),
  );
  if (z !== undefined) return [{ ...part, z }];
  const lower = bits < MOST_START_BITS && startsWithin(recurrence, reach, bits + 1, 2n * cell);
  const upper = lower && startsWithin(recurrence, reach, bits + 1, 2n * cell + 1n);
  if (!lower || !upper) return undefined;
  const last = lower.at(-1);
  if (last?.z !== upper[0].z) return [...lower, ...upper];
  return [...lower.slice(0, -1), { ...upper[0], low: last.low }, ...upper.slice(1)];
}

export const MOST_START_BITS = 8;

/** The recurrence for X^p Y^s on normalised operands; undefined if no first approximation is near enough. */
export function recurrenceFor(p: Rational, s: Rational, radix: number, maxDigit: number): Recurrence | undefined {
  const exponents = [p.reduced(), s.reduced()];
  const [xDegree, yDegree] = exponents.map(({ denominator }) => Number(denominator));
  const degree = xDegree * Number(ratio(xDegree, yDegree).reduced().denominator);
  const [xPower, yPower] = exponents.map((exponent) => Number(exponent.times(ratio(degree)).floor()));
  const [x, y] = [xDegree, yDegree].map((bits) => ({ low: ratio(1, 2 ** bits), high: ONE }));
  const prescaled = degree === 1 && yPower !== 0;
  // The whole digit set reaches any fraction from its first digit.
  const firstStep = Number(maxDigit === radix - 1 && xPower > 0 && yPower >= 0 && !prescaled);
  const showsExactness = radix === 2 && yPower === 0;
  const shape = { radix, maxDigit, degree, xPower, yPower, x, y, firstStep, prescaled, showsExactness };
  const fromZero = { ...shape, starts: [{ ...x, z: 0n }] };
  if (prescaled) return fromZero;
  // A start well within reach keeps the first residuals small.
  const rho = ratio(maxDigit, radix - 1);
  const near = firstStep === 0 ? startsWithin(fromZero, hull([rho, ratio(2, 3)]).low) : undefined;
  const starts = near ?? startsWithin(fromZero, rho);
  return starts && { ...shape, starts };
}
