// Digit selection for radix-10 division. A digit from -7 to 7 is found in two halves, 5 * high + low, with high from -1
// to 1 and low from -2 to 2, so that only the multiples 1, 2 and 5 of the divisor are needed, which BCD has without carries.
// The divisor is from 0.1 to below 1. Its two leading digits are its cell, and estimates count hundredths.

import { leastBy, range } from "../lists.js";

export interface HalfDigit {
  weight: number;
  most: number;
  /** What the residual may be before and after it, in ninths of the divisor. */
  before: number;
  after: number;
}

export const HIGH_HALF: HalfDigit = { weight: 5, most: 1, before: 70, after: 25 };
export const LOW_HALF: HalfDigit = { weight: 1, most: 2, before: 25, after: 7 };

const CELLS = range(90).map((index) => index + 10);
/** In ninths of a hundredth: the digits below the estimate are worth at most 9 and a carry each, so less than this. */
const ESTIMATE_ERROR = 10;

/** For each cell, the thresholds of the values from 1 - most to most. The value is the greatest whose threshold is reached. */
export type HalfTable = Map<number, number[]>;

/** Each threshold is kept from cell to cell for as long as it is right, which keeps the table's logic small. */
function derivedTable({ weight, most, after }: HalfDigit): HalfTable {
  const columns = range(2 * most).map((index) => {
    const value = index + 1 - most;
    const bounds = CELLS.map((cell) => {
      const at = (ninths: number): number[] => [ninths * cell, ninths * (cell + 1)];
      const least = Math.ceil(Math.max(...at(9 * weight * value - after)) / 9);
      return [least, Math.floor((Math.min(...at(9 * weight * (value - 1) + after)) - ESTIMATE_ERROR) / 9) + 1];
    });
    const lastsFor = (threshold: number, first: number): number =>
      [...bounds.slice(first), [1, 0]].findIndex(([low, high]) => threshold < low || threshold > high);
    const thresholds: number[] = [];
    while (thresholds.length < CELLS.length) {
      const [low, high] = bounds[thresholds.length];
      const best = leastBy(
        range(Math.max(1, high - low + 1)).map((step) => low + step),
        (each) => -lastsFor(each, thresholds.length),
      );
      thresholds.push(...new Array<number>(Math.max(1, lastsFor(best, thresholds.length))).fill(best));
    }
    return thresholds;
  });
  return new Map(CELLS.map((cell, index) => [cell, columns.map((column) => column[index])]));
}

/** Tries every estimate at both ends of every cell, in whole ninths of a hundredth, and says where the bound is not kept. */
export function faultOfHalf({ weight, most, before, after }: HalfDigit, table: HalfTable): string | undefined {
  for (const [cell, thresholds] of table) {
    const reach = Math.ceil((before * (cell + 1) + ESTIMATE_ERROR) / 9);
    for (let estimate = -reach; estimate <= reach; estimate++) {
      const value = thresholds.filter((threshold) => estimate >= threshold).length - most;
      for (const divisor of [cell, cell + 1]) {
        // The outermost values serve up to the residual's own bound, which `before` must then keep in range.
        const low = value === -most ? -before * divisor : 9 * estimate;
        const high = value === most ? before * divisor : 9 * estimate + ESTIMATE_ERROR;
        const taken = 9 * weight * value * divisor;
        if (low - taken < -after * divisor || high - taken > after * divisor)
          return `the estimate ${estimate} in cell ${cell}`;
      }
    }
  }
  return undefined;
}

export function provedHalfTable(half: HalfDigit): HalfTable {
  const table = derivedTable(half);
  const fault = faultOfHalf(half, table);
  if (fault) throw new RangeError(`the selection table fails at ${fault}`);
  return table;
}
