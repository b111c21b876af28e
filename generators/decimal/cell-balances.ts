// What each cell of the decimal multiplier keeps equal, and within what range. These are hints for `prove`.

import { range } from "../../math/lists.js";
import { amount, fixedAmount, hintCell, multiplied, scaled } from "../../netlist/balance.js";
import type { Amount } from "../../netlist/graph.js";
import { add, concat, constant, equal, gated, less, resize, rom, type Signal, subtract } from "../../netlist/index.js";

/** A value from `least` to `most`: the sum of unsigned words, less `bias`. */
export interface SignedDigit {
  words: Signal[];
  bias: number;
  least: number;
  most: number;
  /** The signs of the rows whose inverted digits and count are among the words. The range rests on them. */
  signs?: Signal[];
}

type At = (word: Signal) => Signal;

const worthOf = ({ words, bias }: SignedDigit, at: At): Amount[] => [
  ...words.map((word) => amount(at(word))),
  fixedAmount(-bias),
];
const wordsOf = ({ signs = [], words }: SignedDigit): Signal[] => [...signs, ...words];
const WIDE = 8;
const isWithin = (word: Signal, least: number, most: number): Signal =>
  less(subtract(word, constant(WIDE, BigInt.asUintN(WIDE, BigInt(least)))), most - least + 1);

export interface RowDigit {
  /** A digit of each operand, then the one below it. */
  x: readonly Signal[];
  y: readonly Signal[];
  /** The recoded multiplier's transfer from below, and its sign, which it transfers on. */
  transfer: Signal;
  negative: Signal;
  digit: Signal;
  least: number;
  most: number;
}

/** `transferOf` gives the T of the paper's Table 1, for a multiple and a digit. */
export function hintRowDigit(cell: RowDigit, transferOf: (multiple: number, digit: number) => number): void {
  const { x, y, transfer, negative, digit, least, most } = cell;
  hintCell({ operands: [...y, ...x], results: [digit], others: [transfer, negative] }, (at) => {
    const recoded = [amount(at(y[0])), amount(at(transfer)), amount(at(negative), -10)];
    const signedFactor = subtract(add(at(y[0]), 0, at(transfer)), gated(at(negative), constant(4, 10)));
    const transfers = range(256).map((entry) => {
      const multiple = Number(BigInt.asIntN(4, BigInt(entry >> 4)));
      return BigInt.asUintN(4, BigInt(Math.sign(multiple) * transferOf(Math.abs(multiple), entry & 15)));
    });
    const [up, fromBelow] = x.map((each) => rom(concat(signedFactor, at(each)), 4, transfers));
    return {
      amounts: [
        amount(at(digit), -1, true),
        amount(at(negative), -1),
        ...multiplied(recoded, [amount(at(x[0]))]),
        amount(up, -10, true),
        amount(fromBelow, 1, true),
      ],
      keeps: [isWithin(add(resize(at(digit), WIDE, true), 0, at(negative)), least, most)],
    };
  });
}

/** The count is one more than the signs that are 1. */
export function hintSignCount(count: Signal, signs: readonly Signal[]): void {
  hintCell({ operands: signs, results: [count] }, (at) => ({
    amounts: [amount(at(count), -1), fixedAmount(1), ...signs.map((sign) => amount(at(sign)))],
    keeps: [
      equal(
        at(count),
        signs.reduce((sum, sign) => add(sum, 0, at(sign)), constant(count.width, 1)),
      ),
    ],
  }));
}

export function hintColumn(column: SignedDigit, interim: SignedDigit, transfer: SignedDigit): void {
  hintCell({ operands: wordsOf(column), results: [...interim.words, ...transfer.words] }, (at) => ({
    amounts: [...worthOf(interim, at), ...scaled(worthOf(transfer, at), 10), ...scaled(worthOf(column, at), -1)],
    keeps: [interim, transfer].map(({ words, least, most }) => isWithin(resize(at(words[0]), WIDE), 0, most - least)),
  }));
}

/** A borrow depends on all the digits below it. */
export function hintConversion(
  row: readonly SignedDigit[],
  borrows: readonly Signal[],
  digits: readonly Signal[],
): void {
  for (const [place, digit] of digits.entries()) {
    const others = borrows.slice(place, place + 2);
    hintCell({ operands: row.slice(0, place + 1).flatMap(wordsOf), results: [digit], others }, (at) => ({
      amounts: [
        amount(at(digit)),
        amount(at(others[0])),
        amount(at(others[1]), -10),
        ...scaled(worthOf(row[place], at), -1),
      ],
      keeps: [less(at(digit), 10)],
    }));
  }
}
