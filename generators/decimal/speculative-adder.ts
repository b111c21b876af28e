// The conditional speculative BCD adder: +6 where a digit might carry, a prefix carry for each digit, carry-select sums.

import type { CarryGroup } from "../../blocks/integer/adders/prefix-adder.js";
import { carryOut, prefixCarries, prefixGroups } from "../../blocks/integer/adders/prefix-adder.js";
import type { PrefixNetwork } from "../../blocks/integer/prefix.js";
import type { Signals } from "../../netlist/index.js";
import {
  and,
  block,
  defineModule,
  fromBits,
  HIGH,
  instantiate,
  LOW,
  mux,
  not,
  or,
  type Signal,
  xor,
} from "../../netlist/index.js";
import type { Paper } from "../../unit/unit.js";

export const ADDER_PAPER: Paper = {
  authors: "Cui, Wang, Liu and Dong",
  title: "Design of Optimized Conditional Speculative Decimal Adders",
};

export function ninesComplementIf(complement: Signal, digit: Signal): Signal[] {
  const [b0, b1, b2, b3] = digit.bits();
  return [xor(b0, complement), b1, xor(b2, and(b1, complement)), mux(complement, not(or(b3, b2, b1)), b3)];
}

/** Adds 6 to a BCD digit if `speculate`. */
function plusSixIf(speculate: Signal, [a0, a1, a2, a3]: Signal[]): Signal[] {
  return [a0, xor(a1, speculate), xor(a2, and(speculate, not(a1))), or(a3, and(speculate, or(a2, a1)))];
}

/** Whether two digits without their lowest bits add up to 8 or more, and so might carry. */
function mightCarry(a: Signal[], b: Signal[]): Signal {
  return or(or(a[3], b[3]), or(and(a[2], b[2]), and(or(a[2], b[2]), and(a[1], b[1]))));
}

const DIGIT_PURPOSE =
  "What of a digit's addition does not wait for its carry: its group signals, and its sum for either carry.";

function speculativeDigit(inputs: Signals): Signals {
  const [a, b] = [inputs.a.bits(), inputs.b.bits()];
  const g = a.map((bit, index) => and(bit, b[index]).named("g", index));
  const p = a.map((bit, index) => or(bit, b[index]).named("p", index));
  const h = a.map((bit, index) => xor(bit, b[index]).named("h", index));
  // The prefix signals inside the digit serve both the carry tree and the sums.
  const g10 = or(g[1], and(p[1], g[0])).named("g10");
  const p10 = and(p[1], p[0]).named("p10");
  const g20 = or(g[2], and(p[2], g10)).named("g20");
  const p20 = and(p[2], p10).named("p20");
  const wrongGuess = and(h[3], h[2], h[1]).named("wrong_guess");
  return {
    generates: or(g[3], and(p[3], g20)),
    propagates: and(p[3], p20),
    sum_if_0: fromBits([h[0], xor(h[1], or(g[0], wrongGuess)), xor(h[2], or(g10, wrongGuess)), xor(h[3], g20)]),
    sum_if_1: fromBits([
      not(h[0]),
      xor(h[1], or(p[0], wrongGuess)),
      xor(h[2], or(g10, p10, wrongGuess)),
      xor(h[3], or(g20, p20)),
    ]),
  };
}

/** Each digit's group signals and both of its sums. */
function speculativeDigits(a: Signal, b: Signal, sub: Signal): Signals[] {
  const cell = defineModule("speculative_digit", { a: 4, b: 4 }, speculativeDigit, DIGIT_PURPOSE);
  const addends = block("complement", "Takes the nines' complement of b for a subtraction.", () =>
    b.split(4).map((digit, index) => fromBits(ninesComplementIf(sub, digit)).named(`addend${index}`)),
  );
  const biased = block(
    "plus_six",
    "Adds 6 to each digit that may pass or make a decimal carry, so that binary carries serve.",
    () =>
      a.split(4).map((digit, index) => {
        const speculate = mightCarry(digit.bits(), addends[index].bits()).named("speculate", index);
        return fromBits(plusSixIf(speculate, digit.bits())).named(`biased${index}`);
      }),
  );

  // A digit with a constant operand is a block, in which that constant folds.
  return biased.map((digit, index) => {
    const operands = { a: digit, b: addends[index] };
    const isGeneral = [a, b].every((word) => word.slice(4 * index + 3, 4 * index).value === undefined);
    return isGeneral
      ? instantiate(cell, operands, `digit${index}`)
      : block(`digit${index}`, DIGIT_PURPOSE, () => speculativeDigit(operands));
  });
}

const groupOf = ({ generates, propagates }: Signals): CarryGroup => ({ generate: generates, propagate: propagates });

/** a + b + carryIn in BCD, with b nines'-complemented first while `sub` is 1. */
export function speculativeAdder(
  network: PrefixNetwork,
  a: Signal,
  b: Signal,
  carryIn: Signal,
  sub: Signal,
): { y: Signal; cout: Signal } {
  const digits = speculativeDigits(a, b, sub);
  const carries = block("carry_tree", "Finds the carry into each digit.", () =>
    prefixCarries(network, digits.map(groupOf), carryIn),
  );
  const sums = digits.map(({ sum_if_0, sum_if_1 }, index) =>
    mux(carries[index], sum_if_1, sum_if_0).named(`digit${index}_sum`),
  );
  return { y: fromBits(sums), cout: carries[digits.length] };
}

/**
 * a + b, or while `sub` is 1, |a - b|, with an end-around carry. `sticky` says that b has more below its digits, and is
 * then less than a. A sum must not carry out.
 */
export function bcdMagnitudeAdder(
  a: Signal,
  b: Signal,
  sub: Signal,
  sticky: Signal,
): { magnitude: Signal; bWins: Signal } {
  const digits = speculativeDigits(a, b, sub);
  const below = block("carry_tree", "Finds whether the digits below each make or pass a carry.", () => [
    { generate: LOW, propagate: HIGH },
    ...prefixGroups("sklansky", digits.map(groupOf)),
  ]);
  const aWins = below[digits.length].generate;
  const bWins = and(sub, not(aWins)).named("difference_negative");
  const plusOne = and(and(sub, not(sticky)), aWins).named("plus_one");
  const sums = digits.map(({ sum_if_0, sum_if_1 }, index) => {
    const sum = mux(carryOut(below[index], plusOne), sum_if_1, sum_if_0).named(`digit${index}_sum`);
    return fromBits(ninesComplementIf(bWins, sum)).named(`magnitude${index}`);
  });
  return { magnitude: fromBits(sums), bWins };
}
