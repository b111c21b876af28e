// EUCLIDE's numbers: a short two's complement head above a long, left-aligned tail of signed digits.
import {
  add,
  and,
  block,
  concat,
  dataRegister,
  gated,
  invertedIf,
  LOW,
  mux,
  not,
  or,
  repeat,
  type Signal,
  shiftDown,
  shiftUp,
  signExtend,
  type Variable,
  when,
} from "../../netlist/index.js";
import {
  type BorrowSave,
  carryFreeAdd,
  chosen,
  type DigitRegister,
  digitRegister,
  digitSlice,
  eachRow,
  movedUp,
  namedDigits,
  negated,
  times,
  topDigit,
} from "./digits.js";

export interface Operand {
  readonly head: Signal;
  readonly tail: BorrowSave;
}

export interface OperandRegister extends Operand {
  readonly head: Variable;
  readonly tail: DigitRegister;
}

export function operandRegister(name: string, headWidth: number, digits: number): OperandRegister {
  return { head: dataRegister(`${name}_head`, headWidth), tail: digitRegister(`${name}_tail`, digits) };
}

export function exchangedIf(exchange: Signal, a: Operand, b: Operand): [Operand, Operand] {
  const pick = (name: string, other: Operand, own: Operand): Operand => ({
    head: mux(exchange, other.head, own.head).named(`${name}_head`),
    tail: namedDigits(name, chosen(exchange, other.tail, own.tail)),
  });
  return block("exchanger", "Exchanges the two numbers on request.", () => [pick("kept", b, a), pick("changed", a, b)]);
}

/** b + quotient * a, with a head one bit wider. The tails' carry ends in the heads' short adder. */
export function addMultiple(b: Operand, quotient: BorrowSave, a: Operand): Operand {
  const { sum, carry } = carryFreeAdd("digit_adder", b.tail, namedDigits("multiple", times(quotient, a.tail)));
  const width = b.head.width + 1;
  const multiple = invertedIf(quotient.minus, gated(or(quotient.plus, quotient.minus), signExtend(a.head, width)));
  const heads = add(signExtend(b.head, width), multiple, quotient.minus);
  return { head: add(heads, repeat(carry.minus, width), carry.plus).named("head_sum"), tail: sum };
}

/** The tail, moved up a place for each 1 in `shifts`; with `recode`, its new top digit is negated. */
export function normalisedTail(tail: BorrowSave, shifts: Signal, recode: Signal): BorrowSave {
  return block("left_shifter", "Moves a number's tail up, and recodes its new top digit.", () => {
    const moved = shifts.bits().reduce((word, shift, place) => chosen(shift, movedUp(tail, place + 1), word), tail);
    const top = chosen(recode, negated(topDigit(moved)), topDigit(moved));
    const { width } = tail.plus;
    return namedDigits("normalised", width === 1 ? top : eachRow(concat, top, digitSlice(moved, width - 2, 0)));
  });
}

/** Moves the number down a place for each 1 in `shifts`. The head's low bits become digits of the tail. */
export function denormalised({ head, tail }: Operand, shifts: Signal): Operand {
  return block("right_shifter", "Moves a number down; the low bits of its head become digits of its tail.", () => {
    const { width } = tail.plus;
    const moved = (row: Signal, entering: Signal): Signal =>
      shifts.bits().reduce((word, shift, place) => mux(shift, shiftDown(row, repeat(entering, place + 1)), word), row);
    const plus = moved(concat(head, tail.plus), head.msb);
    const minus = moved(tail.minus, LOW);
    return {
      head: plus.slice(plus.width - 1, width).named("aligned_head"),
      tail: namedDigits("aligned", { plus: plus.slice(width - 1, 0), minus }),
    };
  });
}

/** The register's digits, highest first, while its tail is being shifted out. They pass through the head. */
export function unloaded(name: string, { head, tail }: OperandRegister, unloading: Signal, first: Signal): BorrowSave {
  const headMinus = dataRegister(`${name}_head_minus`, head.width);
  headMinus.set(gated(unloading, shiftUp(headMinus, tail.minus.msb)));
  when(unloading, () => head.set(shiftUp(head, tail.plus.msb)));
  // The first bit out is the head's sign, whose weight is negative.
  return { plus: and(not(first), head.msb), minus: mux(first, head.msb, headMinus.msb) };
}
