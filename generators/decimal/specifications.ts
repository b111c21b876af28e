// The BCD units' functions in plain operators, for proofs.
import { amountsOfDigits, multiplied, scaled } from "../../netlist/balance.js";
import {
  add,
  and,
  constant,
  equal,
  fromBits,
  LOW,
  less,
  multiply,
  mux,
  not,
  resize,
  type Signal,
  shiftUp,
  subtract,
  zeros,
} from "../../netlist/index.js";
import type { Specification } from "../../unit/unit.js";

export function areDigits(...words: Signal[]): Signal {
  return and(...words.flatMap((word) => word.split(4)).map((digit) => less(digit, 10)));
}

export function ninesComplement(word: Signal): Signal {
  return fromBits(word.split(4).map((digit) => subtract(constant(4, 9), digit)));
}

/** As on paper: digit by digit, carrying one at ten. */
export function digitSum(a: Signal, b: Signal, carryIn: Signal): { sum: Signal; carry: Signal } {
  let carry = carryIn;
  const addends = b.split(4);
  const digits = a.split(4).map((digit, index) => {
    const sum = add(resize(digit, 5), resize(addends[index], 5), carry);
    carry = not(less(sum, 10));
    return resize(mux(carry, subtract(sum, 10), sum), 4);
  });
  return { sum: fromBits(digits), carry };
}

export const bcdSum: Specification = {
  assume: ({ a, b }) => areDigits(a, b),
  holds({ a, b, cin, sub = LOW }, { y, cout }) {
    const { sum, carry } = digitSum(a, mux(sub, ninesComplement(b), b), cin);
    return and(equal(y, sum), equal(cout, carry));
  },
};

/** The value of BCD digits, by Horner's rule. */
function numberIn(word: Signal, width: number): Signal {
  const timesTen = (value: Signal): Signal => add(shiftUp(value, 3), shiftUp(value, 1));
  return word.split(4).reduceRight((value, digit) => add(timesTen(value), resize(digit, width)), zeros(width));
}

export const bcdProduct: Specification = {
  assume: ({ a, b }) => areDigits(a, b),
  holds: ({ a, b }, { y }) =>
    and(areDigits(y), equal(numberIn(y, y.width), multiply(numberIn(a, a.width), numberIn(b, b.width)))),
  balances({ a, b }, { y }) {
    const [x, z, product] = [a, b, y].map((word) => amountsOfDigits(word.split(4), 10));
    return [
      { amounts: [...multiplied(x, z), ...scaled(product, -1)], keeps: y.split(4).map((digit) => areDigits(digit)) },
    ];
  },
};

/** Whether BCD digits stand for a binary number. */
export function spells(digits: Signal, number: Signal): Signal {
  return and(areDigits(digits), equal(numberIn(digits, digits.width), resize(number, digits.width)));
}
