// What the on-line operators share: the serial-parallel register, the token that fills it, and the digit selection.
import {
  and,
  block,
  constant,
  controlRegister,
  dataRegister,
  less,
  mux,
  not,
  or,
  repeat,
  type Signal,
  shiftDown,
} from "../../netlist/index.js";
import { type BorrowSave, digitRegister, eachRow, gatedDigits, namedDigits, negated, times } from "./digits.js";

export interface InputToken {
  /** One bit for each place of the register, of which at most one is 1. */
  token: Signal;
  /** 1 while the operand's digits come. */
  taking: Signal;
}

/** Walks down a register of `digits` + 1 places, from its top in the clock after `start` to place 1. */
export function inputToken(start: Signal, digits: number): InputToken {
  const token = dataRegister("input_token", digits + 1);
  token.set(mux(start, constant(digits + 1, 1n << BigInt(digits)), shiftDown(token, 1)));
  const taking = controlRegister("taking");
  taking.set(or(start, and(taking, not(token.bit(1)))));
  return { token, taking };
}

/**
 * Writes `digit` at the token and its negative just below, so that the newest digit counts half.
 * Returns the register times that digit, which is what half the square of the number so far grows by.
 */
export function squareIncrement(name: string, clear: Signal, token: Signal, digit: BorrowSave): BorrowSave {
  return block(
    `${name}_squarer`,
    "Takes in a digit, and gives what half the square of the number so far grows by.",
    () => {
      const { width } = token;
      const register = digitRegister(`${name}_prefix`, width);
      const below = shiftDown(token, 1);
      // The place below the token is still zero; the token's own holds the last digit's negative.
      const write = (old: Signal, whole: Signal, negative: Signal): Signal =>
        or(and(old, not(token)), and(token, repeat(whole, width)), and(below, repeat(negative, width)));
      const loaded = namedDigits(`${name}_loaded`, eachRow(write, register, digit, negated(digit)));
      register.set(gatedDigits(not(clear), loaded));
      return namedDigits(`${name}_increment`, times(digit, loaded));
    },
  );
}

/** +1 if the two's complement `estimate` reaches `threshold`, -1 if it reaches its negative, else 0. */
export function selectedDigit(estimate: Signal, threshold: number): BorrowSave {
  const low = estimate.slice(estimate.width - 2, 0);
  return namedDigits("selected", {
    plus: and(not(estimate.msb), not(less(low, threshold))),
    minus: and(estimate.msb, less(low, 2 ** low.width - threshold + 1)),
  });
}
