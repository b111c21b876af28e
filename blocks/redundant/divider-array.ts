// The signed-digit array divider: for each quotient digit, a selector on four leading digits and a row of PAMs in mode 3.

import { range } from "../../math/lists.js";
import {
  add,
  and,
  block,
  concat,
  defineModule,
  fromBits,
  gated,
  instantiate,
  invertedIf,
  less,
  type Module,
  not,
  or,
  type Signal,
  type Signals,
  shiftLeft,
  shiftRight,
  shiftUp,
  subtract,
  xor,
  zeroExtend,
  zeros,
} from "../../netlist/index.js";
import { leadingZeros } from "../integer/leading-zeros.js";
import { multiplicand, PamArray } from "./pam.js";
import { negatedIf, type Radix4Digits, recoded, toBinary, ZERO_DIGIT } from "./radix4.js";

const LEADING_DIGITS = 4;
/** Four digits reach 170 in magnitude. */
const ESTIMATE_BITS = 9;

function leading(digits: Radix4Digits): Signal {
  return fromBits([...range(LEADING_DIGITS).map(() => ZERO_DIGIT), ...digits].slice(-LEADING_DIGITS));
}

/** What the remainder's estimate is held against: -3, -1, 1 and 3 eighths of the divisor's, rounded down. */
function thresholdsOf(divisor: Radix4Digits): Signals {
  return block(
    "thresholds",
    "What the remainder's estimate is held against: -3, -1, 1 and 3 eighths of the divisor's.",
    () => {
      const estimate = toBinary(leading(divisor).split(3), ESTIMATE_BITS + 3).named("divisor_estimate");
      const negative = estimate.msb.named("divisor_negative");
      const once = add(invertedIf(negative, estimate), zeros(estimate.width), negative).named("magnitude");
      const thrice = add(once, shiftUp(once, 1)).named("thrice");
      const multiples = [subtract(zeros(once.width), thrice), subtract(zeros(once.width), once), once, thrice];
      const thresholds = multiples.map((multiple, index) => [
        `threshold${index}`,
        multiple.slice(multiple.width - 1, 3).named(`threshold${index}`),
      ]);
      return { negative, ...Object.fromEntries(thresholds) };
    },
  );
}

function selectorCell(): Module {
  const thresholdPorts = Object.fromEntries(range(4).map((index) => [`threshold${index}`, ESTIMATE_BITS]));
  return defineModule<string>(
    "selector",
    { remainder: 3 * LEADING_DIGITS, negative: 1, ...thresholdPorts },
    (inputs) => {
      const biased = (word: Signal): Signal => concat(not(word.msb), word.slice(word.width - 2, 0));
      const estimate = biased(toBinary(inputs.remainder.split(3), ESTIMATE_BITS).named("estimate"));
      const above = range(4).map((index) => less(biased(inputs[`threshold${index}`]), estimate).named(`above${index}`));
      // The digit is the number of thresholds passed, less 2.
      const odd = or(and(above[0], not(above[1])), and(above[2], not(above[3])));
      return {
        digit: negatedIf(
          fromBits([odd, or(not(above[1]), above[3]), not(above[1])]).named("magnitude"),
          inputs.negative,
        ),
      };
    },
    "Selects a quotient digit from -2 to 2, by comparing the remainder's estimate with four thresholds.",
  );
}

/**
 * dividend = quotient * divisor + remainder, with a quotient digit for each digit that the dividend is longer.
 * The divisor's top digit must not be 0, and the dividend, aligned with it, at most 2/3 of it; the remainder is then too.
 */
export function divideDigits(
  dividend: Radix4Digits,
  divisor: Radix4Digits,
): { quotient: Radix4Digits; remainder: Radix4Digits } {
  const [array, selector] = [new PamArray(), selectorCell()];
  const [thresholds, split] = [thresholdsOf(divisor), multiplicand("divisor", divisor)];
  const { length } = divisor;
  const quotient: Signal[] = [];
  let remainder = dividend;
  while (remainder.length > length) {
    const step = quotient.length + 1;
    const { digit } = instantiate(selector, { remainder: leading(remainder), ...thresholds }, `selector${step}`);
    const sum = array.multiplySubtract(`step${step}`, remainder.slice(-length - 1), digit, split);
    // The three top digits together lie in -2..2, so their sum modulo 8 is the new leading digit.
    const [ones, fours] = sum.slice(length - 1);
    const top = concat(xor(ones.msb, fours.bit(0)), ones.slice(1, 0)).named(`step${step}_leading`);
    remainder = [...remainder.slice(0, -length - 1), ...sum.slice(0, length - 1), top];
    quotient.unshift(digit);
  }
  return { quotient, remainder };
}

/** Unsigned integers of one width through the array, with its normaliser and converters. For b = 0 the results mean nothing. */
export function divideUnsigned(a: Signal, b: Signal): { q: Signal; r: Signal } {
  const { width } = a;
  // One bit above the divisor's leading one makes its top digit 1 or 2, and leaves room for the sign.
  const length = Math.ceil((width + 1) / 2);
  const padding = 2 * length - 1 - width;
  const padded = (word: Signal, size: number): Signal => shiftUp(zeroExtend(word, size), padding);
  const { distance, dividend, divisor } = block(
    "normaliser",
    "Moves both operands up until the divisor's top digit is not zero.",
    () => {
      const distance = leadingZeros(b).count;
      const shifted = (word: Signal, size: number): Signal => shiftLeft(padded(word, size), distance);
      return {
        distance,
        dividend: shifted(a, 4 * length).named("dividend"),
        divisor: shifted(b, 2 * length).named("divisor"),
      };
    },
  );
  const { quotient, remainder } = divideDigits(recoded(dividend, "dividend"), recoded(divisor, "divisor"));
  return block(
    "correction",
    "Converts the quotient and remainder to binary, and corrects a negative remainder.",
    () => {
      const signed = toBinary(remainder, 2 * length).named("signed_remainder");
      const restored = add(signed, gated(signed.msb, divisor)).named("restored");
      return {
        q: subtract(toBinary(quotient, width), 0, signed.msb).named("quotient"),
        r: shiftRight(restored.slice(width + padding - 1, padding), distance).named("remainder"),
      };
    },
  );
}
