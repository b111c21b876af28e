// A digit is -10..10 in five bits of two's complement.
import { add, concat, fromBits, type Signal, signExtend, subtract, zeros } from "../../netlist/index.js";

export const DIGIT_BITS = 5;

/** The digit -8..8 for a nibble of a binary number, given the bit below that nibble. */
export function recodedNibble(nibble: Signal, bitBelow: Signal): Signal {
  return add(signExtend(nibble, DIGIT_BITS), 0, bitBelow);
}

/** The value of n digits, lowest first, less `borrow`, in 4n + 1 bits: each digit is its nibble less 16 times its sign. */
export function binaryValue(digits: readonly Signal[], borrow?: Signal): Signal {
  const nibbles = fromBits(digits.map((digit) => digit.slice(3, 0)));
  const signs = fromBits(digits.map((digit) => concat(digit.msb, zeros(3))));
  return subtract(concat(zeros(1), nibbles), concat(signs, zeros(1)), borrow);
}
