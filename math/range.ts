// Ranges of whole numbers, with both ends included.

import { mask, widthOfRange } from "./bits.js";

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export const lesser = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greater = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** The value in the range that is nearest to this one. */
export function clamp(value: bigint, { min, max }: Range): bigint {
  return greater(min, lesser(value, max));
}

/** The least range that holds all the values, of which there is at least one. */
export function spanOf(values: readonly bigint[]): Range {
  return { min: values.reduce(lesser), max: values.reduce(greater) };
}

export function unionOf(ranges: readonly Range[]): Range {
  return spanOf(ranges.flatMap(({ min, max }) => [min, max]));
}

/** The values in both. If there are none, `min` is above `max`. */
export function overlapOf(a: Range, b: Range): Range {
  return { min: greater(a.min, b.min), max: lesser(a.max, b.max) };
}

export function sumRange(ranges: readonly Range[], offset = 0n): Range {
  return ranges.reduce((sum, { min, max }) => ({ min: sum.min + min, max: sum.max + max }), {
    min: offset,
    max: offset,
  });
}

export function productRange(a: Range, b: Range): Range {
  return spanOf([a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max]);
}

/** The range of a function that never turns back. */
export function imageOf({ min, max }: Range, monotonic: (value: bigint) => bigint): Range {
  return spanOf([monotonic(min), monotonic(max)]);
}

/** All that a word can hold. */
export function wordRange({ width, signed = false }: { width: number; signed?: boolean }): Range {
  const max = mask(width - Number(signed));
  return { min: signed ? ~max : 0n, max };
}

/** The fewest bits that hold the range: in two's complement, if it has a negative value. */
export function widthOf({ min, max }: Range): number {
  return widthOfRange(min, max);
}
