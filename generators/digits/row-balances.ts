// What each row of a radix-4 product tree keeps equal, and within what bound. These are hints for `prove`.

import { type Radix4Digits, toBinary } from "../../blocks/redundant/radix4.js";
import { radix4Digits } from "../../formats/signed-digits.js";
import { largest, range } from "../../math/lists.js";
import { amount, amountsOfDigits, hintCell, multiplied, scaled } from "../../netlist/balance.js";
import type { Amount } from "../../netlist/graph.js";
import { add, constant, isOneOf, less, type Signal } from "../../netlist/index.js";

const worthOf = (digits: Radix4Digits): Amount[] => amountsOfDigits(digits, 4, true);
const isLegal = (digit: Signal): Signal => isOneOf(digit, radix4Digits.digit.codes);

function isWithin(digits: Radix4Digits, bound: bigint): Signal {
  const width = 2 * digits.length + 4;
  return less(add(toBinary(digits, width), constant(width, bound)), constant(width, 2n * bound + 1n));
}

/** Digits that stand `place` positions up, times one more digit if there is one. */
export interface Addend {
  digits: Radix4Digits;
  place: number;
  times?: Signal;
}

/** `sum` is that of the addends, and at most `bound` in magnitude. */
export function hintRow(sum: Radix4Digits, bound: bigint, addends: readonly Addend[]): void {
  const columns = range(largest(addends.map(({ digits, place }) => digits.length + place))).reverse();
  const operands = [
    ...addends.flatMap(({ times }) => times ?? []),
    ...columns.flatMap((column) => addends.flatMap(({ digits, place }) => digits[column - place] ?? [])),
  ];
  hintCell({ operands, results: sum }, (at) => ({
    amounts: [
      ...scaled(worthOf(sum.map(at)), -1),
      ...addends.flatMap(({ digits, place, times }) =>
        scaled(
          times ? multiplied(worthOf(digits.map(at)), worthOf([at(times)])) : worthOf(digits.map(at)),
          4n ** BigInt(place),
        ),
      ),
    ],
    keeps: [...sum.map(at).map(isLegal), isWithin(sum.map(at), bound)],
  }));
}

export function hintRecoding(word: Signal, digits: Radix4Digits): Radix4Digits {
  hintCell({ operands: [word], results: digits }, (at) => ({
    amounts: [...worthOf(digits.map(at)), amount(at(word), -1, true)],
    keeps: digits.map(at).map(isLegal),
  }));
  return digits;
}

export function hintConversion(digits: Radix4Digits, word: Signal): Signal {
  hintCell({ operands: digits, results: [word] }, (at) => ({
    amounts: [...worthOf(digits.map(at)), amount(at(word), -1, true)],
    wraps: word.width,
  }));
  return word;
}
