// Between binary words and streams of digits, highest first. None of it has a carry chain.
import { converted } from "../../blocks/redundant/on-the-fly.js";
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

/** On-the-fly conversion: the value of the digits so far, modulo 2^width. */
export function collected(name: string, width: number, { clear, valid, digit }: DigitStream): Signal {
  return block(
    `${name}_converter`,
    "Collects signed digits, highest first, into a binary word with no carry chain.",
    () => {
      const [value, lessOne] = [dataRegister(`${name}_value`, width), dataRegister(`${name}_less_one`, width)];
      const next = converted({ result: value, resultLess: lessOne }, canonical(digit), shiftUp);
      when(valid, () => {
        value.set(next.result);
        lessOne.set(next.resultLess);
      });
      when(clear, () => {
        value.set(0);
        lessOne.set(ones(width));
      });
      return value;
    },
  );
}

/** A number has the sign of its first digit that is not 0. `negative` includes this clock's digit; `nonZero` does not. */
export function signOf({ clear, valid, digit }: DigitStream): { negative: Signal; nonZero: Signal } {
  const [nonZero, wasNegative] = [dataRegister("seen_digit", 1), dataRegister("seen_minus", 1)];
  const negative = mux(nonZero, wasNegative, and(valid, canonical(digit).minus)).named("negative");
  nonZero.set(and(not(clear), or(nonZero, and(valid, isNonZero(digit)))));
  wasNegative.set(negative);
  return { negative, nonZero };
}
