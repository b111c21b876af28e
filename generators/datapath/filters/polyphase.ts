// An FIR filter whose multipliers take other taps from one input to the next, so that none works on a zero that an
// interpolator puts in, or on a result that a decimator drops.

import { type Multiple, sumOfMultiples } from "../../../blocks/fixed/constant-products.js";
import { Fixed } from "../../../blocks/fixed/fixed.js";
import { magnitude } from "../../../math/bits.js";
import { chunks, groupBy, largest, range } from "../../../math/lists.js";
import { spanOf, widthOf } from "../../../math/range.js";
import type { Resampling } from "../../../models/filters.js";
import { rom, type Signal, select, zeros } from "../../../netlist/index.js";
import { phasesOfInputs } from "./rates.js";

/** A tap times the sample of some age, to which that of a mirrored tap may be added first. */
export interface Weight {
  readonly tap: number;
  readonly ages: readonly number[];
  /** The mirrored tap has the other sign. */
  readonly subtracts?: boolean;
}

/** What one multiplier does in each phase. */
export type Column = readonly (Weight | undefined)[];

/** The taps that are not 0. All of them, if they can be rewritten. */
export interface Taps {
  readonly units: readonly bigint[];
  readonly isFixed: boolean;
}

const isPresent = ({ units, isFixed }: Taps, tap: number): boolean =>
  tap < units.length && (!isFixed || units[tap] !== 0n);
const withoutIdle = (columns: readonly Column[]): Column[] => columns.filter((column) => column.some(Boolean));

/** An interpolator's steps over one period: for each, the first of its taps, or nothing if it has no result. */
export function interpolationSteps(given: Resampling): (number | undefined)[] {
  const steps = Math.ceil(given.interpolate / given.decimate);
  return phasesOfInputs(given).flatMap((phases) => range(steps).map((step) => phases[step]));
}

/** Multipliers whose taps are the same in every step become one, with a pre-adder. */
export function interpolatorColumns(taps: Taps, given: Resampling): Column[] {
  const steps = interpolationSteps(given);
  const columns = range(Math.ceil(taps.units.length / given.interpolate)).map((age) =>
    steps.map((first) => {
      const tap = (first ?? Number.POSITIVE_INFINITY) + age * given.interpolate;
      return isPresent(taps, tap) ? { tap, ages: [age] } : undefined;
    }),
  );
  if (!taps.isFixed) return withoutIdle(columns);
  const alike = groupBy(withoutIdle(columns), (column) =>
    column.map((weight) => weight && taps.units[weight.tap]).join(),
  );
  return [...alike.values()].flatMap((same) =>
    chunks(same, 2).map((pair) =>
      pair[0].map((weight, step) => weight && { ...weight, ages: pair.flatMap((column) => column[step]?.ages ?? []) }),
    ),
  );
}

/** How many inputs of its channel a phase comes before the result that it adds to. */
const leadOf = (phase: number, decimate: number): number => (decimate - phase) % decimate;

/** In the plain form, each multiplier always reads the sample of one age. */
export function plainDecimatorColumns(taps: Taps, decimate: number): Column[] {
  const columns = range(Math.ceil(taps.units.length / decimate)).map((column) =>
    range(decimate).map((phase) => {
      const tap = column * decimate + leadOf(phase, decimate);
      return isPresent(taps, tap) ? { tap, ages: [column * decimate] } : undefined;
    }),
  );
  return withoutIdle(columns);
}

/** Deals the taps out evenly, without the zeros. A product can be made as soon as its newest sample is there. */
function packedColumns(groups: readonly (readonly number[])[], decimate: number, subtracts = false): Column[] {
  const count = Math.ceil(groups.length / decimate);
  const sorted = groups.toSorted(([a], [b]) => a - b);
  return range(count).map((column) =>
    range(decimate).map((phase) => {
      const lead = leadOf(phase, decimate);
      const group = sorted[lead * count + column];
      return group && { tap: group[0], ages: group.map((tap) => tap - lead), subtracts };
    }),
  );
}

/** Taps that are equal but for their sign, in pairs. */
export function mirroredTaps(taps: Taps): number[][] {
  const present = range(taps.units.length).filter((tap) => isPresent(taps, tap));
  return [...groupBy(present, (tap) => magnitude(taps.units[tap])).values()].flatMap((same) => chunks(same, 2));
}

/** Skipping zeros and pairing mirrored taps each cost multiplexers, so they are used where they save a multiplier. */
export function decimatorColumns(taps: Taps, decimate: number, clocks: number): Column[] {
  const plain = plainDecimatorColumns(taps, decimate);
  if (!taps.isFixed) return plain;
  const pairs = mirroredTaps(taps);
  // Pairs that add and pairs that subtract cannot share a pre-adder.
  const differs = (group: readonly number[]): boolean =>
    group.length > 1 && taps.units[group[0]] !== taps.units[group[1]];
  const paired = [...groupBy(pairs, (group) => (group.length > 1 ? differs(group) : pairs.some(differs)))];
  const forms = [
    plain,
    packedColumns(
      pairs.flat().map((tap) => [tap]),
      decimate,
    ),
    paired.flatMap(([subtracts, groups]) => packedColumns(groups, decimate, subtracts)),
  ];
  const multipliers = forms.map(({ length }) => Math.ceil(length / clocks));
  return forms[multipliers.indexOf(Math.min(...multipliers))];
}

export const deepestAgeIn = (columns: readonly Column[]): number =>
  largest(columns.flat().flatMap((weight) => weight?.ages ?? []));

export interface ColumnInputs {
  phase: Signal;
  taps: Taps;
  sampleOf(age: number): Signal;
  signed: boolean;
  /** The register of a tap that can be rewritten. */
  storedTap?(tap: number): Fixed;
}

/** The sum of the columns' products in the present phase, in last places. */
export function sumOfColumns(
  columns: readonly Column[],
  { phase, taps: { units }, sampleOf, signed, storedTap }: ColumnInputs,
): Fixed {
  const byPhase = (words: readonly Signal[]): Signal => (phase.owner ? select(phase, words) : words[0]);
  const products = columns.map((column, index): Multiple => {
    const some = column.filter((weight) => weight !== undefined);
    const widest = some.find(({ ages }) => ages.length > 1) ?? some[0];
    const [first, second] = widest.ages.map((_, place) => {
      const words = column.map((weight = widest) =>
        place < weight.ages.length ? sampleOf(weight.ages[place]) : zeros(sampleOf(0).width),
      );
      return Fixed.of(byPhase(words), { signed });
    });
    const sample = second ? first.plus(widest.subtracts ? second.negated() : second).settled(`presum${index}`) : first;

    if (storedTap) {
      const { width, signed: isSigned } = storedTap(0);
      const tap = byPhase(column.map((weight) => (weight ? storedTap(weight.tap).word() : zeros(width))));
      return [sample.times(Fixed.of(tap.named(`tap_of_column${index}`), { signed: isSigned })), 1n];
    }
    const values = column.map((weight) => (weight ? units[weight.tap] : 0n));
    const span = spanOf(values);
    if (span.min === span.max) return [sample, span.min];
    const tap = rom(phase, widthOf(span), values).named(`tap_of_column${index}`);
    return [sample.times(Fixed.of(tap, { signed: span.min < 0n }).within(span.min, span.max)), 1n];
  });
  return sumOfMultiples(products);
}
