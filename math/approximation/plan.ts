// An evaluator as data: a constant for each segment, plus terms. The floor of their sum is the result.

import { bitField, magnitude, widthOfRange } from "../bits.js";
import { range } from "../lists.js";
import { clamp, type Range, spanOf } from "../range.js";
import { nearestUnits, ONE, PRECISION } from "./enclosure.js";
import type { Problem, Span } from "./reference.js";
import { faithfulRange, REFERENCE_ERROR, spanIndex } from "./reference.js";
import type { Segment } from "./segments.js";
import { fromPlaces, toPlaces } from "./segments.js";
import type { Extent, Truncation } from "./truncation.js";
import { truncatedValue } from "./truncation.js";

/** t^k, in two's complement, from two lower powers. */
export interface Power extends Extent {
  readonly factors: readonly [number, number];
  readonly product: Truncation;
  /** Added to the product, to centre its error. */
  readonly bias: bigint;
}

/** A coefficient for each segment, times a power of t. */
export interface Monomial extends Extent {
  readonly degree: number;
  readonly coefficients: readonly bigint[];
  readonly product: Truncation;
}

/** Indexed by the input from bit `groupLow` up and by a field of it. Only the field's upper half is stored: the lower is its complement. */
export interface OffsetTable {
  readonly groupLow: number;
  readonly low: number;
  readonly bits: number;
  /** For each group from the domain's first, 2^(bits-1) entries. */
  readonly entries: readonly bigint[];
}

export interface Plan {
  readonly arch: "table" | "multipartite" | "polynomial";
  readonly segments: readonly (Span & { readonly start: bigint; readonly bits: number })[];
  /** The widest segment's bits, to which the others' t is aligned. */
  readonly bits: number;
  /** The sum's bits below the last place. */
  readonly guard: number;
  readonly constants: readonly bigint[];
  /** From t^2 up. */
  readonly powers: readonly Power[];
  readonly monomials: readonly Monomial[];
  readonly offsets: readonly OffsetTable[];
  /** Of the sum, in its own units. */
  readonly min: bigint;
  readonly max: bigint;
  /** A proven bound on the result's error in last places; 1 or more where only a trial can tell. */
  readonly bound: number;
}

export function entryWidth(values: readonly bigint[]): number {
  const { min, max } = spanOf(values);
  return min === max ? 0 : widthOfRange(min, max);
}

export const isEven = ({ segments, bits }: Plan): boolean => segments.every((segment) => segment.bits === bits);

export function tablesOf({ constants, monomials, offsets }: Plan): (readonly bigint[])[] {
  return [constants, ...monomials.map(({ coefficients }) => coefficients), ...offsets.map(({ entries }) => entries)];
}

export const productsOf = ({ powers, monomials }: Plan): Truncation[] =>
  [...powers, ...monomials].map(({ product }) => product);

/** The range of a sum whose floor is faithful. */
export function sumsOfSegments(segments: readonly Segment[], guard: number): Range {
  const ends = segments.flatMap(({ polynomial: [centre, ...terms], low, high }) => {
    const reach = terms.reduce((sum, term) => sum + magnitude(term), 0n);
    return [centre - reach + fromPlaces(low), centre + reach + fromPlaces(high)];
  });
  const { min, max } = spanOf(ends);
  return { min: (min >> PRECISION) << BigInt(guard), max: (((max >> PRECISION) + 2n) << BigInt(guard)) - 1n };
}

/**
 * Each segment's constant, which centres the errors and adds the half that makes a floor round.
 * `errors` gives the bounds of the function minus the constant term and minus what the other terms come to.
 */
export function centred(
  segments: readonly Segment[],
  guard: number,
  errors: (segment: Segment, index: number) => [number, number],
): Pick<Plan, "constants" | "bound"> {
  const unit = toPlaces(ONE >> BigInt(guard));
  let bound = 0;
  const constants = segments.map((segment, index) => {
    const [low, high] = errors(segment, index);
    const constant = nearestAt(segment.polynomial[0] + fromPlaces((low + high + 1 - unit) / 2), guard);
    const excess = toPlaces((constant << (PRECISION - BigInt(guard))) - segment.polynomial[0]);
    bound = Math.max(bound, excess - low, high - excess + 1 - unit);
    return constant;
  });
  return { constants, bound };
}

export const nearestAt = (value: bigint, fractionBits: number): bigint => nearestUnits([value, value], fractionBits);

/** The sum without its constant, exactly as the circuit has it. */
export function termsAt(plan: Plan, index: number, input: bigint): bigint {
  let sum = 0n;
  for (const { groupLow, low, bits, entries } of plan.offsets) {
    const half = 1 << (bits - 1);
    const group = Number((input >> BigInt(groupLow)) - (plan.segments[0].first >> BigInt(groupLow)));
    const field = Number(bitField(input, low, bits));
    sum += field >= half ? entries[group * half + field - half] : ~entries[group * half + half - 1 - field];
  }
  if (plan.monomials.length === 0) return sum;
  const { start, bits } = plan.segments[index];
  const powers = [0n, ((input - start) << BigInt(plan.bits - bits)) - (1n << BigInt(plan.bits - 1))];
  for (const { factors, product, bias } of plan.powers)
    powers.push(truncatedValue(product, powers[factors[0]], powers[factors[1]]) + bias);
  for (const { degree, coefficients, product } of plan.monomials)
    sum += truncatedValue(product, coefficients[index], powers[degree]);
  return sum;
}

/** The result before it is clamped. */
export function resultAt(plan: Plan, input: bigint): bigint {
  const index = spanIndex(plan.segments, input);
  return (plan.constants[index] + termsAt(plan, index, input)) >> BigInt(plan.guard);
}

/** The constants with which each of the terms' sums, once floored, lies in its range of results. */
function servingConstants(
  terms: readonly bigint[],
  results: readonly bigint[][],
  guard: bigint,
): [bigint, bigint] | undefined {
  const least = spanOf(results.map(([low], step) => (low << guard) - terms[step])).max;
  const most = spanOf(results.map(([, high], step) => ((high + 1n) << guard) - 1n - terms[step])).min;
  return least > most ? undefined : [least, most];
}

/**
 * Tries every input, and moves each constant as far as that shows it must: if it can, so that no result needs clamping.
 * Gives nothing if no constant serves a segment.
 */
export function triedOnAll(plan: Plan, { min, max }: Problem, valueAt: (input: bigint) => bigint): Plan | undefined {
  const [guard, constants, sums]: [bigint, bigint[], bigint[]] = [BigInt(plan.guard), [], []];
  for (const [index, { first, last }] of plan.segments.entries()) {
    const inputs = range(Number(last - first) + 1).map((step) => first + BigInt(step));
    const terms = inputs.map((input) => termsAt(plan, index, input));
    const results = inputs
      .map(valueAt)
      .map((value) => faithfulRange([value - REFERENCE_ERROR, value + REFERENCE_ERROR]));
    const leavesRange = results.some(([low, high]) => low < min || high > max);
    const clamped = leavesRange ? results.map((ends) => ends.map((end) => clamp(end, { min, max }))) : undefined;
    const serving = (clamped && servingConstants(terms, clamped, guard)) ?? servingConstants(terms, results, guard);
    if (!serving) return undefined;
    const constant = clamp(plan.constants[index], spanOf(serving));
    const reach = spanOf(terms);
    constants.push(constant);
    sums.push(constant + reach.min, constant + reach.max);
  }
  return { ...plan, ...spanOf(sums), constants };
}
