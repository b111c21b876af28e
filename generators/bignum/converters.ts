// Between binary words and streams of digits, highest first. None of it has a carry chain.
import { and, block, dataRegister, mux, not, ones, or, type Signal, shiftUp, when } from "../../netlist/index.js";
import { type BorrowSave, canonical, fromBinary, isNonZero, toPort } from "./digits.js";

/** The bits of `word` on a digit port, from the clock after `load`. */
export function serialized(name: string, load: Signal, word: Signal): Signal {
  const register = dataRegister(name, word.width);
  register.set(mux(load, word, shiftUp(register, 1)));
  return toPort(fromBinary(register.msb));
}

export interface DigitStream {
  clear: Signal;
  valid: Signal;
  digit: BorrowSave;
}

/** On-the-fly conversion: the value of the digits so far, modulo 2^width. A digit -1 appends to that value less one. */
export function collected(name: string, width: number, { clear, valid, digit }: DigitStream): Signal {
  return block(`${name}_converter`, () => {
    const [value, lessOne] = [dataRegister(`${name}_value`, width), dataRegister(`${name}_less_one`, width)];
    const { plus, minus } = canonical(digit);
    const odd = isNonZero(digit);
    when(valid, () => {
      value.set(shiftUp(mux(minus, lessOne, value), odd));
      lessOne.set(shiftUp(mux(plus, value, lessOne), not(odd)));
    });
    when(clear, () => {
      value.set(0);
      lessOne.set(ones(width));
    });
    return value;
  });
}

/** A number has the sign of its first digit that is not 0. `negative` includes this clock's digit; `nonZero` does not. */
export function signOf({ clear, valid, digit }: DigitStream): { negative: Signal; nonZero: Signal } {
  const [nonZero, wasNegative] = [dataRegister("seen_digit", 1), dataRegister("seen_minus", 1)];
  const negative = mux(nonZero, wasNegative, and(valid, canonical(digit).minus)).named("negative");
  nonZero.set(and(not(clear), or(nonZero, and(valid, isNonZero(digit)))));
  wasNegative.set(negative);
  return { negative, nonZero };
}
