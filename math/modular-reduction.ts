// Plans the reduction of a bounded number modulo a constant. Every bound here is exact or above the truth.

import { bitLength, mask, signedDigits } from "./bits.js";
import { leastBy, range, total } from "./lists.js";
import { lesser } from "./range.js";

/** What is left for conditional subtractions is less than this many times the modulus. */
export const LOOSE_MULTIPLE = 4n;

/** Keeps the bits below `low`, and replaces each field above by its product with a short residue of its weight. */
export interface Fold {
  kind: "fold";
  low: number;
  fields: { low: number; width: number; factor: bigint }[];
  /** A multiple of the modulus that keeps the result from being negative. */
  offset: bigint;
}

/** Subtracts the modulus times an estimate of the quotient, ((x >> dropped) * reciprocal) >> fractionBits. */
export interface Barrett {
  kind: "barrett";
  dropped: number;
  reciprocal: bigint;
  fractionBits: number;
}

export type ReductionStep = (Fold | Barrett) & {
  /** Of the result, which is not negative. */
  max: bigint;
  /** Roughly, in full adders. */
  cost: number;
};

/** A bit of a carry-propagating adder, in full adders. */
const ADDER_BIT = 2;
const MOST_FIELDS = 64;
const costOf = (steps: readonly ReductionStep[]): number => total(steps.map(({ cost }) => cost));
const weightOf = (factor: bigint): number => signedDigits(factor).length;

/** How many conditional subtractions, of the modulus times falling powers of two, bring `max` below it. */
export function subtractionsFor(max: bigint, modulus: bigint): number {
  return max < modulus ? 0 : bitLength(max / modulus);
}

function costToFinish(steps: readonly ReductionStep[], max: bigint, modulus: bigint): number {
  return costOf(steps) + (ADDER_BIT + 0.5) * bitLength(modulus) * subtractionsFor(steps.at(-1)?.max ?? max, modulus);
}

function barrettStep(max: bigint, modulus: bigint, dropped: number, fractionBits: number): ReductionStep {
  const [scale, top] = [1n << BigInt(fractionBits), max >> BigInt(dropped)];
  const whole = scale << BigInt(dropped);
  const reciprocal = whole / modulus;
  // With x = top * 2^dropped + rest, the remainder is rest + (top * (whole mod M) + M * what the floor lost) / scale.
  const bound = mask(dropped) + (top * (whole % modulus) + modulus * (scale - 1n)) / scale;
  const [topBits, width, quotientBits] = [top, bound, max / modulus].map(bitLength);
  const multiple = total(
    signedDigits(modulus).map(({ position }) => Math.max(0, Math.min(width - position, quotientBits))),
  );
  const cost = topBits * weightOf(reciprocal) + multiple + ADDER_BIT * (topBits + bitLength(reciprocal) + width);
  return { kind: "barrett", dropped, reciprocal, fractionBits, max: lesser(bound, max), cost };
}

/** The cheapest of the estimates that keep a few bits more or less. */
export function barrettPlan(max: bigint, modulus: bigint): ReductionStep[] {
  if (max < 2n * modulus) return [];
  const steps = range(5).flatMap((kept) => {
    const dropped = Math.max(0, bitLength(modulus) - 1 - kept);
    return range(7).map((more) => barrettStep(max, modulus, dropped, Math.max(1, bitLength(max) - dropped + more - 2)));
  });
  const loose = steps.filter((step) => step.max < LOOSE_MULTIPLE * modulus).map((step) => [step]);
  return leastBy(max < LOOSE_MULTIPLE * modulus ? [[], ...loose] : loose, (plan) => costToFinish(plan, max, modulus));
}

function foldStep(max: bigint, modulus: bigint, low: number, size: number): ReductionStep {
  const length = bitLength(max);
  const fields = range(Math.ceil((length - low) / size)).map((index) => {
    const from = low + index * size;
    const residue = (1n << BigInt(from)) % modulus;
    return {
      low: from,
      width: Math.min(size, length - from),
      factor: 2n * residue > modulus ? residue - modulus : residue,
    };
  });
  const ends = fields.map(
    ({ low: from, width, factor }) => factor * (from + width < length ? mask(width) : max >> BigInt(from)),
  );
  const [below, above] = [-1n, 1n].map((sign) =>
    ends.reduce((sum, end) => (end * sign > 0n ? sum + end * sign : sum), 0n),
  );
  const offset = ((below + modulus - 1n) / modulus) * modulus;
  const bound = mask(low) + above + offset;
  const cost = total(fields.map(({ width, factor }) => width * weightOf(factor))) + ADDER_BIT * bitLength(bound);
  return { kind: "fold", low, fields, offset, max: bound, cost };
}

/** The sizes of field worth trying: the gaps between the modulus's signed digits, and the powers of two. */
function fieldSizes(modulus: bigint, excess: number): number[] {
  const places = signedDigits(modulus).map(({ position }) => position);
  const gaps = places.slice(-4, -1).map((place) => places[places.length - 1] - place);
  const sizes = [excess, ...gaps, ...range(8).map((power) => 2 ** power)];
  return [...new Set(sizes.filter((size) => size <= excess && excess / size <= MOST_FIELDS))];
}

/** Folds where the modulus has a form that makes them cheaper than Barrett's two products, and else those. */
export function cheapestPlan(max: bigint, modulus: bigint): ReductionStep[] {
  const barrett = barrettPlan(max, modulus);
  if (max < 2n * modulus) return barrett;
  const size = bitLength(modulus);
  // A fold must shorten the excess by a third, which also bounds the search.
  const folds = [size, size - 1]
    .flatMap((low) =>
      bitLength(max) > low
        ? fieldSizes(modulus, bitLength(max) - low).map((field) => foldStep(max, modulus, low, field))
        : [],
    )
    .filter(
      (fold) =>
        3 * subtractionsFor(fold.max, modulus) <= 2 * subtractionsFor(max, modulus) &&
        fold.cost < costToFinish(barrett, max, modulus),
    )
    .sort((a, b) => a.cost - b.cost);
  const tried = folds.length > 0 ? new Set([folds[0], leastBy(folds, (fold) => bitLength(fold.max))]) : [];
  const plans = [...[...tried].map((fold) => [fold, ...cheapestPlan(fold.max, modulus)]), barrett];
  return leastBy(plans, (plan) => costToFinish(plan, max, modulus));
}
