// Words of radix-2 signed digits, and the cells that all of the family's data paths are made of.
import { type NumberFormat, unsigned } from "../../formats/number-format.js";
import {
  and,
  block,
  concat,
  dataRegister,
  LOW,
  mux,
  not,
  or,
  repeat,
  resize,
  type Signal,
  selectOneHot,
  shiftDown,
  shiftUp,
  subtract,
  xor,
  zeros,
} from "../../netlist/index.js";
import type { Port } from "../../unit/unit.js";

/** Two rows of wires, worth `plus` - `minus`. A zero digit is 00 or 11. */
export interface BorrowSave {
  readonly plus: Signal;
  readonly minus: Signal;
}

export interface DigitRegister extends BorrowSave {
  set(value: BorrowSave): void;
}

const signedDigit: NumberFormat = {
  ...unsigned,
  name: "signed-digit",
  details: { codes: { "00": 0, "01": -1, "10": 1, "11": 0 } },
};

export function digitPort(name: string, meaning: string): Port {
  return { name, width: 2, meaning, format: signedDigit };
}

export function fromPort(port: Signal): BorrowSave {
  return { plus: port.bit(1), minus: port.bit(0) };
}

export function toPort({ plus, minus }: BorrowSave): Signal {
  return concat(plus, minus);
}

/** Does the same to the plus rows and to the minus rows. */
export function eachRow(change: (...rows: Signal[]) => Signal, ...words: BorrowSave[]): BorrowSave {
  return { plus: change(...words.map((word) => word.plus)), minus: change(...words.map((word) => word.minus)) };
}

export function namedDigits(name: string, { plus, minus }: BorrowSave): BorrowSave {
  return { plus: plus.named(`${name}_plus`), minus: minus.named(`${name}_minus`) };
}

export function digitRegister(name: string, width: number): DigitRegister {
  const [plus, minus] = [dataRegister(`${name}_plus`, width), dataRegister(`${name}_minus`, width)];
  const set = (value: BorrowSave): void => {
    plus.set(value.plus);
    minus.set(value.minus);
  };
  return { plus, minus, set };
}

export function fromBinary(word: Signal): BorrowSave {
  return { plus: word, minus: zeros(word.width) };
}

export function zeroDigits(width: number): BorrowSave {
  return fromBinary(zeros(width));
}

export function negated({ plus, minus }: BorrowSave): BorrowSave {
  return { plus: minus, minus: plus };
}

/** The same digits, with every zero coded 00. */
export function canonical({ plus, minus }: BorrowSave): BorrowSave {
  return { plus: and(plus, not(minus)), minus: and(minus, not(plus)) };
}

export function isNonZero({ plus, minus }: BorrowSave): Signal {
  return xor(plus, minus);
}

export function digitSlice(word: BorrowSave, high: number, low: number): BorrowSave {
  return eachRow((row) => row.slice(high, low), word);
}

export function topDigit(word: BorrowSave): BorrowSave {
  return eachRow((row) => row.msb, word);
}

/** Cut to its low digits, or extended with zeros. */
export function resized(word: BorrowSave, width: number): BorrowSave {
  return eachRow((row) => resize(row, width), word);
}

export function movedUp(word: BorrowSave, entering: BorrowSave | number): BorrowSave {
  return typeof entering === "number"
    ? eachRow((row) => shiftUp(row, entering), word)
    : eachRow(shiftUp, word, entering);
}

export function movedDown(word: BorrowSave, places: number): BorrowSave {
  return eachRow((row) => shiftDown(row, places), word);
}

export function chosen(select: Signal, ifOne: BorrowSave, ifZero: BorrowSave): BorrowSave {
  return eachRow((one, zero) => mux(select, one, zero), ifOne, ifZero);
}

/** The word whose condition is 1, or zero. */
export function chosenOneHot(choices: readonly (readonly [condition: Signal, word: BorrowSave])[]): BorrowSave {
  const select = (...rows: Signal[]): Signal => selectOneHot(rows.map((row, index) => [choices[index][0], row]));
  return eachRow(select, ...choices.map(([, word]) => word));
}

export function gatedDigits(enable: Signal, word: BorrowSave): BorrowSave {
  return eachRow((row) => and(repeat(enable, row.width), row), word);
}

/** The digit multiplier: `word`, its negative, or zero. */
export function times(digit: BorrowSave, word: BorrowSave): BorrowSave {
  return chosenOneHot([
    [digit.plus, word],
    [digit.minus, negated(word)],
  ]);
}

/** The value modulo 2^width, in two's complement. It has a carry chain, so it is for a few digits only. */
export function binaryValue(word: BorrowSave, width: number): Signal {
  const { plus, minus } = resized(word, width);
  return subtract(plus, minus);
}

/** A row of plus-plus-minus cells: d + e - f = 2 * carry - sum. */
function ppmRow(d: Signal, e: Signal, f: Signal): { carry: Signal; sum: Signal } {
  const differ = xor(d, e);
  return { carry: or(and(d, e), and(differ, not(f))), sum: xor(differ, f) };
}

/** a + b = sum + carry * 2^width, in two rows of cells whatever the width. Even adding zero changes the digits. */
export function carryFreeAdd(name: string, a: BorrowSave, b: BorrowSave): { sum: BorrowSave; carry: BorrowSave } {
  return block(name, "Adds two signed-digit numbers in two rows of cells, with no carry chain.", () => {
    const first = ppmRow(a.plus, b.plus, a.minus);
    const second = ppmRow(first.sum.named("interim"), b.minus, shiftUp(first.carry.named("transfer"), LOW));
    second.carry.named("borrow");
    return {
      sum: namedDigits(`${name}_sum`, { plus: second.sum, minus: shiftUp(second.carry, LOW) }),
      carry: namedDigits(`${name}_carry`, { plus: first.carry.msb, minus: second.carry.msb }),
    };
  });
}

/** A value within +-2^(width-1), which `word` gives modulo 2^(width+1), in exactly `width` digits. */
export function fitted(word: BorrowSave, width: number): BorrowSave {
  const [odd, negative] = binaryValue(digitSlice(word, width, width - 1), 2).bits();
  const top = { plus: and(odd, not(negative)), minus: negative };
  return eachRow(concat, top, resized(word, width - 1));
}
