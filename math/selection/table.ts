import { range } from "../lists.js";
import { type Interval, overlap, ratio } from "../rational.js";
import type { Recurrence, Start } from "./recurrence.js";

/** Selection sees d fraction bits of X and t of the shifted residual, and is the same in all steps from J on. */
export interface Point {
  d: number;
  t: number;
  J: number;
}

export interface Cell {
  /** X's first d fraction bits. */
  index: number;
  /** For each step from the first to J, the thresholds of the digits -a+1 to a, in units of 2^-t. */
  thresholds: number[][];
}

/** The digit is the greatest whose threshold the estimate reaches, else -a. */
export interface SelectionTable extends Point {
  recurrence: Recurrence;
  /** Of the estimate, with its sign. */
  integerBits: number;
  cells: Cell[];
}

export function cellIndices({ x }: Recurrence, d: number): number[] {
  const first = Number(x.low.floor(d));
  return range(Number(x.high.ceil(d)) - first).map((offset) => first + offset);
}

export function cellRange(d: number, index: number): Interval {
  return { low: ratio(index, 2 ** d), high: ratio(index + 1, 2 ** d) };
}

/** A cell, cut where the first approximation changes. */
export function partsOfCell({ starts }: Recurrence, d: number, index: number): Start[] {
  return starts.flatMap((start) => {
    const part = overlap(start, cellRange(d, index));
    return part ? [{ ...part, z: start.z }] : [];
  });
}

export function thresholdsAt({ recurrence, J }: SelectionTable, cell: Cell, step: number): number[] {
  return cell.thresholds[Math.min(step, J) - recurrence.firstStep];
}

export function digitFor(thresholds: readonly number[], estimate: number): number {
  return thresholds.findLastIndex((threshold) => estimate >= threshold) + 1 - thresholds.length / 2;
}
