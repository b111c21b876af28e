// Radix-4 numbers with digits -2..2, and the logic of single digits.

import { radix4Digits } from "../../formats/signed-digits.js";
import { range } from "../../math/lists.js";
import {
  and,
  block,
  concat,
  fromBits,
  LOW,
  not,
  resize,
  type Signal,
  signExtend,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import { truthTable } from "../truth-table.js";

/** Three-bit digits, the lowest first. */
export type Radix4Digits = readonly Signal[];

export const ZERO_DIGIT = zeros(3);

/** Logic for a function of some digits and then some bits, minimised on first use. Unused codes are don't-cares. */
export function digitLogic(
  shape: { digits: number; bits: number; outputWidth: number },
  compute: (digits: number[], bits: boolean[]) => number | undefined,
): (...inputs: Signal[]) => Signal {
  let logic: ((input: Signal) => Signal) | undefined;
  const entry = (input: number): number | undefined => {
    const digits = range(shape.digits).flatMap((index) => radix4Digits.codes[(input >> (3 * index)) & 7] ?? []);
    const bits = range(shape.bits).map((index) => ((input >> (3 * shape.digits + index)) & 1) === 1);
    return digits.length < shape.digits ? undefined : compute(digits, bits);
  };
  return (...inputs) => {
    logic ??= truthTable(3 * shape.digits + shape.bits, shape.outputWidth, entry);
    return logic(fromBits(inputs));
  };
}

export const negatedIf = digitLogic({ digits: 1, bits: 1, outputWidth: 3 }, ([digit], [negate]) =>
  negate ? -digit : digit,
);

/** A two's-complement word, by Booth's recoding: no carry is needed. */
export function recoded(word: Signal, name: string): Radix4Digits {
  const bits = [LOW, ...signExtend(word, word.width + (word.width % 2)).bits()];
  return block("from_binary", "Recodes two's complement into digits from -2 to 2, with no carry.", () =>
    range(Math.ceil(word.width / 2)).map((index) => {
      const [low, middle, high] = bits.slice(2 * index);
      const pair = and(middle, low);
      return fromBits([xor(middle, low), xor(high, pair), and(high, not(pair))]).named(`${name}_digit${index}`);
    }),
  );
}

/** The value modulo 2^width: each digit is its two low bits, less 4 if it is negative. */
export function toBinary(digits: Radix4Digits, width: number): Signal {
  const low = fromBits(digits.map((digit) => digit.slice(1, 0))).named("low_bits");
  const borrows = concat(fromBits(digits.flatMap((digit) => [digit.msb, LOW])), zeros(2)).named("borrows");
  return subtract(resize(low, width), resize(borrows, width));
}

/**
 * The fewest digits that any digit string of a magnitude up to `bound` can use. A string whose top digit is at position p
 * is above 4^p / 3 in magnitude, so higher digits are zero for certain.
 */
export function digitsFor(bound: bigint): number {
  let count = 1;
  while (4n ** BigInt(count) < 3n * bound) count++;
  return count;
}
