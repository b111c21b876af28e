// Products and sums of products: rows by shift and negation only, paired in PAMs, then summed in one binary tree.

import type { Multiplicand, PamArray } from "../../blocks/redundant/pam.js";
import { digitsFor, type Radix4Digits, ZERO_DIGIT } from "../../blocks/redundant/radix4.js";
import { radix4Digits } from "../../formats/signed-digits.js";
import { chunks } from "../../math/lists.js";
import type { Signal } from "../../netlist/index.js";
import { type Addend, hintRow } from "./row-balances.js";

/** `digits` * 4^`place`, where the digits' value is at most `bound` in magnitude. */
interface Term {
  place: number;
  digits: Radix4Digits;
  bound: bigint;
}

interface Row {
  place: number;
  y: Signal;
  x: Multiplicand;
}

/** Adds something at a higher place to `low`, whose digits below that place pass by. */
function joined(low: Term, high: Term & Addend, addTo: (upperDigits: Radix4Digits) => Radix4Digits): Term {
  const gap = high.place - low.place;
  const passing = Array.from({ length: gap }, (_, index) => low.digits[index] ?? ZERO_DIGIT);
  const bound = low.bound + (high.bound << BigInt(2 * gap));
  const digits = [...passing, ...addTo(low.digits.slice(gap))].slice(0, digitsFor(bound));
  hintRow(digits, bound, [
    { ...low, place: 0 },
    { ...high, place: gap },
  ]);
  return { place: low.place, bound, digits };
}

export function innerProductDigits(digits: number, terms: number): number {
  return digitsFor(BigInt(terms) * radix4Digits.largest(digits) ** 2n);
}

/** The sum of all x * y, in `innerProductDigits` digits. */
export function innerProduct(array: PamArray, pairs: readonly { x: Multiplicand; y: Radix4Digits }[]): Radix4Digits {
  const { length } = pairs[0].y;
  const bound = 2n * radix4Digits.largest(length);
  const rows = pairs
    .flatMap(({ x, y }) => y.map((digit, place): Row => ({ place, y: digit, x })))
    .sort((a, b) => a.place - b.place);
  let level = chunks(rows, 2).map(([first, second], index): Term => {
    const alone = { place: first.place, bound, digits: array.multiply(`row${2 * index}`, first.y, first.x) };
    hintRow(alone.digits, bound, [{ place: 0, digits: first.x.digits, times: first.y }]);
    return second
      ? joined(alone, { place: second.place, bound, digits: second.x.digits, times: second.y }, (upper) =>
          array.multiplyAdd(`level1_adder${index}`, upper, second.y, second.x),
        )
      : alone;
  });
  for (let depth = 2; level.length > 1; depth++) {
    level = chunks(level, 2).map(([low, high], index) =>
      high ? joined(low, high, (upper) => array.add(`level${depth}_adder${index}`, upper, high.digits)) : low,
    );
  }
  return Array.from(
    { length: innerProductDigits(length, pairs.length) },
    (_, index) => level[0].digits[index] ?? ZERO_DIGIT,
  );
}
